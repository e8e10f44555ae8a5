//! Starting prices for a square problem with no limit. Only there is every column sure to be
//! matched, so that any prices will do. Elsewhere a column that ends free must keep a price of 0.

use super::claims::Claims;
use super::columns::{Columns, Survey};
use super::matrix::Matrix;
use super::{Halt, is_ordinary};
use crate::network::vector::floats::{Element, Floats};
use crate::solver::assignment::matching::Matching;

/// Prices this many times the sum of the rows' minima round away no more than a few bits.
const HEADROOM: f64 = 64.0;
/// A smaller matrix is solved in about the time that it would take to turn it.
const SMALLEST_TURNED: usize = 128;

/// Whether most rows have lost a race for the same least cost, as for columns of padding. Each search
/// would pass all of those columns, while as rows they need none.
pub fn is_padded(Claims { minima, waiting, .. }: &Claims) -> bool {
    minima.len() >= SMALLEST_TURNED
        && waiting.len() > minima.len() / 2
        && minima.iter().all(|&least| least == minima[0])
}

/// Sets prices that shorten the searches, if so many rows wait that this pays.
#[inline(always)]
pub fn price<F: Floats, T: Element>(
    floats: F,
    matrix: &mut Matrix<T>,
    claims: &mut Claims,
    columns: &mut Columns,
    matching: &mut Matching,
) -> Result<(), Halt> {
    let side = matrix.rows();
    if claims.waiting.len() <= side / 8 {
        return Ok(());
    }
    // Each column becomes some row's cheapest. Those that are held keep their price of 0.
    columns.reduce(floats, matrix, claims.minima.iter().copied())?;
    for price in &mut columns.prices_mut()[..side] {
        // A column that nobody can take is left for a search to run into.
        *price = if is_ordinary(*price) { *price } else { 0.0 };
    }
    let is_stampede = |claims: &Claims| claims.waiting.len() > side - side / 4;
    if !is_stampede(claims) {
        return Ok(());
    }
    let mut left = 0;
    for place in 0..claims.waiting.len() {
        let (row, unread) = (claims.waiting[place], &mut Survey::default());
        let claim = columns.start(floats, matrix.row(row), &matching.free, unread);
        matrix.poll_after(side)?;
        if claim.is_free && is_ordinary(claim.distance) {
            matching.pair(row, claim.column);
        } else {
            claims.waiting[left] = row;
            left += 1;
        }
    }
    claims.waiting.truncate(left);
    if is_stampede(claims) {
        centre(matrix, claims, columns, matching);
    }
    Ok(())
}

/// Where nearly all rows rank the columns alike, as with costs of low rank, each search passes
/// every row before it. Net of a middling row's costs they pull both ways, which halves the work.
fn centre<T: Element>(
    matrix: &Matrix<T>,
    Claims { minima, waiting, greatest, .. }: &mut Claims,
    columns: &mut Columns,
    matching: &mut Matching,
) {
    let (side, size) = (matrix.rows(), minima.iter().map(|minimum| minimum.abs()).sum::<f64>());
    if *greatest > HEADROOM * size || !is_ordinary(HEADROOM * size) {
        return;
    }
    waiting.clear();
    waiting.extend(0..side);
    let by_minimum = |&a: &usize, &b: &usize| minima[a].total_cmp(&minima[b]).then(a.cmp(&b));
    let middling = *waiting.select_nth_unstable_by(side / 2, by_minimum).1;
    for (column, price) in columns.prices_mut()[..side].iter_mut().enumerate() {
        (*price, waiting[column]) = (matrix.at(middling, column), column);
    }
    matching.reset(side, side);
}
