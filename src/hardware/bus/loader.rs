//! The input stream.

use super::command::{Command, Framing};
use super::vector_cursor::VectorCursor;
use crate::hardware::memory::HostCosts;
use crate::hardware::prelude::*;
use crate::hardware::registers::{
    COSTS_EVEN, COSTS_ODD, LOAD_COLUMN_POTENTIALS, LOAD_COSTS, LOAD_FEEDBACK, LOAD_GAINS,
    LOAD_ROW_POTENTIALS, LOAD_SCHEDULES, WORD_BITS,
};

declare! {
    /// Turns one AXI4-Stream packet into writes to the core's memories, and checks its length.
    ///
    /// It takes a beat in every cycle; costs for a tile of odd width take one in every other cycle.
    pub struct Loader(core: &Parameters) {
        { let last_slot = core.tile.columns / core.costs_per_write() - 1; }
        about: About = About::of::<Self>().constants(named![
            LOAD_COSTS,
            LOAD_ROW_POTENTIALS,
            LOAD_COLUMN_POTENTIALS,
            LOAD_GAINS,
            LOAD_SCHEDULES,
            LOAD_FEEDBACK,
        ]),
        reset: Reset,
        pub command: Command<In> = Command::new(),
        pub shape: Shape<In> = Shape::new(core),
        pub stream: Stream<Data<In>> = Stream::new(Data::new(WORD_BITS)),
        pub busy: Signal<Out, bool>,
        pub framing: Framing<Out> = Framing::new(),
        pub load: Load<Out> = Load::new(core),
        pub costs: Flow<HostCosts<Out>> = Flow::new(HostCosts::new(core)),
        cursor: VectorCursor = VectorCursor::new(core),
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
        columns_left: Signal<Reg> = Signal::unsigned(core.count_bits()),
        /// These compare `columns_left` a cycle ahead, to keep it off the path to `tready`.
        in_last_write: Signal<Reg, bool>,
        in_last_pair: Signal<Reg, bool>,
        /// The tile column, or pair of them, that the next write goes to.
        slot: Signal<Reg> = Signal::unsigned(bits_for(last_slot)),
        block_address: Signal<Reg> = Signal::unsigned(core.cost_address_bits()),
        /// The tile rows by which this block's costs are skewed.
        block_skew: Signal<Reg> = Signal::unsigned(bits_for(core.skew() - 1)),
        /// Where each cost that the banks keep lies in a beat.
        cost_place: Vec<Const> = [COSTS_EVEN, COSTS_ODD]
            .map(|half| Const::new((half + core.precision.cost_shift()).into()))
            .into(),
        costs_per_write: Const = Const::count(core.costs_per_write()),
        last_slot: Const = Const::count(last_slot),
        row_depth: Const = Const::count(core.row_depth()),
        skew: Const<usize> = Const::new(core.skew()),
    }
}

