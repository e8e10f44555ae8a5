//! What `generate` and `verify` share: a problem, a core, and how to check one on the other.

use std::path::PathBuf;

use super::core_args::CoreArgs;
use super::progress;
use super::task_args::TaskArgs;
use crate::Result;
use crate::engine::bus::check_fit;
use crate::engine::jobs::ModelledJobs;
use crate::flow::check::{self, Report, Simulator};
use crate::flow::config::Config;
use crate::job::Port;
use crate::problem::{self, Problem};
use crate::solver::dispatch::{self, Solution, SolveOptions, WholeAssignment};
use crate::solver::monitor::Unwatched;

#[derive(clap::Args, Debug)]
pub struct CheckArgs {
    /// A problem to check the core on [default: a built-in example]
    file: Option<PathBuf>,
    /// What runs the hardware
    #[arg(long, value_enum, default_value_t)]
    pub sim: Simulator,
    /// Check only the network, for about this many cycles [default: a whole job on a solver, and what the simulator covers in seconds]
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
    /// The problem as one job, if it is checked so. A job cannot be cut short at `--max-cycles`.
    fn as_whole<'a>(&self, job: &'a Job) -> Option<(Port, WholeAssignment<'a>)> {
        let port = Port::of_solver(&job.config.core).filter(|_| self.max_cycles.is_none());
        port.zip(WholeAssignment::of(&job.problem, &job.options))
    }

    /// Whether `job` is checked on `NAME_solver`.
    pub fn is_whole(&self, job: &Job) -> bool {
        self.as_whole(job).is_some()
    }

    /// An assignment for a solver, and otherwise a tour if that fits.
    fn example(&self, config: Config) -> Result<Job> {
        let (problem, options) =
            self.task.with_options(problem::assignment_example(config.core.size))?;
        let job = Job { config, problem, options };
        if self.is_whole(&job) {
            return Ok(job);
        }
        let example = check::example_for(&job.config.core, problem::example());
        let (problem, options) = self.task.with_options(example)?;
        Ok(Job { problem, options, ..job })
    }

    /// Reads the problem and settles the core.
    pub fn job(&self) -> Result<Job> {
        let config = self.core.resolve(None)?;
        let Some(file) = &self.file else { return self.example(config) };
        let (problem, options) = self.task.load(file)?;
        let job = Job { config, problem, options };
        let network_side = dispatch::network_side(&job.problem, &job.options);
        let job_side = self.as_whole(&job).map(|(_, whole)| whole.side());
        let config = self.core.resolve(Some(network_side.max(job_side.unwrap_or(0))))?;
        check_fit(&config.core, job_side.unwrap_or(network_side))?;
        Ok(Job { config, ..job })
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
        let _spinner = progress::spinner("cross-checking");
        let Some((port, whole)) = self.as_whole(job) else { return self.check_network(job, None) };
        let (solution, run) = whole.solve(&mut ModelledJobs(port), &mut Unwatched)?;
        let packet = run.job.encode(port.stream_bits);
        // A waveform shows one top module, and on the network a limit needs a further column.
        let too_wide = dispatch::network_side(&job.problem, &job.options) > port.core.size;
        let report = match self.vcd.is_some() || too_wide {
            true => check::of_job(&job.config, &packet, self.sim, self.vcd.as_deref())?,
            false => self.check_network(job, Some(&packet))?.0,
        };
        Ok((report, solution))
    }

    fn check_network(&self, job: &Job, packet: Option<&[u32]>) -> Result<(Report, Solution)> {
        let budget = self.sim.cycle_budget(&job.config.core);
        // A waveform takes about a kilobyte a cycle.
        let budget = if self.vcd.is_some() { budget.min(20_000) } else { budget };
        let simulation = (self.sim, self.max_cycles.unwrap_or(budget));
        let task = (&job.problem, &job.options);
        check::of_solve(&job.config, task, packet, simulation, self.vcd.as_deref())
    }
}
