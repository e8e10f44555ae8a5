//! The network's settings for a job.

use super::ports::Claim;
use crate::hardware::prelude::*;
use crate::job::pairs::Plan;
use crate::job::pairs::network_limits::*;
use crate::network::Dynamics;

/// Width of `doublings`.
const DOUBLING_BITS: u32 = (HIGHEST_EXPONENT - LOWEST_EXPONENT).ilog2() + 1;

declare! {
    /// Picks the gain from the gaps between each row's two best chunks. It is ready 5 cycles after
    /// the last claim.
    ///
    /// The network is of no use if that gain, or a row's potential, is beyond its formats.
    pub struct GainChooser(core: &Parameters) {
        {
            let (cost_bits, sum_bits) = (core.precision.cost_bits, core.total_bits());
            let each_plan =
                |value: fn(Plan) -> i64| Plan::all(core).map(value).map(Const::new).collect();
            let wanted = LOWEST_EXPONENT..=HIGHEST_WANTED;
            let lengths = |plan: Plan| {
                let length = |exponent| Const::new(plan.exponent_bias - exponent + 1);
                wanted.clone().map(length).collect()
            };
            let granted = wanted.clone().map(|exponent| exponent.min(HIGHEST_EXPONENT));
        }
        about: About = About::of::<Self>(),
        pub open: Signal<In, bool>,
        pub shape: Shape<In> = Shape::new(core),
        pub claim: Flow<Claim<In>> = Flow::new(Claim::new(core)),
        pub runner_up: Signal<In> = Signal::unsigned(cost_bits),
        pub usable: Signal<Out, bool>,
        /// The gain's exponent, above its lowest.
        pub doublings: Signal<Out> = Signal::unsigned(DOUBLING_BITS),
        pub iterations: Signal<Out> = Signal::unsigned(Dynamics::ITERATION_BITS),
        pub momentum_shift: Signal<Out> = Signal::unsigned(Dynamics::SHIFT_BITS),
        gap: Signal<Reg> = Signal::unsigned(cost_bits),
        gaps: Signal<Reg> = Signal::unsigned(sum_bits),
        /// Half as much again, so that the leading bit rounds to the nearest power of two.
        scaled: Signal<Reg> = Signal::unsigned(sum_bits + 1),
        /// It has the leading bit of the dearest row's least cost.
        all_minima: Signal<Reg> = Signal::unsigned(cost_bits),
        /// Which plan the job falls under.
        in_plan: Vec<Signal<Reg, bool>> = Plan::all(core).map(|_| Signal::flag()).collect(),
        /// For each exponent from the lowest, whether the gaps call for it.
        wanted: Vec<Signal<Reg, bool>> = wanted.clone().map(|_| Signal::flag()).collect(),
        plan_order: Vec<Const> = each_plan(|plan| plan.order.into()),
        plan_iterations: Vec<Const> = each_plan(|plan| plan.iterations.into()),
        plan_momentum_shift: Vec<Const> = each_plan(|plan| plan.momentum_shift.into()),
        /// For each plan and exponent, the bits that `scaled` then has.
        plan_length: Vec<Vec<Const>> = Plan::all(core).map(lengths).collect(),
        /// For each exponent that may be wanted: what it gets, and the most bits of a least cost.
        granted: Vec<Const> =
            granted.clone().map(|exponent| Const::new(exponent - LOWEST_EXPONENT)).collect(),
        headroom: Vec<Const> = granted
            .map(|exponent| Const::new(i64::from(cost_bits) + POTENTIAL_ORDER - exponent))
            .collect(),
    }
}

impl Logic for GainChooser {
    #[hdl_gen]
    fn update(&mut self) {
        self.gap.next = 0;
        if self.claim.valid.val() {
            self.gap.next = self.runner_up.val() - self.claim.price.val();
            self.all_minima.next = self.all_minima.val() | self.claim.price.val();
        }
        self.gaps.next = self.gaps.val() + self.gap.val();
        if self.open.val() {
            self.gaps.next = 0;
            self.all_minima.next = 0;
        }
        self.scaled.next = self.gaps.val() + (self.gaps.val() >> 1);

        self.iterations.next = 0;
        self.momentum_shift.next = 0;
        for above in 0..self.wanted.len() {
            self.wanted[above].next = false;
        }
        for plan in 0..self.in_plan.len() {
            self.in_plan[plan].next = (self.shape.rows.val() >> self.plan_order[plan].val()) == 1
                && self.plan_iterations[plan].val() != 0;
            if self.in_plan[plan].val() {
                self.iterations.next = self.plan_iterations[plan].val();
                self.momentum_shift.next = self.plan_momentum_shift[plan].val();
            }
            // Testing each length on its own is far shallower than finding the leading bit.
            for above in 0..self.wanted.len() {
                if self.in_plan[plan].val()
                    && ((self.scaled.val() << 1) >> self.plan_length[plan][above].val()) == 1
                {
                    self.wanted[above].next = true;
                }
            }
        }

        self.usable.next = false;
        self.doublings.next = 0;
        for above in 0..self.wanted.len() {
            if self.wanted[above].val() {
                self.usable.next = (self.all_minima.val() >> self.headroom[above].val()) == 0;
                self.doublings.next = self.granted[above].val();
            }
        }
    }
}
