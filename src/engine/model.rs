//! The bit-exact software model as an engine.

use super::Engine;
use crate::Result;
use crate::network::model::Model;
use crate::network::{
    CostSource, Dynamics, Feedback, GainSchedule, Outcome, Potentials, TargetSum,
};

impl Engine for Model {
    fn largest_target(&mut self) -> Result<TargetSum> {
        Ok(TargetSum::Two)
    }

    fn load_costs(&mut self, costs: &dyn CostSource) -> Result<()> {
        Model::load_costs(self, costs);
        Ok(())
    }

    fn load_potentials(&mut self, potentials: &Potentials) -> Result<()> {
        Model::load_potentials(self, potentials);
        Ok(())
    }

    fn load_schedules(&mut self, schedules: &[GainSchedule]) -> Result<()> {
        Model::load_schedules(self, schedules);
        Ok(())
    }

    fn load_feedback(&mut self, feedback: &[Feedback]) -> Result<()> {
        Model::load_feedback(self, feedback);
        Ok(())
    }

    fn run(&mut self, dynamics: &Dynamics) -> Result<Outcome> {
        Ok(self.run_observed(dynamics, |_| {}))
    }

    fn potentials(&mut self) -> Result<Potentials> {
        Ok(Model::potentials(self))
    }

    fn gains(&mut self) -> Result<Vec<f64>> {
        Ok(Model::gains(self))
    }
}
