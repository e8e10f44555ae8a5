//! The input stream.

use super::vector_cursor::VectorCursor;
use crate::hardware::Parameters;
use crate::hardware::hdl::prelude::*;
use crate::hardware::registers::{
    COMMAND_BITS, COSTS_ODD, LOAD_COLUMN_POTENTIALS, LOAD_COSTS, LOAD_FEEDBACK, LOAD_GAINS,
    LOAD_ROW_POTENTIALS, LOAD_SCHEDULES, WORD_BITS,
};

/// Turns one AXI4-Stream packet into writes to the core's memories, and checks its length.
///
/// It takes a beat in every cycle; costs for a tile of odd width take one in every other cycle.
#[derive(LogicBlock, Documented, DocumentedFieldsOpt)]
pub struct Loader {
    about: About,
    pub reset: Signal<In, bool>,
    pub start: Signal<In, bool>,
    pub command: Signal<In>,
    pub rows: Signal<In>,
    pub columns: Signal<In>,
    /// While idle, accept beats and drop them, so that a refused packet cannot block its sender.
    pub discard: Signal<In, bool>,
    pub tdata: Signal<In>,
    pub tvalid: Signal<In, bool>,
    pub tlast: Signal<In, bool>,
    pub tready: Signal<Out, bool>,
    pub busy: Signal<Out, bool>,
    pub too_short: Signal<Out, bool>,
    pub too_long: Signal<Out, bool>,
    pub data: Signal<Out>,
    pub address: Signal<Out>,
    pub unit: Vec<Signal<Out, bool>>,
    pub cost_address: Signal<Out>,
    pub cost_column: Vec<Signal<Out, bool>>,
    pub load_cost: Signal<Out, bool>,
    pub load_row_potential: Signal<Out, bool>,
    pub load_column_potential: Signal<Out, bool>,
    pub load_gain: Signal<Out, bool>,
    pub load_schedule: Signal<Out, bool>,
    pub load_feedback: Signal<Out, bool>,
    cursor: VectorCursor,

    accepted: Signal<Wire, bool>,
    writing: Signal<Wire, bool>,
    element_ends: Signal<Wire, bool>,
    last_beat: Signal<Wire, bool>,
    misframed: Signal<Wire, bool>,
    half_remains: Signal<Wire, bool>,
    continues: Signal<Wire, bool>,
    /// The previous beat's second cost is being written.
    second_half: Signal<Reg, bool>,
    of_costs: Signal<Reg, bool>,
    columns_left: Signal<Reg>,
    /// These compare `columns_left` a cycle ahead, to keep it off the path to `tready`.
    in_last_write: Signal<Reg, bool>,
    in_last_pair: Signal<Reg, bool>,
    /// The tile column, or pair of them, that the next write goes to.
    slot: Signal<Reg>,
    block_address: Signal<Reg>,
    costs_per_write: Const,
    last_slot: Const,
    row_depth: Const,
}

impl Loader {
    pub fn new(core: &Parameters) -> Self {
        let last_slot = core.tile.columns / core.costs_per_write() - 1;
        Self {
            about: About::of::<Self>().constants(named![
                COSTS_ODD,
                LOAD_COSTS,
                LOAD_ROW_POTENTIALS,
                LOAD_COLUMN_POTENTIALS,
                LOAD_GAINS,
                LOAD_SCHEDULES,
                LOAD_FEEDBACK,
            ]),
            reset: Signal::flag(),
            start: Signal::flag(),
            command: Signal::unsigned(COMMAND_BITS),
            rows: Signal::unsigned(core.count_bits()),
            columns: Signal::unsigned(core.count_bits()),
            discard: Signal::flag(),
            tdata: Signal::unsigned(WORD_BITS),
            tvalid: Signal::flag(),
            tlast: Signal::flag(),
            tready: Signal::flag(),
            busy: Signal::flag(),
            too_short: Signal::flag(),
            too_long: Signal::flag(),
            data: Signal::unsigned(WORD_BITS),
            address: Signal::unsigned(core.host_address_bits()),
            unit: several(core.most_units(), Signal::flag),
            cost_address: Signal::unsigned(core.cost_address_bits()),
            cost_column: several(core.tile.columns, Signal::flag),
            load_cost: Signal::flag(),
            load_row_potential: Signal::flag(),
            load_column_potential: Signal::flag(),
            load_gain: Signal::flag(),
            load_schedule: Signal::flag(),
            load_feedback: Signal::flag(),
            cursor: VectorCursor::new(core),
            of_costs: Signal::flag(),
            accepted: Signal::flag(),
            writing: Signal::flag(),
            element_ends: Signal::flag(),
            last_beat: Signal::flag(),
            misframed: Signal::flag(),
            half_remains: Signal::flag(),
            continues: Signal::flag(),
            second_half: Signal::flag(),
            columns_left: Signal::unsigned(core.count_bits()),
            in_last_write: Signal::flag(),
            in_last_pair: Signal::flag(),
            slot: Signal::unsigned(bits_for(last_slot)),
            block_address: Signal::unsigned(core.cost_address_bits()),
            costs_per_write: Const::count(core.costs_per_write()),
            last_slot: Const::count(last_slot),
            row_depth: Const::count(core.row_depth()),
        }
    }
}

