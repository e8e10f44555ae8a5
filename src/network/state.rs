//! The network's 3n words, and the part of an iteration that updates them from the sums.

use std::iter::repeat_n;

use super::format::{
    Bias, MOMENTUM_BITS, Momentum, POTENTIAL_BITS, Potential, Precision, Sum, saturate,
};
use super::schedule::DecayState;
use super::settings::{ColumnRule, Dynamics, Outcome};

/// The state of all rows, or of all columns.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Side {
    /// The potentials that the next iteration will use.
    pub potentials: Vec<Potential>,
    /// Their latest changes.
    pub momenta: Vec<Momentum>,
    /// The sums of the latest iteration.
    pub sums: Vec<Sum>,
}

/// Everything but the costs.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct State {
    /// The rows' potentials, momenta and sums.
    pub rows: Side,
    /// The columns' potentials, momenta and sums.
    pub columns: Side,
    /// Each row's gain.
    pub decays: Vec<DecayState>,
    /// Each row's successor and its bias.
    pub feedback: Vec<(usize, Bias)>,
}

/// What the updates of one iteration found.
#[derive(Default)]
struct Findings {
    violated: bool,
    overflow: bool,
}

impl Side {
    pub(super) fn rest_at(&mut self, potentials: impl Iterator<Item = Potential>) {
        refill(&mut self.potentials, potentials);
        refill(&mut self.momenta, repeat_n(Momentum::ZERO, self.potentials.len()));
        refill(&mut self.sums, repeat_n(Sum::ZERO, self.potentials.len()));
    }

    #[inline(always)]
    fn update(&mut self, rule: ColumnRule, run: &Dynamics, largest: Sum, found: &mut Findings) {
        let capped = rule != ColumnRule::ExactlyOne;
        let constrained = self.sums.len() - usize::from(rule == ColumnRule::AtMostOneButLast);
        let tolerance = Momentum::from(run.quantised_tolerance().unwrap_or(Sum::MAX));
        let target = Momentum::from(run.target_sum.sum());
        let ceiling = if run.clamp_sums { run.target_sum.clamp() } else { Sum::MAX };
        let state = self.potentials.iter_mut().zip(&mut self.momenta);
        for (&sum, (potential, momentum)) in self.sums[..constrained].iter().zip(state) {
            let excess = Momentum::from(sum) - target;
            found.violated |= (excess > tolerance) | (!capped & (-excess > tolerance));

            let push = (Momentum::from(sum.min(ceiling)) - target) >> run.step_shift;
            let kept = *momentum - (*momentum >> run.momentum_shift);
            let (change, too_fast) = saturate(kept - push, MOMENTUM_BITS);
            let (moved, too_far) = saturate(*potential + change, POTENTIAL_BITS);
            found.overflow |= too_fast | too_far | (!run.clamp_sums & (sum == largest));

            // Momentum gathered against the cap would only delay the way back down.
            let stopped = capped & (moved >= Potential::ZERO);
            *potential = if stopped { Potential::ZERO } else { moved };
            *momentum = if stopped { Momentum::ZERO } else { change };
        }
    }
}

impl State {
    /// One run. It is inlined so that each kernel's instruction set compiles the updates too.
    #[inline(always)]
    pub(super) fn iterate(
        &mut self,
        dynamics: &Dynamics,
        precision: Precision,
        mut observe: impl FnMut(&Self),
        mut sweep: impl FnMut(&mut Self, u32),
    ) -> Outcome {
        let largest = precision.largest_sum();
        let growing = self.decays.iter().any(|decay| decay.lane_gain() < decay.limit);
        let mut outcome = Outcome::default();
        while outcome.iterations < dynamics.iterations && !outcome.converged {
            sweep(self, dynamics.iterations - outcome.iterations);
            let mut found = Findings::default();
            self.rows.update(ColumnRule::ExactlyOne, dynamics, largest, &mut found);
            self.columns.update(dynamics.column_rule, dynamics, largest, &mut found);
            if growing {
                self.decays.iter_mut().for_each(DecayState::advance);
            }
            outcome.iterations += 1;
            outcome.converged = dynamics.tolerance.is_some() && !found.violated;
            outcome.overflow |= found.overflow;
            observe(self);
        }
        outcome
    }
}

pub(super) fn refill<T>(buffer: &mut Vec<T>, values: impl Iterator<Item = T>) {
    buffer.clear();
    buffer.extend(values);
}
