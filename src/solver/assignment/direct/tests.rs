use ndarray::{Array2, ShapeBuilder, s};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg32;

use super::*;
use crate::network::Precision;
use crate::network::model::Model;
use crate::solver::assignment::matching::NONE;
use crate::solver::assignment::prices::Prices;
use crate::solver::assignment::{self, exact};
use crate::solver::monitor::Unwatched;

fn solve<T: Element>(
    solver: &mut Direct,
    costs: ArrayView2<T>,
    options: &AssignmentOptions,
) -> Result<Assignment> {
    let mut answer = Assignment::default();
    let outcome = solver.solve(costs, options, || Ok(()), &mut || ControlFlow::Continue(()))?;
    assert!(outcome.is_continue());
    solver.write(costs, &mut answer).map(|()| answer)
}

/// Whole numbers that `f32` holds, so that totals are exact. Between them they take every way
/// through the solver.
fn random_costs(random: &mut Pcg32) -> Array2<f64> {
    let sides = [1, 2, 7, 8, 9, 31, 63, 64, 65, 100, 128, 141, 200];
    let rows = *sides.choose(random).unwrap();
    let columns = if random.random() { rows } else { *sides.choose(random).unwrap() };
    let shares = Vec::from_iter((0..rows + columns).map(|_| random.random_range(1..100)));
    let (kind, listed) = (random.random_range(0..9), random.random_range(1..4));
    Array2::from_shape_fn((rows, columns), |(row, column)| {
        let (own, other) = (f64::from(shares[row]), f64::from(shares[rows + column]));
        let whole = f64::from(random.random_range(-50..1000));
        let is_listed = random.random_range(0..rows.max(columns)) < listed;
        match kind {
            0 => whole % 3.0,
            1 => own * other,
            2 => own + other,
            3 | 4 if !is_listed => 1e5,
            4 if row % 2 == 0 => f64::INFINITY,
            5 if !is_listed && (row + 1) % rows.max(columns) != column => f64::INFINITY,
            6 => (own - other).abs(),
            7 if column >= columns - columns / 4 => -50.0,
            _ => whole,
        }
    })
}

fn random_options(random: &mut Pcg32) -> AssignmentOptions<'static> {
    let cost_limit =
        *[None, None, None, Some(1.0), Some(12.0), Some(600.0), Some(1e30)].choose(random).unwrap();
    AssignmentOptions { cost_limit, maximize: random.random_bool(0.2), ..Default::default() }
}

/// What is minimised. A limit of 1e30 only counts the pairs first.
fn objective(answer: &Assignment, options: &AssignmentOptions) -> f64 {
    let limit = options.cost_limit.unwrap_or(0.0).min(1e10);
    options.sign() * (answer.cost - limit * answer.pairs.len() as f64)
}

#[test]
fn the_optimum_is_that_of_the_network_and_its_exact_finish() {
    let (mut random, mut solver) = (Pcg32::seed_from_u64(0), Direct::default());
    let mut infeasible = 0;
    for _ in 0..1500 {
        let (costs, options) = (random_costs(&mut random), random_options(&mut random));
        let model = &mut Model::new(Precision::default());
        let expected = assignment::solve(costs.view(), &options, model, &mut Unwatched);
        match (solve(&mut solver, costs.view(), &options), expected) {
            (Ok(found), Ok(expected)) => {
                assert_eq!(objective(&found, &options), objective(&expected, &options), "{costs}");
                let [columns, rows] = solver.partners();
                assert!(found.pairs.iter().all(|&(row, column)| rows[column] == row));
                let count = |partners: &[usize]| partners.iter().filter(|&&it| it != NONE).count();
                assert_eq!(count(columns), count(rows));
            }
            (Err(found @ crate::Error::Infeasible(_)), Err(expected)) if found == expected => {
                infeasible += 1
            }
            different => panic!("{different:?} for {options:?} on {costs}"),
        }
    }
    assert!((1..100).contains(&infeasible), "{infeasible}");
}

