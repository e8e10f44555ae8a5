//! From a configuration to a bitstream, or to an estimate of one.

mod clock;
mod estimate;
pub mod fit;
mod memories;
mod milestones;
#[cfg(test)]
mod pll_tests;
mod project;
mod readings;
mod report;
mod run;
mod terms;
#[cfg(test)]
mod tests;
mod weights;

pub use estimate::Resources;
pub use report::Report;
pub use run::{Depth, build, is_unplaced};

use super::board::Board;
use super::config::Config;
use crate::{Error, Result};
use clock::Clock;

/// A core on a board.
#[derive(Debug, Clone)]
pub struct Design {
    config: Config,
    board: Board,
    clock: Clock,
    memories: Vec<memories::Memory>,
}

impl Design {
    /// Chooses the PLL's settings and a home for each memory.
    pub fn new(config: &Config) -> Result<Self> {
        let (board, mhz) = config.target.ok_or_else(|| {
            let boards: Vec<String> =
                <Board as clap::ValueEnum>::value_variants().iter().map(Board::to_string).collect();
            Error::Input(format!("--board is needed: one of {}", boards.join(", ")))
        })?;
        let clock = Clock::at_least(board.family(), mhz)?;
        let memories = memories::place(&config.core, board);
        Ok(Self { config: config.clone(), board, clock, memories })
    }

    pub fn board(&self) -> Board {
        self.board
    }

    /// The frequency that the PLL makes.
    pub fn clock_mhz(&self) -> f64 {
        self.clock.mhz
    }
}
