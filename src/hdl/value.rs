//! What signals carry.

use serde::{Deserialize, Serialize};

/// A value's type in Rust, which decides what its operators mean.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Type {
    /// `bool`.
    Flag,
    /// `i64`: every number that the hardware holds.
    Number,
    /// `usize` or `u32`: an index, a width or a bit's place.
    Count,
    /// An enum from [`states`].
    State,
}

/// What a signal carries.
pub trait Value: Copy + Default {
    const TYPE: Type;
    /// An enum's variants in order, each as `Enum::Variant`.
    const VARIANTS: &'static [&'static str] = &[];

    /// The value that a word with this mask and sign bit holds after being assigned `self`.
    fn wrap(self, _mask: i64, _sign: i64) -> Self {
        self
    }

    /// The value as a number.
    fn number(self) -> i64;
}

impl Value for bool {
    const TYPE: Type = Type::Flag;

    fn number(self) -> i64 {
        self.into()
    }
}

impl Value for usize {
    const TYPE: Type = Type::Count;

    fn number(self) -> i64 {
        self as i64
    }
}

impl Value for u32 {
    const TYPE: Type = Type::Count;

    fn number(self) -> i64 {
        self.into()
    }
}

impl Value for i64 {
    const TYPE: Type = Type::Number;

    #[inline]
    fn wrap(self, mask: i64, sign: i64) -> Self {
        ((self & mask) ^ sign).wrapping_sub(sign)
    }

    fn number(self) -> i64 {
        self
    }
}

/// What can choose a stage: its variant, or in a loop its number.
pub trait Place<Stage> {
    fn place(self) -> usize;
}

impl<Stage> Place<Stage> for usize {
    fn place(self) -> usize {
        self
    }
}

/// Declares the states of a machine, or the stages of a pipeline. They are numbered in order, and
/// the Verilog names them `ENUM_VARIANT`.
macro_rules! states {
    ($(#[doc = $doc:literal])* $visibility:vis enum $name:ident {
        $(#[doc = $first_doc:literal])* $first:ident,
        $($(#[doc = $variant_doc:literal])* $variant:ident,)*
    }) => {
        $(#[doc = $doc])*
        #[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
        #[allow(dead_code, reason = "a stage counts even if no kernel names it")]
        $visibility enum $name {
            $(#[doc = $first_doc])*
            #[default]
            $first,
            $($(#[doc = $variant_doc])* $variant,)*
        }

        impl $crate::hdl::Value for $name {
            const TYPE: $crate::hdl::Type = $crate::hdl::Type::State;
            const VARIANTS: &'static [&'static str] = &[
                concat!(stringify!($name), "::", stringify!($first)),
                $(concat!(stringify!($name), "::", stringify!($variant)),)*
            ];

            fn number(self) -> i64 {
                self as i64
            }
        }

        impl $crate::hdl::Place<$name> for $name {
            fn place(self) -> usize {
                self as usize
            }
        }
    };
}
pub(crate) use states;

/// Turns a flag or a loop index into a number. `#[hdl_gen]` records a call by this name, so the
/// emitter knows where the type changes.
#[inline]
pub fn unsigned_cast(value: impl Value) -> i64 {
    value.number()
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
