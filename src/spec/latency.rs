//! Every latency. Stage 0 is the cycle in which a tile's addresses reach the memories.

use super::{Formula, Parameters};
use crate::hdl::Value;
use crate::hdl::parts::tree_latency;
use crate::hdl::prelude::states;

states! {
    /// What a potential bank has ready in each cycle of an update. Its write follows the last.
    pub enum Update {
        Sum,
        Push,
        Momentum,
        Potential,
    }
}

/// From a tile's addresses to its activations: memory, operands, product, drive, index, ROM.
const LANE_LATENCY: usize = 6;
/// From a cost's address to the cost: the memory, and its output register.
const COST_LATENCY: usize = 2;
/// From this many lanes, wires are long enough to need stages of their own.
const WIDESPREAD_LANES: usize = 16;
/// From an adder tree's output to a finished sum.
const ACCUMULATE_LATENCY: usize = 2;
/// From a finished sum to the write of its potential.
pub const UPDATE_LATENCY: usize = Update::VARIANTS.len();
/// From an address at the host port to its word in the unloader: relay, memory, output, choice.
pub const READ_BACK_LATENCY: usize = 4;
/// The cycles of an iteration's overhead that pass between the controller and the sweep.
pub const HANDOVER_LATENCY: usize = 2;

impl Parameters {
    /// The most cycles that an iteration spends beyond its tiles.
    pub const MAX_OVERHEAD: usize = 24;
    /// The idle cycles in a read-back at each new address.
    pub const READ_BACK_PAUSE: usize = READ_BACK_LATENCY + 1;

    /// Whether each unit relays the inputs that it shares with the others.
    pub fn is_widespread(&self) -> bool {
        self.tile.lanes() >= WIDESPREAD_LANES
    }

    /// The cycles that a relayed input takes.
    pub fn relay_latency(&self) -> usize {
        self.is_widespread().into()
    }

    /// The stage at which a lane gets its cost and its other operands.
    pub fn cost_stage(&self) -> usize {
        COST_LATENCY + self.relay_latency()
    }

    fn activation_stage(&self) -> usize {
        LANE_LATENCY + 2 * self.relay_latency()
    }

    /// The stage at which a tile's part of each row sum is ready.
    pub fn row_part_stage(&self) -> usize {
        self.activation_stage() + tree_latency(self.tile.columns)
    }

    /// The stage at which a tile's part of each column sum is ready.
    pub fn column_part_stage(&self) -> usize {
        self.activation_stage() + tree_latency(self.tile.rows)
    }

    /// The cycles between an iteration's last tile and the next one's first.
    pub fn overhead(&self) -> usize {
        // The rows' extra cycle lets their last overflow flag land before STATUS shows the run's end.
        let rows = self.row_part_stage() + 1;
        let columns = self.column_part_stage() + self.turns();
        rows.max(columns) + ACCUMULATE_LATENCY + UPDATE_LATENCY + self.relay_latency()
    }

    /// The blocks of rows in a problem.
    pub fn row_blocks(&self, rows: Formula) -> Formula {
        rows.div_ceil(self.tile.rows)
    }

    /// The blocks of columns in a problem.
    pub fn column_blocks(&self, columns: Formula) -> Formula {
        columns.div_ceil(self.tile.columns)
    }

    /// The cycles of one iteration. A column block lasts at least as long as its turns take.
    pub fn iteration(&self, row_blocks: Formula, column_blocks: Formula) -> Formula {
        let sweep = match self.turns() {
            1 => row_blocks * column_blocks,
            turns => (column_blocks - 1) * row_blocks.clone().max(turns) + row_blocks,
        };
        sweep + self.overhead()
    }

    /// The cycles that the core counts for a run.
    pub fn run(&self, iterations: Formula, iteration: Formula) -> Formula {
        Formula::from(self.overhead() - HANDOVER_LATENCY) + iterations * iteration
    }

    fn iteration_of(&self, rows: usize, columns: usize) -> Formula {
        self.iteration(self.row_blocks(rows.into()), self.column_blocks(columns.into()))
    }

    /// The value of [`Self::iteration`] for a problem.
    pub fn cycles_per_iteration(&self, rows: usize, columns: usize) -> u64 {
        self.iteration_of(rows, columns).value()
    }

    /// The value of [`Self::run`] for a problem.
    pub fn cycles_per_run(&self, rows: usize, columns: usize, iterations: u32) -> u64 {
        self.run((iterations as usize).into(), self.iteration_of(rows, columns)).value()
    }
}
