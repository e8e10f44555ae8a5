//! The bit-exact fixed-point model, written from the arithmetic and not from the hardware blocks.

use super::costs::{CostCodes, CostSource};
use super::format::{
    Bias, MOMENTUM_BITS, Momentum, POTENTIAL_BITS, Potential, Precision, SUM_CLAMP, Sum,
    potential_from, saturate,
};
use super::scalar;
use super::schedule::{DecayState, GainSchedule};
use super::settings::{ColumnRule, Dynamics, Feedback, Outcome, Potentials};
use super::sigmoid::SigmoidTable;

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

/// The network in fixed point.
#[derive(Debug, Clone)]
pub struct Model {
    precision: Precision,
    table: SigmoidTable,
    costs: CostCodes,
    state: State,
}

/// What the updates of one iteration found.
#[derive(Default)]
struct Findings {
    violated: bool,
    overflow: bool,
}

impl Side {
    fn at_rest(potentials: Vec<Potential>) -> Self {
        let count = potentials.len();
        Self { potentials, momenta: vec![Momentum::ZERO; count], sums: vec![Sum::ZERO; count] }
    }

    fn update(&mut self, rule: ColumnRule, run: &Dynamics, largest: Sum, found: &mut Findings) {
        let capped = rule != ColumnRule::ExactlyOne;
        let constrained = self.sums.len() - usize::from(rule == ColumnRule::AtMostOneButLast);
        let tolerance = Momentum::from(run.quantised_tolerance().unwrap_or(Sum::MAX));
        let ceiling = if run.clamp_sums { SUM_CLAMP } else { Sum::MAX };
        let state = self.potentials.iter_mut().zip(&mut self.momenta);
        for (&sum, (potential, momentum)) in self.sums[..constrained].iter().zip(state) {
            let excess = Momentum::from(sum) - Momentum::ONE;
            found.violated |= (excess > tolerance) | (!capped & (-excess > tolerance));

            let push = (Momentum::from(sum.min(ceiling)) - Momentum::ONE) >> run.step_shift;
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

impl Model {
    /// An empty model that runs the fastest kernel of this processor.
    pub fn new(precision: Precision) -> Self {
        Self::scalar(precision)
    }

    /// An empty model that runs the plain scalar kernel.
    pub fn scalar(precision: Precision) -> Self {
        let table = SigmoidTable::new(precision);
        Self { precision, table, costs: CostCodes::default(), state: State::default() }
    }

    /// The present state.
    pub fn state(&self) -> &State {
        &self.state
    }

    /// Takes a new problem, with all state at zero.
    pub fn load_costs(&mut self, costs: &dyn CostSource) {
        let (rows, columns) = costs.shape();
        self.costs = CostCodes::new(costs, self.precision);
        self.state = State {
            rows: Side::at_rest(vec![Potential::ZERO; rows]),
            columns: Side::at_rest(vec![Potential::ZERO; columns]),
            decays: vec![DecayState::default(); rows],
            feedback: vec![(0, Bias::ZERO); rows],
        };
    }

    /// Sets every potential and clears every momentum.
    pub fn load_potentials(&mut self, potentials: &Potentials) {
        let side =
            |values: &[f64]| Side::at_rest(values.iter().copied().map(potential_from).collect());
        self.state.rows = side(&potentials.rows);
        self.state.columns = side(&potentials.columns);
    }

    /// Sets each row's gain and how it grows.
    pub fn load_schedules(&mut self, schedules: &[GainSchedule]) {
        self.state.decays = schedules.iter().map(GainSchedule::quantise).collect();
    }

    /// Sets each row's successor and bias.
    pub fn load_feedback(&mut self, feedback: &[Feedback]) {
        self.state.feedback =
            feedback.iter().map(|row| (row.successor, row.quantised_bias())).collect();
    }

    /// Iterates, showing the state to `observe` after each iteration.
    pub fn run_observed(
        &mut self,
        dynamics: &Dynamics,
        mut observe: impl FnMut(&State),
    ) -> Outcome {
        let largest = self.precision.largest_sum();
        let mut outcome = Outcome::default();
        while outcome.iterations < dynamics.iterations && !outcome.converged {
            scalar::sweep(&self.costs, &self.table, self.precision, &mut self.state);
            let mut found = Findings::default();
            self.state.rows.update(ColumnRule::ExactlyOne, dynamics, largest, &mut found);
            self.state.columns.update(dynamics.column_rule, dynamics, largest, &mut found);
            self.state.decays.iter_mut().for_each(DecayState::advance);
            outcome.iterations += 1;
            outcome.converged = dynamics.tolerance.is_some() && !found.violated;
            outcome.overflow |= found.overflow;
            observe(&self.state);
        }
        outcome
    }

    /// The present potentials, which a float holds exactly.
    pub fn potentials(&self) -> Potentials {
        let real = |side: &Side| side.potentials.iter().map(|value| value.to_num()).collect();
        Potentials { rows: real(&self.state.rows), columns: real(&self.state.columns) }
    }

    /// The gains that the next iteration will use.
    pub fn gains(&self) -> Vec<f64> {
        self.state.decays.iter().map(|decay| decay.lane_gain().to_num()).collect()
    }
}