impl Logic for Loader {
    #[hdl_gen]
    fn update(&mut self) {
        self.of_costs.next = self.command.val() == LOAD_COSTS;
        self.accepted.next = self.busy.val() && self.tvalid.val() && self.tready.val();
        self.writing.next = self.accepted.val() || self.second_half.val();
        // The cursor's elements are whole rows of costs, or single words of anything else.
        self.element_ends.next = !self.of_costs.val() || self.in_last_write.val();
        self.last_beat.next =
            self.cursor.at_end.val() && (!self.of_costs.val() || self.in_last_pair.val());
        self.misframed.next = self.accepted.val() && self.tlast.val() != self.last_beat.val();
        self.half_remains.next =
            self.costs_per_write.val() == 1 && self.accepted.val() && !self.element_ends.val();
        self.continues.next = !self.reset.val()
            && (self.start.val()
                || (self.busy.val()
                    && !self.misframed.val()
                    && !(self.writing.val()
                        && self.element_ends.val()
                        && self.cursor.at_end.val())));

        self.busy.next = self.continues.val();
        self.second_half.next = self.continues.val() && self.half_remains.val();
        if self.continues.val() {
            self.tready.next = !self.half_remains.val();
        } else {
            self.tready.next = !self.reset.val() && self.discard.val();
        }
        self.too_short.next = !self.reset.val() && self.misframed.val() && self.tlast.val();
        self.too_long.next = !self.reset.val() && self.misframed.val() && !self.tlast.val();

        self.cursor.rewind.next = !self.busy.val();
        self.cursor.of_columns.next = self.command.val() == LOAD_COLUMN_POTENTIALS;
        self.cursor.rows.next = self.rows.val();
        self.cursor.columns.next = self.columns.val();
        self.cursor.step.next = self.writing.val() && self.element_ends.val();
        if !self.busy.val() || (self.writing.val() && self.element_ends.val()) {
            self.columns_left.next = self.columns.val();
            self.in_last_write.next = self.columns.val() <= self.costs_per_write.val();
            self.in_last_pair.next = self.columns.val() <= 2;
            self.slot.next = 0;
            self.block_address.next = 0;
        } else if self.writing.val() {
            self.columns_left.next = self.columns_left.val() - self.costs_per_write.val();
            self.in_last_write.next = self.columns_left.val() <= 2 * self.costs_per_write.val();
            self.in_last_pair.next = self.columns_left.val() <= 2 + self.costs_per_write.val();
            if self.slot.val() == self.last_slot.val() {
                self.slot.next = 0;
                self.block_address.next = self.block_address.val() + self.row_depth.val();
            } else {
                self.slot.next = self.slot.val() + 1;
            }
        }

        if self.second_half.val() {
            self.data.next = self.data.val() >> COSTS_ODD;
        } else {
            self.data.next = self.tdata.val();
        }
        self.address.next = self.cursor.address.val();
        self.cost_address.next = self.block_address.val() + self.cursor.address.val();
        for unit in 0..self.unit.len() {
            self.unit[unit].next = self.cursor.unit[unit].val();
        }
        for column in 0..self.cost_column.len() {
            self.cost_column[column].next =
                self.slot.val() == (column.to_bits() >> (self.costs_per_write.val() - 1));
        }
        self.load_cost.next = self.writing.val() && self.of_costs.val();
        self.load_row_potential.next =
            self.writing.val() && self.command.val() == LOAD_ROW_POTENTIALS;
        self.load_column_potential.next =
            self.writing.val() && self.command.val() == LOAD_COLUMN_POTENTIALS;
        self.load_gain.next = self.writing.val() && self.command.val() == LOAD_GAINS;
        self.load_schedule.next = self.writing.val() && self.command.val() == LOAD_SCHEDULES;
        self.load_feedback.next = self.writing.val() && self.command.val() == LOAD_FEEDBACK;
    }
}
