//! The blocks that compute, in the order in which data passes through them.

mod adder_tree;
mod column_accumulator;
mod column_feed;
mod exp_decay;
mod lane;
mod potential_bank;
mod row_accumulator;
mod row_feed;
mod saturating_adder;
mod sigmoid_rom;
mod tile;

pub use column_accumulator::ColumnAccumulator;
pub use column_feed::ColumnFeed;
pub use exp_decay::ExpDecay;
pub use potential_bank::PotentialBank;
pub use row_accumulator::RowAccumulator;
pub use row_feed::RowFeed;
pub use tile::LaneTile;

use crate::network::format::{Drive, FINE_GAIN_BITS, GAIN_BITS, Potential};

/// The low bits of a potential that a lane does not see.
const COARSE_SHIFT: u32 = Potential::FRAC_NBITS - Drive::FRAC_NBITS;
/// The low bits of a gain that a lane does not see.
const FINE_SHIFT: u32 = FINE_GAIN_BITS - GAIN_BITS;
