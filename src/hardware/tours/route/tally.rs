//! Where the next arc goes, and how long the route is.

use crate::hardware::prelude::*;
use crate::hardware::tours::ports::{Course, Phase, gain, index, length, net_cost};

declare! {
    /// Counts the slots as arcs are laid. It sums a whole route's arcs, and subtracts a move's gain.
    pub struct Tally(core: &Parameters) {
        about: About = About::of::<Self>(),
        reset: Reset,
        pub course: Course<In> = Course::new(core),
        /// The mover starts, and a move will start at this slot.
        pub starts: Signal<In, bool>,
        pub lowest: Signal<In> = index(core),
        pub gain: Signal<In> = gain(core),
        /// An arc is laid.
        pub laying: Signal<In, bool>,
        pub cost: Signal<In> = net_cost(core),
        pub last: Signal<In, bool>,
        pub slot: Signal<Out> = index(core),
        pub length: Signal<Out> = length(core),
        /// A cycle after the last arc.
        pub done: Signal<Out, bool>,
        moving: Signal<Wire, bool>,
    }
}

impl Logic for Tally {
    #[hdl_gen]
    fn update(&mut self) {
        self.moving.next = self.course.phase.val() == Phase::Moving;
        self.done.next = !self.reset.val() && self.laying.val() && self.last.val();
        if self.laying.val() {
            self.slot.next = self.slot.val() + 1;
        }
        if self.laying.val() && !self.moving.val() {
            self.length.next = self.length.val() + self.cost.val();
        }
        if self.starts.val() && self.moving.val() {
            self.slot.next = self.lowest.val();
            self.length.next = self.length.val() - self.gain.val();
        } else if self.starts.val() || self.course.phase.val() == Phase::Checking {
            self.slot.next = 0;
            self.length.next = 0;
        }
    }
}
