use rand::Rng;

use super::*;
use crate::hdl::bench::{Bench, Draw, random, stages};
use crate::network::format;
use crate::spec::latency::UPDATE_LATENCY;
use crate::spec::samples::cores;

/// The settings of a run. Like all numbers here, the tolerance has 12 fractional bits.
#[derive(Debug, Clone, Copy)]
struct Rule {
    step_shift: i64,
    momentum_shift: i64,
    target: i64,
    clamp_sums: bool,
    capped: bool,
    tolerance: i64,
}

#[derive(Debug, Clone, Copy, Default)]
struct Row {
    potential: i64,
    momentum: i64,
}

/// One row's update, and all that it should cause.
#[derive(Debug, Clone, Copy, Default)]
struct Step {
    address: Option<i64>,
    sum: i64,
    before: Row,
    after: Row,
    violation: bool,
    sum_full: bool,
    too_fast: bool,
    too_far: bool,
}

fn saturate(exact: i64, bits: u32) -> (i64, bool) {
    let (clamped, changed) = format::saturate(format::Potential::from_bits(exact as i32), bits);
    (clamped.to_bits().into(), changed)
}

impl Rule {
    fn random(dice: &mut impl Rng, core: &Parameters, may_cap: bool) -> Self {
        Self {
            step_shift: dice.unsigned(3),
            momentum_shift: dice.unsigned(3),
            target: ONE * dice.random_range(1..=2),
            clamp_sums: dice.random(),
            capped: may_cap && dice.random(),
            tolerance: dice.unsigned(core.precision.activation_bits + 1)
                << core.precision.activation_shift(),
        }
    }

    fn apply(&self, bank: &mut PotentialBank) {
        bank.rule.step_shift.next = self.step_shift;
        bank.rule.momentum_shift.next = self.momentum_shift;
        (bank.rule.clamp_sums.next, bank.capped.next) = (self.clamp_sums, self.capped);
        bank.rule.doubled.next = self.target > ONE;
        bank.bounds.ceiling.next = self.target + self.tolerance;
        bank.bounds.floor.next = self.target - self.tolerance;
    }

    /// Half of all sums are at or beside a value that the bank compares them with.
    fn random_sum(&self, dice: &mut impl Rng, core: &Parameters) -> i64 {
        let shift = core.precision.activation_shift();
        let edge = self.target + [-self.tolerance, self.tolerance, ONE][dice.random_range(0..3)];
        let near = ((edge >> shift) + dice.random_range(-1..=1)).max(0);
        (if dice.random() { near } else { dice.unsigned(core.precision.sum_bits()) }) << shift
    }

    fn step(&self, core: &Parameters, address: i64, row: &mut Row, sum: i64) -> Step {
        let before = *row;
        let excess = if self.clamp_sums { sum.min(self.target + ONE) } else { sum } - self.target;
        let kept = row.momentum - (row.momentum >> self.momentum_shift);
        let (momentum, too_fast) = saturate(kept - (excess >> self.step_shift), MOMENTUM_BITS);
        let (potential, too_far) = saturate(row.potential + momentum, POTENTIAL_BITS);
        *row = if self.capped && potential >= 0 {
            Row::default()
        } else {
            Row { potential, momentum }
        };
        Step {
            address: Some(address),
            sum,
            before,
            after: *row,
            violation: (sum - self.target).abs() > self.tolerance
                && (sum > self.target || !self.capped),
            sum_full: !self.clamp_sums && sum == i64::from(core.precision.largest_sum().to_bits()),
            too_fast,
            too_far,
        }
    }
}

fn written(bank: &PotentialBank) -> Option<(i64, i64)> {
    bank.write.valid.val().then(|| (bank.write.address.val(), bank.write.potential.val()))
}

/// Loads the potentials, each of which must be passed on to the lanes' copy.
fn load(bench: &mut Bench<PotentialBank>, core: &Parameters, potentials: &[i64]) {
    for at in stages((0..).zip(potentials.iter().copied()).map(Some).collect()) {
        bench.load.next = at[0].is_some();
        (bench.host.address.next, bench.host.data.next) = at[0].unwrap_or_default();
        assert_eq!(written(bench), at[1 + core.relay_latency()]);
        bench.tick();
    }
}

