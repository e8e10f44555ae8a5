//! What is chosen when a core is generated, and the sizes and latencies that follow from it.

mod abilities;
mod formula;
pub mod latency;
mod parameters;
#[cfg(test)]
pub mod samples;

pub use abilities::Abilities;
pub use formula::Formula;
pub use parameters::{Parameters, Tile};
