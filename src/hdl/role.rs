//! What a signal is to its block.

use std::marker::PhantomData;

use rust_hdl_core::prelude::{Atom, AtomKind};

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
    /// rust-hdl has no atom for a register, so registers borrow two other kinds.
    const KINDS: [(Self, AtomKind); 6] = [
        (Self::In, AtomKind::InputParameter),
        (Self::Wire, AtomKind::LocalSignal),
        (Self::Reg, AtomKind::StubInputSignal),
        (Self::Out, AtomKind::OutputPassthrough),
        (Self::Forward, AtomKind::OutputParameter),
        (Self::Const, AtomKind::Constant),
    ];

    /// The role of an atom, unless it is a note.
    pub fn of(atom: &dyn Atom) -> Option<Self> {
        Self::KINDS.into_iter().find(|(_, kind)| *kind == atom.kind()).map(|(role, _)| role)
    }

    pub(super) fn atom_kind(self) -> AtomKind {
        Self::KINDS[self as usize].1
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
    /// The role of the signals that run the other way in a bundle of this kind.
    const OPPOSITE: Role;
    const RUNS_BACK: bool = false;
}

macro_rules! kinds {
    ($(#[doc = $doc:literal] $kind:ident: $role:ident, $opposite:ident;)*) => {$(
        #[doc = $doc]
        pub struct $kind;
        impl Kind for $kind {
            const ROLE: Role = Role::$role;
            const OPPOSITE: Role = Role::$opposite;
        }
    )*};
}

kinds! {
    /// An input.
    In: In, Out;
    /// An output, which is a register.
    Out: Out, In;
    /// An input of a wiring block. It differs from `In` only in a bundle that runs both ways.
    Inward: In, Forward;
    /// An output of a wiring block.
    Forward: Forward, In;
    /// A named intermediate value.
    Wire: Wire, Wire;
    /// A register.
    Reg: Reg, Wire;
    /// A constant.
    Fixed: Const, Const;
}

/// A signal that runs against its bundle, as a stream's `tready` does.
pub struct Back<K>(PhantomData<K>);

impl<K: Kind> Kind for Back<K> {
    const ROLE: Role = K::OPPOSITE;
    const OPPOSITE: Role = K::ROLE;
    const RUNS_BACK: bool = !K::RUNS_BACK;
}
