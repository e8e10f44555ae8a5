//! The search against brute force, on awkward distances.

use ndarray::Array2;
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::arcs::arcs_of;
use super::neighbours::Neighbours;
use super::*;
use crate::Error;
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

/// Points in a square, whose bound stays a little below the optimum.
fn unprovable(symmetric: bool) -> TourProblem {
    let mut random = Pcg64Mcg::seed_from_u64(4);
    let points = Vec::from_iter((0..100).map(|_| random.random::<[f64; 2]>()));
    let distances = Array2::from_shape_fn((100, 100), |(from, to)| {
        let detour = if symmetric || from <= to { 0.0 } else { 0.01 };
        detour + libm::hypot(points[from][0] - points[to][0], points[from][1] - points[to][1])
    });
    TourProblem { distances, symmetric, ..TourProblem::default() }
}

fn solved(problem: &TourProblem, options: TourOptions) -> Result<TourSolution> {
    solve(problem, &options, &mut Model::new(Precision::default()), &mut Unwatched)
}

fn uses_fixed_edges(problem: &TourProblem, tour: &[usize], open: bool) -> bool {
    problem.fixed_edges.iter().all(|&(from, to)| {
        let mut arcs = arcs_of(tour).take(tour.len() - usize::from(open));
        arcs.any(|arc| arc == (from, to) || (problem.symmetric && arc == (to, from)))
    })
}

fn obeys(problem: &TourProblem, ends: Ends, tour: &[usize]) -> bool {
    uses_fixed_edges(problem, tour, ends.is_path())
        && ends.start.is_none_or(|start| tour[0] == start)
        && ends.end.is_none_or(|end| !ends.is_path() || tour[tour.len() - 1] == end)
}

/// The shortest completion of the first `placed` cities of `tour`.
fn brute_force(problem: &TourProblem, ends: Ends, tour: &mut [usize], placed: usize) -> f64 {
    if placed == tour.len() {
        let is_valid = obeys(problem, ends, tour);
        return if is_valid { problem.length_of(tour, ends.is_path()) } else { f64::INFINITY };
    }
    let complete = |next| {
        tour.swap(placed, next);
        let length = brute_force(problem, ends, tour, placed + 1);
        tour.swap(placed, next);
        length
    };
    (placed..problem.cities()).map(complete).fold(f64::INFINITY, f64::min)
}

#[test]
fn small_awkward_tours_and_paths_match_brute_force() {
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
    for case in 0..1400 {
        let (cities, symmetric) = (random.random_range(1..=8), random.random());
        let mut problem = problem_of(cities, symmetric, || draws[case % 7](random.random()));
        for _ in 0..random.random_range(0..2) * cities / 2 {
            let from = random.random_range(0..cities);
            let to = (from + random.random_range(1..cities)) % cities;
            problem.fixed_edges.push((from, to));
        }
        let [start, end] = [(); 2].map(|()| random.random_range(0..2 * cities));
        let [start, end] = [start, end].map(|city| (city < cities).then_some(city));
        let open = random.random() && (start.is_none() || start != end);
        let ends = if case % 2 == 0 { Ends { open, start, end } } else { Ends::default() };
        let optimum = brute_force(&problem, ends, &mut Vec::from_iter(0..cities), 0);
        let paper = (Method::Paper(Default::default()), Polish::TwoOpt);
        for (method, polish) in
            POLISHES.map(|polish| (Method::Tuned, polish)).into_iter().chain([paper])
        {
            let result =
                solved(&problem, TourOptions { method, polish, ends, ..TourOptions::default() });
            let Ok(TourSolution { mut tour, cost, lower_bound, .. }) = result else {
                assert!(
                    optimum.is_infinite() || method != Method::Tuned,
                    "{result:?} for {problem:?}"
                );
                continue;
            };
            let slack = 1e-12 * optimum.abs();
            assert!(obeys(&problem, ends, &tour), "{tour:?} for {ends:?} of {problem:?}");
            assert_eq!(cost, problem.length_of(&tour, ends.is_path()));
            assert!(lower_bound <= optimum + slack, "{lower_bound} for {problem:?}");
            assert!(polish != Polish::Full || cost <= optimum + slack, "{cost} for {problem:?}");
            tour.sort_unstable();
            assert_eq!(tour, Vec::from_iter(0..cities));
        }
    }
}

