//! The blocks that turn a job into its result, around the core's cost memories and its network.
//!
//! `job` has their model, and `docs/solver.md` the method.

mod claims;
mod cost_port;
mod exits;
mod gain_chooser;
mod id_cursor;
mod intake;
mod job_unit;
mod nearest;
mod network_driver;
mod occupancy;
mod path_walker;
mod ports;
mod price_port;
mod result_writer;
mod row_minima;
mod row_prices;
mod scan_array;
mod scan_lane;
mod scanner;
mod sequencer;
mod step_line;
#[cfg(test)]
mod tests;
mod top;
mod totals;
mod trail;

pub use job_unit::JobUnit;
pub use top::Solver;
