//! What `generate` and `verify` share: a problem, a core, and how to check one on the other.

use std::path::PathBuf;

use super::core_args::CoreArgs;
use super::progress;
use super::task_args::TaskArgs;
use crate::Result;
use crate::engine::bus::check_fit;
use crate::flow::check::{self, Report, Simulator};
use crate::flow::config::Config;
use crate::problem::{self, Problem};
use crate::solver::dispatch::{self, Solution, SolveOptions};

#[derive(clap::Args, Debug)]
pub struct CheckArgs {
    /// A problem to check the core on [default: a built-in example]
    file: Option<PathBuf>,
    /// What runs the hardware
    #[arg(long, value_enum, default_value_t)]
    pub sim: Simulator,
    /// Check about this many cycles of the solve [default: what the simulator covers in seconds]
    #[arg(long, value_name = "N")]
    max_cycles: Option<u64>,
    /// Write a waveform of the check
    #[arg(long, value_name = "FILE")]
    pub vcd: Option<PathBuf>,
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub core: CoreArgs,
    #[command(flatten)]
    task: TaskArgs,
}

/// A core, and a problem for it.
pub struct Job {
    pub config: Config,
    pub problem: Problem,
    pub options: SolveOptions,
}

impl CheckArgs {
    /// Reads the problem and settles the core.
    pub fn job(&self) -> Result<Job> {
        let config = self.core.resolve(None)?;
        let Some(file) = &self.file else {
            let example = check::example_for(&config.core, problem::example());
            let (problem, options) = self.task.with_options(example)?;
            return Ok(Job { config, problem, options });
        };
        let (problem, options) = self.task.load(file)?;
        let side = dispatch::network_side(&problem, &options);
        let config = self.core.resolve(Some(side))?;
        check_fit(&config.core, side)?;
        Ok(Job { config, problem, options })
    }

    /// Refuses a waveform that cannot be written, or that would replace an input.
    pub fn check_waveform(&self, other_input: &Option<PathBuf>) -> Result<()> {
        crate::files::check_outputs(
            &self.vcd,
            [&self.file, &self.core.config, other_input].into_iter().flatten(),
        )
    }

    /// Solves on the model, and cross-checks the hardware.
    pub fn check(&self, job: &Job) -> Result<(Report, Solution)> {
        let budget = self.sim.cycle_budget(&job.config.core);
        // A waveform takes about a kilobyte a cycle.
        let budget = if self.vcd.is_some() { budget.min(20_000) } else { budget };
        let simulation = (self.sim, self.max_cycles.unwrap_or(budget));
        let _spinner = progress::spinner("cross-checking");
        check::of_solve(&job.config, (&job.problem, &job.options), simulation, self.vcd.as_deref())
    }
}
