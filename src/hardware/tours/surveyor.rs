//! The order in which whole rows are read.

use super::ports::{Candidate, Course, Phase, Purpose, Query, count, index};
use crate::hardware::prelude::*;
use crate::job::tours::tuning::SAMPLE_ORDER;

declare! {
    /// Asks for every arc of a row: first of some samples, and then of each row's winner in turn,
    /// which lays the first route.
    pub struct Surveyor(core: &Parameters) {
        about: About = About::of::<Self>().constants(named![SAMPLE_ORDER]),
        reset: Reset,
        pub course: Course<In> = Course::new(core),
        /// The row's best city that is not on the route yet. None is left after the last row.
        pub winner: Candidate<In> = Candidate::new(core),
        pub decided: Signal<In, bool>,
        pub query: Flow<Query<Out>> = Flow::new(Query::new(core)),
        /// Every sample has been read.
        pub sampled: Signal<Out, bool>,
        walking: Signal<Wire, bool>,
        /// The row is read from the next cycle on.
        starting: Signal<Reg, bool>,
        row: Signal<Reg> = index(core),
        columns_left: Signal<Reg> = count(core),
        /// The next sample's row, above its fraction.
        spread: Signal<Reg> = Signal::unsigned(core.count_bits() + SAMPLE_ORDER),
        samples: Signal<Reg> = Signal::unsigned(SAMPLE_ORDER),
    }
}

impl Logic for Surveyor {
    #[hdl_gen]
    fn update(&mut self) {
        self.walking.next = self.course.phase.val() == Phase::Walking;
        self.starting.next = false;
        self.query.valid.next = self.query.valid.val() && !self.query.last.val();
        self.query.to.next = self.query.to.val() + 1;
        self.query.free.next = false;
        self.query.last.next = self.columns_left.val() == 2;
        self.columns_left.next = self.columns_left.val() - 1;

        if self.starting.val()
            || (self.course.begins.val()
                && (self.walking.val() || self.course.phase.val() == Phase::Sampling))
        {
            self.query.valid.next = true;
            self.query.purpose.next = Purpose::Survey;
            self.query.from.next = self.row.val();
            self.query.to.next = 0;
            self.query.free.next = self.walking.val() && self.course.open.val();
            self.query.last.next = self.course.cities.val() == 1;
            self.columns_left.next = self.course.cities.val();
        } else if self.decided.val() && self.walking.val() {
            self.query.valid.next = true;
            self.query.purpose.next = Purpose::Joining;
            self.query.to.next = 0;
            if self.winner.filled.val() {
                self.query.to.next = self.winner.city.val();
            }
            self.query.free.next = self.course.open.val() && !self.winner.filled.val();
            self.query.last.next = !self.winner.filled.val();
            self.row.next = self.winner.city.val();
            self.starting.next = self.winner.filled.val();
        } else if self.decided.val() {
            self.row.next = self.spread.val() >> SAMPLE_ORDER;
            self.spread.next = self.spread.val() + self.course.cities.val();
            self.samples.next = self.samples.val() - 1;
            self.starting.next = self.samples.val() != 0;
            self.sampled.next = self.samples.val() == 0;
        }

        if self.course.phase.val() == Phase::Checking || self.course.phase.val() == Phase::Pricing {
            self.row.next = 0;
            self.spread.next = self.course.cities.val();
            self.samples.next = (1 << SAMPLE_ORDER) - 1;
            self.sampled.next = false;
        }
        if self.reset.val() {
            self.starting.next = false;
            self.query.valid.next = false;
        }
    }
}