/// Feeds the steps, whose addresses take `relay` cycles to arrive.
fn assert_steps(
    bench: &mut Bench<PotentialBank>,
    core: &Parameters,
    relay: usize,
    steps: Vec<Step>,
) {
    for at in stages(steps) {
        bench.update.valid.next = at[0].address.is_some();
        bench.update.address.next = at[0].address.unwrap_or(0);
        // From here on, stages count from the sum.
        let at = &at[relay + 1..];
        bench.sum.next = at[0].sum >> core.precision.activation_shift();

        let (read, done) = (at[1], at[UPDATE_LATENCY]);
        if read.address.is_some() {
            assert_eq!(bench.potential.val(), read.before.potential, "{read:?}");
        }
        assert_eq!(bench.alarms.violation.val(), read.violation, "{read:?}");
        assert_eq!(
            written(bench),
            done.address.map(|address| (address, done.after.potential)),
            "{done:?}"
        );
        let overflow = read.sum_full || at[UPDATE_LATENCY - 1].too_fast || done.too_far;
        assert_eq!(bench.alarms.overflow.val(), overflow, "{:?}", &at[..=UPDATE_LATENCY]);
        bench.tick();
    }
}

/// Some runs, each from fresh potentials and under a new rule.
fn assert_follows_the_equation(core: &Parameters, of_columns: bool) {
    let (bank, depth, relay) = match of_columns {
        true => (PotentialBank::for_columns(core), core.column_depth(), core.relay_latency()),
        false => (PotentialBank::for_rows(core), core.row_depth(), 0),
    };
    let (mut bench, mut dice) = (Bench::new(bank), random(core.size as u64));
    for _ in 0..12 {
        let rule = Rule::random(&mut dice, core, of_columns);
        let potentials = several(depth, || dice.signed(POTENTIAL_BITS));
        rule.apply(&mut bench);
        load(&mut bench, core, &potentials);

        let mut rows =
            Vec::from_iter(potentials.iter().map(|&potential| Row { potential, momentum: 0 }));
        let mut steps = Vec::new();
        for _ in 0..10 {
            for (address, row) in (0..).zip(&mut rows) {
                steps.push(rule.step(core, address, row, rule.random_sum(&mut dice, core)));
            }
            // A row may return once it has been written. Until then, sums mean nothing.
            let idle = || Step { sum: rule.random_sum(&mut dice, core), ..Step::default() };
            steps.extend(several((UPDATE_LATENCY + 2).saturating_sub(depth).max(1), idle));
        }
        assert_steps(&mut bench, core, relay, steps);
    }
}

#[test]
fn rows_follow_the_equation_and_raise_their_alarms_on_time() {
    cores().for_each(|core| assert_follows_the_equation(&core, false));
}

#[test]
fn columns_do_too_and_stop_at_zero_when_capped() {
    cores().for_each(|core| assert_follows_the_equation(&core, true));
}

#[test]
fn a_potential_that_lands_on_the_cap_loses_its_momentum() {
    let rule = Rule {
        step_shift: 0,
        momentum_shift: 7,
        target: ONE,
        clamp_sums: true,
        capped: true,
        tolerance: 0,
    };
    for core in cores() {
        let mut bench = Bench::new(PotentialBank::for_columns(&core));
        let mut row = Row { potential: -ONE, momentum: 0 };
        rule.apply(&mut bench);
        load(&mut bench, &core, &[row.potential]);
        for sum in [0, 2 * ONE] {
            let step = rule.step(&core, 0, &mut row, sum);
            assert_steps(&mut bench, &core, core.relay_latency(), vec![step]);
        }
    }
}

#[test]
fn the_host_reads_back_what_it_loaded_two_cycles_after_the_address() {
    let mut dice = random(1);
    for core in cores() {
        let mut bench = Bench::new(PotentialBank::for_rows(&core));
        let potentials = several(core.row_depth(), || dice.signed(POTENTIAL_BITS));
        load(&mut bench, &core, &potentials);
        let read = bench.responses(
            2 + core.relay_latency(),
            &Vec::from_iter(0..potentials.len() as i64),
            |bank, &address| bank.host.address.next = address,
            |bank| bank.potential.val(),
        );
        assert_eq!(read, potentials);
    }
}

#[test]
fn a_reset_cancels_the_updates_on_their_way_and_their_overflow() {
    for core in cores() {
        let mut bench = Bench::new(PotentialBank::for_rows(&core));
        (bench.update.valid.next, bench.sum.next) = (true, (1 << core.precision.sum_bits()) - 1);
        bench.run(1 + UPDATE_LATENCY);
        assert!(bench.write.valid.val() && bench.alarms.overflow.val());

        bench.pulse(|bank| &mut bank.reset);
        bench.update.valid.next = false;
        for _ in 0..UPDATE_LATENCY {
            assert!(!bench.alarms.overflow.val());
            bench.tick();
            assert!(!bench.write.valid.val());
        }
    }
}
