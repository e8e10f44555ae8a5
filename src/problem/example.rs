//! The problems that stand in when no file is given.

use super::points::{Metric, tour_through};
use super::{AssignmentProblem, Problem};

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
    tour_example(CITIES.len())
}

/// The same with at most `cities` of its cities.
pub fn tour_example(cities: usize) -> Problem {
    let points = CITIES.map(|[x, y]| [x.into(), y.into(), 0.0]);
    let mut problem =
        tour_through(&points[..cities.min(CITIES.len())], Metric::Euclidean, f64::round);
    problem.name = "example".into();
    Problem::Tour(problem)
}

/// An assignment with at most `side` rows and columns: the whole-number distances from the tour's
/// cities to their mirror images in the diagonal.
pub fn assignment_example(side: usize) -> Problem {
    let side = side.min(CITIES.len());
    let costs = ndarray::Array2::from_shape_fn((side, side), |(row, column)| {
        let ([x, y], [other_y, other_x]) = (CITIES[row], CITIES[column]);
        libm::hypot(x.abs_diff(other_x).into(), y.abs_diff(other_y).into()).round()
    });
    Problem::Assignment(AssignmentProblem { name: "example".into(), costs, ..Default::default() })
}
