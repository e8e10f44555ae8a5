//! Solves a problem of either kind with one set of options.

use super::Method;
use super::monitor::Monitor;
use super::tour::{self, Polish, TourOptions, TourSolution};
use crate::engine::Engine;
use crate::problem::Problem;
use crate::{Error, Result};

/// The options of both solvers. Each takes those that concern it.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct SolveOptions {
    /// How the host drives the network.
    pub method: Method,
    /// The most iterations in any one run of the network.
    pub iterations: Option<u32>,
    /// Seeds every random choice.
    pub seed: u64,
    /// The most routes to build.
    pub routes: Option<u32>,
    /// The local search that follows each route.
    pub polish: Polish,
}

/// The answer to a [`Problem`].
#[derive(Debug, Clone, PartialEq)]
pub enum Solution {
    /// A closed tour.
    Tour(TourSolution),
}

impl SolveOptions {
    fn for_tours(&self) -> TourOptions {
        let Self { method, polish, iterations, routes, seed, .. } = *self;
        TourOptions { method, polish, iterations, routes, seed }
    }
}

impl Solution {
    /// The length of the tour, or the total of the pairs.
    pub fn cost(&self) -> f64 {
        match self {
            Self::Tour(tour) => tour.cost,
        }
    }

    /// No solution is better than this.
    pub fn bound(&self) -> f64 {
        match self {
            Self::Tour(tour) => tour.lower_bound,
        }
    }

    /// The network's iterations, over all runs.
    pub fn iterations(&self) -> u64 {
        match self {
            Self::Tour(tour) => tour.iterations,
        }
    }
}

/// The longer side of the network that [`solve`] will load into its engine.
pub fn network_side(problem: &Problem, _options: &SolveOptions) -> usize {
    match problem {
        Problem::Tour(problem) => problem.cities(),
        Problem::Assignment(problem) => problem.costs.nrows().max(problem.costs.ncols()),
    }
}

/// Solves `problem` on `engine`.
pub fn solve(
    problem: &Problem,
    options: &SolveOptions,
    engine: &mut dyn Engine,
    monitor: &mut dyn Monitor,
) -> Result<Solution> {
    match problem {
        Problem::Tour(problem) => {
            tour::solve(problem, &options.for_tours(), engine, monitor).map(Solution::Tour)
        }
        Problem::Assignment(_) => Err(Error::Failed("no assignment solver yet".into())),
    }
}
