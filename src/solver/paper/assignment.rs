//! The algorithm of section 4, and the pure network of section 3.

use ndarray::ArrayView2;

use super::PaperSettings;
use super::network::Network;
use super::winners::{Decisions, Winner};
use crate::engine::Engine;
use crate::error::check_range;
use crate::network::Dynamics;
use crate::network::sigmoid::sigmoid;
use crate::solver::assignment::instance::Instance;
use crate::solver::assignment::prices::Prices;
use crate::solver::assignment::{Assignment, AssignmentOptions, Finish, exact, network_shape};
use crate::solver::monitor::{Monitor, Progress};
use crate::{Error, Result};

/// The most rounds. Step 5's "good approach" is that the winners repeat and none was forced.
const ROUNDS: u32 = 100;
/// A winner with a lower activation won only because its row had nothing better left.
const FORCED: f64 = 0.25;
/// The bias of a winner whose value is 1: enough to break a tie for good.
const FEEDBACK: f64 = 5.0;
/// The activation from which the pure network has made up its mind. A tie gives 1/2 or less.
const DECIDED: f64 = 0.6;

/// Solves an assignment problem of any shape by the paper's method.
///
/// The pure network takes no finish, and fails if it stays fractional.
pub fn solve_assignment(
    costs: ArrayView2<f64>,
    options: &AssignmentOptions,
    settings: &PaperSettings,
    engine: &mut dyn Engine,
    monitor: &mut dyn Monitor,
) -> Result<Assignment> {
    match attempt(costs, options, settings, engine, monitor)? {
        (answer, 0) => Ok(answer),
        (answer, undecided) => Err(Error::Failed(format!(
            "the pure network stays fractional: after {} iterations, {undecided} pairs have an \
             activation below {DECIDED}; leave out --pure",
            answer.iterations
        ))),
    }
}

/// An answer, and how many of its pairs the pure network left undecided.
pub fn attempt(
    costs: ArrayView2<f64>,
    options: &AssignmentOptions,
    settings: &PaperSettings,
    engine: &mut dyn Engine,
    monitor: &mut dyn Monitor,
) -> Result<(Assignment, usize)> {
    settings.validate()?;
    check_range("--iterations", options.iterations.unwrap_or(1), 1..=Dynamics::MAX_ITERATIONS)?;
    let instance = Instance::new(costs, options)?;
    if instance.rows() == 0 {
        return Ok((instance.answer(&[], None)?, 0));
    }
    let shape = network_shape(costs.dim(), options);
    let (limit, unmatched) = (instance.limit(), instance.limit().map(|_| instance.columns()));
    let cost = |(row, column)| match instance.row(row).get(column).copied() {
        cost if cost == limit => f64::INFINITY,
        cost => cost.or(limit).unwrap_or(f64::INFINITY),
    };
    let mut network =
        Network::load(engine, shape, cost, instance.column_rule(), settings, options.iterations)?;

    let (mut best, mut least, mut previous) = (None, f64::INFINITY, Vec::new());
    let (mut progress, mut undecided) = (Progress::default(), 0);
    for round in 1..=ROUNDS {
        network.run()?;
        let winners = Decisions::new(shape, |row, col| network.drive(row, col)).assign(unmatched);
        let matching = matching_of(&winners, instance.columns());
        if instance.total(&matching) < least {
            (least, best) = (instance.total(&matching), Some(matching.clone()));
            progress.best_cost = Some(instance.answer(&matching, None)?.cost);
        }
        progress.iterations = network.iterations;
        progress.fraction = f64::from(round) / f64::from(ROUNDS);
        let stopped = monitor.report(&progress).is_break();
        let activation = |won: &Winner| sigmoid(network.drive(won.row, won.column));
        let weaker_than = |level| winners.iter().filter(|won| activation(won) < level).count();
        undecided = if settings.pure { weaker_than(DECIDED) } else { 0 };
        if stopped || settings.pure || (matching == previous && weaker_than(FORCED) == 0) {
            break;
        }
        network.feed_back(&winners, FEEDBACK)?;
        previous = matching;
    }

    let prices = Prices::new(&instance, network.prices().columns);
    // Forbidden pairs can leave winner-takes-all with no answer at all.
    let finish = best.is_none() || (options.finish == Finish::Exact && !settings.pure);
    let poll = &mut || monitor.report(&progress);
    let optimum = if finish { exact::finish(&instance, &prices, poll)? } else { None };
    let mut answer = match (&optimum, best) {
        (Some(optimum), _) => instance.answer(&optimum.matching, None)?,
        (None, Some(best)) => instance.answer(&best, Some(prices.bound(&instance)))?,
        (None, None) => return Err(Error::Failed("stopped with no assignment found".into())),
    };
    answer.augmentations = optimum.map_or(0, |optimum| optimum.augmentations);
    (answer.iterations, answer.overflow) = (network.iterations, network.overflow);
    Ok((answer, undecided))
}

/// Each row's column. A row that won "unmatched" gets a spare one, which costs at most the limit.
fn matching_of(winners: &[Winner], columns: usize) -> Vec<usize> {
    let mut taken = vec![false; columns + 1];
    winners.iter().for_each(|winner| taken[winner.column] = true);
    let mut spare = (0..columns).filter(|&column| !taken[column]);
    let column = |won: &Winner| if won.column < columns { Some(won.column) } else { spare.next() };
    winners.iter().filter_map(column).collect()
}