#[test]
fn no_instruction_set_type_or_stride_changes_the_answer() {
    let mut random = Pcg32::seed_from_u64(1);
    let mut solvers = Vec::from_iter(Kernel::available().map(Direct::new));
    for _ in 0..400 {
        let (costs, options) = (random_costs(&mut random), random_options(&mut random));
        let (rows, columns) = costs.dim();
        let expected = solve(&mut Direct::default(), costs.view(), &options);
        let narrow = costs.mapv(|cost| cost as f32);
        let mut by_columns = Array2::zeros((rows, columns).f());
        by_columns.assign(&narrow);
        let mut spread = Array2::from_elem((2 * rows, 3 * columns), f64::NAN);
        spread.slice_mut(s![..;-2, ..;3]).assign(&costs);
        for solver in &mut solvers {
            assert_eq!(solve(solver, costs.view(), &options), expected);
            assert_eq!(solve(solver, narrow.view(), &options), expected);
            assert_eq!(solve(solver, spread.slice(s![..;-2, ..;3]), &options), expected);
            let found = solve(solver, by_columns.view(), &options);
            if rows != columns {
                assert_eq!(found, expected);
            }
            // A square is solved as it lies, so a tie may go another way.
            let value = |answer: &Assignment| objective(answer, &options);
            assert_eq!(found.as_ref().map(value).ok(), expected.as_ref().map(value).ok());
        }
    }
}

#[test]
fn starting_prices_and_auctions_keep_the_optimum_of_plain_searches() {
    let mut random = Pcg32::seed_from_u64(2);
    for turn in 0..48 {
        let shape = [(400, 400), (300, 330), (420, 200)][turn % 3];
        let shares = Vec::from_iter((0..840).map(|_| f64::from(random.random_range(0..1000))));
        let costs = Array2::from_shape_fn(shape, |(row, column)| {
            let (own, other) = (shares[row], shares[420 + column]);
            [
                other + f64::from(random.random_range(0..1000)),
                own,
                other,
                (own * other / 1e3).round(),
            ][turn % 4]
        });
        let cost_limit = [None, None, Some(300.0), Some(800.0)][turn / 12];
        let options = AssignmentOptions {
            cost_limit,
            maximize: random.random_bool(0.2),
            ..Default::default()
        };
        let instance = Instance::new(costs.view(), &options).unwrap();
        let (zeros, go_on) =
            (Prices::new(&instance, Vec::new()), &mut || ControlFlow::Continue(()));
        let plain = exact::finish(&instance, &zeros, go_on).unwrap().unwrap();
        let expected = instance.answer(&plain.matching, None).unwrap();
        let found = solve(&mut Direct::default(), costs.view(), &options).unwrap();
        assert_eq!(objective(&found, &options), objective(&expected, &options), "{turn}");
        assert_eq!(found.unmatched_columns.len() + found.pairs.len(), shape.1);
    }
}

#[test]
fn offsets_of_the_columns_leave_few_rows_to_search() {
    let mut random = Pcg32::seed_from_u64(3);
    let offsets = Vec::from_iter((0..300).map(|_| random.random::<f64>()));
    let noisy =
        Array2::from_shape_fn((300, 300), |(_, column)| offsets[column] + random.random::<f64>());
    let constant = Array2::from_shape_fn((300, 100), |(row, _)| offsets[row]);
    for (costs, most) in [(noisy, 100), (constant, 0)] {
        let answer = solve(&mut Direct::default(), costs.view(), &Default::default()).unwrap();
        assert!(answer.augmentations <= most, "{}", answer.augmentations);
    }
}

#[test]
fn nan_is_found_in_every_place() {
    for (shape, cost_limit) in [((3, 70), None), ((70, 3), None), ((9, 9), Some(-1.0))] {
        let options = AssignmentOptions { cost_limit, ..Default::default() };
        for (place, kernel) in ndarray::indices(shape)
            .into_iter()
            .zip(Vec::from_iter(Kernel::available()).into_iter().cycle())
        {
            let mut costs = Array2::ones(shape);
            costs[place] = f32::NAN;
            let fault = solve(&mut Direct::new(kernel), costs.view(), &options).unwrap_err();
            let expected = format!("row {}, column {} (from 0) is NaN", place.0, place.1);
            assert!(fault.to_string().contains(&expected), "{fault}");
        }
    }
}

#[test]
fn the_first_pass_over_a_large_matrix_can_be_stopped() {
    // Equal costs need no other pass.
    let ones = ndarray::Array1::<f32>::ones(6000);
    let by_rows = ones.broadcast((6001, 6000)).unwrap();
    for costs in [by_rows.slice(s![1.., ..]), by_rows.t()] {
        let stop = &mut || ControlFlow::Break(());
        let outcome =
            Direct::default().solve(costs, &AssignmentOptions::default(), || Ok(()), stop);
        assert_eq!(outcome, Ok(ControlFlow::Break(())));
    }
}
