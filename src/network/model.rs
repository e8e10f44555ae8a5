//! The bit-exact fixed-point model, written from the arithmetic and not from the hardware blocks.

use std::iter::repeat_n;

use super::format::{Bias, POTENTIAL_BITS, Potential, Precision, potential_from, saturate};
use super::scalar;
use super::schedule::{DecayState, GainSchedule};
use super::settings::{Dynamics, Feedback, Outcome, Potentials};
use super::sigmoid::SigmoidTable;
use super::state::{Side, State, refill};
use super::vector::{Kernel, VectorSweep};
use super::{CostCodes, CostSource};

const POTENTIAL_ONE: f64 = Potential::ONE.to_bits() as f64;

/// The network in fixed point.
#[derive(Debug, Clone)]
pub struct Model {
    precision: Precision,
    table: SigmoidTable,
    sweep: Sweep,
    state: State,
}

/// The costs, held by the code that sums over them.
#[derive(Debug, Clone)]
enum Sweep {
    Scalar(CostCodes),
    Vector(Box<VectorSweep>),
}

impl Model {
    /// An empty model that runs the fastest kernel of this processor.
    pub fn new(precision: Precision) -> Self {
        Self::with_kernel(precision, Kernel::fastest())
    }

    /// An empty model that runs the given vector kernel.
    pub fn with_kernel(precision: Precision, kernel: Kernel) -> Self {
        let model = Self::scalar(precision);
        Self { sweep: Sweep::Vector(Box::new(VectorSweep::new(kernel, &model.table))), ..model }
    }

    /// An empty model that runs the plain scalar kernel.
    pub fn scalar(precision: Precision) -> Self {
        let (table, sweep) = (SigmoidTable::new(precision), Sweep::Scalar(CostCodes::default()));
        Self { precision, table, sweep, state: State::default() }
    }

    /// The present state.
    pub fn state(&self) -> &State {
        &self.state
    }

    /// Takes a new problem, with all state at zero.
    pub fn load_costs(&mut self, costs: &dyn CostSource) {
        match &mut self.sweep {
            Sweep::Scalar(codes) => *codes = CostCodes::new(costs, self.precision),
            Sweep::Vector(vector) => vector.load_costs(costs, self.precision),
        }
        let (rows, columns) = costs.shape();
        self.state.rows.rest_at(repeat_n(Potential::ZERO, rows));
        self.state.columns.rest_at(repeat_n(Potential::ZERO, columns));
        refill(&mut self.state.decays, repeat_n(DecayState::default(), rows));
        refill(&mut self.state.feedback, repeat_n((0, Bias::ZERO), rows));
    }

    /// Sets every potential and clears every momentum.
    pub fn load_potentials(&mut self, potentials: &Potentials) {
        self.state.rows.rest_at(potentials.rows.iter().copied().map(nearest_potential));
        self.state.columns.rest_at(potentials.columns.iter().copied().map(nearest_potential));
    }

    /// Sets each row's gain and how it grows.
    pub fn load_schedules(&mut self, schedules: &[GainSchedule]) {
        // Rows mostly share one schedule, and quantising it takes an exponential.
        let runs = schedules.chunk_by(|above, below| above == below);
        refill(&mut self.state.decays, runs.flat_map(|run| repeat_n(run[0].quantise(), run.len())));
    }

    /// Sets each row's successor and bias.
    pub fn load_feedback(&mut self, feedback: &[Feedback]) {
        self.state.feedback.clear();
        for run in feedback.chunk_by(|above, below| above.bias == below.bias) {
            let bias = run[0].quantised_bias();
            self.state.feedback.extend(run.iter().map(|row| (row.successor, bias)));
        }
        if let Sweep::Vector(vector) = &mut self.sweep {
            vector.load_feedback(&self.state.feedback);
        }
    }

    /// Iterates, showing the state to `observe` after each iteration.
    pub fn run_observed(&mut self, dynamics: &Dynamics, observe: impl FnMut(&State)) -> Outcome {
        let Self { precision, ref table, ref mut sweep, ref mut state } = *self;
        match sweep {
            Sweep::Scalar(costs) => state.iterate(dynamics, precision, observe, |state, _| {
                scalar::sweep(costs, table, precision, state);
            }),
            Sweep::Vector(vector) => vector.kernel().vectorise(
                #[inline(always)]
                || {
                    state.iterate(
                        dynamics,
                        precision,
                        observe,
                        #[inline(always)]
                        |state, to_come| vector.sweep(table, precision, state, to_come),
                    )
                },
            ),
        }
    }

    /// The present potentials, which a float holds exactly.
    pub fn potentials(&self) -> Potentials {
        let real = |side: &Side| side.potentials.iter().copied().map(real_potential).collect();
        Potentials { rows: real(&self.state.rows), columns: real(&self.state.columns) }
    }

    /// The gains that the next iteration will use.
    pub fn gains(&self) -> Vec<f64> {
        self.state.decays.iter().map(|decay| decay.lane_gain().to_num()).collect()
    }
}

fn real_potential(potential: Potential) -> f64 {
    f64::from(potential.to_bits()) / POTENTIAL_ONE
}

/// `potential_from`, with a short cut for values that were read back and so need no rounding.
fn nearest_potential(value: f64) -> Potential {
    let truncated = Potential::from_bits((value * POTENTIAL_ONE) as i32);
    if real_potential(truncated) == value {
        saturate(truncated, POTENTIAL_BITS).0
    } else {
        potential_from(value)
    }
}
