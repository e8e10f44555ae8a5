//! Problems too large for brute force, and how good the network's own answer is.

use std::path::Path;

use ndarray::Array2;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;
use wangnet::{Assignment, AssignmentSolver, Finish};

fn solve(costs: &Array2<f64>, mut solver: AssignmentSolver) -> Assignment {
    solver.solve(costs.view()).unwrap()
}

/// Whether some cycle of rows would gain by passing their columns on, found by Floyd and Warshall's
/// method. The matrix is padded to a square in which no pair costs more than the limit.
fn can_improve(costs: &Array2<f64>, limit: f64, answer: &Assignment) -> bool {
    let side = costs.nrows().max(costs.ncols());
    let cost = |row, column| costs.get((row, column)).map_or(0.0, |cost| cost.min(limit));
    let rows = answer.unmatched_rows.iter().copied().chain(costs.nrows()..side);
    let columns = answer.unmatched_columns.iter().copied().chain(costs.ncols()..side);
    let pairs: Vec<_> = answer.pairs.iter().copied().chain(rows.zip(columns)).collect();
    let mut change = Array2::from_shape_fn((side, side), |(from, to)| {
        cost(pairs[from].0, pairs[to].1) - cost(pairs[from].0, pairs[from].1)
    });
    for (via, from, to) in ndarray::indices((side, side, side)) {
        change[[from, to]] = change[[from, to]].min(change[[from, via]] + change[[via, to]]);
    }
    change.diag().iter().any(|&cycle| cycle < 0.0)
}

#[test]
fn no_exchange_improves_an_exact_answer() {
    let mut random = Pcg64::seed_from_u64(0);
    for trial in 0..400 {
        let rows = random.random_range(10..70);
        let shape = (rows, if random.random() { rows } else { random.random_range(10..70) });
        let levels = [3, 30, 1_000_000][trial % 3];
        let costs = Array2::from_shape_fn(shape, |(row, column)| {
            let noise = f64::from(random.random_range(0..levels));
            match trial % 4 {
                0 if row != column && random.random_bool(0.8) => f64::INFINITY,
                1 => noise + (row * column) as f64,
                2 => noise - (column as f64) * f64::from(levels),
                _ => noise,
            }
        });
        let limit = if trial % 5 == 0 { f64::from(levels / 10) } else { f64::INFINITY };
        let solver = AssignmentSolver::new().cost_limit(limit);
        let answer = solve(&costs, solver.iterations(random.random_range(1..60)));
        assert!(!can_improve(&costs, limit, &answer), "trial {trial}");
    }
}

#[test]
fn winner_takes_all_beats_the_paper_in_49_iterations() {
    let mut random = Pcg64::seed_from_u64(2026);
    let (trials, mut optimal, mut error) = (1800, 0, 0.0);
    for side in (3..=20).cycle().take(trials) {
        let tenths = || f64::from(random.random_range(1..=100)) / 10.0;
        let costs = Array2::from_shape_simple_fn((side, side), tenths);
        let optimum = solve(&costs, AssignmentSolver::new()).cost;
        let answer = solve(&costs, AssignmentSolver::new().finish(Finish::Wta).iterations(49));
        assert_eq!((answer.iterations, answer.augmentations), (49, 0));
        optimal += usize::from(answer.cost < optimum + 1e-9);
        error += answer.cost / optimum - 1.0;
    }
    assert!(100 * optimal >= 95 * trials && error <= 0.005 * trials as f64, "{optimal} {error}");
}

#[test]
fn prices_far_beyond_the_first_clip_still_give_a_close_bound() {
    let costs = Array2::from_shape_fn((50, 50), |(row, column)| ((row + 1) * (column + 1)) as f64);
    let answer = solve(&costs, AssignmentSolver::new().finish(Finish::Wta));
    assert!(answer.cost < 1.001 * answer.bound && !answer.overflow, "{answer:?}");
}

#[test]
#[ignore = "needs OR-Library in WANGNET_DATA"]
fn or_library_is_solved_to_its_published_optima() {
    let folder = Path::new(&std::env::var("WANGNET_DATA").expect("WANGNET_DATA")).join("orlib");
    let read = |name: &str| std::fs::read_to_string(folder.join(name)).unwrap();
    let index = read("index.tsv");
    let instances: Vec<_> =
        index.lines().skip(1).filter_map(|line| line.split_once('\t')).collect();
    assert!(!instances.is_empty());
    for (name, optimum) in instances {
        let numbers: Vec<f64> = read(name).split_whitespace().map(|n| n.parse().unwrap()).collect();
        let side = numbers[0] as usize;
        let costs = Array2::from_shape_vec((side, side), numbers[1..].to_vec()).unwrap();
        let optimum: f64 = optimum.parse().unwrap();
        assert_eq!(solve(&costs, AssignmentSolver::new()).cost, optimum, "{name}");
        let rough = solve(&costs, AssignmentSolver::new().finish(Finish::Wta));
        assert!((0.99 * optimum..=optimum).contains(&rough.bound), "{name}: {}", rough.bound);
    }
}
