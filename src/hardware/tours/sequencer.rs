//! The course of a tour.

use super::ports::{Course, Cut, Move, Phase};
use crate::hardware::intake::Terms;
use crate::hardware::prelude::*;

declare! {
    /// Loads a job, finds prices and a first route, polishes and kicks by turns, and answers.
    pub struct TourSequencer(core: &Parameters) {
        about: About = About::of::<Self>(),
        reset: Reset,
        /// While it rests, this lets a job in.
        pub start: Signal<In, bool>,
        pub terms: Terms<In> = Terms::new(core),
        /// Each of these ends a phase.
        pub loaded: Signal<In, bool>,
        pub sampled: Signal<In, bool>,
        pub priced: Signal<In, bool>,
        pub laid: Signal<In, bool>,
        pub found: Flow<Move<In>> = Flow::new(Move::new(core)),
        pub exhausted: Signal<In, bool>,
        pub expired: Signal<In, bool>,
        pub answered: Signal<In, bool>,
        /// The route is as long as it was before the kick, and so most likely the same.
        pub returned: Signal<In, bool>,
        /// The last move is still being stored.
        pub copying: Signal<In, bool>,
        pub busy: Signal<Out, bool>,
        pub open: Signal<Out, bool>,
        /// The job has been loaded, and is this unit's to answer.
        pub working: Signal<Out, bool>,
        pub searching: Signal<Out, bool>,
        pub course: Course<Out> = Course::new(core),
        /// A move's cuts, or one that changes nothing, for the last pass.
        pub cut: Flow<Cut<Out>> = Flow::new(Cut::new(core)),
        following: Signal<Wire, Phase> = Signal::state(),
        has_pairs: Const<bool> = Const::new(core.can.pairs),
    }
}

impl Logic for TourSequencer {
    #[hdl_gen]
    fn update(&mut self) {
        self.following.next = self.course.phase.val();
        self.open.next = false;
        self.course.begins.next = false;
        self.cut.valid.next = false;
        self.cut.last.next = false;
        self.cut.slot.next = 0;
        match self.course.phase.val() {
            Phase::Resting => {
                if self.start.val() {
                    self.open.next = true;
                    self.busy.next = true;
                    self.following.next = Phase::Loading;
                }
            }
            Phase::Loading => {
                if self.loaded.val() && self.has_pairs.val() && !self.terms.trip.asked.val() {
                    self.busy.next = false;
                    self.following.next = Phase::Resting;
                } else if self.loaded.val() {
                    self.working.next = true;
                    self.following.next = Phase::Checking;
                }
            }
            Phase::Checking => {
                self.course.begins.next = true;
                if self.terms.error.val() != 0 || self.terms.shape.rows.val() == 0 {
                    self.following.next = Phase::Answering;
                } else {
                    self.following.next = Phase::Sampling;
                }
            }
            Phase::Sampling => {
                if self.sampled.val() {
                    self.course.begins.next = true;
                    self.following.next = Phase::Pricing;
                }
            }
            Phase::Pricing => {
                if self.priced.val() {
                    self.course.begins.next = true;
                    self.following.next = Phase::Walking;
                }
            }
            Phase::Walking => {
                if self.laid.val() {
                    self.following.next = Phase::Searching;
                }
            }
            Phase::Searching => {
                self.cut.slot.next = self.found.slots[0].val();
                if self.found.valid.val() {
                    self.cut.valid.next = true;
                    self.course.begins.next = true;
                    self.following.next = Phase::Moving;
                } else if self.exhausted.val() || self.expired.val() {
                    self.following.next = Phase::Judging;
                }
            }
            Phase::Moving => {
                self.cut.valid.next = self.cut.valid.val() && !self.cut.last.val();
                self.cut.last.next = !self.course.begins.val();
                if self.course.begins.val() {
                    self.cut.slot.next = self.found.slots[1].val();
                } else {
                    self.cut.slot.next = self.found.slots[2].val();
                }
                if self.laid.val() && self.returned.val() {
                    self.following.next = Phase::Judging;
                } else if self.laid.val() {
                    self.following.next = Phase::Searching;
                }
            }
            Phase::Judging => {
                self.course.begins.next = !self.copying.val();
                self.cut.last.next = true;
                if !self.copying.val() && self.expired.val() {
                    self.cut.valid.next = true;
                    self.following.next = Phase::Measuring;
                } else if !self.copying.val() {
                    self.following.next = Phase::Kicking;
                }
            }
            Phase::Kicking => {
                if self.laid.val() {
                    self.following.next = Phase::Searching;
                }
            }
            Phase::Measuring => {
                if self.laid.val() {
                    self.course.begins.next = true;
                    self.following.next = Phase::Answering;
                }
            }
            Phase::Answering => {
                if self.answered.val() {
                    self.busy.next = false;
                    self.working.next = false;
                    self.following.next = Phase::Resting;
                }
            }
        }
        self.course.phase.next = self.following.val();
        self.searching.next = self.following.val() == Phase::Searching;
        self.course.cities.next = self.terms.shape.rows.val();
        self.course.open.next = self.terms.trip.open.val();
        self.course.symmetric.next = self.terms.trip.symmetric.val();
        if self.reset.val() {
            self.busy.next = false;
            self.open.next = false;
            self.working.next = false;
            self.searching.next = false;
            self.cut.valid.next = false;
            self.course.begins.next = false;
            self.course.phase.next = Phase::Resting;
        }
    }
}
