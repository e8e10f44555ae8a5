//! The order of the work: claims, then whichever searches suit the matrix.

use super::claims::Claims;
use super::columns::Columns;
use super::dense::Dense;
use super::gauge::Gauge;
use super::matrix::Matrix;
use super::sparse::Sparse;
use super::{Halt, offsets, start};
use crate::network::vector::floats::{Element, FloatWork, Floats};
use crate::solver::assignment::matching::{Matching, NONE};

/// All that a solve writes to.
#[derive(Debug, Clone, Default)]
pub struct State {
    pub matching: Matching,
    pub columns: Columns,
    pub claims: Claims,
    dense: Dense,
    sparse: Sparse,
}

/// One problem. `limit` is what an unmatched row costs, or infinity.
pub struct Search<'a, T> {
    pub matrix: Matrix<'a, T>,
    pub limit: f64,
    pub may_turn: bool,
    pub may_auction: bool,
    pub state: &'a mut State,
}

impl<T: Element> FloatWork for Search<'_, T> {
    type Output = Result<(), Halt>;

    #[inline(always)]
    fn run<F: Floats>(self, floats: F) -> Result<(), Halt> {
        let Self { mut matrix, limit, may_turn, may_auction, state } = self;
        let State { matching, columns, claims, dense, sparse } = state;
        matching.reset(matrix.rows(), matrix.columns());
        columns.reset(matrix.columns());
        claims.make(floats, &mut matrix, limit, columns, matching)?;
        if claims.waiting.is_empty() {
            return Ok(());
        }

        let ceiling = limit.min(claims.greatest);
        let is_sparse = sparse.suits(floats, &mut matrix, ceiling);
        let mut exit =
            if limit.is_finite() { modest(limit, &matrix, &claims.minima) } else { limit };
        if is_sparse {
            exit = exit.min(ceiling);
            let hopeless = (0..matrix.rows()).filter(|&row| claims.minima[row] >= ceiling);
            hopeless.for_each(|row| matching.release(row));
        } else {
            let is_plain_square = matrix.rows() == matrix.columns() && !limit.is_finite();
            if is_plain_square && may_turn && start::is_padded(claims) {
                return Err(Halt::Turn);
            }
            let terms = (limit, may_turn);
            if !offsets::price(floats, &mut matrix, terms, claims, columns, matching)?
                && is_plain_square
            {
                start::price(floats, &mut matrix, claims, columns, matching)?;
            }
        }

        let mut gauge = Gauge::new(matrix.costs.len());
        for (served, &root) in claims.waiting.iter().enumerate() {
            let scanned = match is_sparse {
                true => sparse.augment(
                    floats,
                    &mut matrix,
                    (root, exit),
                    columns.prices_mut(),
                    matching,
                ),
                false => dense.augment(floats, &mut matrix, (root, exit), columns, matching),
            }?;
            matrix.poll_after(scanned)?;
            if may_auction && gauge.is_crowded(scanned, claims.waiting.len() - served - 1) {
                return Err(Halt::Crowded);
            }
        }
        matching.drop_rows_from(matrix.rows());
        if exit.is_finite() {
            release_dear(&matrix, limit, matching);
            let hopeful = (0..matrix.rows()).filter(|&row| claims.minima[row] <= ceiling);
            matching.match_idle(hopeful, |(row, column)| matrix.at(row, column) <= ceiling);
        }
        Ok(())
    }
}

/// The rest of a search that something else has started.
pub struct Resumption<'a> {
    pub matrix: Matrix<'a, f64>,
    pub prices: &'a [f64],
    pub matching: &'a mut Matching,
    pub state: &'a mut State,
}

impl FloatWork for Resumption<'_> {
    type Output = Result<(), Halt>;

    #[inline(always)]
    fn run<F: Floats>(self, floats: F) -> Result<(), Halt> {
        let Self { mut matrix, prices, matching, state: State { columns, claims, dense, .. } } =
            self;
        columns.reset(prices.len());
        columns.prices_mut()[..prices.len()].copy_from_slice(prices);
        claims.waiting =
            Vec::from_iter((0..prices.len()).filter(|&row| matching.columns[row] == NONE));
        for &root in &claims.waiting {
            let scanned =
                dense.augment(floats, &mut matrix, (root, f64::INFINITY), columns, matching)?;
            matrix.poll_after(scanned)?;
        }
        Ok(())
    }
}

/// Beside far larger costs, a pair beyond the limit can round to a tie with no pair.
fn release_dear<T: Element>(matrix: &Matrix<T>, limit: f64, matching: &mut Matching) {
    for row in 0..matrix.rows() {
        let column = matching.columns[row];
        if column != NONE && matrix.at(row, column) > limit {
            matching.release(row);
        }
    }
}

/// A limit above the cost of any augmenting path only asks for as many pairs as possible. A higher
/// one would change nothing, but round the real costs away.
fn modest<T: Element>(limit: f64, matrix: &Matrix<T>, minima: &[f64]) -> f64 {
    let enough = |largest: f64| largest * (2 * matrix.rows() + 1) as f64;
    let larger =
        |largest: f64, cost: f64| if cost <= limit { largest.max(cost.abs()) } else { largest };
    if limit <= enough(minima.iter().copied().fold(0.0, larger)) {
        return limit;
    }
    let largest =
        matrix.costs.fold(0.0, |largest, &entry| larger(largest, matrix.sign * entry.into()));
    limit.min(if largest > 0.0 { enough(largest) } else { 1.0 })
}
