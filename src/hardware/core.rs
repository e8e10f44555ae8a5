//! The network engine: the datapath and its control, without any bus.

use super::Parameters;
use super::control::{ColumnCursor, Controller, Delay, Sweep};
use super::datapath::{
    ColumnAccumulator, ColumnFeed, ExpDecay, LaneTile, PotentialBank, RowAccumulator, RowFeed,
};
use super::hdl::prelude::*;
use super::registers::WORD_BITS;
use crate::network::Dynamics;
use crate::network::format::{FINE_GAIN_BITS, GAIN_BITS, POTENTIAL_BITS, SUM_BITS};

const FINE_SHIFT: u32 = FINE_GAIN_BITS - GAIN_BITS;

/// Wang's network: feeds, a tile of lanes, accumulators and potential banks, in one loop.
///
/// The settings must not change, and nothing may be loaded, while it is busy.
#[derive(LogicBlock, Documented, DocumentedFieldsOpt)]
pub struct Core {
    about: About,
    pub reset: Signal<In, bool>,
    pub rows: Signal<In>,
    pub columns: Signal<In>,
    pub iterations: Signal<In>,
    pub step_shift: Signal<In>,
    pub momentum_shift: Signal<In>,
    pub clamp_sums: Signal<In, bool>,
    pub cap_columns: Signal<In, bool>,
    pub free_column: Signal<In, bool>,
    pub stop_early: Signal<In, bool>,
    pub tolerance: Signal<In>,
    pub run: Signal<In, bool>,
    /// Element `i` of a vector is at address `i / units` of unit `i % units`.
    pub host_address: Signal<In>,
    pub host_unit: Vec<Signal<In, bool>>,
    pub host_data: Signal<In>,
    pub host_cost_address: Signal<In>,
    pub host_cost_column: Vec<Signal<In, bool>>,
    pub load_cost: Signal<In, bool>,
    pub load_row_potential: Signal<In, bool>,
    pub load_column_potential: Signal<In, bool>,
    pub load_gain: Signal<In, bool>,
    pub load_schedule: Signal<In, bool>,
    pub load_feedback: Signal<In, bool>,
    pub busy: Signal<Forward, bool>,
    pub converged: Signal<Forward, bool>,
    pub overflow: Signal<Forward, bool>,
    pub iterations_done: Signal<Forward>,
    pub cycles: Signal<Forward>,
    /// Each unit's words at the `host_address` of two cycles ago, or three in a large tile.
    pub row_potential: Vec<Signal<Forward>>,
    pub column_potential: Vec<Signal<Forward>>,
    pub gain: Vec<Signal<Forward>>,
    controller: Controller,
    sweep: Sweep,
    row_feed: Vec<RowFeed>,
    decay: Vec<ExpDecay>,
    fetch_cursor: ColumnCursor,
    column_feed: Vec<ColumnFeed>,
    pub tile: Wiring<LaneTile>,
    /// The tags wait here while their tile passes through the lanes and trees.
    row_address: Delay<i64>,
    row_exists: Vec<Delay<bool>>,
    first_column: Delay<bool>,
    last_column: Delay<bool>,
    first_row: Delay<bool>,
    last_row: Delay<bool>,
    row_sums: Vec<RowAccumulator>,
    pub row_bank: Vec<PotentialBank>,
    update_cursor: ColumnCursor,
    column_sums: Vec<ColumnAccumulator>,
    pub column_bank: Vec<PotentialBank>,
    tile_rows: Const<usize>,
    units: Const<usize>,
    turns: Const<usize>,
}

