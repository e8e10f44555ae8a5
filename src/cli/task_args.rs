//! The flags of every verb that reads a problem and solves it.

use std::path::Path;

use super::assignment_args::AssignmentArgs;
use super::method_args::MethodArgs;
use super::problem_args::ProblemArgs;
use crate::Result;
use crate::formats::Loaded;
use crate::problem::Problem;
use crate::solver::assignment::Finish;
use crate::solver::dispatch::SolveOptions;

#[derive(clap::Args, Debug)]
pub struct TaskArgs {
    #[command(flatten)]
    assignment: AssignmentArgs,
    #[command(flatten)]
    method: MethodArgs,
    #[command(flatten)]
    reading: ProblemArgs,
}

impl TaskArgs {
    /// Takes this finish unless `--finish` was given.
    pub fn default_to(&mut self, finish: Finish) {
        self.assignment.finish.get_or_insert(finish);
    }

    /// The problem in `file`, and the options to solve it with.
    pub fn load(&self, file: &Path) -> Result<(Problem, SolveOptions)> {
        self.with_options(self.read(file)?.problem)
    }

    /// The problem in `file`, and what was understood of it.
    pub fn read(&self, file: &Path) -> Result<Loaded> {
        // A wrong flag is reported before a long read.
        self.method.options()?;
        self.reading.load(file)
    }

    /// The same for a problem that needs no reading.
    pub fn with_options(&self, problem: Problem) -> Result<(Problem, SolveOptions)> {
        let options = self.assignment.apply(self.method.options()?, &problem)?;
        Ok((problem, options))
    }
}
