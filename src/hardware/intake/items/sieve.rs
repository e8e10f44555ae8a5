//! The lanes that test a group of columns against a row.

use super::ports::{Batch, Bounds, Ending, Group};
use super::sieve_lane::SieveLane;
use crate::hardware::intake::ports::{Marks, group_number, lane_marks};
use crate::hardware::prelude::*;
use crate::hdl::PerStage;

states! {
    /// What is ready in each cycle after a group is named.
    pub enum Sift {
        Address,
        Window,
        Tests,
        Marks,
    }
}

declare! {
    /// Marks the columns of a group that reach the row's window, and counts them. Latency 5.
    ///
    /// A core that only answers tours has no lanes, and marks every column.
    pub struct Sieve(core: &Parameters) {
        {
            let (lanes, ids) = (core.sieve_lanes(), core.column_ids());
            let when_sifting = if core.sifts() { lanes } else { 0 };
        }
        about: About = About::of::<Self>(),
        reset: Reset,
        /// The last that arrived.
        pub column: Slot<In> = Slot::new(ids.bits()),
        /// A cycle after it.
        pub bounds: Optional<Bounds<In>> = Optional::when(core.sifts(), Bounds::new),
        pub group: Flow<Group<In>> = Flow::new(Group::new(core)),
        /// At `Sift::Window`.
        pub window: Optional<Bounds<In>> = Optional::when(core.sifts(), Bounds::new),
        /// A batch then marks only even columns, each for itself and the next.
        pub in_twos: Optional<Signal<In, bool>> = Optional::when(core.has_twin_pricer(), Signal::flag),
        pub marks: Flow<Marks<Out>> = Flow::new(Marks::new(core)),
        pub batch: Flow<Batch<Out>> = Flow::new(Batch::new(core)),
        lanes: Vec<SieveLane> = several(when_sifting, || SieveLane::new(core)),
        exists: Vec<Signal<Wire, bool>> = several(lanes, Signal::flag),
        reaches: Vec<Signal<Wire, bool>> = several(lanes, Signal::flag),
        /// Of the lanes before each.
        passed: Vec<Signal<Wire>> = several(lanes + 1, || lane_marks(core)),
        count: Vec<Signal<Wire>> = several(lanes + 1, || Signal::unsigned(bits_for(lanes))),
        at: PerStage<Sift, Flow<Group<Reg>>> = PerStage::new(|| Flow::new(Group::new(core))),
        picked: Signal<Reg> = lane_marks(core),
        writes: Vec<Signal<Reg, bool>> = several(when_sifting, Signal::flag),
        written_group: Optional<Signal<Reg>> = Optional::when(core.sifts(), || group_number(core)),
        width: Const<usize> = Const::new(lanes),
        even_lanes: Const = Const::new((0..lanes).step_by(2).map(|lane| 1 << lane).sum()),
        lane_bits: Const = Const::new(lanes.ilog2().into()),
        lane_mask: Const = Const::count(lanes - 1),
        place_mask: Const = Const::new(ids.place_mask()),
        last_place: Const = Const::count(ids.places - 1),
    }
}

impl Logic for Sieve {
    #[hdl_gen]
    fn update(&mut self) {
        Flow::join(&mut self.group, &mut self.at[0]);
        self.at[0].valid.next = !self.reset.val() && self.group.valid.val();
        for stage in 1..self.at.len() {
            self.at[stage].valid.next = !self.reset.val() && self.at[stage - 1].valid.val();
            self.at[stage].row.next = self.at[stage - 1].row.val();
            self.at[stage].number.next = self.at[stage - 1].number.val();
            self.at[stage].end.of_row.next = self.at[stage - 1].end.of_row.val();
            self.at[stage].end.of_job.next = self.at[stage - 1].end.of_job.val();
        }

        // Ids beyond the last column's, or beyond a span's places, have no column.
        for lane in 0..self.width.val() {
            self.reaches[lane].next = true;
            self.exists[lane].next = (!self.at[Sift::Tests].end.of_row.val()
                || (self.column.address.val() & self.lane_mask.val()) >= unsigned_cast(lane))
                && (self.last_place.val() == self.place_mask.val()
                    || (((self.at[Sift::Tests].number.val() << self.lane_bits.val())
                        | unsigned_cast(lane))
                        & self.place_mask.val())
                        <= self.last_place.val());
        }
        if self.written_group.built.val() {
            self.written_group.next = self.column.address.val() >> self.lane_bits.val();
        }
        for lane in 0..self.lanes.len() {
            self.writes[lane].next = self.column.valid.val()
                && (self.column.address.val() & self.lane_mask.val()) == unsigned_cast(lane);
            Bounds::join(&mut self.bounds, &mut self.lanes[lane].bounds);
            Bounds::join(&mut self.window, &mut self.lanes[lane].window);
            self.lanes[lane].write.next = self.writes[lane].val();
            self.lanes[lane].written_group.next = self.written_group.val();
            self.lanes[lane].group.next = self.at[Sift::Address].number.val();
            self.reaches[lane].next = self.lanes[lane].reaches.val();
        }

        self.passed[0].next = 0;
        self.count[0].next = 0;
        for lane in 0..self.width.val() {
            self.passed[lane + 1].next = self.passed[lane].val()
                | (unsigned_cast(self.exists[lane].val() && self.reaches[lane].val()) << lane);
            self.count[lane + 1].next = self.count[lane].val() + ((self.picked.val() >> lane) & 1);
        }
        self.marks.valid.next = !self.reset.val() && self.at[Sift::Tests].valid.val();
        self.marks.row.next = self.at[Sift::Tests].row.val();
        self.marks.group.next = self.at[Sift::Tests].number.val();
        self.marks.lanes.next = self.passed[self.width.val()].val();
        self.picked.next = self.passed[self.width.val()].val();
        if self.in_twos.built.val() && self.in_twos.val() {
            self.picked.next = self.even_lanes.val()
                & (self.passed[self.width.val()].val()
                    | (self.passed[self.width.val()].val() >> 1));
        }

        Ending::join(&mut self.at[Sift::Marks].end, &mut self.batch.end);
        self.batch.valid.next = !self.reset.val()
            && self.marks.valid.val()
            && (self.marks.lanes.val() != 0 || self.at[Sift::Marks].end.of_row.val());
        self.batch.marks.next = self.picked.val();
        self.batch.count.next = self.count[self.width.val()].val();
        self.batch.number.next = self.marks.group.val();
    }
}
