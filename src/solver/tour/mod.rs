//! Travelling-salesman tours: routes read from the network by winner-takes-all, then polished.

pub(super) mod arcs;
pub(super) mod bound;
mod budget;
mod chain;
mod cycle;
mod feedback;
mod fixed;
pub(super) mod neighbours;
mod network;
pub(super) mod polish;
pub(super) mod route;
mod scaling;
mod search;
#[cfg(test)]
mod tests;
mod two_opt;

use self::arcs::Arcs;
use super::monitor::{Monitor, Progress};
use super::{Method, paper};
use crate::Result;
use crate::engine::Engine;
use crate::error::check_range;
use crate::network::Dynamics;
use crate::problem::TourProblem;

/// The local search that follows each route.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, serde::Serialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Polish {
    /// Winner-takes-all alone
    None,
    /// Segment reversals, priced rightly on asymmetric costs
    #[cfg_attr(feature = "cli", value(name = "2opt"))]
    #[serde(rename = "2opt")]
    TwoOpt,
    /// 2-opt, Or-opt and segment exchange, in chains
    #[default]
    Full,
}

/// How to search for a tour.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct TourOptions {
    /// How the host drives the network.
    pub method: Method,
    /// The local search that follows each route.
    pub polish: Polish,
    /// The most iterations in any one run of the network; 0 switches the network off.
    pub iterations: Option<u32>,
    /// The most routes to build. The default depends on the size, the symmetry and the polish.
    pub routes: Option<u32>,
    /// Seeds every random choice.
    pub seed: u64,
}

/// The best tour of a search.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct TourSolution {
    /// Each city once, 0-based, starting with city 0.
    pub tour: Vec<usize>,
    /// The length of the closed tour.
    pub cost: f64,
    /// No tour is shorter than this.
    pub lower_bound: f64,
    /// The network's iterations, over all runs.
    pub iterations: u64,
    /// The routes that were built.
    pub routes: u32,
    /// Whether a word of the network saturated. The tour and the bound hold all the same.
    pub overflow: bool,
}

impl TourSolution {
    /// The state of a search that has no route yet.
    pub(super) fn unsolved() -> Self {
        Self { cost: f64::INFINITY, ..Self::default() }
    }

    /// Counts a route, and keeps it if it is the shortest so far.
    pub(super) fn offer(&mut self, tour: &[usize], length: f64) -> bool {
        self.routes += 1;
        let shortest = length < self.cost;
        if shortest {
            (self.tour, self.cost) = (tour.to_vec(), length);
        }
        shortest
    }

    /// How far a search with a budget of `routes` has come.
    pub(super) fn progress(&self, arcs: &Arcs, routes: u32) -> Progress {
        Progress {
            iterations: self.iterations,
            fraction: f64::from(self.routes) / f64::from(routes),
            best_cost: Some(self.cost).filter(|&cost| arcs.is_feasible(cost)),
        }
    }
}

/// Searches for a short tour that uses every fixed edge and no forbidden arc.
pub fn solve(
    problem: &TourProblem,
    options: &TourOptions,
    engine: &mut dyn Engine,
    monitor: &mut dyn Monitor,
) -> Result<TourSolution> {
    check_range("--iterations", options.iterations.unwrap_or(0), 0..=Dynamics::MAX_ITERATIONS)?;
    check_range("--routes", options.routes.unwrap_or(1), 1..=u32::MAX)?;
    let arcs = Arcs::new(problem)?;
    let mut solution = match &options.method {
        _ if arcs.cities == 1 => TourSolution { tour: vec![0], ..TourSolution::default() },
        Method::Tuned => search::run(&arcs, options, engine, monitor)?,
        Method::Paper(settings) => paper::search_tour(&arcs, options, settings, engine, monitor)?,
    };
    let first = solution.tour.iter().position(|&city| city == 0).unwrap_or(0);
    solution.tour.rotate_left(first);
    solution.cost = problem.length(&solution.tour);
    if solution.cost == f64::INFINITY {
        return Err(crate::Error::Failed(format!(
            "none of {} routes avoids every forbidden arc; there may be no tour, or more --routes \
             may find one",
            solution.routes
        )));
    }
    solution.lower_bound = solution.lower_bound.min(solution.cost);
    Ok(solution)
}
