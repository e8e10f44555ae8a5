//! The cost banks: the one copy of the matrix, and the port that all its users share.
//!
//! [`crate::spec::Parameters::skew`] has their layout.

mod bank;
mod banks;
mod port;
mod span_access;
mod span_reader;

pub use banks::CostBanks;
pub use port::{Chunk, HostCosts, JobAccess, Span, TileRead};
