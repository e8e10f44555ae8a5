//! The course of a job.

use super::ports::{Course, Found, Phase, Request, Task};
use crate::hardware::intake::Terms;
use crate::hardware::prelude::*;
use crate::job::pairs::{Plan, timing};

const CLAIM_LATENCY: i64 = timing::CLAIM_LATENCY as i64;

declare! {
    /// Loads a job, seeks prices if many rows are left, searches for each that is, and answers.
    ///
    /// Every phase but the first and the last ends within a count of cycles, so no job can hang it.
    pub struct Sequencer(port: &Port) {
        { let core = &port.core; }
        about: About =
            About::of::<Self>().variant(port.stream_bits).constants(named![CLAIM_LATENCY]),
        reset: Reset,
        /// While it rests, this lets a job in.
        pub start: Signal<In, bool>,
        pub terms: Terms<In> = Terms::new(core),
        pub loaded: Signal<In, bool>,
        pub rows_wait: Signal<In, bool>,
        pub many_wait: Signal<In, bool>,
        /// Only where some job gains by it.
        pub network: Optional<Request<Out>> = Optional::when(Plan::any(core), Request::new),
        pub found: Flow<Found<In>> = Flow::new(Found::new(core)),
        /// The last search's path or prices are still being stored.
        pub augmenting: Signal<In, bool>,
        pub answered: Signal<In, bool>,
        pub busy: Signal<Out, bool>,
        pub course: Course<Out> = Course::new(),
        pub answer: Signal<Out, bool>,
        deciding: Signal<Wire, bool>,
        crowded: Signal<Wire, bool>,
        task_ends: Signal<Wire, bool>,
        countdown: Signal<Reg> = Signal::unsigned(bits_for(timing::drain(port))),
        has_sought: Signal<Reg, bool>,
        drain: Const = Const::count(timing::drain(port)),
    }
}

impl Logic for Sequencer {
    #[hdl_gen]
    fn update(&mut self) {
        self.deciding.next = self.course.phase.val() == Phase::Deciding
            && self.countdown.val() == 0
            && !self.augmenting.val();
        self.crowded.next =
            self.terms.dense_square.val() && !self.has_sought.val() && self.many_wait.val();
        self.task_ends.next =
            self.found.valid.val() && self.found.ends_task.val() && !self.found.taken.val();
        if self.countdown.val() != 0 {
            self.countdown.next = self.countdown.val() - 1;
        }
        self.course.open.next = false;
        self.course.order.valid.next = false;
        if self.network.built.val() {
            self.network.start.next = false;
        }
        self.answer.next = false;

        match self.course.phase.val() {
            Phase::Resting => {
                self.has_sought.next = false;
                if self.start.val() {
                    self.busy.next = true;
                    self.course.open.next = true;
                    self.course.phase.next = Phase::Loading;
                }
            }
            Phase::Loading => {
                self.countdown.next = self.drain.val() - 1;
                if self.loaded.val() {
                    self.course.phase.next = Phase::Deciding;
                }
            }
            Phase::Deciding => {
                self.course.order.task.next = Task::Search;
                if self.deciding.val() {
                    self.has_sought.next = true;
                    if self.terms.error.val() != 0 || !self.rows_wait.val() {
                        self.answer.next = true;
                        self.course.phase.next = Phase::Answering;
                    } else if self.crowded.val() {
                        if self.network.built.val() {
                            self.network.start.next = !self.reset.val();
                            self.course.phase.next = Phase::Pricing;
                        } else {
                            self.course.order.valid.next = true;
                            self.course.order.task.next = Task::Reduce;
                            self.course.phase.next = Phase::Reducing;
                        }
                    } else {
                        self.course.order.valid.next = true;
                        self.course.phase.next = Phase::Searching;
                    }
                }
            }
            Phase::Pricing => {
                if self.network.built.val() {
                    if self.network.declined.val() {
                        self.course.order.valid.next = true;
                        self.course.order.task.next = Task::Reduce;
                        self.course.phase.next = Phase::Reducing;
                    } else if self.network.finished.val() {
                        self.course.order.valid.next = true;
                        self.course.order.task.next = Task::Choose;
                        self.course.phase.next = Phase::Choosing;
                    }
                }
            }
            Phase::Reducing => {
                if self.task_ends.val() {
                    self.course.order.valid.next = true;
                    self.course.order.task.next = Task::ReadDistances;
                    self.course.phase.next = Phase::Repricing;
                }
            }
            Phase::Choosing => {
                if self.network.built.val() && self.task_ends.val() {
                    self.countdown.next = CLAIM_LATENCY - 1;
                    self.course.phase.next = Phase::Deciding;
                }
            }
            Phase::Repricing => {
                if self.task_ends.val() {
                    self.course.phase.next = Phase::Deciding;
                }
            }
            Phase::Searching => {
                if self.task_ends.val() {
                    self.course.phase.next = Phase::Deciding;
                }
            }
            Phase::Answering => {
                self.course.order.task.next = Task::ReadPrice;
                if self.answered.val() {
                    self.busy.next = false;
                    self.course.phase.next = Phase::Resting;
                }
            }
        }
        if self.reset.val() {
            self.busy.next = false;
            self.course.open.next = false;
            self.course.order.valid.next = false;
            self.answer.next = false;
            self.course.phase.next = Phase::Resting;
        }
    }
}
