//! The order of the work: claims, then whichever searches suit the matrix.

use super::claims::Claims;
use super::columns::Columns;
use super::dense::Dense;
use super::matching::{Matching, NONE};
use super::matrix::Matrix;
use super::sparse::Sparse;
use super::{Halt, Poll, is_ordinary};
use crate::network::vector::floats::{Element, FloatWork, Floats};

/// The costs scanned between two chances to stop: some tens of milliseconds.
const COSTS_PER_POLL: usize = 1 << 27;
/// The columns get starting prices if more than one row in so many waits.
const CROWDED: usize = 8;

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
    pub state: &'a mut State,
    pub poll: Poll<'a>,
}

impl<T: Element> FloatWork for Search<'_, T> {
    type Output = Result<(), Halt>;

    #[inline(always)]
    fn run<F: Floats>(self, floats: F) -> Result<(), Halt> {
        let Self { mut matrix, limit, state, poll } = self;
        let State { matching, columns, claims, dense, sparse } = state;
        matching.reset(matrix.rows(), matrix.columns());
        columns.reset(matrix.columns());
        claims.make(floats, &mut matrix, limit, columns, matching)?;
        if claims.waiting.is_empty() {
            return Ok(());
        }

        let ceiling = limit.min(claims.greatest);
        let is_sparse = sparse.suits(floats, &mut matrix, ceiling);
        let mut exit = if limit.is_finite() { modest(limit, &matrix, &claims.minima) } else { limit };
        if is_sparse {
            exit = exit.min(ceiling);
            let hopeless = (0..matrix.rows()).filter(|&row| claims.minima[row] >= ceiling);
            hopeless.for_each(|row| matching.release(row));
        } else if matrix.rows() == matrix.columns()
            && !limit.is_finite()
            && claims.waiting.len() * CROWDED > matrix.rows()
        {
            // Only here is every column sure to be matched. Any other must keep a price of 0.
            columns.reduce(floats, &mut matrix, &claims.minima);
            // A column that nobody can take is left for a search to run into.
            let prices = &mut columns.prices_mut()[..matrix.columns()];
            prices.iter_mut().filter(|price| !is_ordinary(**price)).for_each(|price| *price = 0.0);
        }

        let mut scanned = 0;
        for &root in &claims.waiting {
            scanned += match is_sparse {
                true => sparse.augment(floats, &mut matrix, (root, exit), columns.prices_mut(), matching),
                false => dense.augment(floats, &mut matrix, (root, exit), columns, matching),
            }?;
            if scanned >= COSTS_PER_POLL {
                scanned = 0;
                if poll().is_break() {
                    return Err(Halt::Stopped);
                }
            }
        }
        if exit.is_finite() {
            match_idle(&matrix, ceiling, &claims.minima, matching);
        }
        Ok(())
    }
}

/// A limit above the cost of any augmenting path only asks for as many pairs as possible. A higher
/// one would change nothing, but round the real costs away.
fn modest<T: Element>(limit: f64, matrix: &Matrix<T>, minima: &[f64]) -> f64 {
    let enough = |largest: f64| largest * (2 * matrix.rows() + 1) as f64;
    let larger = |largest: f64, cost: f64| if cost <= limit { largest.max(cost.abs()) } else { largest };
    if limit <= enough(minima.iter().copied().fold(0.0, larger)) {
        return limit;
    }
    let largest = matrix.costs.fold(0.0, |largest, &entry| larger(largest, matrix.sign * entry.into()));
    limit.min(if largest > 0.0 { enough(largest) } else { 1.0 })
}

/// A pair at exactly the `ceiling` ties with no pair at all. Users expect it to be matched, and a
/// sentinel must be.
pub fn match_idle<T: Element>(matrix: &Matrix<T>, ceiling: f64, minima: &[f64], matching: &mut Matching) {
    for (row, &minimum) in minima.iter().enumerate() {
        if matching.columns[row] != NONE || minimum > ceiling {
            continue;
        }
        let allowed = |cost: f64| cost <= ceiling && cost.is_finite();
        let open = matching.free_columns().find(|&column| allowed(matrix.at(row, column)));
        open.into_iter().for_each(|column| matching.pair(row, column));
    }
}
