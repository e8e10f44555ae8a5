//! The course of a job.

use super::ports::{Found, Order, Task, Terms};
use crate::hdl::parts::Flow;
use crate::hdl::prelude::*;
use crate::job::Port;
use crate::job::{Plan, timing};

const CLAIM_LATENCY: i64 = timing::CLAIM_LATENCY as i64;

states! {
    pub enum Phase {
        Resting,
        Loading,
        Deciding,
        /// The network is judged, and may run.
        Pricing,
        /// Without it, the columns' minima are found and become their prices.
        Reducing,
        Repricing,
        /// After it, every row claims again.
        Choosing,
        Searching,
        Answering,
    }
}

/// Loads a job, seeks prices if many rows are left, searches for each that is, and answers.
///
/// Every phase but the first and the last ends within a count of cycles, so no job can hang it.
#[derive(LogicBlock, Documented, DocumentedFieldsOpt)]
pub struct Sequencer {
    about: About,
    reset: Reset,
    /// While it rests, this lets a job in.
    pub start: Signal<In, bool>,
    pub terms: Terms<In>,
    pub loaded: Signal<In, bool>,
    pub rows_wait: Signal<In, bool>,
    pub many_wait: Signal<In, bool>,
    /// One of these answers `seek_prices`. A solver that never runs the network has none of the three.
    pub declined: Vec<Signal<In, bool>>,
    pub priced: Vec<Signal<In, bool>>,
    pub found: Flow<Found<In>>,
    /// The last search's path or prices are still being stored.
    pub augmenting: Signal<In, bool>,
    pub answered: Signal<In, bool>,
    pub busy: Signal<Out, bool>,
    /// One cycle at the start of a job.
    pub open: Signal<Out, bool>,
    pub phase: Signal<Out, Phase>,
    pub order: Flow<Order<Out>>,
    pub seek_prices: Vec<Signal<Out, bool>>,
    pub answer: Signal<Out, bool>,
    deciding: Signal<Wire, bool>,
    crowded: Signal<Wire, bool>,
    task_ends: Signal<Wire, bool>,
    countdown: Signal<Reg>,
    has_sought: Signal<Reg, bool>,
    drain: Const,
}

impl Sequencer {
    pub fn new(port: &Port) -> Self {
        let core = &port.core;
        let drivers = Plan::drivers(&port.core);
        Self {
            about: About::of::<Self>().variant(port.stream_bits).constants(named![CLAIM_LATENCY]),
            reset: Reset,
            start: Signal::flag(),
            terms: Terms::new(core),
            loaded: Signal::flag(),
            rows_wait: Signal::flag(),
            many_wait: Signal::flag(),
            declined: several(drivers, Signal::flag),
            priced: several(drivers, Signal::flag),
            found: Flow::new(Found::new(core)),
            augmenting: Signal::flag(),
            answered: Signal::flag(),
            busy: Signal::flag(),
            open: Signal::flag(),
            phase: Signal::state(),
            order: Flow::new(Order::new()),
            seek_prices: several(drivers, Signal::flag),
            answer: Signal::flag(),
            deciding: Signal::flag(),
            crowded: Signal::flag(),
            task_ends: Signal::flag(),
            countdown: Signal::unsigned(bits_for(timing::drain(port))),
            has_sought: Signal::flag(),
            drain: Const::count(timing::drain(port)),
        }
    }
}

impl Logic for Sequencer {
    #[hdl_gen]
    fn update(&mut self) {
        self.deciding.next = self.phase.val() == Phase::Deciding
            && self.countdown.val() == 0
            && !self.augmenting.val();
        self.crowded.next =
            self.terms.dense_square.val() && !self.has_sought.val() && self.many_wait.val();
        self.task_ends.next =
            self.found.valid.val() && self.found.ends_task.val() && !self.found.taken.val();
        if self.countdown.val() != 0 {
            self.countdown.next = self.countdown.val() - 1;
        }
        self.open.next = false;
        self.order.valid.next = false;
        for k in 0..self.seek_prices.len() {
            self.seek_prices[k].next = false;
        }
        self.answer.next = false;

        match self.phase.val() {
            Phase::Resting => {
                self.has_sought.next = false;
                if self.start.val() {
                    self.busy.next = true;
                    self.open.next = true;
                    self.phase.next = Phase::Loading;
                }
            }
            Phase::Loading => {
                self.countdown.next = self.drain.val() - 1;
                if self.loaded.val() {
                    self.phase.next = Phase::Deciding;
                }
            }
            Phase::Deciding => {
                self.order.task.next = Task::Search;
                if self.deciding.val() {
                    self.has_sought.next = true;
                    if self.terms.error.val() != 0 || !self.rows_wait.val() {
                        self.answer.next = true;
                        self.phase.next = Phase::Answering;
                    } else if self.crowded.val() {
                        for k in 0..self.seek_prices.len() {
                            self.seek_prices[k].next = !self.reset.val();
                            self.phase.next = Phase::Pricing;
                        }
                        for _k in self.seek_prices.len()..1 {
                            self.order.valid.next = true;
                            self.order.task.next = Task::Reduce;
                            self.phase.next = Phase::Reducing;
                        }
                    } else {
                        self.order.valid.next = true;
                        self.phase.next = Phase::Searching;
                    }
                }
            }
            Phase::Pricing => {
                for k in 0..self.seek_prices.len() {
                    if self.declined[k].val() {
                        self.order.valid.next = true;
                        self.order.task.next = Task::Reduce;
                        self.phase.next = Phase::Reducing;
                    } else if self.priced[k].val() {
                        self.order.valid.next = true;
                        self.order.task.next = Task::Choose;
                        self.phase.next = Phase::Choosing;
                    }
                }
            }
            Phase::Reducing => {
                if self.task_ends.val() {
                    self.order.valid.next = true;
                    self.order.task.next = Task::ReadDistances;
                    self.phase.next = Phase::Repricing;
                }
            }
            Phase::Choosing => {
                for _k in 0..self.seek_prices.len() {
                    if self.task_ends.val() {
                        self.countdown.next = CLAIM_LATENCY - 1;
                        self.phase.next = Phase::Deciding;
                    }
                }
            }
            Phase::Repricing => {
                if self.task_ends.val() {
                    self.phase.next = Phase::Deciding;
                }
            }
            Phase::Searching => {
                if self.task_ends.val() {
                    self.phase.next = Phase::Deciding;
                }
            }
            Phase::Answering => {
                self.order.task.next = Task::ReadPrice;
                if self.answered.val() {
                    self.busy.next = false;
                    self.phase.next = Phase::Resting;
                }
            }
        }
        if self.reset.val() {
            self.busy.next = false;
            self.open.next = false;
            self.order.valid.next = false;
            self.answer.next = false;
            self.phase.next = Phase::Resting;
        }
    }
}
