//! The factored network in floating point, with no quantisation and no saturation.

use ndarray::Array2;

use super::Engine;
use crate::Result;
use crate::network::format::SUM_CLAMP;
use crate::network::sigmoid::sigmoid;
use crate::network::{
    ColumnRule, CostSource, Dynamics, Feedback, GainSchedule, Outcome, Potentials,
};

/// Shows what the word lengths cost: the same network, in `f64`.
#[derive(Debug, Default)]
pub struct FloatEngine {
    costs: Array2<f32>,
    rows: Vec<Node>,
    columns: Vec<Node>,
    schedules: Vec<GainSchedule>,
    feedback: Vec<Feedback>,
}

/// A row or a column.
#[derive(Debug, Clone, Copy, Default)]
struct Node {
    potential: f64,
    momentum: f64,
    sum: f64,
}

impl FloatEngine {
    fn sweep(&mut self) {
        self.rows.iter_mut().chain(&mut self.columns).for_each(|node| node.sum = 0.0);
        for (index, row) in self.rows.iter_mut().enumerate() {
            let (gain, feedback) = (self.schedules[index].start, self.feedback[index]);
            let cells = self.columns.iter_mut().zip(self.costs.row(index)).enumerate();
            for (place, (column, &cost)) in cells.filter(|(_, (_, cost))| cost.is_finite()) {
                let bias = if place == feedback.successor { feedback.bias } else { 0.0 };
                let weight = gain * f64::from(cost.clamp(0.0, 1.0));
                let activation = sigmoid(row.potential + column.potential - weight + bias);
                row.sum += activation;
                column.sum += activation;
            }
        }
    }
}

/// Moves the potentials, and gives the largest violation.
fn update(nodes: &mut [Node], rule: ColumnRule, dynamics: &Dynamics) -> f64 {
    let step = 1.0 / f64::from(1 << dynamics.step_shift);
    let keep = 1.0 - 1.0 / f64::from(1 << dynamics.momentum_shift);
    let ceiling = if dynamics.clamp_sums { SUM_CLAMP.to_num() } else { f64::INFINITY };
    let capped = rule != ColumnRule::ExactlyOne;
    let constrained = nodes.len() - usize::from(rule == ColumnRule::AtMostOneButLast);
    let mut violation: f64 = 0.0;
    for node in &mut nodes[..constrained] {
        violation = violation.max(if capped { node.sum - 1.0 } else { (node.sum - 1.0).abs() });
        node.momentum = keep * node.momentum - step * (node.sum.min(ceiling) - 1.0);
        node.potential += node.momentum;
        if capped && node.potential >= 0.0 {
            (node.potential, node.momentum) = (0.0, 0.0);
        }
    }
    violation
}

impl Engine for FloatEngine {
    fn load_costs(&mut self, costs: &dyn CostSource) -> Result<()> {
        self.costs = Array2::zeros(costs.shape());
        for (index, row) in self.costs.rows_mut().into_iter().enumerate() {
            costs.fill_row(index, row.into_slice().expect("a new array is row-major"));
        }
        Ok(())
    }

    fn load_potentials(&mut self, potentials: &Potentials) -> Result<()> {
        let at_rest = |&potential: &f64| Node { potential, ..Node::default() };
        self.rows = potentials.rows.iter().map(at_rest).collect();
        self.columns = potentials.columns.iter().map(at_rest).collect();
        Ok(())
    }

    fn load_schedules(&mut self, schedules: &[GainSchedule]) -> Result<()> {
        self.schedules = schedules.to_vec();
        Ok(())
    }

    fn load_feedback(&mut self, feedback: &[Feedback]) -> Result<()> {
        self.feedback = feedback.to_vec();
        Ok(())
    }

    fn run(&mut self, dynamics: &Dynamics) -> Result<Outcome> {
        let mut outcome = Outcome::default();
        while outcome.iterations < dynamics.iterations && !outcome.converged {
            self.sweep();
            let rows = update(&mut self.rows, ColumnRule::ExactlyOne, dynamics);
            let columns = update(&mut self.columns, dynamics.column_rule, dynamics);
            for schedule in &mut self.schedules {
                schedule.start += (schedule.limit - schedule.start).max(0.0) * schedule.rate();
            }
            outcome.iterations += 1;
            outcome.converged = dynamics.tolerance.is_some_and(|phi| rows.max(columns) <= phi);
        }
        Ok(outcome)
    }

    fn potentials(&mut self) -> Result<Potentials> {
        let values = |nodes: &[Node]| nodes.iter().map(|node| node.potential).collect();
        Ok(Potentials { rows: values(&self.rows), columns: values(&self.columns) })
    }

    fn gains(&mut self) -> Result<Vec<f64>> {
        Ok(self.schedules.iter().map(|schedule| schedule.start).collect())
    }
}
