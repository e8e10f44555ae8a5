//! The routes: how they are stored, cut, laid anew and judged.

mod cutter;
mod judge;
mod kicker;
mod mover;
mod ports;
mod store;
mod tally;
mod unit;

pub use unit::Routes;
