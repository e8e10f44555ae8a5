//! Runs iterations unattended.

use crate::hardware::prelude::*;
use crate::network::format::{SUM_BITS, Sum};
use crate::spec::latency::HANDOVER_LATENCY;

const ONE: i64 = Sum::ONE.to_bits() as i64;

declare! {
    /// Alternates between a sweep and a fixed wait, in which the pipeline drains and the first
    /// columns are fetched. After each wait it stops if the count, or the tolerance, has been
    /// reached.
    pub struct Controller(core: &Parameters) {
        {
            let drain_cycles = core.overhead() - HANDOVER_LATENCY - 1;
            let far = core.is_widespread();
        }
        about: About = About::of::<Self>().constants(named![ONE]),
        reset: Reset,
        pub run: Signal<In, bool>,
        pub stop: StopRule<In> = StopRule::new(),
        /// The target sum is 2.
        pub doubled: Signal<In, bool>,
        pub sweep_finished: Signal<In, bool>,
        /// One for each potential bank.
        pub rows: Vec<Alarms<In>> = several(core.tile.rows, Alarms::new).relayed(far),
        pub columns: Vec<Alarms<In>> = several(core.column_units, Alarms::new).relayed(far),
        pub progress: Progress<Out> = Progress::new(),
        pub rewind_fetch: Signal<Out, bool>,
        pub first_fetch: Signal<Out, bool>,
        pub start_sweep: Signal<Out, bool>,
        pub bounds: SumBounds<Out> = SumBounds::new(),
        /// Flags that were on their way at a reset must not count.
        has_run: Signal<Reg, bool>,
        draining: Signal<Reg, bool>,
        countdown: Signal<Reg> = Signal::unsigned(bits_for(drain_cycles)),
        count_reached: Signal<Reg, bool>,
        violated: Signal<Reg, bool>,
        within_tolerance: Signal<Wire, bool>,
        target: Signal<Wire> = Signal::unsigned(SUM_BITS),
        drain_cycles: Const = Const::count(drain_cycles),
        turns: Const = Const::count(core.turns()),
    }
}

