//! Engines that pass every call on to others.

use super::Engine;
use crate::Result;
use crate::network::{
    CostSource, Dynamics, Feedback, GainSchedule, Outcome, Potentials, TargetSum,
};

/// Makes each call on one or more engines, and gives one answer. Every `Tee` is an [`Engine`].
pub trait Tee {
    /// Makes any call but a run.
    fn pass<T>(&mut self, call: impl Fn(&mut dyn Engine) -> Result<T>) -> Result<T>;

    fn pass_run(&mut self, dynamics: &Dynamics) -> Result<Outcome>;
}

impl<T: Tee> Engine for T {
    fn largest_target(&mut self) -> Result<TargetSum> {
        self.pass(|engine| engine.largest_target())
    }

    fn load_costs(&mut self, costs: &dyn CostSource) -> Result<()> {
        self.pass(|engine| engine.load_costs(costs))
    }

    fn load_potentials(&mut self, potentials: &Potentials) -> Result<()> {
        self.pass(|engine| engine.load_potentials(potentials))
    }

    fn load_schedules(&mut self, schedules: &[GainSchedule]) -> Result<()> {
        self.pass(|engine| engine.load_schedules(schedules))
    }

    fn load_feedback(&mut self, feedback: &[Feedback]) -> Result<()> {
        self.pass(|engine| engine.load_feedback(feedback))
    }

    fn run(&mut self, dynamics: &Dynamics) -> Result<Outcome> {
        self.pass_run(dynamics)
    }

    fn potentials(&mut self) -> Result<Potentials> {
        self.pass(|engine| engine.potentials())
    }

    fn gains(&mut self) -> Result<Vec<f64>> {
        self.pass(|engine| engine.gains())
    }
}
