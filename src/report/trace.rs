//! Records what the network does during a solve, on any engine and without changing the result.

use std::cell::Cell;

use ndarray::Array2;

use crate::Result;
use crate::engine::Engine;
use crate::network::sigmoid::{LOWEST_DRIVE, sigmoid};
use crate::network::{
    ColumnRule, CostSource, Dynamics, Feedback, GainSchedule, Outcome, Potentials, TargetSum,
};

/// The figures of one iteration, from the state that it starts with.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Sample {
    /// Counted from 1 over all runs.
    pub iteration: u64,
    /// The run of the network, from 1.
    pub run: u64,
    /// The rows' mean gain.
    pub gain: f32,
    /// The furthest that a row or column sum is from what it should be.
    pub largest_violation: f32,
    /// The mean of the same, over rows and columns.
    pub mean_violation: f32,
    /// The cost of the best solution that earlier runs gave.
    pub best_cost: Option<f64>,
}

/// Which iterations to record.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sampling {
    /// All of them.
    Every,
    /// Evenly spaced on a logarithmic axis, which is all that a plot can show.
    Logarithmic,
}

impl Sampling {
    /// The iteration to record after this one.
    pub fn after(self, iteration: u64) -> u64 {
        iteration + 1 + if self == Self::Every { 0 } else { iteration / 64 }
    }
}

/// The record of a solve.
#[derive(Debug, Default)]
pub struct Trace {
    /// In order of iteration.
    pub samples: Vec<Sample>,
    /// The iterations before the first feedback, if there was any.
    pub feedback_from: Option<u64>,
    costs: Array2<f32>,
    /// The state after the last run that preceded any feedback.
    settled: Option<State>,
}

#[derive(Debug)]
struct State {
    potentials: Potentials,
    gains: Vec<f64>,
}

impl Trace {
    /// The network's rows and columns.
    pub fn shape(&self) -> (usize, usize) {
        self.costs.dim()
    }

    /// Visits each row, column and activation that is not negligible, as the network settled.
    pub fn visit_settled(&self, visit: impl FnMut(usize, usize, f64)) {
        if let Some(state) = &self.settled {
            self.visit_activations(state, &[], visit);
        }
    }

    fn visit_activations(
        &self,
        State { potentials, gains }: &State,
        feedback: &[Feedback],
        mut visit: impl FnMut(usize, usize, f64),
    ) {
        let lowest = LOWEST_DRIVE.to_num::<f64>();
        for (row, costs) in self.costs.outer_iter().enumerate() {
            let Feedback { successor, bias } = feedback.get(row).copied().unwrap_or_default();
            let (potential, gain) = (potentials.rows[row], gains[row]);
            for (column, (&cost, other)) in costs.iter().zip(&potentials.columns).enumerate() {
                let bias = if column == successor { bias } else { 0.0 };
                // A forbidden pair gives minus infinity, or NaN at zero gain: neither passes.
                let drive = potential + other - gain * f64::from(cost) + bias;
                if drive > lowest {
                    visit(row, column, sigmoid(drive));
                }
            }
        }
    }
}

/// An engine that pauses another between iterations to read its state.
pub struct Tracer<'a> {
    engine: &'a mut dyn Engine,
    best_cost: &'a Cell<Option<f64>>,
    sampling: Sampling,
    trace: Trace,
    feedback: Vec<Feedback>,
    iterations: u64,
    runs: u64,
}

impl<'a> Tracer<'a> {
    /// Wraps `engine`. Whoever monitors the search keeps `best_cost` up to date.
    pub fn new(
        engine: &'a mut dyn Engine,
        best_cost: &'a Cell<Option<f64>>,
        sampling: Sampling,
    ) -> Self {
        let (trace, feedback) = Default::default();
        Self { engine, best_cost, sampling, trace, feedback, iterations: 0, runs: 0 }
    }

    /// What was recorded.
    pub fn into_trace(self) -> Trace {
        self.trace
    }

