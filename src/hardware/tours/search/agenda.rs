//! Which step the search takes next.

use super::ports::{Chain, further, root};
use crate::hardware::prelude::*;
use crate::hardware::tours::ports::{Course, Laid, Phase, rank};
use crate::job::tours::timing::{FOLLOW_LATENCY, verdict_latency};
use crate::job::tours::tuning::CANDIDATES;

/// Roots are taken only while no chain waits. So at most a loop's length of them are on their way,
/// each with a chain for itself and one for every candidate.
const MOST_WAITING: usize = (FOLLOW_LATENCY * (CANDIDATES + 1) + 1).next_power_of_two();
const FURTHER_BITS: u32 = CANDIDATES as u32 - 1;

declare! {
    /// Tries each candidate of the oldest waiting chain. While none waits, it starts chains from the
    /// route's new arcs.
    ///
    /// A reset drops the chains, and goes back to the first root that may be unfinished.
    pub struct Agenda(core: &Parameters) {
        {
            let (index_bits, latency) = (core.index_bits(), verdict_latency(core));
            let pointer = || Signal::unsigned(MOST_WAITING.ilog2());
        }
        about: About = About::of::<Self>().constants(named![FURTHER_BITS]),
        reset: Reset,
        pub course: Course<In> = Course::new(core),
        pub laid: Flow<Laid<In>> = Flow::new(Laid::new(core)),
        /// A chain that has a candidate, and which others it has.
        pub waiting: Flow<Chain<In>> = Flow::new(Chain::new(core)),
        pub further: Signal<In> = further(),
        /// A chain from this root has been judged at its full length.
        pub reached: Signal<In, bool>,
        pub reached_root: Signal<In> = root(core),
        pub step: Flow<Chain<Out>> = Flow::new(Chain::new(core)),
        pub rank: Signal<Out> = rank(),
        /// Every step has had its verdict.
        pub exhausted: Signal<Out, bool>,
        ring: Ram = Ram::new(1 << core.ring_bits(), 2 * index_bits),
        /// Three memories hold the waiting chains.
        places: Ram = Ram::new(MOST_WAITING, 4 * index_bits),
        gains: Ram = Ram::new(MOST_WAITING, core.move_gain_bits()),
        notes: Ram = Ram::new(MOST_WAITING, core.ring_bits() + 1 + FURTHER_BITS + 2),
        goes_on: Signal<Wire, bool>,
        resumes: Signal<Wire, bool>,
        begins: Signal<Wire, bool>,
        coming_root: Signal<Wire> = root(core),
        coming_head: Signal<Wire> = Signal::unsigned(MOST_WAITING.ilog2()),
        untried: Signal<Reg> = further(),
        first_root: Signal<Reg> = root(core),
        next_root: Signal<Reg> = root(core),
        end_root: Signal<Reg> = root(core),
        head: Signal<Reg> = pointer(),
        tail: Signal<Reg> = pointer(),
        /// The tail of a cycle ago, since a word cannot be read as it is written.
        readable: Signal<Reg> = pointer(),
        patience: Signal<Reg> = Signal::unsigned(bits_for(latency)),
        latency: Const = Const::count(latency),
        index_bits: Const = Const::new(index_bits.into()),
    }
}

