//! The search for a move, as one loop that takes a step in each cycle.

mod agenda;
mod breaker;
mod ports;
mod proposer;
mod screen;
mod unit;
mod verdict;

pub use unit::Search;
