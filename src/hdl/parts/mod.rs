//! Parts that know nothing of the network, for any block to build on.

mod delay;
mod minimum_tree;
mod pipeline;
mod ram;
mod selector;
mod stream;

pub use delay::Delay;
pub use minimum_tree::{Entry, MinimumTree, minimum_latency, tree_latency};
pub use pipeline::{Pipeline, Slot};
#[cfg(test)]
pub use ram::fault::with_broken_memory;
pub use ram::{Ram, SinglePortRam};
pub use selector::Selector;
pub use stream::{Data, Flow, Stream, WORD_BITS};
