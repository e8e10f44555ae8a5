//! Starting prices for costs that depend more on the column than on the row.
//!
//! Each row's least cost then lies in one of a few cheap columns, and says little about the row. So
//! `start`, which subtracts those first, blurs the prices. Here the columns' minima come first.

use super::claims::Claims;
use super::columns::{Columns, Survey};
use super::matrix::Matrix;
use super::{Halt, is_ordinary};
use crate::network::vector::floats::{Element, Floats};
use crate::solver::assignment::matching::{Matching, NONE};

/// With fewer rows, even the longest searches take little more than this would.
const FEWEST_ROWS: usize = 48;
/// Of uniform costs, 37 % of the rows lose their claim. This is tried from the first share, and kept
/// up to the second.
const MANY_WAIT: f64 = 0.5;
const STAMPEDE: f64 = 0.75;

/// Prices each column at its least cost, if that proves more than the rows' minima do and lets enough
/// rows claim. The dearest columns go to fillers, at one price.
#[inline(always)]
pub fn price<F: Floats, T: Element>(
    floats: F,
    matrix: &mut Matrix<T>,
    (limit, may_turn): (f64, bool),
    claims: &mut Claims,
    columns: &mut Columns,
    matching: &mut Matching,
) -> Result<bool, Halt> {
    let (rows, width) = (matrix.rows(), matrix.columns());
    if !(FEWEST_ROWS..=width).contains(&rows)
        || claims.waiting.len() as f64 <= MANY_WAIT * rows as f64
    {
        return Ok(false);
    }
    columns.reduce(floats, matrix, std::iter::repeat_n(0.0, rows))?;
    let least = &mut claims.column_minima;
    least.clear();
    least.extend(&columns.prices()[..width]);
    let top = *least.select_nth_unstable_by(rows - 1, f64::total_cmp).1;
    let bound = |minima: &[f64]| minima.iter().map(|&least| least.min(limit)).sum::<f64>();
    let by_columns = bound(&least[..rows]);
    let proves_more = is_ordinary(by_columns) && by_columns > bound(&claims.minima);
    if proves_more && top >= limit && may_turn {
        // Most rows must exit, which as columns they need not search for.
        return Err(Halt::Turn);
    } else if !proves_more || top >= limit {
        columns.reset(width);
        return Ok(false);
    }

    let trial = &mut claims.trial;
    trial.reset(width, width);
    let prices = &mut columns.prices_mut()[..width];
    let dearer = (0..width).filter(|&column| prices[column] > top);
    let dearest = dearer.chain((0..width).rev().filter(|&column| prices[column] == top));
    (rows..width).zip(dearest).for_each(|(filler, column)| trial.pair(filler, column));
    prices.iter_mut().for_each(|price| *price = price.min(top));
    let mut lost = 0;
    for row in 0..rows {
        let claim = columns.start(floats, matrix.row(row), &trial.free, &mut Survey::default());
        matrix.poll_after(width)?;
        if claim.is_free && is_ordinary(claim.distance) {
            trial.pair(row, claim.column);
        } else {
            lost += 1;
        }
    }
    if lost as f64 > STAMPEDE * rows as f64 || lost >= claims.waiting.len() {
        columns.reset(width);
        return Ok(false);
    } else if limit.is_finite() {
        // An exit would leave a column free at another price than the fillers'.
        return Err(Halt::Clip);
    }
    std::mem::swap(matching, trial);
    claims.waiting.clear();
    claims.waiting.extend((0..rows).filter(|&row| matching.columns[row] == NONE));
    Ok(true)
}