#[test]
fn two_opt_leaves_no_reversal_that_shortens_an_asymmetric_tour() {
    let mut random = Pcg64Mcg::seed_from_u64(2);
    for _ in 0..200 {
        let problem = problem_of(9, false, || random.random());
        let arcs = Arcs::new(&problem).unwrap();
        let neighbours = Neighbours::new(&arcs, vec![0.0; 9]);
        let mut tour = Vec::from_iter(0..9);
        // One descent may overlook a move that a later reversal opened up elsewhere.
        loop {
            let polished = polish::polish(&arcs, &neighbours, Polish::TwoOpt, tour.clone(), None);
            if polished.order() == tour {
                break;
            }
            assert!(problem.length(polished.order()) < problem.length(&tour));
            tour = polished.order().to_vec();
        }
        for (start, length) in ndarray::indices((9, 9)) {
            let mut reversed = tour.clone();
            reversed.rotate_left(start);
            reversed[..length].reverse();
            assert!(problem.length(&reversed) > problem.length(&tour) - 1e-9);
        }
    }
}

#[test]
fn a_hidden_cycle_is_found_among_forbidden_arcs() {
    let mut random = Pcg64Mcg::seed_from_u64(3);
    for symmetric in [false, true] {
        let sparse = || if random.random_bool(0.015) { random.random() } else { f64::INFINITY };
        let mut problem = problem_of(120, symmetric, sparse);
        let mut hidden = Vec::from_iter(0..120);
        hidden.shuffle(&mut random);
        for (from, to) in arcs_of(&hidden) {
            problem.distances[[from, to]] = 1.0;
            if symmetric {
                problem.distances[[to, from]] = 1.0;
            }
        }
        assert!(solved(&problem, TourOptions::default()).unwrap().cost <= 120.0);
    }
}

#[test]
fn impossible_problems_say_why() {
    let open = problem_of(5, true, || 1.0);
    let fixed = |edges: &[_]| TourProblem { fixed_edges: edges.to_vec(), ..open.clone() };
    let mut cut_off = TourProblem { symmetric: false, ..open.clone() };
    cut_off.distances.column_mut(3).fill(f64::INFINITY);
    for (problem, cause) in [
        (fixed(&[(0, 1), (0, 2), (3, 0)]), "fork"),
        (fixed(&[(0, 1), (1, 2), (2, 0)]), "cycle"),
        (cut_off, "to city 4"),
    ] {
        let result = solved(&problem, TourOptions::default());
        assert!(
            matches!(&result, Err(Error::Infeasible(why)) if why.contains(cause)),
            "{result:?}"
        );
    }
    let whole = fixed(&[(0, 2), (2, 4), (4, 1), (1, 3), (3, 0)]);
    assert!(uses_fixed_edges(&whole, &solved(&whole, TourOptions::default()).unwrap().tour, false));
}

#[test]
fn budgets_and_monitors_bound_a_search() {
    struct StopAfter(u32, u64);
    impl Monitor for StopAfter {
        fn report(&mut self, progress: &Progress) -> std::ops::ControlFlow<()> {
            assert!(progress.iterations - self.1 <= 3, "a run was longer than --iterations");
            *self = Self(self.0 - 1, progress.iterations);
            if self.0 == 0 {
                std::ops::ControlFlow::Break(())
            } else {
                std::ops::ControlFlow::Continue(())
            }
        }
    }
    let mut model = Model::new(Precision::default());
    for method in [Method::Tuned, Method::Paper(Default::default())] {
        for symmetric in [false, true] {
            let problem = unprovable(symmetric);
            let options =
                TourOptions { method, iterations: Some(3), routes: Some(7), ..Default::default() };
            let mut run = |reports| {
                solve(&problem, &options, &mut model, &mut StopAfter(reports, 0)).unwrap().routes
            };
            assert_eq!((run(1), run(100)), (1, 7));
        }
    }
}

#[test]
fn the_network_shortens_asymmetric_routes() {
    let mut random = Pcg64Mcg::seed_from_u64(5);
    let problem = problem_of(100, false, || random.random());
    let [on, off] = [None, Some(0)].map(|iterations| {
        let (polish, routes) = (Polish::None, Some(500));
        solved(&problem, TourOptions { polish, routes, iterations, ..Default::default() }).unwrap()
    });
    assert_eq!(off.iterations, 0);
    assert!(on.cost < 0.95 * off.cost, "{} with the network and {} without", on.cost, off.cost);
}