impl Core {
    pub fn new(core: &Parameters) -> Self {
        let (rows, units) = (core.tile.rows, core.column_units);
        // A row accumulator takes its tags early, to read its memory.
        let row_delay = core.row_part_stage() - 1 - core.relay_latency();
        let row_flag = || Delay::new(Signal::flag(), row_delay);
        let column_flag =
            || Delay::new(Signal::flag(), core.column_part_stage() - core.relay_latency());
        Self {
            about: About::of::<Self>().constants(named![FINE_SHIFT]),
            reset: Signal::flag(),
            rows: Signal::unsigned(core.count_bits()),
            columns: Signal::unsigned(core.count_bits()),
            iterations: Signal::unsigned(Dynamics::ITERATION_BITS),
            step_shift: Signal::unsigned(Dynamics::SHIFT_BITS),
            momentum_shift: Signal::unsigned(Dynamics::SHIFT_BITS),
            clamp_sums: Signal::flag(),
            cap_columns: Signal::flag(),
            free_column: Signal::flag(),
            stop_early: Signal::flag(),
            tolerance: Signal::unsigned(SUM_BITS),
            run: Signal::flag(),
            host_address: Signal::unsigned(core.host_address_bits()),
            host_unit: several(core.most_units(), Signal::flag),
            host_data: Signal::unsigned(WORD_BITS),
            host_cost_address: Signal::unsigned(core.cost_address_bits()),
            host_cost_column: several(core.tile.columns, Signal::flag),
            load_cost: Signal::flag(),
            load_row_potential: Signal::flag(),
            load_column_potential: Signal::flag(),
            load_gain: Signal::flag(),
            load_schedule: Signal::flag(),
            load_feedback: Signal::flag(),
            busy: Signal::flag(),
            converged: Signal::flag(),
            overflow: Signal::flag(),
            iterations_done: Signal::unsigned(Dynamics::ITERATION_BITS),
            cycles: Signal::unsigned(WORD_BITS),
            row_potential: several(rows, || Signal::signed(POTENTIAL_BITS)),
            column_potential: several(units, || Signal::signed(POTENTIAL_BITS)),
            gain: several(rows, || Signal::unsigned(FINE_GAIN_BITS)),
            controller: Controller::new(core),
            sweep: Sweep::new(core),
            row_feed: several(rows, || RowFeed::new(core)),
            decay: several(rows, || ExpDecay::new(core)),
            fetch_cursor: ColumnCursor::new(core),
            column_feed: several(units, || ColumnFeed::new(core)),
            tile: Wiring(LaneTile::new(core)),
            row_address: Delay::new(Signal::unsigned(core.row_address_bits()), row_delay),
            row_exists: several(rows, || Delay::new(Signal::flag(), core.row_part_stage() - 1)),
            first_column: row_flag(),
            last_column: row_flag(),
            first_row: column_flag(),
            last_row: column_flag(),
            row_sums: several(rows, || RowAccumulator::new(core)),
            row_bank: several(rows, || PotentialBank::for_rows(core)),
            update_cursor: ColumnCursor::new(core),
            column_sums: several(units, || ColumnAccumulator::new(core)),
            column_bank: several(units, || PotentialBank::for_columns(core)),
            tile_rows: Const::new(rows),
            units: Const::new(units),
            turns: Const::new(core.turns()),
        }
    }
}

