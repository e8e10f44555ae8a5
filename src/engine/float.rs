//! The factored network in floating point, with no quantisation and no saturation.

use ndarray::Array2;

use super::Engine;
use crate::Result;
use crate::network::sigmoid::sigmoid;
use crate::network::{
    ColumnRule, CostSource, Dynamics, Feedback, GainSchedule, Outcome, Potentials, TargetSum,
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
    let target: f64 = dynamics.target_sum.sum().to_num();
    let ceiling =
        if dynamics.clamp_sums { dynamics.target_sum.clamp().to_num() } else { f64::INFINITY };
    let capped = rule != ColumnRule::ExactlyOne;
    let constrained = nodes.len() - usize::from(rule == ColumnRule::AtMostOneButLast);
    let mut violation: f64 = 0.0;
    for node in &mut nodes[..constrained] {
        violation =
            violation.max(if capped { node.sum - target } else { (node.sum - target).abs() });
        node.momentum = keep * node.momentum - step * (node.sum.min(ceiling) - target);
        node.potential += node.momentum;
        if capped && node.potential >= 0.0 {
            (node.potential, node.momentum) = (0.0, 0.0);
        }
    }
    violation
}

impl Engine for FloatEngine {
    fn largest_target(&mut self) -> Result<TargetSum> {
        Ok(TargetSum::Two)
    }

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

#[cfg(test)]
mod tests {
    use ndarray::Array1;
    use rand::{Rng, SeedableRng};
    use rand_pcg::Pcg32;

    use super::*;
    use crate::network::Precision;
    use crate::network::model::Model;
    use crate::network::reference::Reference;

    const EULER: Dynamics = Dynamics {
        iterations: 1,
        step_shift: 2,
        momentum_shift: 0,
        target_sum: TargetSum::One,
        clamp_sums: false,
        column_rule: ColumnRule::ExactlyOne,
        tolerance: None,
    };

    fn load(
        engine: &mut dyn Engine,
        costs: &Array2<f32>,
        schedules: &[GainSchedule],
    ) -> Result<()> {
        let (rows, columns) = costs.dim();
        engine.load_costs(costs)?;
        engine
            .load_potentials(&Potentials { rows: vec![0.0; rows], columns: vec![0.0; columns] })?;
        engine.load_schedules(schedules)?;
        engine.load_feedback(&vec![Feedback::default(); rows])
    }

    fn activations(engine: &mut dyn Engine, costs: &Array2<f32>) -> Result<Array2<f64>> {
        let (Potentials { rows, columns }, gains) = (engine.potentials()?, engine.gains()?);
        Ok(Array2::from_shape_fn(costs.dim(), |(row, column)| {
            sigmoid(rows[row] + columns[column] - gains[row] * f64::from(costs[[row, column]]))
        }))
    }

    fn largest_difference(one: Array2<f64>, other: Array2<f64>) -> f64 {
        (one - other).iter().map(|gap| gap.abs()).max_by(f64::total_cmp).unwrap()
    }

    #[test]
    fn the_factored_form_follows_equation_8() -> Result<()> {
        let mut random = Pcg32::seed_from_u64(0);
        let (eta, beta, step) = (0.8, 2.5, 0.125);
        for size in [2, 7, 20] {
            let costs = Array2::from_shape_simple_fn((size, size), || random.random::<f32>());
            let mut reference = Reference {
                costs: costs.mapv(f64::from),
                lambda: Array1::from_shape_simple_fn(size, || random.random_range(0.5..4.0)),
                tau: Array1::from_shape_simple_fn(size, || random.random_range(2.0..30.0)),
                eta,
                beta,
                state: Array2::zeros((size, size)),
                time: 0.0,
            };
            let schedule = |(lambda, tau): (&f64, &f64)| {
                let unit = GainSchedule { start: 0.0, limit: 1.0, tau: tau / step };
                GainSchedule { limit: beta * step * lambda / unit.rate(), ..unit }
            };
            let schedules =
                Vec::from_iter(reference.lambda.iter().zip(&reference.tau).map(schedule));
            let mut engine = FloatEngine::default();
            load(&mut engine, &costs, &schedules)?;
            for iteration in 0..300 {
                reference.advance(step);
                engine.run(&EULER)?;
                let factored = activations(&mut engine, &costs)?;
                let gap = largest_difference(factored, reference.activations());
                assert!(gap < 1e-11, "size {size}, iteration {iteration}: {gap}");
            }
        }
        Ok(())
    }

    #[test]
    fn the_fixed_point_model_tracks_the_float_engine() -> Result<()> {
        let mut random = Pcg32::seed_from_u64(1);
        let cases = [
            ((12, 12), ColumnRule::ExactlyOne, 0),
            ((24, 24), ColumnRule::ExactlyOne, 2),
            ((9, 16), ColumnRule::AtMostOne, 2),
            ((9, 10), ColumnRule::AtMostOneButLast, 1),
        ];
        for ((rows, columns), column_rule, momentum_shift) in cases {
            let costs = Array2::from_shape_simple_fn((rows, columns), || random.random::<f32>());
            let schedule = |row| GainSchedule { start: 1.0, limit: 20.0 + row as f64, tau: 30.0 };
            let schedules = Vec::from_iter((0..rows).map(schedule));
            let feedback =
                Vec::from_iter((0..rows).map(|successor| Feedback { successor, bias: 1.5 }));
            let dynamics =
                Dynamics { iterations: 20, momentum_shift, column_rule, clamp_sums: true, ..EULER };
            let (mut float, mut model) = (FloatEngine::default(), Model::new(Precision::default()));
            let mut engines: [&mut dyn Engine; 2] = [&mut float, &mut model];
            for engine in &mut engines {
                load(*engine, &costs, &schedules)?;
                engine.load_feedback(&feedback)?;
            }
            for run in 0..10 {
                let [exact, rounded] = engines.each_mut().map(|engine| {
                    engine.run(&dynamics)?;
                    activations(*engine, &costs)
                });
                // A step of the table is 0.06 at the sigmoid's steepest.
                let gap = largest_difference(exact?, rounded?);
                assert!(gap < 0.08, "{column_rule:?}, {rows} rows, run {run}: {gap}");
            }
        }
        Ok(())
    }
}
