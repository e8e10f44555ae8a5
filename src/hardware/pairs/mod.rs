//! The blocks that turn a job into its result, around the core's cost memories and its network.
//!
//! `job` has their model, and `docs/solver.md` the method.

mod claims;
mod exits;
mod gain_chooser;
mod nearest;
mod network_driver;
mod occupancy;
mod path_walker;
pub mod ports;
mod price_port;
mod result_writer;
mod row_minima;
mod row_prices;
mod scan_array;
mod scan_lane;
mod scanner;
mod sequencer;
mod step_line;
mod totals;
mod trail;
mod unit;

pub use unit::JobUnit;
