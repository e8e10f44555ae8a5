//! The search against brute force, on awkward distances.

use ndarray::Array2;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::arcs::arcs_of;
use super::*;
use crate::network::Precision;
use crate::network::model::Model;
use crate::solver::monitor::Unwatched;

const POLISHES: [Polish; 3] = [Polish::None, Polish::TwoOpt, Polish::Full];

fn problem_of(cities: usize, symmetric: bool, mut draw: impl FnMut() -> f64) -> TourProblem {
    let drawn = Array2::from_shape_simple_fn((cities, cities), &mut draw);
    let distances = Array2::from_shape_fn((cities, cities), |(from, to)| match from.cmp(&to) {
        std::cmp::Ordering::Equal => 0.0,
        std::cmp::Ordering::Greater if symmetric => drawn[[to, from]],
        _ => drawn[[from, to]],
    });
    TourProblem { distances, symmetric, ..TourProblem::default() }
}

fn solved(problem: &TourProblem, options: TourOptions) -> Result<TourSolution> {
    solve(problem, &options, &mut Model::new(Precision::default()), &mut Unwatched)
}

fn uses_fixed_edges(problem: &TourProblem, tour: &[usize]) -> bool {
    problem.fixed_edges.iter().all(|&(from, to)| {
        arcs_of(tour).any(|arc| arc == (from, to) || (problem.symmetric && arc == (to, from)))
    })
}

/// The shortest completion of the first `placed` cities of `tour`.
fn brute_force(problem: &TourProblem, tour: &mut [usize], placed: usize) -> f64 {
    if placed == tour.len() {
        return if uses_fixed_edges(problem, tour) { problem.length(tour) } else { f64::INFINITY };
    }
    let complete = |next| {
        tour.swap(placed, next);
        let length = brute_force(problem, tour, placed + 1);
        tour.swap(placed, next);
        length
    };
    (placed..problem.cities()).map(complete).fold(f64::INFINITY, f64::min)
}

#[test]
fn small_awkward_problems_match_brute_force() {
    let draws: [fn(f64) -> f64; 7] = [
        |x| (x * 3.0).floor(),
        |x| x * 2.0 - 1.5,
        |x| x * 1e-200,
        |x| 1e9 + (x * 50.0).floor(),
        |x| if x < 0.3 { 1e9 } else { x },
        |x| if x < 0.3 { f64::INFINITY } else { x - 0.6 },
        |_| 0.0,
    ];
    let mut random = Pcg64Mcg::seed_from_u64(1);
    for case in 0..700 {
        let (cities, symmetric) = (random.random_range(1..=8), random.random());
        let mut problem = problem_of(cities, symmetric, || draws[case % 7](random.random()));
        for _ in 0..random.random_range(0..2) * cities / 2 {
            let from = random.random_range(0..cities);
            let to = (from + random.random_range(1..cities)) % cities;
            problem.fixed_edges.push((from, to));
        }
        let optimum = brute_force(&problem, &mut Vec::from_iter(0..cities), 1);
        for polish in POLISHES {
            let result = solved(&problem, TourOptions { polish, ..TourOptions::default() });
            let Ok(TourSolution { mut tour, cost, lower_bound, .. }) = result else {
                assert_eq!(optimum, f64::INFINITY, "{result:?} for {problem:?}");
                continue;
            };
            let slack = 1e-12 * optimum.abs();
            assert!(uses_fixed_edges(&problem, &tour), "{tour:?} for {problem:?}");
            assert_eq!(cost, problem.length(&tour));
            assert!(lower_bound <= optimum + slack, "{lower_bound} for {problem:?}");
            assert!(polish != Polish::Full || cost <= optimum + slack, "{cost} for {problem:?}");
            tour.sort_unstable();
            assert_eq!(tour, Vec::from_iter(0..cities));
        }
    }
}
