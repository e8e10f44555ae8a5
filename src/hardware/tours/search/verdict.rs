//! Whether a closed chain gains.

use super::ports::{Break, Chain, root};
use crate::hardware::prelude::*;
use crate::hardware::tours::ports::{Move, gain, index, net_cost};
use crate::job::tours::timing::arc_latency;

declare! {
    /// Lets each chain wait for the cost of its closing arc. The first that gains stays on the
    /// output, also through the reset that follows.
    pub struct Verdict(core: &Parameters) {
        { let wait = arc_latency(core); }
        about: About = About::of::<Self>(),
        reset: Reset,
        pub chain: Flow<Chain<In>> = Flow::new(Chain::new(core)),
        pub latest: Break<In> = Break::new(core),
        pub closing_cost: Signal<In> = net_cost(core),
        pub found: Flow<Move<Out>> = Flow::new(Move::new(core)),
        /// A chain from this root has been judged at its full length.
        pub reached: Signal<Out, bool>,
        pub reached_root: Signal<Out> = root(core),
        closes: Delay<bool> = Delay::new(Signal::flag(), wait),
        is_full: Delay<bool> = Delay::new(Signal::flag(), wait),
        pivot_is_first: Delay<bool> = Delay::new(Signal::flag(), wait),
        slots: Vec<Delay<i64>> = several(3, || Delay::new(index(core), wait)),
        gain: Delay<i64> = Delay::new(gain(core), wait),
        root: Delay<i64> = Delay::new(root(core), wait),
        judging: Signal<Wire, bool>,
    }
}

impl Logic for Verdict {
    #[hdl_gen]
    fn update(&mut self) {
        self.closes.early.next = self.chain.valid.val() && self.latest.can_close.val();
        self.is_full.early.next = self.chain.valid.val() && self.chain.broken.val() == 3;
        self.pivot_is_first.early.next = self.latest.pivot_is_first.val();
        self.slots[0].early.next = self.chain.first_slot.val();
        self.slots[1].early.next = self.chain.second_slot.val();
        self.slots[2].early.next = self.latest.last_slot.val();
        self.gain.early.next = self.chain.gain.val();
        self.root.early.next = self.chain.root.val();

        self.judging.next = !self.reset.val() && !self.found.valid.val();
        self.reached.next = self.judging.val() && self.is_full.late.val();
        self.reached_root.next = self.root.late.val();
        if self.judging.val() {
            self.found.valid.next =
                self.closes.late.val() && self.closing_cost.val() - self.gain.late.val() < 0;
            self.found.gain.next = self.gain.late.val() - self.closing_cost.val();
            self.found.pivot_is_first.next = self.pivot_is_first.late.val();
            for cut in 0..self.slots.len() {
                self.found.slots[cut].next = self.slots[cut].late.val();
            }
        }
        if self.reset.val() {
            self.found.valid.next = false;
        }
    }
}
