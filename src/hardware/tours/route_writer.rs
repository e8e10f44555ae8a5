//! A tour's result stream.

use super::ports::{Course, Laid, Phase, count, index, length};
use crate::hardware::prelude::*;
use crate::job::packet::{RESULT_COUNT, Status};

const INFEASIBLE: i64 = Status::Infeasible as i64;

states! {
    /// The word that is next.
    enum Word {
        Status,
        Length,
        City,
        /// The last word is on offer.
        Leaving,
    }
}

declare! {
    /// Sends the route that was laid last, from the cycle after answering begins: a word in each.
    pub struct RouteWriter(core: &Parameters) {
        about: About = About::of::<Self>().constants(named![INFEASIBLE, RESULT_COUNT]),
        reset: Reset,
        pub course: Course<In> = Course::new(core),
        pub error: Signal<In> = Signal::unsigned(Status::BITS),
        pub laid: Flow<Laid<In>> = Flow::new(Laid::new(core)),
        /// It counts the forbidden arcs above the sum of the others.
        pub length: Signal<In> = length(core),
        pub stream: Stream<Data<Out>> = Stream::new(Data::new(WORD_BITS)),
        /// The last beat has been taken.
        pub done: Signal<Out, bool>,
        route: Ram = Ram::new(core.size, core.index_bits()),
        starts: Signal<Wire, bool>,
        free: Signal<Wire, bool>,
        city: Signal<Wire> = index(core),
        word: Signal<Reg, Word> = Signal::state(),
        /// The memory is read a place ahead of the next city, so that TREADY need not reach it.
        following: Signal<Reg> = count(core),
        moved: Signal<Reg, bool>,
        held_city: Signal<Reg> = index(core),
        total_bits: Const = Const::new(core.total_bits().into()),
    }
}

impl Logic for RouteWriter {
    #[hdl_gen]
    fn update(&mut self) {
        self.route.write.next = self.laid.valid.val();
        self.route.write_address.next = self.laid.slot.val();
        self.route.write_data.next = self.laid.from.val();
        self.route.read_address.next = self.following.val();
        self.city.next = self.held_city.val();
        if self.moved.val() {
            self.city.next = self.route.read_data.val();
        }
        self.held_city.next = self.city.val();
        self.moved.next = false;

        self.starts.next = self.course.begins.val() && self.course.phase.val() == Phase::Answering;
        self.free.next = !self.stream.tvalid.val() || self.stream.tready.val();
        self.done.next = false;
        match self.word.val() {
            Word::Status => {
                self.held_city.next = 0;
                self.following.next = 1;
                self.stream.tvalid.next = self.starts.val();
                self.stream.tlast.next = self.error.val() != 0;
                if self.error.val() != 0 {
                    self.stream.tdata[0].next = self.error.val();
                } else if (self.length.val() >> self.total_bits.val()) == 0 {
                    self.stream.tdata[0].next = self.course.cities.val() << RESULT_COUNT;
                } else {
                    self.stream.tdata[0].next =
                        (self.course.cities.val() << RESULT_COUNT) | INFEASIBLE;
                }
                if self.starts.val() && self.error.val() != 0 {
                    self.word.next = Word::Leaving;
                } else if self.starts.val() {
                    self.word.next = Word::Length;
                }
            }
            Word::Length => {
                if self.free.val() {
                    self.stream.tdata[0].next =
                        self.length.val() & ((1 << self.total_bits.val()) - 1);
                    if self.course.cities.val() == 0 {
                        self.stream.tlast.next = true;
                        self.word.next = Word::Leaving;
                    } else {
                        self.word.next = Word::City;
                    }
                }
            }
            Word::City => {
                if self.free.val() {
                    self.stream.tdata[0].next = self.city.val();
                    self.moved.next = true;
                    self.following.next = self.following.val() + 1;
                    if self.following.val() == self.course.cities.val() {
                        self.stream.tlast.next = true;
                        self.word.next = Word::Leaving;
                    }
                }
            }
            Word::Leaving => {
                if self.stream.tready.val() {
                    self.stream.tvalid.next = false;
                    self.done.next = true;
                    self.word.next = Word::Status;
                }
            }
        }
        if self.reset.val() {
            self.stream.tvalid.next = false;
            self.done.next = false;
            self.word.next = Word::Status;
        }
    }
}
