//! What the public API does not show: other engines, early stops and poor prices.

use std::ops::ControlFlow;

use ndarray::Array2;

use super::*;
use crate::engine::float::FloatEngine;
use crate::network::Precision;
use crate::network::model::Model;
use crate::solver::monitor::Unwatched;

fn uniform(shape: (usize, usize)) -> Array2<f64> {
    let mut random = Pcg32::seed_from_u64(7);
    Array2::from_shape_simple_fn(shape, || random.random())
}

fn on_model(
    costs: &Array2<f64>,
    options: &AssignmentOptions,
    monitor: &mut dyn Monitor,
) -> Assignment {
    solve(costs.view(), options, &mut Model::new(Precision::default()), monitor).unwrap()
}

fn finish_from(instance: &Instance, guess: Vec<f64>) -> exact::Optimum {
    let prices = Prices::new(instance, guess);
    exact::finish(instance, &prices, &mut || ControlFlow::Continue(())).unwrap().unwrap()
}

struct Impatient;

impl Monitor for Impatient {
    fn report(&mut self, _: &Progress) -> ControlFlow<()> {
        ControlFlow::Break(())
    }
}

#[test]
fn the_engine_is_given_the_announced_shape_and_budget() {
    for (shape, cost_limit) in
        [((6, 6), None), ((9, 4), None), ((4, 9), Some(0.3)), ((1, 1), Some(2.0))]
    {
        let options = AssignmentOptions { cost_limit, iterations: Some(23), ..Default::default() };
        let mut model = Model::new(Precision::default());
        let answer = solve(uniform(shape).view(), &options, &mut model, &mut Unwatched).unwrap();
        let loaded = (model.state().rows.sums.len(), model.state().columns.sums.len());
        assert_eq!((loaded, answer.iterations), (network_shape(shape, &options), 23));
    }
}

#[test]
fn the_float_engine_finds_the_optimum_by_winner_takes_all() {
    for cost_limit in [None, Some(0.1)] {
        let (costs, exact) =
            (uniform((12, 15)), AssignmentOptions { cost_limit, ..Default::default() });
        let options = AssignmentOptions { finish: Finish::Wta, ..exact };
        let answer = solve(costs.view(), &options, &mut FloatEngine::default(), &mut Unwatched);
        assert_eq!(answer.unwrap().pairs, on_model(&costs, &exact, &mut Unwatched).pairs);
    }
}

#[test]
fn the_networks_prices_save_most_augmenting_paths() {
    let (costs, options) = (uniform((200, 200)), AssignmentOptions::default());
    let cold = finish_from(&Instance::new(costs.view(), &options).unwrap(), Vec::new());
    assert!(5 * on_model(&costs, &options, &mut Unwatched).augmentations < cold.augmentations);
}

#[test]
fn any_prices_give_a_true_bound_and_the_same_optimum() {
    let mut random = Pcg32::seed_from_u64(0);
    for shape in [(20, 20), (15, 20), (2, 40)] {
        let costs = uniform(shape);
        let instance = Instance::new(costs.view(), &AssignmentOptions::default()).unwrap();
        let optimum = finish_from(&instance, Vec::new()).matching;
        for size in [0.01, 1.0, 100.0, 1e18, f64::NAN] {
            let guess: Vec<f64> =
                (0..shape.1).map(|_| size * random.random_range(-1.0..1.0)).collect();
            assert!(
                Prices::new(&instance, guess.clone()).bound(&instance) <= instance.total(&optimum)
            );
            assert_eq!(finish_from(&instance, guess).matching, optimum);
        }
    }
}

#[test]
fn a_long_finish_that_is_stopped_still_gives_an_assignment() {
    // With these costs every augmenting path visits most of the columns.
    let size = 700;
    let costs = Array2::from_shape_fn((size, size), |(row, column)| (row * column) as f64);
    let optimum: usize = (0..size).map(|row| row * (size - 1 - row)).sum();
    let answer = on_model(&costs, &AssignmentOptions::default(), &mut Impatient);
    assert_eq!((answer.pairs.len(), answer.iterations), (size, 7));
    assert!(answer.bound < optimum as f64 && optimum as f64 <= answer.cost);
}
