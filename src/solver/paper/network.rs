//! Equation (8) on an engine: plain Euler steps, with no momentum, clamp or clipping.

use ndarray::Array2;

use super::winners::Winner;
use super::{PaperSettings, rules};
use crate::Result;
use crate::engine::Engine;
use crate::network::{ColumnRule, Dynamics, Feedback, Potentials, TargetSum};

/// The first run may last this many of the longest time constant, and some time to settle.
const TIME_CONSTANTS: f64 = 5.0;
const SETTLING_ITERATIONS: f64 = 200.0;
/// The limit on a first run, for the enormous time constants that rule (20) can give.
const LONGEST_FIRST_RUN: f64 = 100_000.0;
/// The limit on each run after feedback. The paper's examples take 5 to 20 iterations.
const LONGEST_LATER_RUN: u32 = 30;

/// The network, and what the host last read from it.
pub struct Network<'a> {
    engine: &'a mut dyn Engine,
    costs: Array2<f32>,
    /// What the costs were divided by.
    c_max: f64,
    dynamics: Dynamics,
    later_limit: u32,
    /// The iterations before phi is first tested: one time constant.
    blind: u32,
    feedback: Vec<Feedback>,
    potentials: Potentials,
    gains: Vec<f64>,
    /// The iterations of all runs so far.
    pub iterations: u64,
    /// Whether a word saturated in any of them.
    pub overflow: bool,
}

impl<'a> Network<'a> {
    /// Loads a problem in which infinity forbids a pair. Negative costs are first shifted up.
    pub fn load(
        engine: &'a mut dyn Engine,
        (rows, columns): (usize, usize),
        cost: impl Fn((usize, usize)) -> f64,
        column_rule: ColumnRule,
        settings: &PaperSettings,
        iterations: Option<u32>,
    ) -> Result<Self> {
        let all = ndarray::indices((rows, columns)).into_iter().map(&cost);
        let (low, high) = (all.filter(|cost| cost.is_finite()))
            .fold((0.0, f64::MIN), |(low, high), cost| (cost.min(low), cost.max(high)));
        let c_max = if high > low { (high - low).min(f64::MAX) } else { 1.0 };
        let costs = Array2::from_shape_fn((rows, columns), |at| ((cost(at) - low) / c_max) as f32);
        let terms = rules::cost_terms(&costs, c_max, settings);
        let schedules = Vec::from_iter(terms.iter().map(|term| term.schedule(settings)));
        let slowest = schedules.iter().map(|schedule| schedule.tau).fold(0.0, f64::max);
        let first_limit = (SETTLING_ITERATIONS + TIME_CONSTANTS * slowest).min(LONGEST_FIRST_RUN);

        // Every row starts with a sum of 1. From u = 0 the sums of 32 columns would saturate.
        let level = -libm::log((columns - 1).max(1) as f64);
        let potentials = Potentials { rows: vec![level; rows], columns: vec![0.0; columns] };
        let feedback = vec![Feedback::default(); rows];
        engine.load_costs(&costs)?;
        engine.load_potentials(&potentials)?;
        engine.load_schedules(&schedules)?;
        engine.load_feedback(&feedback)?;
        let dynamics = Dynamics {
            iterations: iterations.unwrap_or(first_limit as u32),
            step_shift: settings.step_shift(),
            momentum_shift: 0,
            target_sum: TargetSum::One,
            clamp_sums: false,
            column_rule,
            tolerance: Some(settings.phi),
        };
        Ok(Self {
            engine,
            costs,
            c_max,
            dynamics,
            later_limit: iterations.unwrap_or(LONGEST_LATER_RUN),
            blind: slowest.ceil() as u32,
            feedback,
            potentials,
            gains: vec![0.0; rows],
            iterations: 0,
            overflow: false,
        })
    }

    /// Step 1: iterates until the constraints hold to within phi.
    pub fn run(&mut self) -> Result<()> {
        let mut dynamics = self.dynamics;
        if self.iterations == 0 {
            // The start meets the constraints before the costs have had any effect.
            let blind = dynamics.iterations.min(self.blind);
            self.advance(&Dynamics { iterations: blind, tolerance: None, ..dynamics })?;
            dynamics.iterations -= blind;
        } else {
            dynamics.iterations = self.later_limit;
        }
        self.advance(&dynamics)?;
        self.potentials = self.engine.potentials()?;
        self.gains = self.engine.gains()?;
        Ok(())
    }

    /// "Make x equal the winners": each winner's value, times `strength`, biases its neuron.
    pub fn feed_back(&mut self, winners: &[Winner], strength: f64) -> Result<()> {
        for &Winner { row, column, value } in winners {
            self.feedback[row] = Feedback { successor: column, bias: strength * value.min(2.0) };
        }
        self.engine.load_feedback(&self.feedback)
    }

    /// The sigmoid's argument, `beta * u`. Unlike the activation, it has no ties from saturation.
    pub fn drive(&self, row: usize, column: usize) -> f64 {
        let (cost, feedback) = (f64::from(self.costs[[row, column]]), self.feedback[row]);
        let bias = if feedback.successor == column { feedback.bias } else { 0.0 };
        let weight = if cost.is_finite() { self.gains[row] * cost } else { cost };
        self.potentials.rows[row] + self.potentials.columns[column] - weight + bias
    }

    /// Each row's and column's potential in units of cost, at the rows' mean gain.
    pub fn prices(&self) -> Potentials {
        let gain = self.gains.iter().sum::<f64>() / self.gains.len() as f64;
        let scale = if gain > 0.0 { (self.c_max / gain).min(1e290) } else { 0.0 };
        let scaled = |side: &[f64]| side.iter().map(|potential| potential * scale).collect();
        Potentials {
            rows: scaled(&self.potentials.rows),
            columns: scaled(&self.potentials.columns),
        }
    }

    fn advance(&mut self, dynamics: &Dynamics) -> Result<()> {
        if dynamics.iterations > 0 {
            let outcome = self.engine.run(dynamics)?;
            self.iterations += u64::from(outcome.iterations);
            self.overflow |= outcome.overflow;
        }
        Ok(())
    }
}
