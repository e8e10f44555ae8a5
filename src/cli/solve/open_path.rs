//! A path that need not return, solved as a tour through one more city.

use ndarray::{Array2, s};

use crate::problem::{Problem, TourProblem};
use crate::solver::dispatch::Solution;
use crate::{Error, Result};

/// The same problem with a last city that is at no distance from any other.
pub fn close(problem: &Problem) -> Result<Problem> {
    let Problem::Tour(problem) = problem else {
        let fault = "--open is for tours, and this is an assignment; pass --problem tsp";
        return Err(Error::Input(fault.into()));
    };
    let cities = problem.cities();
    let mut distances = Array2::zeros((cities + 1, cities + 1));
    distances.slice_mut(s![..cities, ..cities]).assign(&problem.distances);
    let (symmetric, fixed_edges) = (problem.symmetric, problem.fixed_edges.clone());
    Ok(Problem::Tour(TourProblem { distances, symmetric, fixed_edges, ..TourProblem::default() }))
}

/// Cuts the added city out of a tour, which leaves the path.
pub fn reopen(solution: &mut Solution) {
    let Solution::Tour(solution) = solution else { return };
    let added = solution.tour.len() - 1;
    let place = solution.tour.iter().position(|&city| city == added).unwrap_or(added);
    solution.tour.rotate_left(place + 1);
    solution.tour.pop();
}
