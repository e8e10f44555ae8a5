use std::ops::ControlFlow;

use ndarray::{Array2, Axis};
use rand::Rng;
use rand_pcg::Pcg32;

use super::*;
use crate::hdl::bench::random;
use crate::{AssignmentSolver, Error, Result};

const INFINITY: f64 = f64::INFINITY;
const PLAIN: Terms = Terms { sign: 1.0, limit: INFINITY, row_labels: None };

fn go_on() -> ControlFlow<()> {
    ControlFlow::Continue(())
}

/// Costs of a random kind: with ties, decimals, offsets, sentinels or any magnitude.
fn any_costs(shape: (usize, usize), random: &mut Pcg32) -> Array2<f64> {
    let kind = random.random_range(0..9);
    let offsets = Vec::from_iter((0..shape.1).map(|_| random.random::<f64>().powi(3) * 20.0));
    Array2::from_shape_fn(shape, |(row, column)| match kind {
        0 => random.random::<f64>() - 0.3,
        1 => random.random_range(1..=5).into(),
        2 => f64::from(random.random_range(1..100)) / 10.0,
        3 => random.random::<f64>() + offsets[column],
        4 => (row * column) as f64,
        5 if row != column && random.random_bool(0.8) => 1e18,
        5 => random.random::<f64>(),
        6 => 10f64.powf(random.random_range(-6.0..6.0)),
        7 => f64::from(random.random_range(0..4)) + offsets[column] + (row as f64).sqrt(),
        _ => (random.random::<f64>() + offsets[column]) * 1e300,
    })
}

fn any_terms(costs: &Array2<f64>, random: &mut Pcg32) -> Terms<'static> {
    let sign = if random.random_ratio(1, 4) { -1.0 } else { 1.0 };
    let some_cost = costs
        .iter()
        .copied()
        .nth(random.random_range(0..=costs.len()))
        .filter(|cost| cost.is_finite());
    Terms {
        sign,
        limit: some_cost.filter(|_| random.random_ratio(1, 3)).map_or(INFINITY, |cost| sign * cost),
        ..PLAIN
    }
}

/// Holds a plan to its amounts, and to the dense solver's optimum with each row and column repeated.
#[track_caller]
fn assert_optimal(
    costs: &Array2<f64>,
    amounts: [&[u32]; 2],
    terms: Terms,
    plan: Result<Option<Plan>>,
) {
    let [rows, columns] = amounts
        .map(|side| Vec::from_iter((0..side.len()).flat_map(|it| vec![it; side[it] as usize])));
    let repeated = costs.select(Axis(0), &rows).select(Axis(1), &columns);
    let mut dense = AssignmentSolver::new().maximize(terms.sign < 0.0);
    if terms.limit.is_finite() {
        dense = dense.cost_limit(terms.sign * terms.limit);
    }
    let (best, plan) = match (dense.solve(repeated.view()), plan) {
        (Err(Error::Infeasible(_)), Err(Error::Infeasible(_))) => return,
        (best, plan) => (best.unwrap(), plan.unwrap().unwrap()),
    };
    let [mut left, mut room] = amounts.map(<[u32]>::to_vec);
    let (mut total, mut size, mut placed) = (0.0, 0.0, 0.0);
    for &Shipment { row, column, amount } in &plan.shipments {
        assert!(amount > 0 && terms.cost(costs[(row, column)]).is_some());
        left[row] = left[row].checked_sub(amount).unwrap();
        room[column] = room[column].checked_sub(amount).unwrap();
        let part = costs[(row, column)] * f64::from(amount);
        (total, size, placed) = (total + part, size + part.abs(), placed + f64::from(amount));
    }
    assert!(
        plan.shipments.is_sorted_by(|one, other| (one.row, one.column) < (other.row, other.column))
    );
    assert!((plan.cost - total).abs() <= 1e-12 * size);
    let more = placed - best.pairs.len() as f64;
    let saved = if more == 0.0 { 0.0 } else { more * terms.sign * terms.limit };
    let size = size + if terms.limit.is_finite() { placed * terms.limit.abs() } else { 0.0 };
    assert!(
        (total - saved - best.cost).abs() <= 1e-11 * size && saved.is_finite(),
        "{total} for {}",
        best.cost
    );
    for ((row, column), &cost) in costs.indexed_iter() {
        assert!(left[row] == 0 || room[column] == 0 || terms.cost(cost).is_none());
    }
}

/// Sides that are equal, near or unrelated. One turn in ten is large enough for auctions.
fn any_shape(turn: usize, largest: usize, random: &mut Pcg32) -> (usize, usize) {
    let sides = if turn.is_multiple_of(10) { largest / 2..largest } else { 0..12 };
    let rows = random.random_range(sides.clone());
    (
        rows,
        [rows, rows + 2, rows.saturating_sub(3), random.random_range(sides)]
            [random.random_range(0..4)],
    )
}

