//! The paper's worked examples.

use ndarray::{Array2, array};

use super::rules::cost_terms;
use super::winners::Decisions;
use super::*;
use crate::engine::Engine;
use crate::engine::float::FloatEngine;
use crate::network::Precision;
use crate::network::model::Model;
use crate::problem::TourProblem;
use crate::solver::assignment::{self, Assignment, AssignmentOptions, Finish};
use crate::solver::monitor::Unwatched;
use crate::solver::tour::arcs::{Arcs, arcs_of};
use crate::solver::tour::route::strongest_first;
use crate::{Error, Result};

const COSTS_11: &str = include_str!("../../../tests/tours/paper/costs_11.csv");
const COSTS_13: &str = include_str!("../../../tests/tours/paper/costs_13.csv");
const DECISIONS_4_1: &str = include_str!("../../../tests/tours/paper/decisions_4_1.csv");
const DECISIONS_BURMA14: &str = include_str!("../../../tests/tours/paper/decisions_burma14.csv");

fn matrix(csv: &str) -> Array2<f64> {
    let cells = csv.lines().flat_map(|line| line.split(',')).map(|cell| cell.parse().unwrap());
    Array2::from_shape_vec([csv.lines().count(); 2], cells.collect()).unwrap()
}

fn printed_decisions(csv: &str) -> Decisions<impl Fn(usize, usize) -> f64> {
    let drives = matrix(csv).mapv(|activation| (activation / (1.0 - activation)).ln());
    Decisions::new(drives.dim(), move |row, column| drives[[row, column]])
}

/// The results of the float engine and of the model.
fn solved(costs: &Array2<f64>, settings: PaperSettings) -> [Result<Assignment>; 2] {
    let options = AssignmentOptions { finish: Finish::Wta, ..AssignmentOptions::default() };
    let engines: [&mut dyn Engine; 2] =
        [&mut FloatEngine::default(), &mut Model::new(Precision::default())];
    engines
        .map(|engine| solve_assignment(costs.view(), &options, &settings, engine, &mut Unwatched))
}

#[test]
fn matrix_11_stays_fractional_until_winners_take_all() {
    for result in solved(&matrix(COSTS_11), PaperSettings::pure_network()) {
        assert!(matches!(&result, Err(Error::Failed(why)) if why.contains("fractional")));
    }
    for result in solved(&matrix(COSTS_11), PaperSettings::default()) {
        assert!((result.unwrap().cost - 0.6).abs() < 1e-9);
    }
}

#[test]
fn matrix_13_is_solved_by_winners() {
    for result in solved(&matrix(COSTS_13), PaperSettings::default()) {
        assert!((result.unwrap().cost - 2.5).abs() < 1e-9);
    }
}

#[test]
fn the_pure_network_finds_a_single_optimum() {
    let costs = array![[4.0, 1.0, 3.0], [2.0, 0.0, 5.0], [3.0, 2.0, 2.0]];
    for result in solved(&costs, PaperSettings::pure_network()) {
        assert_eq!(result.unwrap().pairs, [(0, 1), (1, 0), (2, 2)]);
    }
}

#[test]
fn equation_12_gives_the_winners_of_section_4_1() {
    // The paper misprints the second and the fourth value, as 1.0564 and 1.0632.
    let values = [1.0412, 1.0063, 1.0491, 1.0132, 1.0446, 1.0533, 1.0544, 1.0473];
    let winners = printed_decisions(DECISIONS_4_1).assign(None);
    assert_eq!(Vec::from_iter(winners.iter().map(|won| won.column + 1)), [7, 2, 4, 1, 5, 3, 6, 8]);
    for (winner, value) in winners.iter().zip(values) {
        assert!((winner.value - value).abs() < 5e-4, "{winner:?}");
    }
}

#[test]
fn equations_27_and_28_give_the_printed_route_of_burma14() {
    let problem = TourProblem { distances: Array2::zeros((14, 14)), ..TourProblem::default() };
    let decisions = printed_decisions(DECISIONS_BURMA14);
    let route = strongest_first(&Arcs::new(&problem).unwrap(), &decisions.drive, 7);
    let numbered = Vec::from_iter(route.iter().map(|city| city + 1));
    assert_eq!(numbered, [8, 1, 2, 10, 9, 11, 13, 7, 6, 5, 4, 3, 14, 12]);

    let values = [1.01, 0.99, 0.99, 0.99, 1.01, 0.99, 1.0, 1.0, 1.01, 0.99, 0.99, 0.99, 1.0, 0.99];
    for (winner, value) in decisions.valued(arcs_of(&route)).iter().zip(values) {
        // Each sum is of 13 elements printed to two places.
        assert!((winner.value - value).abs() < 0.06, "{winner:?}");
    }
}

#[test]
fn the_rules_give_their_equations() {
    // The costs are [[2, 6], [8, 16]]: deviations 2 and 4, means 4 and 12, and sqrt(26) overall.
    let costs = array![[0.125, 0.375], [0.5, 1.0]];
    let terms = |lambda_rule, tau_rule| {
        let settings = PaperSettings { lambda_rule, tau_rule, eta: 2.0, ..Default::default() };
        cost_terms(&costs, 16.0, &settings)
    };
    let close = |found: f64, expected: f64| assert!((found / expected - 1.0).abs() < 1e-12);
    for (rule, divisors) in [
        (LambdaRule::Max, [16.0, 16.0]),
        (LambdaRule::Deviation, [26f64.sqrt(); 2]),
        (LambdaRule::RowDeviation, [2.0, 4.0]),
        (LambdaRule::RowMax, [6.0, 16.0]),
    ] {
        for (term, divisor) in terms(rule, TauRule::RowDecay).iter().zip(divisors) {
            close(term.lambda / 16.0, 2.0 / divisor);
            // By (21) the dearest pair's term is down to k at time t.
            close(term.lambda * (-1500.0 / term.tau).exp(), 0.02);
        }
    }
    for (term, tau) in terms(LambdaRule::Max, TauRule::RowMean).iter().zip([1.0, 6.0]) {
        close(term.tau, tau);
    }
}

#[test]
fn every_shape_and_option_gets_a_valid_answer() {
    let full = matrix(COSTS_13).mapv(|cost| if cost > 6.0 { f64::INFINITY } else { cost - 1.0 });
    let mut engine = Model::new(Precision::default());
    for (rows, columns) in [(0, 3), (1, 1), (3, 8), (8, 3), (8, 8)] {
        for (maximize, cost_limit) in [(false, None), (true, None), (false, Some(-0.75))] {
            let costs = full.slice(ndarray::s![..rows, ..columns]);
            let exact = AssignmentOptions { maximize, cost_limit, ..Default::default() };
            let optimum = assignment::solve(costs, &exact, &mut engine, &mut Unwatched).unwrap();
            let sign = if maximize { -1.0 } else { 1.0 };
            let total = |answer: &Assignment| {
                sign * answer.cost - cost_limit.unwrap_or(0.0) * answer.pairs.len() as f64
            };
            for (finish, slack) in [(Finish::Exact, 1e-9), (Finish::Wta, 1.0)] {
                let (options, settings) =
                    (AssignmentOptions { finish, ..exact }, Default::default());
                let answer =
                    solve_assignment(costs, &options, &settings, &mut engine, &mut Unwatched);
                let excess = total(&answer.unwrap()) - total(&optimum);
                assert!((-1e-9..slack).contains(&excess), "{rows}x{columns} {options:?}: {excess}");
            }
        }
    }
}
