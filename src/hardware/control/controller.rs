//! Runs iterations unattended.

use crate::hardware::Parameters;
use crate::hardware::datapath::PotentialBank;
use crate::hardware::hdl::prelude::*;
use crate::hardware::pipeline::HANDOVER_LATENCY;
use crate::hardware::registers::WORD_BITS;
use crate::network::Dynamics;
use crate::network::format::{SUM_BITS, Sum};

const ONE: i64 = Sum::ONE.to_bits() as i64;

/// Alternates between a sweep and a fixed wait, in which the pipeline drains and the first columns
/// are fetched. After each wait it stops if the count, or the tolerance, has been reached.
#[derive(LogicBlock, Documented, DocumentedFieldsOpt)]
pub struct Controller {
    about: About,
    pub reset: Signal<In, bool>,
    pub run: Signal<In, bool>,
    pub iterations: Signal<In>,
    pub stop_early: Signal<In, bool>,
    pub tolerance: Signal<In>,
    pub sweep_finished: Signal<In, bool>,
    /// One for each potential bank.
    pub violations: Vec<Signal<In, bool>>,
    pub overflows: Vec<Signal<In, bool>>,
    pub busy: Signal<Out, bool>,
    pub rewind_fetch: Signal<Out, bool>,
    pub first_fetch: Signal<Out, bool>,
    pub start_sweep: Signal<Out, bool>,
    pub sum_ceiling: Signal<Out>,
    pub sum_floor: Signal<Out>,
    pub iterations_done: Signal<Out>,
    pub cycles: Signal<Out>,
    pub converged: Signal<Out, bool>,
    /// Sticky until the next run.
    pub overflow: Signal<Out, bool>,
    /// Flags that were on their way at a reset must not count.
    has_run: Signal<Reg, bool>,
    draining: Signal<Reg, bool>,
    countdown: Signal<Reg>,
    count_reached: Signal<Reg, bool>,
    violated: Signal<Reg, bool>,
    within_tolerance: Signal<Wire, bool>,
    drain_cycles: Const,
    turns: Const,
}

impl Controller {
    pub fn new(core: &Parameters) -> Self {
        let banks = core.tile.rows + core.column_units;
        let drain_cycles = core.overhead() - HANDOVER_LATENCY - 1;
        let far = core.is_widespread();
        Self {
            about: About::of::<Self>().constants(named![ONE]),
            reset: Signal::flag(),
            run: Signal::flag(),
            iterations: Signal::unsigned(Dynamics::ITERATION_BITS),
            stop_early: Signal::flag(),
            tolerance: Signal::unsigned(SUM_BITS),
            sweep_finished: Signal::flag(),
            violations: several(banks, || Signal::flag().relayed(far)),
            overflows: several(banks, || Signal::flag().relayed(far)),
            busy: Signal::flag(),
            rewind_fetch: Signal::flag(),
            first_fetch: Signal::flag(),
            start_sweep: Signal::flag(),
            sum_ceiling: Signal::unsigned(PotentialBank::BOUND_BITS),
            sum_floor: Signal::signed(PotentialBank::BOUND_BITS),
            iterations_done: Signal::unsigned(Dynamics::ITERATION_BITS),
            cycles: Signal::unsigned(WORD_BITS),
            converged: Signal::flag(),
            overflow: Signal::flag(),
            has_run: Signal::flag(),
            draining: Signal::flag(),
            countdown: Signal::unsigned(bits_for(drain_cycles)),
            count_reached: Signal::flag(),
            violated: Signal::flag(),
            within_tolerance: Signal::flag(),
            drain_cycles: Const::count(drain_cycles),
            turns: Const::count(core.turns()),
        }
    }
}

impl Logic for Controller {
    #[hdl_gen]
    fn update(&mut self) {
        self.sum_ceiling.next = ONE + self.tolerance.val();
        self.sum_floor.next = ONE - self.tolerance.val();
        self.count_reached.next = self.iterations_done.val() == self.iterations.val();
        self.within_tolerance.next = self.stop_early.val() && !self.violated.val();
        for bank in 0..self.violations.len() {
            if self.violations[bank].val() {
                self.violated.next = true;
            }
            if self.has_run.val() && self.overflows[bank].val() {
                self.overflow.next = true;
            }
        }

        self.rewind_fetch.next = self.draining.val() && self.countdown.val() == self.turns.val();
        self.first_fetch.next = self.draining.val() && self.countdown.val() == self.turns.val() - 1;
        self.start_sweep.next = false;
        if self.busy.val() {
            self.cycles.next = self.cycles.val() + 1;
        }
        if !self.draining.val() {
            self.countdown.next = self.drain_cycles.val();
        } else if self.countdown.val() != 0 {
            self.countdown.next = self.countdown.val() - 1;
        } else if self.count_reached.val() || self.within_tolerance.val() {
            self.draining.next = false;
            self.busy.next = false;
            self.converged.next = self.within_tolerance.val();
        } else {
            self.draining.next = false;
            self.start_sweep.next = true;
            self.violated.next = false;
        }
        if self.sweep_finished.val() {
            self.draining.next = true;
            self.iterations_done.next = self.iterations_done.val() + 1;
        }

        if self.run.val() || self.reset.val() {
            self.has_run.next = !self.reset.val();
            self.busy.next = !self.reset.val();
            self.draining.next = !self.reset.val();
            self.start_sweep.next = false;
            self.iterations_done.next = 0;
            self.cycles.next = 0;
            self.violated.next = true;
            self.converged.next = false;
            self.overflow.next = false;
        }
    }
}
