//! The bounds against exact optima, on sizes that brute force cannot reach.

use ndarray::Array2;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::*;
use crate::problem::TourProblem;

/// Bellman, Held and Karp's dynamic programme over the sets of visited cities.
fn optimum(problem: &TourProblem) -> f64 {
    let cities = problem.cities();
    let mut best = Array2::from_elem((1 << cities, cities), f64::INFINITY);
    best[[1, 0]] = 0.0;
    for (set, last, next) in ndarray::indices((1 << cities, cities, cities)) {
        let length = best[[set, last]] + problem.distances[[last, next]];
        if set >> next & 1 == 0 && length < best[[set | 1 << next, next]] {
            best[[set | 1 << next, next]] = length;
        }
    }
    let closed = |last| best[[(1 << cities) - 1, last]] + problem.distances[[last, 0]];
    (1..cities).map(closed).fold(f64::INFINITY, f64::min)
}

fn ascended(problem: &TourProblem) -> f64 {
    let arcs = Arcs::new(problem).unwrap();
    let (neighbours, mut best) = (Neighbours::new(&arcs, vec![0.0; arcs.cities]), f64::MIN);
    by_ascent(&arcs, &neighbours, &Vec::from_iter(0..arcs.cities), |bound| {
        best = best.max(bound);
        true
    });
    best
}

/// Cities in a few groups, which lie `apart` times their own width from each other.
fn clustered(random: &mut Pcg64Mcg, cities: usize, apart: f64, symmetric: bool) -> TourProblem {
    let centres: [[f64; 2]; 3] = random.random();
    let mut place = |city: usize| centres[city % 3].map(|at| apart * at + random.random::<f64>());
    let places = Vec::from_iter((0..cities).map(&mut place));
    let distances = Array2::from_shape_fn((cities, cities), |(from, to)| {
        let detour = if symmetric || from == to { 0.0 } else { random.random() };
        detour + libm::hypot(places[from][0] - places[to][0], places[from][1] - places[to][1])
    });
    TourProblem { distances, symmetric, ..TourProblem::default() }
}

#[test]
fn the_ascent_comes_close_to_the_optimum_and_never_passes_it() {
    let mut random = Pcg64Mcg::seed_from_u64(0);
    for (apart, symmetric) in [0.0, 30.0, 1e9].into_iter().flat_map(|it| [(it, true), (it, false)])
    {
        let gap = |_| {
            let problem = clustered(&mut random, 13, apart, symmetric);
            let (bound, optimum) = (ascended(&problem), optimum(&problem));
            assert!(bound <= optimum, "{bound} against {optimum} for {problem:?}");
            1.0 - bound / optimum
        };
        let mean = (0..20).map(gap).sum::<f64>() / 20.0;
        assert!(mean < 0.01, "{mean} at {apart} apart, symmetric: {symmetric}");
    }
}

#[test]
fn a_dear_fixed_edge_counts() {
    let mut random = Pcg64Mcg::seed_from_u64(1);
    for symmetric in [false, true] {
        let mut problem = clustered(&mut random, 30, 0.0, symmetric);
        (problem.distances[[3, 7]], problem.distances[[7, 3]]) = (100.0, 100.0);
        assert!(ascended(&problem) < 50.0);
        problem.fixed_edges.push((3, 7));
        assert!((100.0..150.0).contains(&ascended(&problem)));
    }
}
