//! The problem that stands in when no file is given.

use super::Problem;
use super::points::{Metric, tour_through};

const CITIES: [[u8; 2]; 12] = [
    [8, 14],
    [61, 88],
    [93, 27],
    [24, 71],
    [47, 9],
    [86, 74],
    [5, 48],
    [55, 52],
    [74, 6],
    [36, 95],
    [31, 37],
    [72, 43],
];

/// A small tour problem with whole-number distances.
pub fn example() -> Problem {
    let points = CITIES.map(|[x, y]| [x.into(), y.into(), 0.0]);
    let mut problem = tour_through(&points, Metric::Euclidean, f64::round);
    problem.name = "example".into();
    Problem::Tour(problem)
}
