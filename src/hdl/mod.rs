//! rust-hdl with widths chosen at run time.
//!
//! Blocks are `LogicBlock`s from [`prelude::declare`], with `#[hdl_gen]` kernels, over the signals
//! of this module. Three rules give them one meaning in Rust and in Verilog:
//!
//! - Expressions are exact integers, and `>>` rounds down. A value wraps only when it is assigned.
//! - The clock and the [`Reset`] need no wiring. A register that is not assigned keeps its value.
//! - A block's outputs come from registers. So one `update_all` is one clock cycle, with no settling.
//!
//! The emitter refuses a kernel that breaks them. The build refuses what the emitter cannot see.

mod about;
#[cfg(test)]
mod audit;
#[cfg(test)]
pub mod bench;
mod bundle;
mod declare;
mod holder;
mod note;
mod optional;
pub mod parts;
mod reset;
mod role;
mod signal;
mod stages;
mod value;
pub mod verilog;
mod wiring;
mod words;

pub use about::{About, Named};
pub use bundle::{Bundle, Join, link};
pub(crate) use holder::holder;
pub use note::Note;
pub use optional::Optional;
pub use reset::{OwnReset, Reset};
pub use role::{Fixed, Kind, Role};
pub use signal::{Const, Facts, Signal, bits_for};
pub use stages::PerStage;
pub use value::{Place, Type, Value};
pub use wiring::Wiring;
pub use words::Words;

/// What every block imports.
pub mod prelude {
    pub use documented::{Documented, DocumentedFieldsOpt};
    pub use rust_hdl_core::prelude::{Logic, LogicBlock, ast, block, hdl_gen, logic, probe};

    pub(crate) use super::about::named;
    pub use super::bundle::Relay;
    pub(crate) use super::bundle::bundle;
    pub(crate) use super::declare::declare;
    pub use super::role::{Back, Forward, In, Inward, Out, Reg, Wire};
    pub(crate) use super::value::states;
    pub use super::value::{BitAccess, unsigned_cast};
    pub use super::{About, Const, Optional, OwnReset, Reset, Signal, Wiring, Words, bits_for};

    /// A list of `count` signals or blocks.
    pub fn several<T>(count: usize, make: impl FnMut() -> T) -> Vec<T> {
        std::iter::repeat_with(make).take(count).collect()
    }
}
