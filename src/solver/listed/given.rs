//! An assignment on a list of allowed pairs.

use super::lists::{Lists, Pair};
use super::market::{Market, Plan, Terms, check_shape};
use super::prices::greater;
use crate::solver::monitor::Poll;
use crate::{Error, Result};

/// Costs with up to three decimals are solved as whole numbers, among which ties are exact.
const DECIMAL_SCALES: [f64; 3] = [10.0, 100.0, 1000.0];
const LARGEST_DECIMAL: f64 = 1e9;
/// So many costs tell whether they are whole already.
const SAMPLE: usize = 64;

/// Matches all of the shorter side, or what is worth it, unless `poll` breaks first. `entries` gives
/// each pair's row, column and cost.
pub fn solve(
    shape: (usize, usize),
    entries: impl Iterator<Item = (usize, usize, f64)> + Clone,
    terms: Terms,
    poll: Poll,
) -> Result<Option<Plan>> {
    check_shape(shape)?;
    let is_tall = shape.0 > shape.1;
    let orient = move |row, column| if is_tall { (column, row) } else { (row, column) };
    let (rows, columns) = orient(shape.0, shape.1);

    let (mut ends, mut largest) = (vec![usize::from(terms.limit.is_finite()); rows], 0.0);
    entries.clone().try_for_each(|(row, column, entry)| {
        if row >= shape.0 || column >= shape.1 {
            let fault = format!("the pair ({row}, {column}) is outside the shape {shape:?}");
            return Err(Error::Input(fault));
        }
        if let Some(cost) = terms.cost(entry) {
            ends[orient(row, column).0] += 1;
            largest = greater(largest, cost.abs());
        }
        terms.check((row, column), entry)
    })?;
    let allowed =
        entries.filter_map(|(row, column, entry)| Some((orient(row, column), terms.cost(entry)?)));
    let decimal =
        decimal_scale(allowed.clone().map(|(_, cost)| cost)).filter(|_| largest <= LARGEST_DECIMAL);
    let mut market =
        Market::new(vec![1; rows], vec![1; columns], terms, largest, decimal.unwrap_or(1.0))?;
    if is_tall {
        market.transpose();
    }

    let mut starts = vec![0];
    for (row, end) in ends.iter_mut().enumerate() {
        starts.push(starts[row] + std::mem::replace(end, starts[row]));
    }
    let mut pairs = vec![Pair::default(); starts[rows]];
    let mut push = |row: usize, pair| {
        pairs[ends[row]] = pair;
        ends[row] += 1;
    };
    allowed.for_each(|((row, column), cost)| {
        let cost =
            if decimal.is_some() { (cost * market.scale).round() } else { cost * market.scale };
        push(row, Pair { column: column as u32, cost });
    });
    (0..rows)
        .for_each(|row| market.outlet(row as u32).into_iter().for_each(|pair| push(row, pair)));

    let mut plan = market.solve(Lists::given(starts, pairs), poll)?;
    plan.iter_mut().filter(|_| is_tall).for_each(Plan::transpose);
    Ok(plan)
}

/// The power of ten that makes whole numbers of costs that are not.
fn decimal_scale(costs: impl Iterator<Item = f64> + Clone) -> Option<f64> {
    if costs.clone().take(SAMPLE).all(|cost| cost.fract() == 0.0) {
        return None;
    }
    DECIMAL_SCALES
        .into_iter()
        .find(|scale| costs.clone().all(|cost| (cost * scale).round() / scale == cost))
}