impl Logic for Agenda {
    #[hdl_gen]
    fn update(&mut self) {
        self.goes_on.next = self.step.valid.val() && self.untried.val().get_bit(0);
        self.resumes.next = !self.goes_on.val() && self.head.val() != self.readable.val();
        self.begins.next = !self.goes_on.val()
            && self.head.val() == self.readable.val()
            && self.next_root.val() != self.end_root.val();
        self.step.valid.next =
            !self.reset.val() && (self.goes_on.val() || self.resumes.val() || self.begins.val());
        self.rank.next = 0;
        if self.goes_on.val() {
            self.rank.next = self.rank.val() + 1;
            self.untried.next = self.untried.val() >> 1;
        } else if self.resumes.val() {
            self.step.origin.next = self.places.read_data.val();
            self.step.city.next = self.places.read_data.val() >> self.index_bits.val();
            self.step.first_slot.next = self.places.read_data.val() >> (2 * self.index_bits.val());
            self.step.second_slot.next = self.places.read_data.val() >> (3 * self.index_bits.val());
            self.step.gain.next = self.gains.read_data.val();
            self.step.broken.next = 1 << (self.notes.read_data.val() & 1);
            self.step.origin_is_head.next = self.notes.read_data.val().get_bit(1);
            self.untried.next = self.notes.read_data.val() >> 2;
            self.step.root.next = self.notes.read_data.val() >> (2 + FURTHER_BITS);
        } else {
            self.step.city.next = self.ring.read_data.val();
            self.step.origin.next = self.ring.read_data.val() >> self.index_bits.val();
            if self.next_root.val().get_bit(0) {
                self.step.city.next = self.ring.read_data.val() >> self.index_bits.val();
                self.step.origin.next = self.ring.read_data.val();
            }
            self.step.gain.next = 0;
            self.step.broken.next = 0;
            self.step.root.next = self.next_root.val();
            self.untried.next = 0;
        }

        // The ring. On asymmetric costs only an arc's head is an origin.
        self.ring.write.next = self.laid.valid.val() && self.laid.is_new.val();
        self.ring.write_address.next = self.end_root.val() >> 1;
        self.ring.write_data.next =
            (self.laid.from.val() << self.index_bits.val()) | self.laid.to.val();
        if self.reset.val() {
            self.coming_root.next = self.first_root.val();
        } else if self.begins.val() {
            self.coming_root.next =
                (self.next_root.val() | unsigned_cast(!self.course.symmetric.val())) + 1;
        } else {
            self.coming_root.next = self.next_root.val();
        }
        self.next_root.next = self.coming_root.val();
        self.ring.read_address.next = self.coming_root.val() >> 1;
        if self.reached.val() {
            self.first_root.next = self.reached_root.val();
        }
        if self.laid.valid.val() && self.laid.is_new.val() {
            self.end_root.next = self.end_root.val() + 2;
        }
        if self.course.phase.val() == Phase::Checking || self.course.phase.val() == Phase::Judging {
            self.first_root.next = 0;
            self.end_root.next = 0;
        }

        // The queue.
        self.coming_head.next = self.head.val();
        if self.resumes.val() {
            self.coming_head.next = self.head.val() + 1;
        }
        self.head.next = self.coming_head.val();
        self.tail.next = self.tail.val() + unsigned_cast(self.waiting.valid.val());
        self.readable.next = self.tail.val();
        self.places.write.next = self.waiting.valid.val();
        self.places.write_address.next = self.tail.val();
        self.places.write_data.next = (self.waiting.second_slot.val()
            << (3 * self.index_bits.val()))
            | (self.waiting.first_slot.val() << (2 * self.index_bits.val()))
            | (self.waiting.city.val() << self.index_bits.val())
            | self.waiting.origin.val();
        self.places.read_address.next = self.coming_head.val();
        self.gains.write.next = self.waiting.valid.val();
        self.gains.write_address.next = self.tail.val();
        self.gains.write_data.next = self.waiting.gain.val();
        self.gains.read_address.next = self.coming_head.val();
        self.notes.write.next = self.waiting.valid.val();
        self.notes.write_address.next = self.tail.val();
        self.notes.write_data.next = (self.waiting.root.val() << (2 + FURTHER_BITS))
            | (self.further.val() << 2)
            | (unsigned_cast(self.waiting.origin_is_head.val()) << 1)
            | (self.waiting.broken.val() >> 1);
        self.notes.read_address.next = self.coming_head.val();

        self.patience.next = self.patience.val() - 1;
        if self.step.valid.val() {
            self.patience.next = self.latency.val() - 2;
        }
        self.exhausted.next = !self.reset.val() && self.patience.val() == 0;
        if self.reset.val() {
            self.patience.next = self.latency.val() - 1;
            self.head.next = 0;
            self.tail.next = 0;
            self.readable.next = 0;
        }
    }
}
