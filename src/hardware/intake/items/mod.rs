//! A packet's content, where that is boxes or points: from two lists to the costs that matter.

mod box_cost;
mod divider;
mod gatherer;
mod picker;
mod point_cost;
mod ports;
mod pricer;
mod sieve;
mod sieve_lane;
mod square_root;
mod store;
#[cfg(test)]
mod tests;
mod twin_pricer;
mod unit;
mod walker;
mod windows;

pub use unit::ItemUnit;
