//! The runs of the network, in stages of constant gain.
//!
//! Prices are potentials divided by the gain. So between stages the host doubles the gain and the
//! potentials together: the activations sharpen, and the prices that were found stay as they are.
//! A gain that rises on its own makes the potentials chase it, and they lag.

use super::instance::Instance;
use super::prices::Prices;
use super::{AssignmentOptions, Finish};
use crate::Result;
use crate::engine::Engine;
use crate::network::format::{Gain, potential_from};
use crate::network::{CostSource, Dynamics, Feedback, GainSchedule, Potentials, TargetSum};
use crate::solver::scaling::Scaling;
use crate::solver::scan;

/// The rows that are sampled to find the unit.
const SAMPLED_ROWS: usize = 24;
/// The unit is the mean step between a row's cheapest costs, over this many steps.
const STEPS: usize = 3;
/// Costs are first clipped at this many units, and the first gain gives each unit a drive of 1.
const FIRST_SPAN: f64 = 32.0;
/// With costs one unit apart, a row whose cheapest pair has this drive sums to about 1.
const FIRST_DRIVE: f64 = -0.5;
/// These take the gain from the first to the largest.
const MOST_STAGES: u32 = 8;
/// A shorter stage ends before the potentials have settled.
const SHORTEST_STAGE: u32 = 7;
/// The share of a range that may be in use at the start of a stage.
const HEADROOM: f64 = 0.75;

/// A network that is loaded with an instance, and what is left of its budget.
pub struct Annealing<'a> {
    engine: &'a mut dyn Engine,
    costs: Scaling<'a>,
    instance: &'a Instance<'a>,
    potentials: Potentials,
    gain: f64,
    budget: u32,
    stages_left: u32,
    /// The iterations so far.
    pub iterations: u32,
    /// Whether a word of the network has saturated.
    pub overflow: bool,
}

/// Before the exact finish, more iterations would take longer in software than the augmenting
/// paths that they save.
fn default_budget(instance: &Instance, finish: Finish) -> u32 {
    match finish {
        Finish::Wta => 16 * instance.rows().clamp(8, 128) as u32,
        Finish::Exact => SHORTEST_STAGE * (instance.rows().ilog2().clamp(4, 7) - 2),
    }
}

/// The median over some rows of the step between their cheapest costs.
fn unit(instance: &Instance, column_offsets: &[f64]) -> f64 {
    let mut net = vec![0.0; instance.columns()];
    let step_of = |row: usize| {
        let cheapest =
            scan::net_costs(instance.kernel, instance.row(row), column_offsets, &mut net);
        let (mut level, mut passed, mut step) = (cheapest, 0, None);
        while passed < STEPS {
            for cost in &mut net {
                passed += usize::from(*cost == level);
                *cost = if *cost == level { f64::INFINITY } else { *cost };
            }
            level = scan::minimum(instance.kernel, &net);
            if level == f64::INFINITY {
                break;
            }
            step = Some((level - cheapest) / passed.min(STEPS) as f64);
        }
        step
    };
    let sample = (0..instance.rows()).step_by(instance.rows().div_ceil(SAMPLED_ROWS));
    let mut steps: Vec<f64> = sample.filter_map(step_of).collect();
    steps.sort_unstable_by(f64::total_cmp);
    steps.get(steps.len().saturating_sub(1) / 2).copied().unwrap_or(0.0)
}

fn load_costs(engine: &mut dyn Engine, costs: &Scaling) -> Result<()> {
    engine.load_costs(costs)?;
    engine.load_feedback(&vec![Feedback::default(); costs.shape().0])
}

impl<'a> Annealing<'a> {
    /// Loads the engine with the costs of an instance that is not empty.
    pub fn start(
        instance: &'a Instance,
        options: &AssignmentOptions,
        engine: &'a mut dyn Engine,
    ) -> Result<Self> {
        let mut costs = Scaling::new(instance, instance.column_rule());
        if let Some(row) = costs.offsets.rows.iter().position(|least| least.is_infinite()) {
            return Err(instance.infeasible(row, 0));
        }
        costs.span = (FIRST_SPAN * unit(instance, &costs.offsets.columns)).max(f64::MIN_POSITIVE);
        load_costs(engine, &costs)?;
        let (rows, columns) = costs.shape();
        let budget = options.iterations.unwrap_or(default_budget(instance, options.finish));
        Ok(Self {
            engine,
            costs,
            instance,
            potentials: Potentials { rows: vec![FIRST_DRIVE; rows], columns: vec![0.0; columns] },
            gain: FIRST_SPAN,
            budget,
            stages_left: (budget / SHORTEST_STAGE).clamp(1, MOST_STAGES),
            iterations: 0,
            overflow: false,
        })
    }

    /// The share of the budget that is used.
    pub fn fraction(&self) -> f64 {
        f64::from(self.iterations) / f64::from(self.budget)
    }

    /// Runs the next stage, and says whether there was one.
    pub fn advance(&mut self) -> Result<bool> {
        if self.stages_left == 0 {
            return Ok(false);
        }
        if self.iterations > 0 {
            self.sharpen()?;
        }
        let rows = self.potentials.rows.len();
        self.engine.load_potentials(&self.potentials)?;
        self.engine.load_schedules(&vec![GainSchedule::constant(self.gain); rows])?;
        let iterations = (self.budget - self.iterations) / self.stages_left;
        let outcome = self.engine.run(&Dynamics {
            iterations,
            step_shift: 0,
            // Momentum needs time to die away, so longer stages can afford more of it.
            momentum_shift: iterations.ilog2().div_ceil(2).clamp(2, 5),
            target_sum: TargetSum::One,
            clamp_sums: true,
            column_rule: self.instance.column_rule(),
            tolerance: None,
        })?;
        self.potentials = self.engine.potentials()?;
        self.overflow |= outcome.overflow;
        self.iterations += iterations;
        self.stages_left -= 1;
        Ok(true)
    }

    /// The prices that the last stage found.
    pub fn prices(&self) -> Prices {
        Prices::new(self.instance, self.costs.prices(&self.potentials, self.gain).columns)
    }

    /// Doubles the gain and the potentials, as far as their formats allow.
    fn sharpen(&mut self) -> Result<()> {
        let Potentials { rows, columns } = &mut self.potentials;
        let highest = |side: &[f64]| side.iter().copied().fold(f64::MIN, f64::max);
        let largest_gain = Gain::MAX.int().to_num::<f64>();
        // If a clipped cost could win, the network would solve the wrong problem.
        let clipping = highest(rows) + highest(columns) > HEADROOM * self.gain;
        if clipping && 2.0 * self.gain <= largest_gain {
            self.gain *= 2.0;
            self.costs.span *= 2.0;
            load_costs(self.engine, &self.costs)?;
        }
        let room = HEADROOM * potential_from(f64::MAX).to_num::<f64>();
        let farthest = rows.iter().chain(&*columns).fold(1.0, |far, value| value.abs().max(far));
        // A whole number, so that every engine holds it exactly.
        let gain = (self.gain * (room / farthest).clamp(1.0, 2.0)).floor().min(largest_gain);
        let growth = gain / self.gain;
        rows.iter_mut().chain(columns).for_each(|potential| *potential *= growth);
        self.gain = gain;
        Ok(())
    }
}
