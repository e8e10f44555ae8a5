//! Where a tour starts, and paths that do not return. A path is a tour through one more city, which
//! is at no distance from any other.

use ndarray::{Array2, s};

use super::fixed::FixedEdges;
use crate::problem::TourProblem;
use crate::{Error, Result};

/// Whether a tour must return, and any cities that are chosen for its ends.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Ends {
    pub open: bool,
    pub start: Option<usize>,
    /// Unless it is the start, it makes the tour open too.
    pub end: Option<usize>,
}

impl Ends {
    /// Whether the last city has no leg back to the first.
    pub fn is_path(&self) -> bool {
        self.open || (self.end.is_some() && self.end != self.start)
    }

    /// Refuses ends that no tour or path of `problem` can have.
    pub(super) fn check(&self, problem: &TourProblem) -> Result<()> {
        let cities = problem.cities();
        if let Some(city) = self.start.max(self.end).filter(|&city| city >= cities) {
            return Err(Error::Input(format!("there is no city {city} (from 0) among {cities}")));
        }
        if self.open && self.start.is_some() && self.start == self.end && cities > 1 {
            let fault = "a path cannot end where it starts; for a round trip leave out --open";
            return Err(Error::Input(fault.into()));
        }
        if self.is_path() { FixedEdges::new(problem).map(drop) } else { Ok(()) }
    }

    /// The problem whose tours are the paths of `problem`.
    pub(super) fn close(&self, problem: &TourProblem) -> TourProblem {
        let (added, symmetric) = (problem.cities(), problem.symmetric);
        let mut distances = Array2::zeros((added + 1, added + 1));
        distances.slice_mut(s![..added, ..added]).assign(&problem.distances);
        // They come first, so that a conflict is reported of an edge that the user knows.
        let ends = [self.start.map(|start| (added, start)), self.end.map(|end| (end, added))];
        let fixed_edges = ends.into_iter().flatten().chain(problem.fixed_edges.clone()).collect();
        TourProblem { distances, symmetric, fixed_edges, ..TourProblem::default() }
    }

    /// Turns a solved tour to its start, and cuts any added city out.
    pub(super) fn arrange(&self, tour: &mut Vec<usize>) {
        let first = if self.is_path() { tour.len() - 1 } else { self.start.unwrap_or(0) };
        let place = tour.iter().position(|&city| city == first).unwrap_or(0);
        tour.rotate_left(place);
        if self.is_path() {
            tour.remove(0);
            // Only symmetric edges can have been driven backwards.
            let misses = |wanted: Option<usize>, city: usize| wanted.is_some_and(|it| it != city);
            if misses(self.start, tour[0]) || misses(self.end, tour[tour.len() - 1]) {
                tour.reverse();
            }
        }
    }
}
