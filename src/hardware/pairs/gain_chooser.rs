//! The network's settings for a job.

use super::ports::Claim;
use crate::hardware::ports::Shape;
use crate::hdl::parts::Flow;
use crate::hdl::prelude::*;
use crate::job::pairs::Plan;
use crate::job::pairs::network_limits::*;
use crate::network::Dynamics;
use crate::spec::Parameters;

/// Width of `doublings`.
const DOUBLING_BITS: u32 = (HIGHEST_EXPONENT - LOWEST_EXPONENT).ilog2() + 1;

/// Picks the gain from the gaps between each row's two best chunks. It is ready 5 cycles after the last claim.
///
/// The network is of no use if that gain, or a row's potential, is beyond its formats.
#[derive(LogicBlock, Documented, DocumentedFieldsOpt)]
pub struct GainChooser {
    about: About,
    pub open: Signal<In, bool>,
    pub shape: Shape<In>,
    pub claim: Flow<Claim<In>>,
    pub runner_up: Signal<In>,
    pub usable: Signal<Out, bool>,
    /// The gain's exponent, above its lowest.
    pub doublings: Signal<Out>,
    pub iterations: Signal<Out>,
    pub momentum_shift: Signal<Out>,
    gap: Signal<Reg>,
    gaps: Signal<Reg>,
    /// Half as much again, so that the leading bit rounds to the nearest power of two.
    scaled: Signal<Reg>,
    /// It has the leading bit of the dearest row's least cost.
    all_minima: Signal<Reg>,
    /// Which plan the job falls under.
    in_plan: Vec<Signal<Reg, bool>>,
    /// For each exponent from the lowest, whether the gaps call for it.
    wanted: Vec<Signal<Reg, bool>>,
    plan_order: Vec<Const>,
    plan_iterations: Vec<Const>,
    plan_momentum_shift: Vec<Const>,
    /// For each plan and exponent, the bits that `scaled` then has.
    plan_length: Vec<Vec<Const>>,
    /// For each exponent that may be wanted: what it gets, and the bits that a least cost may have.
    granted: Vec<Const>,
    headroom: Vec<Const>,
}

impl GainChooser {
    pub fn new(core: &Parameters) -> Self {
        let (cost_bits, sum_bits) = (core.precision.cost_bits, core.total_bits());
        let each_plan =
            |value: fn(Plan) -> i64| Plan::all(core).map(value).map(Const::new).collect();
        let wanted = LOWEST_EXPONENT..=HIGHEST_WANTED;
        let lengths = |plan: Plan| {
            wanted.clone().map(|exponent| Const::new(plan.exponent_bias - exponent + 1)).collect()
        };
        let granted = wanted.clone().map(|exponent| exponent.min(HIGHEST_EXPONENT));
        Self {
            about: About::of::<Self>(),
            open: Signal::flag(),
            shape: Shape::new(core),
            claim: Flow::new(Claim::new(core)),
            runner_up: Signal::unsigned(cost_bits),
            usable: Signal::flag(),
            doublings: Signal::unsigned(DOUBLING_BITS),
            iterations: Signal::unsigned(Dynamics::ITERATION_BITS),
            momentum_shift: Signal::unsigned(Dynamics::SHIFT_BITS),
            gap: Signal::unsigned(cost_bits),
            gaps: Signal::unsigned(sum_bits),
            scaled: Signal::unsigned(sum_bits + 1),
            all_minima: Signal::unsigned(cost_bits),
            in_plan: Plan::all(core).map(|_| Signal::flag()).collect(),
            wanted: wanted.clone().map(|_| Signal::flag()).collect(),
            plan_order: each_plan(|plan| plan.order.into()),
            plan_iterations: each_plan(|plan| plan.iterations.into()),
            plan_momentum_shift: each_plan(|plan| plan.momentum_shift.into()),
            plan_length: Plan::all(core).map(lengths).collect(),
            granted: granted
                .clone()
                .map(|exponent| Const::new(exponent - LOWEST_EXPONENT))
                .collect(),
            headroom: granted
                .map(|exponent| Const::new(i64::from(cost_bits) + POTENTIAL_ORDER - exponent))
                .collect(),
        }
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
