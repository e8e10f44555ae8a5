//! A whole assignment as one job: its packets, the solver's sizes and latencies, and its model.

mod layout;
mod model;
pub mod packet;
mod plan;
pub mod samples;
mod search;
#[cfg(test)]
pub mod tests;
pub mod timing;

pub use layout::{Ids, Port};
pub use model::{Prediction, predict, predict_without_network};
pub use plan::{CROWD_ORDER, FEW_ROWS, Plan, network_limits};