#[test]
fn breeding_keeps_fixed_edges_and_ends_near_the_bound() {
    let mut random = Pcg64Mcg::seed_from_u64(6);
    for symmetric in [false, true] {
        let mut problem = problem_of(150, symmetric, || random.random());
        problem.fixed_edges =
            (0..20).map(|edge| (7 * edge, 7 * edge + 1 + 6 * (edge % 2))).collect();
        let ends = Ends { open: true, start: Some(148), end: Some(2) };
        let [first, bred] = [Some(1), None].map(|routes| {
            solved(&problem, TourOptions { routes, ends, ..Default::default() }).unwrap()
        });
        assert!(obeys(&problem, ends, &bred.tour), "{bred:?}");
        assert!(bred.cost < first.cost && bred.gap_percent() < 0.5, "{bred:?}");
    }
}

#[test]
fn a_gap_ends_a_search_early_and_an_endless_one_goes_on() {
    /// Stops a search after so many reports.
    struct Patience(u32);
    impl Monitor for Patience {
        fn report(&mut self, _: &Progress) -> std::ops::ControlFlow<()> {
            self.0 -= 1;
            [std::ops::ControlFlow::Continue(()), std::ops::ControlFlow::Break(())]
                [usize::from(self.0 == 0)]
        }
    }
    let problem = unprovable(true);
    for polish in [Polish::TwoOpt, Polish::Full] {
        let options = TourOptions { polish, ..Default::default() };
        let usual = solved(&problem, options).unwrap();
        let hasty = solved(&problem, TourOptions { gap: 5.0, ..options }).unwrap();
        assert!(hasty.gap_percent() <= 5.0 && 10 * hasty.routes < usual.routes, "{hasty:?}");
        let (endless, model) = (TourOptions { is_endless: true, ..options }, Precision::default());
        let long =
            solve(&problem, &endless, &mut Model::new(model), &mut Patience(3 * usual.routes));
        let long = long.unwrap();
        assert!(long.routes > 2 * usual.routes && long.cost <= usual.cost, "{long:?}");
    }
}

#[test]
fn sums_of_two_shorten_symmetric_routes() {
    let mut random = Pcg64Mcg::seed_from_u64(8);
    let problem = problem_of(100, true, || random.random());
    let [on, off] = [None, Some(0)].map(|iterations| {
        let (polish, routes) = (Polish::None, Some(1500));
        solved(&problem, TourOptions { polish, routes, iterations, ..Default::default() }).unwrap()
    });
    assert!(on.cost < 0.95 * off.cost, "{} with the network and {} without", on.cost, off.cost);
}

#[test]
fn an_older_core_is_driven_with_sums_of_one() {
    use crate::engine::bus::{Bus, BusEngine};
    use crate::hardware::registers::{FEATURES, TARGET_SUM};
    use crate::hardware::simulation::Simulation;
    use crate::spec::{Parameters, Tile};

    /// A core from before `FEATURES`.
    struct Older(Simulation);
    impl Bus for Older {
        fn write(&mut self, address: i64, value: u32) -> Result<()> {
            assert_ne!(address, TARGET_SUM);
            self.0.write(address, value)
        }
        fn read(&mut self, address: i64) -> Result<u32> {
            if address == FEATURES { Ok(0) } else { self.0.read(address) }
        }
        fn send(&mut self, words: &[u32]) -> Result<()> {
            Bus::send(&mut self.0, words)
        }
        fn receive(&mut self, count: usize) -> Result<Vec<u32>> {
            Bus::receive(&mut self.0, count)
        }
        fn await_idle(&mut self, cycles: u64) -> Result<u32> {
            self.0.await_idle(cycles)
        }
    }
    let mut random = Pcg64Mcg::seed_from_u64(9);
    let (problem, ends) = (problem_of(8, true, || random.random()), Ends::default());
    let core =
        Simulation::new(&Parameters::new(8, Tile { rows: 2, columns: 2 }, Precision::default()));
    let mut engine = BusEngine::connect(Older(core)).unwrap();
    let found = solve(&problem, &TourOptions::default(), &mut engine, &mut Unwatched).unwrap();
    let optimum = brute_force(&problem, ends, &mut Vec::from_iter(0..8), 1);
    assert!(found.iterations > 0 && found.cost <= optimum + 1e-12, "{found:?}");
}
