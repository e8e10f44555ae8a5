//! The runs of the network, with a gain that rises until the activations are nearly 0 or 1.

use super::instance::Instance;
use super::prices::Prices;
use super::scaling::ScaledCosts;
use super::{AssignmentOptions, Finish, knob};
use crate::Result;
use crate::engine::Engine;
use crate::network::{ColumnRule, CostSource, Dynamics, Feedback, GainSchedule, Potentials};

/// A network that is loaded with an instance, and what is left of its budget.
pub struct Annealing<'a> {
    engine: &'a mut dyn Engine,
    costs: ScaledCosts<'a>,
    dynamics: Dynamics,
    budget: u32,
    runs: u32,
    /// The iterations so far.
    pub iterations: u32,
    /// Whether a word of the network has saturated.
    pub overflow: bool,
}

impl<'a> Annealing<'a> {
    /// Loads the engine with an instance that is not empty.
    pub fn start(
        instance: &'a Instance,
        options: &AssignmentOptions,
        engine: &'a mut dyn Engine,
    ) -> Result<Self> {
        let wta = options.finish == Finish::Wta;
        let budget = options.iterations.unwrap_or(if wta { 400 } else { knob("T", 32.0) as u32 });
        let clip = knob("CLIP", 32.0);
        let costs = ScaledCosts::new(instance, clip)?;
        let (rows, columns) = costs.shape();
        let rule = instance.column_rule();
        let start = -libm::log(columns.max(2) as f64 - 1.0);
        let start = knob("A0", start);
        let share = if rule == ColumnRule::ExactlyOne { 0.5 } else { 0.0 };
        let potentials = Potentials {
            rows: vec![start * (1.0 - share); rows],
            columns: vec![start * share; columns],
        };
        let schedule = GainSchedule {
            start: knob("S0", 0.0) * clip,
            limit: knob("S", 40.0) * clip,
            tau: f64::from(budget) * knob("TAU", 0.5),
        };
        engine.load_costs(&costs)?;
        engine.load_potentials(&potentials)?;
        engine.load_schedules(&vec![schedule; rows])?;
        engine.load_feedback(&vec![Feedback::default(); rows])?;
        let dynamics = Dynamics {
            iterations: 0,
            step_shift: knob("STEP", 0.0) as u32,
            momentum_shift: knob("MOM", 3.0) as u32,
            clamp_sums: true,
            column_rule: rule,
            tolerance: None,
        };
        let runs = if wta { knob("RUNS", 8.0) as u32 } else { 1 };
        Ok(Self { engine, costs, dynamics, budget, runs, iterations: 0, overflow: false })
    }

    /// The share of the budget that is used.
    pub fn fraction(&self) -> f64 {
        f64::from(self.iterations) / f64::from(self.budget)
    }

    /// Runs the network once more and reads its prices, unless the budget is used up.
    pub fn next_prices(&mut self) -> Result<Option<Prices>> {
        if self.iterations == self.budget {
            return Ok(None);
        }
        let iterations = (self.budget - self.iterations).div_ceil(self.runs);
        self.runs -= 1;
        self.overflow |= self.engine.run(&Dynamics { iterations, ..self.dynamics })?.overflow;
        self.iterations += iterations;
        let gain = self.engine.gains()?[0];
        Ok(Some(self.costs.prices(&self.engine.potentials()?.columns, gain)))
    }
}
