//! Whole jobs: their packets, and the bit-exact model and the cycles of each kind.

mod kind;
mod layout;
pub mod matrix;
pub mod packet;
pub mod pairs;
pub mod tours;

pub use kind::{JobKind, Response, respond};
pub use layout::{Ids, Port};
