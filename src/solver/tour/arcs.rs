//! A checked tour problem, in the form that the search reads.

use std::borrow::Cow;

use super::fixed::FixedEdges;
use crate::network::Potentials;
use crate::problem::TourProblem;
use crate::solver::scaling::Rows;
use crate::{Error, Result};

/// Weights stay within this, so that no sum of them overflows.
const LARGEST_WEIGHT: f64 = 1e290;
/// What rounding may change, as a share of the sum of a tour's absolute weights.
const NOISE: f64 = 1e-13;

/// The distances, with a finite penalty for a forbidden arc so that a search can work its way out.
pub struct Arcs<'a> {
    distances: &'a [f64],
    penalty: f64,
    /// The most negative distance, or 0.
    lowest: f64,
    /// The number of cities.
    pub cities: usize,
    /// Whether a tour is as long as its reverse.
    pub symmetric: bool,
    /// Whether every finite distance is a whole number.
    pub integral: bool,
    /// The edges that every tour must use.
    pub fixed: FixedEdges,
}

impl<'a> Arcs<'a> {
    /// Refuses a problem that is malformed, or that plainly has no tour.
    pub fn new(problem: &'a TourProblem) -> Result<Self> {
        let (cities, columns) = problem.distances.dim();
        let distances = problem.distances.as_slice().filter(|_| cities == columns && cities > 0);
        let distances = distances.ok_or_else(|| {
            Error::Input(format!(
                "a tour needs a square, row-major matrix of at least 1 city, not {cities}x{columns}"
            ))
        })?;
        let (mut largest, mut lowest, mut integral) = (0.0f64, 0.0f64, true);
        for &distance in distances.iter().filter(|&&distance| distance != f64::INFINITY) {
            if distance.is_nan() || distance < -LARGEST_WEIGHT {
                return Err(Error::Input(format!(
                    "a distance must be from -{LARGEST_WEIGHT:e} to infinity, not {distance:e}"
                )));
            }
            (largest, lowest) = (largest.max(distance.abs()), lowest.min(distance));
            integral &= distance == distance as i64 as f64;
        }
        let (symmetric, fixed) = (problem.symmetric, FixedEdges::new(problem)?);
        let penalty =
            if largest == 0.0 { 1.0 } else { (4.0 * cities as f64 * largest).min(LARGEST_WEIGHT) };
        let arcs = Self { distances, penalty, lowest, cities, symmetric, integral, fixed };
        arcs.check_connected().map(|()| arcs)
    }

    /// The distances from one city, with infinity for a forbidden arc.
    pub fn row(&self, from: usize) -> &'a [f64] {
        &self.distances[from * self.cities..][..self.cities]
    }

    /// The cities that `from` may go to, with their distances.
    pub fn allowed(&self, from: usize) -> impl Iterator<Item = (usize, f64)> {
        let arcs = self.row(from).iter().copied().enumerate();
        arcs.filter(move |&(to, distance)| {
            to != from && distance != f64::INFINITY && self.fixed.permits(from, to)
        })
    }

    /// The weight of an arc, or the penalty if the fixed edges leave no room for it.
    #[inline]
    pub fn usable_weight(&self, from: usize, to: usize) -> f64 {
        if self.fixed.permits(from, to) { self.weight(from, to) } else { self.penalty }
    }

    /// What a tour pays for an arc.
    #[inline]
    pub fn weight(&self, from: usize, to: usize) -> f64 {
        let distance = self.distances[from * self.cities + to];
        if distance < self.penalty { distance } else { self.penalty }
    }

    /// What a tour saves by dropping an arc. No move can afford to drop a fixed one.
    #[inline]
    pub fn saving(&self, from: usize, to: usize) -> f64 {
        if self.fixed.joins(from, to) { f64::NEG_INFINITY } else { self.weight(from, to) }
    }

    /// The weight of a closed tour.
    pub fn length(&self, tour: &[usize]) -> f64 {
        arcs_of(tour).map(|(from, to)| self.weight(from, to)).sum()
    }

    /// A gain that may be a rounding error, in a tour of at most this length.
    pub fn noise(&self, length: f64) -> f64 {
        NOISE * (length - 2.0 * self.cities as f64 * self.lowest)
    }

    /// Whether a tour of this length avoids every forbidden arc.
    pub fn is_feasible(&self, length: f64) -> bool {
        length <= self.penalty / 2.0
    }

    /// The price of arriving at each city. A symmetric edge is driven from both ends, so its
    /// cities' row and column prices count alike.
    pub fn city_prices(&self, Potentials { rows, mut columns }: Potentials) -> Vec<f64> {
        if self.symmetric {
            columns.iter_mut().zip(rows).for_each(|(column, row)| *column = (*column + row) / 2.0);
        }
        columns
    }

    fn check_connected(&self) -> Result<()> {
        for outwards in [true, false] {
            let (mut reached, mut unreached) = (vec![0], Vec::from_iter(1..self.cities));
            let ends = |near, far| if outwards { (near, far) } else { (far, near) };
            while let Some(near) = reached.pop() {
                reached.extend(unreached.extract_if(.., |&mut far| {
                    let (from, to) = ends(near, far);
                    self.row(from)[to].is_finite() && self.fixed.permits(from, to)
                }));
            }
            if let Some(&far) = unreached.first() {
                let (from, to) = ends(1, far + 1);
                return Err(Error::Infeasible(format!(
                    "every path from city {from} to city {to} has a forbidden arc{}",
                    if self.fixed.is_empty() { "" } else { ", or forks a fixed edge" }
                )));
            }
        }
        Ok(())
    }
}

impl Rows for Arcs<'_> {
    fn shape(&self) -> (usize, usize) {
        (self.cities, self.cities)
    }

    fn costs(&self, from: usize) -> Cow<'_, [f64]> {
        let mut weights = vec![f64::INFINITY; self.cities];
        self.allowed(from).for_each(|(to, _)| weights[to] = self.weight(from, to));
        weights.into()
    }

    fn forced(&self, from: usize) -> &[usize] {
        self.fixed.onward(from)
    }
}

/// The arcs of a closed tour, from its first city on.
pub fn arcs_of(tour: &[usize]) -> impl Iterator<Item = (usize, usize)> {
    let closing = tour.last().copied().zip(tour.first().copied());
    tour.windows(2).map(|pair| (pair[0], pair[1])).chain(closing)
}