impl Logic for Loader {
    #[hdl_gen]
    fn update(&mut self) {
        self.of_costs.next = self.command.code.val() == LOAD_COSTS;
        self.accepted.next =
            self.busy.val() && self.stream.tvalid.val() && self.stream.tready.val();
        self.writing.next = self.accepted.val() || self.second_half.val();
        // The cursor's elements are whole rows of costs, or single words of anything else.
        self.element_ends.next = !self.of_costs.val() || self.in_last_write.val();
        self.last_beat.next =
            self.cursor.at_end.val() && (!self.of_costs.val() || self.in_last_pair.val());
        self.misframed.next =
            self.accepted.val() && self.stream.tlast.val() != self.last_beat.val();
        self.half_remains.next =
            self.costs_per_write.val() == 1 && self.accepted.val() && !self.element_ends.val();
        self.continues.next = !self.reset.val()
            && (self.command.load.val()
                || (self.busy.val()
                    && !self.misframed.val()
                    && !(self.writing.val()
                        && self.element_ends.val()
                        && self.cursor.at_end.val())));

        self.busy.next = self.continues.val();
        self.second_half.next = self.continues.val() && self.half_remains.val();
        if self.continues.val() {
            self.stream.tready.next = !self.half_remains.val();
        } else {
            self.stream.tready.next = !self.reset.val() && self.framing.discard.val();
        }
        self.framing.too_short.next =
            !self.reset.val() && self.misframed.val() && self.stream.tlast.val();
        self.framing.too_long.next =
            !self.reset.val() && self.misframed.val() && !self.stream.tlast.val();

        self.cursor.rewind.next = !self.busy.val();
        self.cursor.of_columns.next = self.command.code.val() == LOAD_COLUMN_POTENTIALS;
        Shape::join(&mut self.shape, &mut self.cursor.shape);
        self.cursor.step.next = self.writing.val() && self.element_ends.val();
        if !self.busy.val() || (self.writing.val() && self.element_ends.val()) {
            self.columns_left.next = self.shape.columns.val();
            self.in_last_write.next = self.shape.columns.val() <= self.costs_per_write.val();
            self.in_last_pair.next = self.shape.columns.val() <= 2;
            self.slot.next = 0;
            self.block_address.next = 0;
            if self.skew.val() > 1 {
                self.block_skew.next = 0;
            }
        } else if self.writing.val() {
            self.columns_left.next = self.columns_left.val() - self.costs_per_write.val();
            self.in_last_write.next = self.columns_left.val() <= 2 * self.costs_per_write.val();
            self.in_last_pair.next = self.columns_left.val() <= 2 + self.costs_per_write.val();
            if self.slot.val() == self.last_slot.val() {
                self.slot.next = 0;
                self.block_address.next = self.block_address.val() + self.row_depth.val();
                if self.skew.val() > 1 {
                    if self.block_skew.val() == unsigned_cast(self.skew.val() - 1) {
                        self.block_skew.next = 0;
                    } else {
                        self.block_skew.next = self.block_skew.val() + 1;
                    }
                }
            } else {
                self.slot.next = self.slot.val() + 1;
            }
        }

        self.load.word.data.next = self.stream.tdata[0].val();
        self.load.word.address.next = self.cursor.address.val();
        for unit in 0..self.load.unit.len() {
            self.load.unit[unit].next = self.cursor.unit[unit].val();
        }
        for row in 0..self.costs.row.len() {
            self.costs.row[row].next = self.cursor.unit[row].val();
            for back in 1..self.skew.val() {
                if self.block_skew.val() == unsigned_cast(back) {
                    self.costs.row[row].next = self.cursor.unit[row - row % self.skew.val()
                        + (row + self.skew.val() - back) % self.skew.val()]
                    .val();
                }
            }
        }
        for column in 0..self.costs.column.len() {
            self.costs.column[column].next =
                self.slot.val() == (unsigned_cast(column) >> (self.costs_per_write.val() - 1));
        }
        for half in 0..self.costs.costs.len() {
            self.costs.costs[half].next = self.stream.tdata[0].val() >> self.cost_place[half].val();
        }
        if self.costs_per_write.val() == 1 && self.second_half.val() {
            self.costs.costs[0].next = self.load.word.data.val() >> self.cost_place[1].val();
        }
        self.costs.address.next = self.block_address.val() + self.cursor.address.val();
        self.costs.valid.next = self.writing.val() && self.of_costs.val();
        self.load.row_potential.next =
            self.writing.val() && self.command.code.val() == LOAD_ROW_POTENTIALS;
        self.load.column_potential.next =
            self.writing.val() && self.command.code.val() == LOAD_COLUMN_POTENTIALS;
        self.load.gain.next = self.writing.val() && self.command.code.val() == LOAD_GAINS;
        self.load.schedule.next = self.writing.val() && self.command.code.val() == LOAD_SCHEDULES;
        self.load.feedback.next = self.writing.val() && self.command.code.val() == LOAD_FEEDBACK;
    }
}

#[cfg(test)]
mod tests;
