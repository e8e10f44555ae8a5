//! Exact assignment with no matrix of its own, for sparse pairs, points, capacities and supplies.
//!
//! Each row has a list of pairs. It is given, or else holds the cheapest few of a source, with a floor
//! under the net costs of the rest. Prices only rise, so the floor proves that the rest do not matter
//! until a search gets that far. Memory grows with the rows, the columns and the given pairs.

mod auction;
mod course;
mod given;
mod lists;
mod market;
mod matrix;
mod pace;
mod paths;
mod points;
mod prices;
mod seats;
#[cfg(test)]
mod tests;
mod texture;
mod tree;

pub use given::solve as solve_pairs;
pub use market::{Plan, Shipment, Terms};
pub use matrix::solve as solve_transport;
pub use points::{Metric, solve as solve_points};
