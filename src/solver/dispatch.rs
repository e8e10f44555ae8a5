//! Solves a problem of either kind with one set of options.

use super::assignment::on_chip::{self, JobRun};
use super::assignment::{self, Assignment, AssignmentOptions, Finish};
use super::monitor::Monitor;
use super::tour::{self, Ends, Polish, TourOptions, TourSolution, WholeTour};
use super::{Method, paper};
use crate::Result;
use crate::engine::Engine;
use crate::engine::jobs::JobEngine;
use crate::job::pairs::Job;
use crate::problem::{AssignmentProblem, Problem};
use crate::spec::Parameters;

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
    /// The percentage above its bound at which a tour is good enough.
    pub gap: f64,
    /// Whether a tour's search goes on beyond its default budget.
    pub is_endless: bool,
    /// Whether a tour returns, and where it starts and ends.
    pub ends: Ends,
    /// How an assignment's prices become pairs.
    pub finish: Finish,
    /// Whether an assignment's entries are profits.
    pub maximize: bool,
    /// What leaving a row and a column unmatched costs, or earns when maximising.
    pub cost_limit: Option<f64>,
}

/// The answer to a [`Problem`].
#[derive(Debug, Clone, PartialEq)]
pub enum Solution {
    /// A tour or a path.
    Tour(TourSolution),
    /// Rows matched with columns.
    Assignment(Assignment),
}

impl SolveOptions {
    /// A flag among these that steers the host's search for a tour, and that no job can follow.
    pub fn steering_flag(&self) -> Option<&'static str> {
        let flags = [
            (self.method != Method::Tuned, "--method"),
            (self.polish != Polish::default(), "--polish"),
            (self.iterations.is_some(), "--iterations"),
            (self.routes.is_some(), "--routes"),
            (self.gap != 0.0, "--gap"),
            (self.is_endless, "--time-limit"),
        ];
        flags.into_iter().find_map(|(is_given, flag)| is_given.then_some(flag))
    }

    fn for_tours(&self) -> TourOptions {
        let Self { method, polish, iterations, routes, seed, gap, is_endless, ends, .. } = *self;
        TourOptions { method, polish, iterations, routes, seed, gap, is_endless, ends }
    }

    fn for_assignments<'a>(&self, problem: &'a AssignmentProblem) -> AssignmentOptions<'a> {
        let Self { finish, maximize, cost_limit, iterations, seed, .. } = *self;
        let labels = [problem.row_labels.as_deref(), problem.column_labels.as_deref()];
        AssignmentOptions { finish, maximize, cost_limit, iterations, seed, labels }
    }
}

impl Solution {
    /// The length of the tour, or the total of the pairs.
    pub fn cost(&self) -> f64 {
        match self {
            Self::Tour(tour) => tour.cost,
            Self::Assignment(assignment) => assignment.cost,
        }
    }

    /// No solution is better than this.
    pub fn bound(&self) -> f64 {
        match self {
            Self::Tour(tour) => tour.lower_bound,
            Self::Assignment(assignment) => assignment.bound,
        }
    }

    /// The network's iterations, over all runs.
    pub fn iterations(&self) -> u64 {
        match self {
            Self::Tour(tour) => tour.iterations,
            Self::Assignment(assignment) => assignment.iterations,
        }
    }
}

/// The longer side of the network that [`solve`] will load into its engine.
pub fn network_side(problem: &Problem, options: &SolveOptions) -> usize {
    match problem {
        Problem::Tour(problem) => problem.cities() + usize::from(options.ends.is_path()),
        Problem::Assignment(problem) => {
            assignment::network_shape(problem.costs.dim(), &options.for_assignments(problem)).1
        }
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
        Problem::Assignment(problem) => {
            let (costs, own) = (problem.costs.view(), options.for_assignments(problem));
            match &options.method {
                Method::Tuned => assignment::solve(costs, &own, engine, monitor),
                Method::Paper(settings) => {
                    paper::solve_assignment(costs, &own, settings, engine, monitor)
                }
            }
            .map(Solution::Assignment)
        }
    }
}

/// `problem` as one job, if it is a tour.
pub fn whole_tour<'a>(
    problem: &'a Problem,
    options: &SolveOptions,
) -> Option<Result<WholeTour<'a>>> {
    let Problem::Tour(problem) = problem else { return None };
    Some(WholeTour::new(problem, options.ends, options.seed))
}

/// An assignment that needs no network from the host. A solver core takes it as one job.
#[derive(Debug, Clone, Copy)]
pub struct WholeAssignment<'a> {
    pub costs: ndarray::ArrayView2<'a, f64>,
    options: AssignmentOptions<'a>,
}

impl<'a> WholeAssignment<'a> {
    /// `None` for a tour, and for options that steer the network or ask for its own answer.
    pub fn of(problem: &'a Problem, options: &SolveOptions) -> Option<Self> {
        let Problem::Assignment(problem) = problem else { return None };
        let whole = Self { costs: problem.costs.view(), options: options.for_assignments(problem) };
        (options.method == Method::Tuned && !whole.options.need_network()).then_some(whole)
    }

    /// The size of core that it needs. A limit adds nothing to that.
    pub fn side(&self) -> usize {
        self.costs.nrows().max(self.costs.ncols())
    }

    /// Its costs as whole numbers for `core`.
    pub fn job(&self, core: &Parameters) -> Result<Job> {
        on_chip::job(self.costs, &self.options, core)
    }

    /// Solves it with no core at all.
    pub fn solve_directly(&self, monitor: &mut dyn Monitor) -> Result<Solution> {
        assignment::solve_directly(self.costs, &self.options, monitor).map(Solution::Assignment)
    }

    /// The same where each column takes up to `capacity` rows.
    pub fn solve_with_capacity(
        &self,
        capacity: u32,
        monitor: &mut dyn Monitor,
    ) -> Result<Solution> {
        assignment::solve_with_capacity(self.costs, capacity, &self.options, monitor)
            .map(Solution::Assignment)
    }

    /// Runs the job on `engine`, and finishes on the original costs.
    pub fn solve(
        &self,
        engine: &mut dyn JobEngine,
        monitor: &mut dyn Monitor,
    ) -> Result<(Solution, JobRun)> {
        let (assignment, run) = on_chip::solve(self.costs, &self.options, engine, monitor)?;
        Ok((Solution::Assignment(assignment), run))
    }
}