impl Logic for Core {
    #[hdl_gen]
    fn update(&mut self) {
        self.controller.reset.next = self.reset.val();
        self.controller.run.next = self.run.val();
        self.controller.iterations.next = self.iterations.val();
        self.controller.stop_early.next = self.stop_early.val();
        self.controller.tolerance.next = self.tolerance.val();
        self.controller.sweep_finished.next = self.sweep.finished.val();
        self.busy.next = self.controller.busy.val();
        self.converged.next = self.controller.converged.val();
        self.overflow.next = self.controller.overflow.val();
        self.iterations_done.next = self.controller.iterations_done.val();
        self.cycles.next = self.controller.cycles.val();

        self.sweep.reset.next = self.reset.val();
        self.sweep.rows.next = self.rows.val();
        self.sweep.columns.next = self.columns.val();
        self.sweep.start.next = self.controller.start_sweep.val();
        self.fetch_cursor.rewind.next = self.controller.rewind_fetch.val();
        self.fetch_cursor.columns.next = self.columns.val();
        self.fetch_cursor.next_block.next =
            self.controller.first_fetch.val() || self.sweep.new_block.val();
        self.update_cursor.rewind.next = self.reset.val() || self.controller.start_sweep.val();
        self.update_cursor.columns.next = self.columns.val() - self.free_column.val().to_bits();
        self.update_cursor.next_block.next = self.last_row.late.val();

        // Only the tags that cause writes need a reset.
        self.row_address.reset.next = false;
        self.row_address.early.next = self.sweep.row_address.val();
        self.first_column.reset.next = false;
        self.first_column.early.next = self.sweep.first_column.val();
        self.last_column.reset.next = false;
        self.last_column.early.next = self.sweep.last_column.val();
        self.first_row.reset.next = false;
        self.first_row.early.next = self.sweep.first_row.val();
        self.last_row.reset.next = self.reset.val();
        self.last_row.early.next = self.sweep.last_row.val();

        if self.load_cost.val() {
            self.tile.cost_address.next = self.host_cost_address.val();
        } else {
            self.tile.cost_address.next = self.sweep.cost_address.val();
        }
        self.tile.cost_beat.next = self.host_data.val();
        for c in 0..self.host_cost_column.len() {
            self.tile.write_column[c].next = self.load_cost.val() && self.host_cost_column[c].val();
        }

        for r in 0..self.tile_rows.val() {
            self.row_feed[r].address.next = self.sweep.row_address.val();
            self.row_feed[r].exists.next = self.sweep.row_exists[r].val();
            self.row_feed[r].column_base.next = self.sweep.column_base.val();
            self.row_feed[r].write.next = self.row_bank[r].write.val();
            self.row_feed[r].write_address.next = self.row_bank[r].write_address.val();
            self.row_feed[r].new_potential.next = self.row_bank[r].new_potential.val();
            self.row_feed[r].load_feedback.next =
                self.load_feedback.val() && self.host_unit[r].val();
            self.row_feed[r].host_address.next = self.host_address.val();
            self.row_feed[r].host_data.next = self.host_data.val();

            self.decay[r].reset.next = self.reset.val();
            self.decay[r].address.next = self.sweep.row_address.val();
            self.decay[r].exists.next = self.sweep.row_exists[r].val();
            self.decay[r].last_use.next = self.sweep.last_column.val();
            self.decay[r].load_gain.next = self.load_gain.val() && self.host_unit[r].val();
            self.decay[r].load_schedule.next = self.load_schedule.val() && self.host_unit[r].val();
            self.decay[r].host_address.next = self.host_address.val();
            self.decay[r].host_data.next = self.host_data.val();
            self.gain[r].next = self.decay[r].gain.val();

            self.tile.write_row[r].next = self.host_unit[r].val();
            self.tile.row_present[r].next = self.row_feed[r].present.val();
            self.tile.gain[r].next = self.decay[r].gain.val() >> FINE_SHIFT;
            self.tile.row_term[r].next = self.row_feed[r].term.val();
            self.tile.biased_row_term[r].next = self.row_feed[r].biased_term.val();
            for c in 0..self.host_cost_column.len() {
                self.tile.is_successor[r][c].next = self.row_feed[r].is_successor[c].val();
            }

            self.row_exists[r].reset.next = self.reset.val();
            self.row_exists[r].early.next = self.sweep.row_exists[r].val();
            self.row_sums[r].reset.next = self.reset.val();
            self.row_sums[r].address.next = self.row_address.late.val();
            self.row_sums[r].exists.next = self.row_exists[r].late.val();
            self.row_sums[r].first.next = self.first_column.late.val();
            self.row_sums[r].last.next = self.last_column.late.val();
            self.row_sums[r].part.next = self.tile.row_part[r].val();

            self.row_bank[r].reset.next = self.reset.val();
            self.row_bank[r].step_shift.next = self.step_shift.val();
            self.row_bank[r].momentum_shift.next = self.momentum_shift.val();
            self.row_bank[r].clamp_sums.next = self.clamp_sums.val();
            self.row_bank[r].capped.next = false;
            self.row_bank[r].sum_ceiling.next = self.controller.sum_ceiling.val();
            self.row_bank[r].sum_floor.next = self.controller.sum_floor.val();
            self.row_bank[r].update.next = self.row_sums[r].finishing.val();
            self.row_bank[r].address.next = self.row_sums[r].sum_address.val();
            self.row_bank[r].sum.next = self.row_sums[r].sum.val();
            self.row_bank[r].load.next = self.load_row_potential.val() && self.host_unit[r].val();
            self.row_bank[r].host_address.next = self.host_address.val();
            self.row_bank[r].host_potential.next = self.host_data.val();
            self.row_potential[r].next = self.row_bank[r].potential.val();
            self.controller.violations[r].next = self.row_bank[r].violation.val();
            self.controller.overflows[r].next = self.row_bank[r].overflow.val();
        }

        for u in 0..self.units.val() {
            self.column_feed[u].fetch.next = self.fetch_cursor.valid.val();
            self.column_feed[u].address.next = self.fetch_cursor.address.val();
            self.column_feed[u].exists.next = self.fetch_cursor.exists[u].val();
            self.column_feed[u].advance.next = self.sweep.first_row.val();
            self.column_feed[u].write.next = self.column_bank[u].write.val();
            self.column_feed[u].write_address.next = self.column_bank[u].write_address.val();
            self.column_feed[u].new_potential.next = self.column_bank[u].new_potential.val();

            for turn in 0..self.turns.val() {
                self.tile.column_present[turn * self.units.val() + u].next =
                    self.column_feed[u].present[turn].val();
                self.tile.column_term[turn * self.units.val() + u].next =
                    self.column_feed[u].term[turn].val();
                self.column_sums[u].part[turn].next =
                    self.tile.column_part[turn * self.units.val() + u].val();
            }
            self.column_sums[u].first.next = self.first_row.late.val();
            self.column_sums[u].last.next = self.last_row.late.val();

            self.column_bank[u].reset.next = self.reset.val();
            self.column_bank[u].step_shift.next = self.step_shift.val();
            self.column_bank[u].momentum_shift.next = self.momentum_shift.val();
            self.column_bank[u].clamp_sums.next = self.clamp_sums.val();
            self.column_bank[u].capped.next = self.cap_columns.val();
            self.column_bank[u].sum_ceiling.next = self.controller.sum_ceiling.val();
            self.column_bank[u].sum_floor.next = self.controller.sum_floor.val();
            self.column_bank[u].update.next = self.update_cursor.exists[u].val();
            self.column_bank[u].address.next = self.update_cursor.address.val();
            self.column_bank[u].sum.next = self.column_sums[u].sum.val();
            self.column_bank[u].load.next =
                self.load_column_potential.val() && self.host_unit[u].val();
            self.column_bank[u].host_address.next = self.host_address.val();
            self.column_bank[u].host_potential.next = self.host_data.val();
            self.column_potential[u].next = self.column_bank[u].potential.val();
            self.controller.violations[self.tile_rows.val() + u].next =
                self.column_bank[u].violation.val();
            self.controller.overflows[self.tile_rows.val() + u].next =
                self.column_bank[u].overflow.val();
        }
    }
}
