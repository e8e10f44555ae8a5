//! Turns a solve into test vectors, as far as a budget of cycles allows.

use super::script::Script;
use super::vectors::Vectors;
use crate::Result;
use crate::engine::Engine;
use crate::engine::tee::Tee;
use crate::network::model::Model;
use crate::network::{Dynamics, Outcome};
use crate::spec::Parameters;

/// Runs that are recorded however large the core. So is the first with feedback, if it comes soon.
const FEWEST_RUNS: u32 = 2;
const RUNS_BEFORE_FEEDBACK: u32 = 8;

/// An engine that solves on the model, and copies the solver's calls into a script.
///
/// The solver always gets whole runs. The script's runs are cut to half of the budget that is left,
/// so that a long first run leaves room for the feedback that follows.
pub struct Recorder {
    model: Model,
    script: Script,
    budget: u64,
    runs: u32,
    recording: bool,
}

impl Recorder {
    pub fn new(core: &Parameters, budget: u64) -> Self {
        let (model, script) = (Model::new(core.precision), Script::new(core));
        Self { model, script, budget, runs: 0, recording: true }
    }

    /// The cycles of one iteration of the problem that was solved, or 0 if it needed no network.
    pub fn cycles_per_iteration(&self) -> u64 {
        match self.script.shape() {
            (0, _) => 0,
            (rows, columns) => self.script.core().cycles_per_iteration(rows, columns),
        }
    }

    /// The vectors, which end by reading all state back.
    pub fn finish(mut self) -> Result<Vectors> {
        self.stop()?;
        Ok(self.script.finish())
    }

    fn stop(&mut self) -> Result<()> {
        if std::mem::take(&mut self.recording) && self.runs > 0 {
            self.script.potentials()?;
            self.script.gains()?;
        }
        Ok(())
    }
}

impl Tee for Recorder {
    fn pass<T>(&mut self, call: impl Fn(&mut dyn Engine) -> Result<T>) -> Result<T> {
        if self.recording {
            call(&mut self.script)?;
        }
        call(&mut self.model)
    }

    fn pass_run(&mut self, dynamics: &Dynamics) -> Result<Outcome> {
        if self.recording {
            let affordable = self.budget.saturating_sub(self.script.cycles())
                / 2
                / self.cycles_per_iteration().max(1);
            let iterations = affordable.max(1).min(dynamics.iterations.into()) as u32;
            self.runs += 1;
            let awaits_feedback = !self.script.has_feedback() && self.runs < RUNS_BEFORE_FEEDBACK;
            if affordable > 1 || self.runs <= FEWEST_RUNS || self.script.has_feedback() {
                self.script.run(&Dynamics { iterations, ..*dynamics })?;
            }
            if affordable <= 1 && self.runs >= FEWEST_RUNS && !awaits_feedback {
                self.stop()?;
            }
        }
        Engine::run(&mut self.model, dynamics)
    }
}
