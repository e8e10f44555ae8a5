//! Signals and constants.

use std::marker::PhantomData;

use rust_hdl_core::prelude::{
    Atom, AtomKind, Block, Logic, PinConstraint, Probe, TypeDescriptor, TypeKind, VCDValue,
    VerilogLiteral,
};

/// The width that holds every number from 0 to `largest`.
pub fn bits_for(largest: usize) -> u32 {
    largest.max(1).ilog2() + 1
}

/// What a signal is to its block.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// An input port.
    In,
    /// A named intermediate value.
    Wire,
    /// A register.
    Reg,
    /// A register that is also an output port.
    Out,
    /// An output port that passes on a child's output; see [`super::Wiring`].
    Forward,
    /// A value fixed when the core is generated.
    Const,
}

impl Role {
    /// rust-hdl has no atom for a register, so registers borrow two kinds that its checks skip.
    const KINDS: [(Self, AtomKind); 6] = [
        (Self::In, AtomKind::InputParameter),
        (Self::Wire, AtomKind::LocalSignal),
        (Self::Reg, AtomKind::StubInputSignal),
        (Self::Out, AtomKind::OutputPassthrough),
        (Self::Forward, AtomKind::OutputParameter),
        (Self::Const, AtomKind::Constant),
    ];

    /// The kind that an input borrows when it is [`Signal::relayed`].
    pub const RELAYED: AtomKind = AtomKind::InOutParameter;

    /// The role of an atom, unless it is a note.
    pub fn of(atom: &dyn Atom) -> Option<Self> {
        let mut kinds = Self::KINDS.into_iter().chain([(Self::In, Self::RELAYED)]);
        kinds.find(|(_, kind)| *kind == atom.kind()).map(|(role, _)| role)
    }

    /// Whether it changes only at the clock edge.
    pub const fn is_register(self) -> bool {
        matches!(self, Self::Reg | Self::Out)
    }

    /// Whether it is an output port.
    pub fn is_output(self) -> bool {
        matches!(self, Self::Out | Self::Forward)
    }
}

/// A [`Role`] as a type, so that simulation never branches on it.
pub trait Kind {
    const ROLE: Role;
}

macro_rules! kinds {
    ($($kind:ident => $role:ident),*) => {$(
        #[doc = concat!("[`Role::", stringify!($role), "`] as a type.")]
        pub struct $kind;
        impl Kind for $kind {
            const ROLE: Role = Role::$role;
        }
    )*};
}
kinds!(In => In, Wire => Wire, Reg => Reg, Out => Out, Forward => Forward, Fixed => Const);

/// What a signal carries: a flag, a number, or a constant index.
pub trait Value: Copy + Default {
    /// The value that a word with this mask and sign bit holds after being assigned `self`.
    fn wrap(self, _mask: i64, _sign: i64) -> Self {
        self
    }

    /// The value as a number.
    fn number(self) -> i64;
}

impl Value for bool {
    fn number(self) -> i64 {
        self.into()
    }
}

impl Value for usize {
    fn number(self) -> i64 {
        self as i64
    }
}

impl Value for i64 {
    #[inline]
    fn wrap(self, mask: i64, sign: i64) -> Self {
        ((self & mask) ^ sign).wrapping_sub(sign)
    }

    fn number(self) -> i64 {
        self
    }
}

/// Turns a flag or a loop index into a number. `#[hdl_gen]` lets this method name through.
pub trait ToWord {
    fn to_bits(self) -> i64;
}

impl<T: Value> ToWord for T {
    fn to_bits(self) -> i64 {
        self.number()
    }
}

/// Reads one bit of a number.
pub trait BitAccess<Index> {
    fn get_bit(self, index: Index) -> bool;
}

impl<Index> BitAccess<Index> for i64
where
    i64: std::ops::Shr<Index, Output = i64>,
{
    fn get_bit(self, index: Index) -> bool {
        (self >> index) & 1 == 1
    }
}

