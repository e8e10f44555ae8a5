//! The exact finish: the direct solver's search, started from the network's prices.
//!
//! A wide problem gets one *filler* row of zero costs for each column to spare, so that prices need
//! no sign rule.

use super::direct::{Direct, Halt};
use super::instance::Instance;
use super::matching::{Matching, NONE};
use super::prices::Prices;
use crate::Result;
use crate::solver::monitor::Poll;
use crate::solver::scan;

/// Prices this many times the costs that were chosen may have rounded those costs away.
const PRICE_HEADROOM: f64 = 4096.0;

/// An optimal matching.
#[derive(Debug, Clone)]
pub struct Optimum {
    /// Each row's column.
    pub matching: Vec<usize>,
    /// The augmenting paths that it took.
    pub augmentations: usize,
}

/// Finds an optimum, unless `poll`, which is called now and then in a long search, breaks first.
pub fn finish(instance: &Instance, prices: &Prices, poll: Poll) -> Result<Option<Optimum>> {
    let snapped = prices.snapped(instance);
    let start = snapped.as_ref().unwrap_or(prices);
    complete(instance, start, cheapest(instance, start, prices, &[]), poll)
}

/// The same from a matching that `prices` prove optimal, or nearly so. It keeps each of the `pairs`
/// that is its row's cheapest.
pub fn finish_from_pairs(
    instance: &Instance,
    prices: &Prices,
    pairs: &[(usize, usize)],
    poll: Poll,
) -> Result<Option<Optimum>> {
    complete(instance, prices, cheapest(instance, prices, prices, pairs), poll)
}

fn complete(
    instance: &Instance,
    prices: &Prices,
    mut matching: Matching,
    poll: Poll,
) -> Result<Option<Optimum>> {
    let mut direct = Direct::default();
    let outcome = direct.resume(instance, prices.values(), &mut matching, poll);
    let (mut matching, augmentations) = (matching.columns, direct.augmentations());
    matching.truncate(instance.rows());
    if outcome == Err(Halt::Stopped) {
        return Ok(None);
    } else if outcome.is_ok() {
        let chosen = matching.iter().enumerate().map(|(row, &column)| instance.row(row)[column]);
        let size: f64 = chosen.map(f64::abs).sum();
        let prices = &direct.prices()[..instance.columns()];
        if prices.iter().all(|price| price.abs() <= PRICE_HEADROOM * size) {
            return Ok(Some(Optimum { matching, augmentations }));
        }
    }
    // Afresh, prices grow only as far as they must, and the row that an error blames does not
    // depend on the engine.
    let fresh = direct.solve_standard(instance, poll)?.map(<[usize]>::to_vec);
    let augmentations = augmentations + direct.augmentations();
    Ok(fresh.map(|matching| Optimum { matching, augmentations }))
}

/// The network's answer: after the `pairs`, each row takes its winner if no earlier row has. The
/// `unrounded` prices decide the ties that rounding made, in favour of columns that few rows want.
fn cheapest(
    instance: &Instance,
    prices: &Prices,
    unrounded: &Prices,
    pairs: &[(usize, usize)],
) -> Matching {
    let (kernel, columns, mut matching) =
        (instance.kernel, instance.columns(), Matching::default());
    matching.reset(columns, columns);
    let mut net = vec![0.0; columns];
    let given = pairs.iter().map(|&(row, column)| (row, Some(column)));
    for (row, given) in given.chain((0..instance.rows()).map(|row| (row, None))) {
        if matching.columns[row] != NONE {
            continue;
        }
        let least = scan::net_costs(kernel, instance.row(row), prices.values(), &mut net);
        let is_open = |&column: &usize| {
            matching.holders[column] == NONE && given.is_none_or(|it| it == column)
        };
        let unrounded = |column: usize| instance.row(row)[column] - unrounded.values()[column];
        let winners = scan::find_all(kernel, &net, least.min(f64::MAX)).filter(is_open);
        if let Some(column) = winners.min_by(|&a, &b| unrounded(a).total_cmp(&unrounded(b))) {
            matching.pair(row, column);
        }
    }
    let spare = Vec::from_iter(matching.free_columns().filter(|&it| prices.values()[it] == 0.0));
    for (filler, column) in (instance.rows()..columns).zip(spare.into_iter().rev()) {
        matching.pair(filler, column);
    }
    matching
}
