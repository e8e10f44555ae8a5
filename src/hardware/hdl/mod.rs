//! rust-hdl with widths chosen at run time.
//!
//! Blocks are ordinary `LogicBlock`s with `#[hdl_gen]` kernels, over the signals of this module.
//! Three rules give them one meaning in Rust and in Verilog:
//!
//! - Expressions are exact integers, and `>>` rounds down. A value wraps only when it is assigned.
//! - There is one implicit clock. A register that the kernel does not assign keeps its value.
//! - A block's outputs come from registers. So one `update_all` is one clock cycle, with no settling.

mod about;
mod signal;
mod wiring;

pub use about::{About, Note};
pub use signal::{Const, Kind, Role, Signal, Value, bits_for};
pub use wiring::Wiring;

/// What every block imports.
pub mod prelude {
    pub use documented::{Documented, DocumentedFieldsOpt};
    pub use rust_hdl_core::prelude::{Logic, LogicBlock, ast, block, hdl_gen, logic, probe};

    pub(crate) use super::about::named;
    pub use super::signal::{BitAccess, Forward, In, Out, Reg, ToWord, Wire};
    pub use super::{About, Const, Signal, Wiring, bits_for};

    /// A list of `count` signals or blocks.
    pub fn several<T>(count: usize, make: impl FnMut() -> T) -> Vec<T> {
        std::iter::repeat_with(make).take(count).collect()
    }
}