#[test]
fn listed_pairs_have_the_dense_solvers_optimum() {
    let mut random = random(0);
    for turn in 0..1500 {
        let shape = any_shape(turn, 400, &mut random);
        let (mut costs, share) =
            (any_costs(shape, &mut random), random.random_range(2.0..12.0) / shape.0 as f64);
        let keeps_diagonal = random.random_bool(0.8);
        for ((row, column), cost) in costs.indexed_iter_mut() {
            if random.random::<f64>() > share && !(keeps_diagonal && row == column) {
                *cost = INFINITY;
            }
        }
        let terms = any_terms(&costs, &mut random);
        let allowed = costs.indexed_iter().filter(|(_, cost)| cost.is_finite());
        let entries = Vec::from_iter(allowed.map(|((row, column), &cost)| (row, column, cost)));
        let plan = solve_pairs(shape, entries.into_iter().rev(), terms, &mut go_on);
        assert_optimal(&costs, [&vec![1; shape.0], &vec![1; shape.1]], terms, plan);
    }
}

#[test]
fn supplies_and_capacities_equal_repeated_rows_and_columns() {
    let mut random = random(1);
    for turn in 0..1200 {
        let (rows, columns) = any_shape(turn, 160, &mut random);
        let (most_supply, fewer) = (random.random_range(1..4), random.random_range(1..6));
        let mut costs = any_costs((rows, columns / fewer), &mut random);
        let forbidden = [0.0, 0.0, 0.3, 0.8][random.random_range(0..4)];
        costs.mapv_inplace(|cost| if random.random_bool(forbidden) { INFINITY } else { cost });
        let least = u32::from(random.random_bool(0.7));
        let supplies = Vec::from_iter((0..rows).map(|_| random.random_range(least..=most_supply)));
        let mut capacities = vec![0; costs.ncols()];
        let room = (supplies.iter().sum::<u32>() + [0, 0, 1, 9][random.random_range(0..4)])
            .saturating_sub(turn as u32 % 3 / 2 * 5);
        for _ in (0..room).filter(|_| costs.ncols() > 0) {
            capacities[random.random_range(0..costs.ncols())] += 1;
        }
        let (terms, amounts) = (any_terms(&costs, &mut random), [&supplies[..], &capacities]);
        assert_optimal(
            &costs,
            amounts,
            terms,
            solve_transport(costs.view(), amounts, terms, &mut go_on),
        );
    }
}

#[test]
fn points_have_the_optimum_of_their_matrix() {
    let mut random = random(2);
    for turn in 0..500 {
        let (shape, axes, kind) = (
            any_shape(turn, 300, &mut random),
            random.random_range(2..=3),
            random.random_range(0..4),
        );
        let sets = [(shape.0, 0.0), (shape.1, f64::from(random.random_range(0..3)))].map(
            |(count, shift)| {
                Array2::from_shape_fn((count, axes), |(point, axis)| {
                    shift
                        + match kind {
                            0 => random.random(),
                            1 => random.random_range(0..6).into(),
                            2 => random.random::<f64>() * f64::from(axis == 0),
                            _ => random.random::<f64>() * 1e-3 + (point % 3) as f64,
                        }
                })
            },
        );
        let metric = if random.random() { Metric::Euclidean } else { Metric::SquaredEuclidean };
        let costs = Array2::from_shape_fn(shape, |(row, column)| {
            let gaps = &sets[0].row(row) - &sets[1].row(column);
            let square = gaps.iter().fold(0.0, |sum, gap| sum + gap * gap);
            if metric == Metric::Euclidean { square.sqrt() } else { square }
        });
        let terms = Terms { limit: any_terms(&costs, &mut random).limit.abs(), ..PLAIN };
        let plan = solve_points(sets.each_ref().map(|set| set.view()), metric, terms, &mut go_on);
        assert_optimal(&costs, [&vec![1; shape.0], &vec![1; shape.1]], terms, plan);
    }
}

#[test]
fn a_problem_that_lacks_one_column_is_refused_after_an_auction() {
    let (mut random, side) = (random(3), 3000);
    let mut entry =
        |place: usize| (place % side, random.random_range(1..side), random.random::<f64>());
    let entries = Vec::from_iter((0..12 * side).map(&mut entry));
    let outcome = solve_pairs((side, side), entries.into_iter(), PLAIN, &mut go_on);
    assert!(matches!(outcome, Err(Error::Infeasible(_))), "{outcome:?}");
}

#[test]
fn a_poll_stops_a_solve() {
    let mut random = random(4);
    let sets = [(); 2].map(|()| Array2::from_shape_fn((3000, 2), |_| random.random()));
    let stop = &mut || ControlFlow::Break(());
    assert_eq!(
        solve_points(sets.each_ref().map(|set| set.view()), Metric::Euclidean, PLAIN, stop),
        Ok(None)
    );
}
