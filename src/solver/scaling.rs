//! Costs as the network needs them: reduced, in units of a typical near miss, and clipped.
//!
//! Only a row's few cheapest pairs can matter, so the cost codes are spent on those. Clipping is
//! what keeps one huge cost from crushing all the others to zero. Each solver has its own unit.

use std::borrow::Cow;

use super::scan;
use crate::network::vector::Kernel;
use crate::network::{ColumnRule, CostSource, Potentials};

/// A problem's costs, where infinity forbids a pair.
pub trait Rows {
    fn shape(&self) -> (usize, usize);
    fn costs(&self, row: usize) -> Cow<'_, [f64]>;

    /// What an unmatched row costs. The network has one more column for that.
    fn limit(&self) -> Option<f64> {
        None
    }

    /// The columns that cost a row nothing, since it must take them.
    fn forced(&self, _row: usize) -> &[usize] {
        &[]
    }
}

/// The network's view of a problem.
pub struct Scaling<'a> {
    problem: &'a dyn Rows,
    /// What is taken off each row and each column. A row that has no pair gets infinity.
    pub offsets: Potentials,
    /// The reduced cost that the network sees as 1.
    pub span: f64,
}

impl<'a> Scaling<'a> {
    /// Subtracts row minima, and column minima if every column must be matched.
    pub fn new(problem: &'a dyn Rows, rule: ColumnRule) -> Self {
        let (kernel, shape) = (Kernel::fastest(), problem.shape());
        let (mut rows, mut columns) = (Vec::new(), vec![f64::INFINITY; shape.1]);
        for row in 0..shape.0 {
            let costs = problem.costs(row);
            rows.push(scan::minimum(kernel, &costs));
            if rule == ColumnRule::ExactlyOne {
                scan::lower_minima(kernel, &costs, rows[row], &mut columns);
            }
        }
        columns.iter_mut().filter(|low| !low.is_finite()).for_each(|low| *low = 0.0);
        Self { problem, offsets: Potentials { rows, columns }, span: 1.0 }
    }

    /// The prices that potentials stand for at this gain, with the minima added back.
    pub fn prices(&self, potentials: &Potentials, gain: f64) -> Potentials {
        let price = |(offset, potential): (&f64, &f64)| offset + potential / gain * self.span;
        Potentials {
            rows: self.offsets.rows.iter().zip(&potentials.rows).map(price).collect(),
            columns: self.offsets.columns.iter().zip(&potentials.columns).map(price).collect(),
        }
    }
}

impl CostSource for Scaling<'_> {
    fn shape(&self) -> (usize, usize) {
        let (rows, columns) = self.problem.shape();
        (rows, columns + usize::from(self.problem.limit().is_some()))
    }

    fn fill_row(&self, row: usize, scaled: &mut [f32]) {
        let (offset, factor) = (self.offsets.rows[row], self.span.recip());
        let scale = move |cost: f64| scan::lesser((cost - offset) * factor, 1.0) as f32;
        // A pair that costs the limit is no better than the column for "unmatched".
        let (costs, limit) =
            (self.problem.costs(row), self.problem.limit().unwrap_or(f64::INFINITY));
        let cells = scaled.iter_mut().zip(costs.iter().zip(&self.offsets.columns));
        Kernel::fastest().vectorise(
            #[inline(always)]
            move || {
                for (scaled, (&cost, column_offset)) in cells {
                    *scaled =
                        if cost < limit { scale(cost - column_offset) } else { f32::INFINITY };
                }
            },
        );
        if let Some(unmatched) = scaled.get_mut(costs.len()) {
            *unmatched = scale(limit);
        }
        self.problem.forced(row).iter().for_each(|&column| scaled[column] = 0.0);
    }
}
