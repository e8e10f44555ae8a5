//! Edges that every tour must use. They form paths, which a route enters at an end and follows.

use crate::problem::TourProblem;
use crate::{Error, Result};

/// The fixed edges of a problem, checked to fit in one tour.
pub struct FixedEdges {
    /// For each city, where a fixed edge leads from it. Empty if no edge is fixed.
    onward: Vec<Vec<usize>>,
    /// The cities that only a fixed edge may lead to.
    inner: Vec<bool>,
    /// The arcs from a city that a tour has: one, or two if they have no direction.
    degree: usize,
}

impl FixedEdges {
    /// Refuses edges that no tour can hold together.
    pub fn new(problem: &TourProblem) -> Result<Self> {
        let cities = problem.cities();
        let mut onward = vec![Vec::new(); if problem.fixed_edges.is_empty() { 0 } else { cities }];
        let mut arrivals = vec![0; cities];
        let most = 1 + usize::from(problem.symmetric);
        for &(from, to) in &problem.fixed_edges {
            let edge = format!("the fixed edge from city {} to city {}", from + 1, to + 1);
            if from == to || from.max(to) >= cities {
                return Err(Error::Input(format!("{edge} must join two of cities 1 to {cities}")));
            }
            if problem.distances[[from, to]] == f64::INFINITY {
                return Err(Error::Infeasible(format!("{edge} is forbidden")));
            }
            for (from, to) in [(from, to), (to, from)].into_iter().take(most) {
                if !onward[from].contains(&to) {
                    onward[from].push(to);
                    arrivals[to] += 1;
                }
                if onward[from].len().max(arrivals[to]) > most {
                    return Err(Error::Infeasible(format!("{edge} makes a fork with the others")));
                }
            }
        }
        let fixed = Self {
            onward,
            inner: arrivals.iter().map(|&count| count == most).collect(),
            degree: most,
        };
        fixed.check_no_subtour().map(|()| fixed)
    }

    /// Whether a fixed edge leads from `from` to `to`.
    #[inline]
    pub fn joins(&self, from: usize, to: usize) -> bool {
        self.onward(from).contains(&to)
    }

    pub fn is_empty(&self) -> bool {
        self.onward.is_empty()
    }

    /// Whether an arc is fixed, or the fixed ones leave room for it at both ends.
    #[inline]
    pub fn permits(&self, from: usize, to: usize) -> bool {
        self.is_empty()
            || (self.onward[from].len() < self.degree && !self.inner[to])
            || self.joins(from, to)
    }

    /// Where fixed edges lead from `city`.
    #[inline]
    pub fn onward(&self, city: usize) -> &[usize] {
        self.onward.get(city).map_or(&[], Vec::as_slice)
    }

    /// Whether a route may start at `city`, or come to it by an edge that is not fixed.
    pub fn is_entry(&self, city: usize) -> bool {
        !self.inner[city]
    }

    /// Walks every path from its entry. What is left over lies on a cycle.
    fn check_no_subtour(&self) -> Result<()> {
        let cities = self.inner.len();
        let mut pending: Vec<usize> = (0..cities).filter(|&city| self.is_entry(city)).collect();
        if pending.is_empty() {
            pending.push(0);
        }
        let mut seen = vec![false; cities];
        while let Some(city) = pending.pop() {
            seen[city] = true;
            pending.extend(self.onward(city).iter().filter(|&&next| !seen[next]));
        }
        seen.iter().position(|&seen| !seen).map_or(Ok(()), |city| {
            Err(Error::Infeasible(format!(
                "the fixed edges through city {} close a cycle that leaves out other cities",
                city + 1
            )))
        })
    }
}
