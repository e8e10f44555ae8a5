//! Signals and constants.

use std::marker::PhantomData;

use rust_hdl_core::prelude::{
    Atom, AtomKind, PinConstraint, Probe, TypeDescriptor, TypeKind, VCDValue, VerilogLiteral,
};

use super::bundle::{Join, Relay};
use super::holder::holder;
use super::role::{Fixed, Kind, Role};
use super::value::{BitAccess, Type, Value};

/// The width that holds every number from 0 to `largest`.
pub fn bits_for(largest: usize) -> u32 {
    largest.max(1).ilog2() + 1
}

/// A port, wire or register. Kernels assign `next` and read `val()`.
pub struct Signal<K, T = i64> {
    /// A register's value after the next clock edge; anything else's value now.
    pub next: T,
    stored: T,
    mask: i64,
    sign: i64,
    bits: u32,
    relayed: bool,
    kind: PhantomData<K>,
}

/// A value fixed when the core is generated. Conditions on it leave no trace in the Verilog.
pub type Const<T = i64> = Signal<Fixed, T>;

impl<K: Kind, T: Value> Signal<K, T> {
    /// Any width is taken here, so that the emitter can refuse a bad one with its block's name.
    fn with(next: T, bits: u32, signed: bool) -> Self {
        let mask = !(-1i64).unbounded_shl(bits);
        let sign = i64::from(signed).unbounded_shl(bits.wrapping_sub(1));
        Self { next, stored: next, mask, sign, bits, relayed: false, kind: PhantomData }
    }

    /// The number of bits.
    pub fn width(&self) -> u32 {
        self.bits
    }

    /// A new signal of `bits` bits, which is signed if this one is.
    pub fn alike<Other: Kind>(&self, bits: u32) -> Signal<Other, T> {
        Signal::with(T::default(), bits, self.sign != 0)
    }

    /// One of the variants of an enum from [`super::prelude::states`].
    pub fn state() -> Self {
        Self::with(T::default(), bits_for(T::VARIANTS.len() - 1), false)
    }

    /// The value during this cycle.
    #[inline]
    pub fn val(&self) -> T {
        match K::ROLE {
            Role::Reg | Role::Out | Role::Const => self.stored,
            Role::In if self.relayed => self.stored,
            _ => self.next.wrap(self.mask, self.sign),
        }
    }
}

impl<K: Kind> Signal<K, bool> {
    /// One bit.
    pub fn flag() -> Self {
        Self::with(false, 1, false)
    }
}

impl<K: Kind> Default for Signal<K, bool> {
    fn default() -> Self {
        Self::flag()
    }
}

impl<K: Kind> Signal<K, i64> {
    /// A number from 0 to `2^bits - 1`.
    pub fn unsigned(bits: u32) -> Self {
        Self::with(0, bits, false)
    }

    /// A two's-complement number.
    pub fn signed(bits: u32) -> Self {
        Self::with(0, bits, true)
    }
}

impl<T: Value> Const<T> {
    /// A constant.
    pub fn new(value: T) -> Self {
        Self::with(value, i64::BITS, true)
    }
}

impl Const {
    /// A count, as a number that kernels can compute with.
    pub fn count(count: usize) -> Self {
        Self::new(count as i64)
    }
}

impl<K: Kind, T> Relay for Signal<K, T> {
    fn relayed(self, relayed: bool) -> Self {
        Self { relayed: relayed && K::ROLE == Role::In, ..self }
    }
}

impl<From: Kind, To: Kind, T: Value> Join<Signal<To, T>> for Signal<From, T> {
    #[inline]
    fn join(&mut self, to: &mut Signal<To, T>) {
        if From::RUNS_BACK { self.next = to.val() } else { to.next = self.val() }
    }
}

holder! {
    impl<K: Kind, T: Value> Block for Signal<K, T> {
        /// The clock edge. It follows the kernels of this block and its parent, the only readers.
        #[inline]
        fn update_all(&mut self) {
            if K::ROLE.is_register() || (K::ROLE == Role::In && self.relayed) {
                self.stored = self.next.wrap(self.mask, self.sign);
            }
        }

        fn accept(&self, name: &str, probe: &mut dyn Probe) {
            probe.visit_atom(name, &Vector { words: std::slice::from_ref(self), indexed: false });
        }
    }
}

/// What the emitter needs of a signal, beyond its role and its width. A probe sees only an `Atom`,
/// so this travels in the name of the atom's type.
#[derive(Debug, Clone, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Facts {
    pub value_type: Type,
    pub signed: bool,
    pub relayed: bool,
    pub runs_back: bool,
    /// The width of each word, if it is [`super::Words`].
    pub word_bits: Option<u32>,
    /// An enum's variants in order, each as `Enum::Variant`.
    pub variants: Vec<String>,
}

impl Facts {
    /// The facts of an atom that has a [`Role`].
    pub fn of(atom: &dyn Atom) -> Self {
        serde_json::from_str(&atom.descriptor().name).expect("a signal wrote this")
    }
}

/// Signals as a probe sees them: one vector, with the first in its lowest bits.
pub(super) struct Vector<'a, K, T> {
    pub words: &'a [Signal<K, T>],
    /// Whether kernels name each word by its index.
    pub indexed: bool,
}

impl<K: Kind, T: Value> Atom for Vector<'_, K, T> {
    fn bits(&self) -> usize {
        self.words.iter().map(|word| word.bits as usize).sum()
    }

    fn connected(&self) -> bool {
        true
    }

    fn changed(&self) -> bool {
        false
    }

    fn kind(&self) -> AtomKind {
        K::ROLE.atom_kind()
    }

    fn descriptor(&self) -> TypeDescriptor {
        let first = &self.words[0];
        let facts = Facts {
            value_type: T::TYPE,
            signed: first.sign != 0,
            relayed: first.relayed,
            runs_back: K::RUNS_BACK,
            word_bits: self.indexed.then_some(first.bits),
            variants: T::VARIANTS.iter().map(|&variant| variant.into()).collect(),
        };
        let name = serde_json::to_string(&facts).expect("plain values serialise");
        TypeDescriptor { name, kind: TypeKind::Bits(self.bits()) }
    }

    fn vcd(&self) -> VCDValue {
        let bits = self.words.iter().rev().flat_map(|word| {
            // The port of a relayed input is a cycle ahead of what the kernel sees.
            let value = if word.relayed { word.next } else { word.val() }.number();
            (0..word.bits).rev().map(move |bit| value.get_bit(bit).into())
        });
        VCDValue::Vector(bits.collect())
    }

    fn id(&self) -> usize {
        self.words.as_ptr().addr()
    }

    fn verilog(&self) -> VerilogLiteral {
        self.words[0].val().number().cast_unsigned().into()
    }

    fn constraints(&self) -> Vec<PinConstraint> {
        Vec::new()
    }
}