/// A port, wire or register. Kernels assign `next` and read `val()`.
pub struct Signal<K, T = i64> {
    /// A register's value after the next clock edge; anything else's value now.
    pub next: T,
    stored: T,
    mask: i64,
    sign: i64,
    driven: bool,
    relayed: bool,
    kind: PhantomData<K>,
}

/// A value fixed when the core is generated. Conditions on it leave no trace in the Verilog.
pub type Const<T = i64> = Signal<Fixed, T>;

impl<K: Kind, T: Value> Signal<K, T> {
    fn with(next: T, mask: i64, sign: i64) -> Self {
        Self {
            next,
            stored: next,
            mask,
            sign,
            driven: K::ROLE == Role::Const,
            relayed: false,
            kind: PhantomData,
        }
    }

    /// The number of bits.
    pub fn width(&self) -> u32 {
        self.mask.count_ones()
    }

    /// A new signal of `bits` bits, which is signed if this one is.
    pub fn alike<Other: Kind>(&self, bits: u32) -> Signal<Other, T> {
        Signal::with(T::default(), (1 << bits) - 1, i64::from(self.sign != 0) << (bits - 1))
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
        Self::with(false, 1, 0)
    }
}

impl<K: Kind> Signal<K, i64> {
    /// A number from 0 to `2^bits - 1`.
    pub fn unsigned(bits: u32) -> Self {
        Self::with(0, (1 << bits) - 1, 0)
    }

    /// A two's-complement number.
    pub fn signed(bits: u32) -> Self {
        Self::with(0, (1 << bits) - 1, 1 << (bits - 1))
    }
}

impl<T: Value> Signal<In, T> {
    /// If `relayed`, the kernel sees this input a cycle late, from a register called `near_NAME`.
    ///
    /// That gives a wire from across the chip a whole cycle to itself.
    pub fn relayed(self, relayed: bool) -> Self {
        Self { relayed, ..self }
    }
}

impl<T: Value> Const<T> {
    /// A constant.
    pub fn new(value: T) -> Self {
        Self::with(value, -1, i64::MIN)
    }
}

impl Const {
    /// A count, as a number that kernels can compute with.
    pub fn count(count: usize) -> Self {
        Self::new(count as i64)
    }
}

impl<K: Kind, T: Value> Logic for Signal<K, T> {
    fn update(&mut self) {}

    fn connect(&mut self) {
        self.driven = true;
    }
}

impl<K: Kind, T: Value> Block for Signal<K, T> {
    fn connect_all(&mut self) {}

    /// The clock edge. It follows the kernels of this block and its parent, the only readers.
    #[inline]
    fn update_all(&mut self) {
        if K::ROLE.is_register() || (K::ROLE == Role::In && self.relayed) {
            self.stored = self.next.wrap(self.mask, self.sign);
        }
    }

    fn has_changed(&self) -> bool {
        false
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        probe.visit_atom(name, self);
    }
}

impl<K: Kind, T: Value> Atom for Signal<K, T> {
    fn bits(&self) -> usize {
        self.width() as usize
    }

    fn connected(&self) -> bool {
        self.driven
    }

    fn changed(&self) -> bool {
        false
    }

    fn kind(&self) -> AtomKind {
        if self.relayed { Role::RELAYED } else { Role::KINDS[K::ROLE as usize].1 }
    }

    fn descriptor(&self) -> TypeDescriptor {
        let kind = if self.sign == 0 { TypeKind::Bits } else { TypeKind::Signed };
        TypeDescriptor { name: String::new(), kind: kind(self.bits()) }
    }

    fn vcd(&self) -> VCDValue {
        let value = self.val().number();
        VCDValue::Vector((0..self.bits()).rev().map(|bit| value.get_bit(bit).into()).collect())
    }

    fn id(&self) -> usize {
        std::ptr::from_ref(self).addr()
    }

    fn verilog(&self) -> VerilogLiteral {
        self.val().number().cast_unsigned().into()
    }

    fn constraints(&self) -> Vec<PinConstraint> {
        Vec::new()
    }
}