    fn state(&mut self) -> Result<State> {
        Ok(State { potentials: self.engine.potentials()?, gains: self.engine.gains()? })
    }

    fn next_due(&self) -> u64 {
        self.trace.samples.last().map_or(1, |last| self.sampling.after(last.iteration))
    }

    fn record(&mut self, dynamics: &Dynamics) -> Result<()> {
        let (rule, target) = (dynamics.column_rule, dynamics.target_sum.sum().to_num());
        let state = self.state()?;
        let (rows, columns) = self.trace.shape();
        let (mut row_sums, mut column_sums) = (vec![0.0; rows], vec![0.0; columns]);
        self.trace.visit_activations(&state, &self.feedback, |row, column, activation| {
            row_sums[row] += activation;
            column_sums[column] += activation;
        });
        if rule == ColumnRule::AtMostOneButLast {
            column_sums.pop();
        }
        if rule != ColumnRule::ExactlyOne {
            column_sums.iter_mut().for_each(|sum: &mut f64| *sum = sum.max(target));
        }
        let violations = row_sums.iter().chain(&column_sums).map(|sum| (sum - target).abs());
        self.trace.samples.push(Sample {
            iteration: self.iterations + 1,
            run: self.runs,
            gain: (state.gains.iter().sum::<f64>() / rows as f64) as f32,
            largest_violation: violations.clone().fold(0.0, f64::max) as f32,
            mean_violation: (violations.sum::<f64>() / (rows + column_sums.len()) as f64) as f32,
            best_cost: self.best_cost.get(),
        });
        Ok(())
    }
}

impl Engine for Tracer<'_> {
    fn largest_target(&mut self) -> Result<TargetSum> {
        self.engine.largest_target()
    }

    fn load_costs(&mut self, costs: &dyn CostSource) -> Result<()> {
        let mut copy = Array2::zeros(costs.shape());
        for (index, mut row) in copy.outer_iter_mut().enumerate() {
            costs.fill_row(index, row.as_slice_mut().expect("a new array is row-major"));
        }
        copy.mapv_inplace(|cost: f32| if cost.is_finite() { cost.clamp(0.0, 1.0) } else { cost });
        (self.trace.costs, self.trace.settled) = (copy, None);
        self.engine.load_costs(costs)
    }

    fn load_potentials(&mut self, potentials: &Potentials) -> Result<()> {
        self.engine.load_potentials(potentials)
    }

    fn load_schedules(&mut self, schedules: &[GainSchedule]) -> Result<()> {
        self.engine.load_schedules(schedules)
    }

    fn load_feedback(&mut self, feedback: &[Feedback]) -> Result<()> {
        feedback.clone_into(&mut self.feedback);
        if feedback.iter().any(|row| row.bias != 0.0) {
            self.trace.feedback_from.get_or_insert(self.iterations);
        }
        self.engine.load_feedback(feedback)
    }

    fn run(&mut self, dynamics: &Dynamics) -> Result<Outcome> {
        self.runs += 1;
        let mut total = Outcome::default();
        while total.iterations < dynamics.iterations && !total.converged {
            if self.next_due() <= self.iterations + 1 {
                self.record(dynamics)?;
            }
            let until_due =
                u32::try_from(self.next_due() - self.iterations - 1).unwrap_or(u32::MAX);
            let iterations = until_due.min(dynamics.iterations - total.iterations);
            let part = self.engine.run(&Dynamics { iterations, ..*dynamics })?;
            self.iterations += u64::from(part.iterations);
            total.iterations += part.iterations;
            total.converged = part.converged;
            total.overflow |= part.overflow;
        }
        if self.trace.feedback_from.is_none() || self.trace.settled.is_none() {
            self.trace.settled = Some(self.state()?);
        }
        Ok(total)
    }

    fn potentials(&mut self) -> Result<Potentials> {
        self.engine.potentials()
    }

    fn gains(&mut self) -> Result<Vec<f64>> {
        self.engine.gains()
    }
}
