//! Reading a problem from a file.

use std::path::Path;

use super::Cities;
use crate::Result;
use crate::formats::{self, Loaded, ProblemKind, ReadOptions};
use crate::problem::{self, AssignmentProblem};

/// What a file poses.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Problem {
    /// Costs for an [`AssignmentSolver`](crate::AssignmentSolver).
    Assignment(AssignmentProblem),
    /// Cities for a [`TourSolver`](crate::TourSolver).
    Tour(Cities),
}

/// A file in any format that `wangnet solve` reads without flags.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct ProblemFile {
    /// The problem.
    pub problem: Problem,
    /// What was understood, in one line.
    pub summary: String,
    /// What had to be assumed. Show these to the file's owner.
    pub warnings: Vec<String>,
}

impl ProblemFile {
    /// Reads the problem that the file's contents pose. A bare matrix is an assignment.
    ///
    /// # Errors
    ///
    /// [`Error::Input`](crate::Error::Input) if it cannot be read, or could pose two problems.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        Self::read_with(path.as_ref(), None)
    }

    /// The same for a file that is known to pose a tour, as with `--problem tsp`.
    pub fn read_tour(path: impl AsRef<Path>) -> Result<Self> {
        Self::read_with(path.as_ref(), Some(ProblemKind::Tsp))
    }

    fn read_with(path: &Path, kind: Option<ProblemKind>) -> Result<Self> {
        let options = ReadOptions { problem: kind, ..ReadOptions::default() };
        let Loaded { problem, summary, warnings } = formats::read(path, &options)?;
        let problem = match problem {
            problem::Problem::Assignment(costs) => Problem::Assignment(costs),
            problem::Problem::Tour(cities) => Problem::Tour(Cities(cities)),
        };
        Ok(Self { problem, summary, warnings })
    }
}
