//! The arithmetic of Wang's network in its 3n-word form, and its software models.
//!
//! ```text
//! x[i][j] = sigmoid(row_potential[i] + column_potential[j] - gain[i] * cost[i][j]
//!                   + (j == successor[i] ? bias[i] : 0))
//! momentum  = mu * momentum - gamma * min(sum of x - target, 1)   for each row and column
//! potential = potential + momentum
//! gain[i]   = gain[i] + (limit[i] - gain[i]) * (1 - exp(-1 / tau[i]))
//! ```
//!
//! An iteration takes every sum from the old state, then updates all of the state.

pub mod costs;
pub mod format;
pub mod model;
#[cfg(test)]
pub mod reference;
pub mod scalar;
pub mod schedule;
pub mod settings;
pub mod sigmoid;
pub mod state;
pub mod vector;

pub use costs::{CostCodes, CostSource};
pub use format::Precision;
pub use schedule::GainSchedule;
pub use settings::{ColumnRule, Dynamics, Feedback, Outcome, Potentials, TargetSum};