impl Logic for Controller {
    #[hdl_gen]
    fn update(&mut self) {
        self.target.next = ONE << unsigned_cast(self.doubled.val());
        self.bounds.ceiling.next = self.target.val() + self.stop.tolerance.val();
        self.bounds.floor.next = self.target.val() - self.stop.tolerance.val();
        self.count_reached.next = self.progress.iterations.val() == self.stop.iterations.val();
        self.within_tolerance.next = self.stop.early.val() && !self.violated.val();
        for bank in 0..self.rows.len() {
            if self.rows[bank].violation.val() {
                self.violated.next = true;
            }
            if self.has_run.val() && self.rows[bank].overflow.val() {
                self.progress.overflow.next = true;
            }
        }
        for bank in 0..self.columns.len() {
            if self.columns[bank].violation.val() {
                self.violated.next = true;
            }
            if self.has_run.val() && self.columns[bank].overflow.val() {
                self.progress.overflow.next = true;
            }
        }

        self.rewind_fetch.next = self.draining.val() && self.countdown.val() == self.turns.val();
        self.first_fetch.next = self.draining.val() && self.countdown.val() == self.turns.val() - 1;
        self.start_sweep.next = false;
        if self.progress.busy.val() {
            self.progress.cycles.next = self.progress.cycles.val() + 1;
        }
        if !self.draining.val() {
            self.countdown.next = self.drain_cycles.val();
        } else if self.countdown.val() != 0 {
            self.countdown.next = self.countdown.val() - 1;
        } else if self.count_reached.val() || self.within_tolerance.val() {
            self.draining.next = false;
            self.progress.busy.next = false;
            self.progress.converged.next = self.within_tolerance.val();
        } else {
            self.draining.next = false;
            self.start_sweep.next = true;
            self.violated.next = false;
        }
        if self.sweep_finished.val() {
            self.draining.next = true;
            self.progress.iterations.next = self.progress.iterations.val() + 1;
        }

        if self.run.val() || self.reset.val() {
            self.has_run.next = !self.reset.val();
            self.progress.busy.next = !self.reset.val();
            self.draining.next = !self.reset.val();
            self.start_sweep.next = false;
            self.progress.iterations.next = 0;
            self.progress.cycles.next = 0;
            self.violated.next = true;
            self.progress.converged.next = false;
            self.progress.overflow.next = false;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hdl::bench::Bench;
    use crate::spec::latency::UPDATE_LATENCY;
    use crate::spec::samples::cores;

    fn banks(core: &Parameters) -> std::ops::Range<usize> {
        0..core.tile.rows + core.column_units
    }

    fn alarms(controller: &mut Controller, bank: usize) -> &mut Alarms<In> {
        controller.rows.iter_mut().chain(&mut controller.columns).nth(bank).unwrap()
    }

    /// Stands in for the sweep of one tile, and for a bank that is violated in the first
    /// iterations.
    ///
    /// Gives the cycles of `rewind_fetch`, `first_fetch` and `start_sweep`, counted while busy.
    fn run(
        bench: &mut Bench<Controller>,
        core: &Parameters,
        bank: usize,
        violated: usize,
    ) -> [Vec<usize>; 3] {
        let last_violation = core.overhead() - UPDATE_LATENCY - core.relay_latency();
        let mut pulses = [const { Vec::new() }; 3];
        bench.pulse(|controller| &mut controller.run);
        for cycle in 0..200 {
            let outputs = [&bench.rewind_fetch, &bench.first_fetch, &bench.start_sweep];
            for (cycles, output) in pulses.iter_mut().zip(outputs) {
                cycles.extend(output.val().then_some(cycle));
            }
            if !bench.progress.busy.val() {
                assert_eq!(bench.progress.cycles.val(), cycle as i64);
                return pulses;
            }
            assert!(!bench.progress.converged.val(), "the previous verdict lingers");
            let stage =
                pulses[2].last().and_then(|start| cycle.checked_sub(start + HANDOVER_LATENCY));
            bench.sweep_finished.next = stage == Some(0);
            alarms(bench, bank).violation.next =
                stage == Some(last_violation) && pulses[2].len() <= violated;
            bench.tick();
        }
        panic!("the run does not end");
    }

    fn outcome(controller: &Controller) -> (i64, bool) {
        (controller.progress.iterations.val(), controller.progress.converged.val())
    }

    #[test]
    fn a_run_takes_the_cycles_of_the_formula_and_fetches_columns_just_before_each_sweep() {
        for core in cores() {
            let mut bench = Bench::new(Controller::new(&core));
            for iterations in [3, 0, 1] {
                bench.stop.iterations.next = iterations.into();
                let [rewinds, fetches, starts] = run(&mut bench, &core, 0, 0);
                let waits_end = Vec::from_iter(
                    (0..=iterations).map(|done| core.cycles_per_run(1, 1, done) as usize),
                );
                let before = |cycles| Vec::from_iter(waits_end.iter().map(|end| end - cycles));
                assert_eq!(starts, waits_end[..iterations as usize]);
                assert_eq!((rewinds, fetches), (before(core.turns()), before(core.turns() - 1)));

                bench.run(core.overhead());
                assert_eq!(
                    bench.progress.cycles.val() as u64,
                    core.cycles_per_run(1, 1, iterations)
                );
                assert_eq!(outcome(&bench), (iterations.into(), false));
            }
        }
    }

    #[test]
    fn an_early_stop_follows_the_first_iteration_in_which_no_bank_is_violated() {
        for core in cores() {
            let mut bench = Bench::new(Controller::new(&core));
            (bench.stop.iterations.next, bench.stop.early.next) = (3, true);
            for bank in banks(&core) {
                for (violated, expected) in
                    [(0, (1, true)), (1, (2, true)), (2, (3, true)), (3, (3, false))]
                {
                    run(&mut bench, &core, bank, violated);
                    assert_eq!(outcome(&bench), expected, "bank {bank}");
                }
            }
        }
    }

    #[test]
    fn any_banks_overflow_sticks_until_the_next_run_even_if_it_lands_after_the_end() {
        for core in cores() {
            let mut bench = Bench::new(Controller::new(&core));
            for bank in banks(&core) {
                run(&mut bench, &core, bank, 0);
                assert!(!bench.progress.overflow.val());
                let flagged = bench.responses(
                    1 + core.relay_latency(),
                    &[false, true, false, false],
                    |controller, &overflow| alarms(controller, bank).overflow.next = overflow,
                    |controller| controller.progress.overflow.val(),
                );
                assert_eq!(flagged, [false, true, true, true], "bank {bank}");
            }
        }
    }

    #[test]
    fn a_reset_in_any_cycle_of_the_wait_ends_the_run_and_late_alarms_do_not_count() {
        for core in cores() {
            let mut bench = Bench::new(Controller::new(&core));
            bench.stop.iterations.next = 1;
            banks(&core).for_each(|bank| alarms(&mut bench, bank).overflow.next = true);
            for cycles in 0..core.overhead() {
                bench.pulse(|controller| &mut controller.run);
                bench.run(cycles);
                bench.pulse(|controller| &mut controller.reset);
                for _ in 0..core.overhead() {
                    let flags =
                        [&bench.progress.busy, &bench.progress.overflow, &bench.start_sweep];
                    assert_eq!(flags.map(Signal::val), [false; 3], "after {cycles} cycles");
                    bench.tick();
                }
            }
        }
    }

    #[test]
    fn the_bounds_are_the_target_less_and_plus_the_tolerance() {
        let mut bench = Bench::new(Controller::new(&cores().next().unwrap()));
        for tolerance in [0, 1, ONE, ONE + 1, Sum::MAX.to_bits().into()] {
            for (doubled, target) in [(false, ONE), (true, 2 * ONE)] {
                (bench.stop.tolerance.next, bench.doubled.next) = (tolerance, doubled);
                bench.tick();
                assert_eq!(bench.bounds.floor.val(), target - tolerance);
                assert_eq!(bench.bounds.ceiling.val(), target + tolerance);
            }
        }
    }
}
