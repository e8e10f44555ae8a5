//! Costs as the network needs them: reduced, in units of a typical near miss, and clipped.
//!
//! Only a row's few cheapest pairs can matter, so the cost codes are spent on those. Clipping is
//! what keeps one huge cost from crushing all the others to zero.

use super::instance::Instance;
use super::prices::Prices;
use super::scan;
use crate::Result;
use crate::network::{ColumnRule, CostSource};

/// The rows that are sampled to find the unit.
const SAMPLED_ROWS: usize = 24;
/// The unit is the mean step between a row's cheapest costs, over this many steps.
const STEPS: usize = 3;

/// The network's view of an instance.
#[derive(Debug)]
pub struct ScaledCosts<'a> {
    instance: &'a Instance<'a>,
    row_offsets: Vec<f64>,
    column_offsets: Vec<f64>,
    /// The reduced cost that the network sees as 1.
    span: f64,
}

impl<'a> ScaledCosts<'a> {
    /// Subtracts row minima, and column minima if every column must be matched. Clips at `units`.
    pub fn new(instance: &'a Instance, units: f64) -> Result<Self> {
        let square = instance.column_rule() == ColumnRule::ExactlyOne;
        let mut row_offsets = Vec::with_capacity(instance.rows());
        let mut column_offsets = vec![f64::INFINITY; instance.columns()];
        for row in 0..instance.rows() {
            let cheapest = scan::minimum(instance.kernel, instance.row(row));
            if cheapest == f64::INFINITY {
                return Err(instance.infeasible(row, 0));
            }
            if square {
                scan::lower_minima(
                    instance.kernel,
                    instance.row(row),
                    cheapest,
                    &mut column_offsets,
                );
            }
            row_offsets.push(cheapest);
        }
        column_offsets.iter_mut().filter(|low| low.is_infinite()).for_each(|low| *low = 0.0);
        let span = (unit(instance, &column_offsets) * units).max(f64::MIN_POSITIVE);
        Ok(Self { instance, row_offsets, column_offsets, span })
    }

    /// Clips twice as high, and so halves every cost that was not clipped.
    pub fn double_span(&mut self) {
        self.span *= 2.0;
    }

    /// The prices that column potentials stand for at this gain.
    pub fn prices(&self, potentials: &[f64], gain: f64) -> Prices {
        let price = |(offset, potential): (&f64, &f64)| offset + potential / gain * self.span;
        Prices::new(self.instance, self.column_offsets.iter().zip(potentials).map(price).collect())
    }
}

/// The median over some rows of the step between their cheapest costs.
fn unit(instance: &Instance, column_offsets: &[f64]) -> f64 {
    let mut net = vec![0.0; instance.columns()];
    let step_of = |row: usize| {
        let cheapest =
            scan::net_costs(instance.kernel, instance.row(row), column_offsets, &mut net);
        let (mut level, mut passed, mut step) = (cheapest, 0, None);
        while passed < STEPS {
            for cost in &mut net {
                passed += usize::from(*cost == level);
                *cost = if *cost == level { f64::INFINITY } else { *cost };
            }
            level = scan::minimum(instance.kernel, &net);
            if level == f64::INFINITY {
                break;
            }
            step = Some((level - cheapest) / passed.min(STEPS) as f64);
        }
        step
    };
    let sample = (0..instance.rows()).step_by(instance.rows().div_ceil(SAMPLED_ROWS));
    let mut steps: Vec<f64> = sample.filter_map(step_of).collect();
    steps.sort_unstable_by(f64::total_cmp);
    steps.get(steps.len().saturating_sub(1) / 2).copied().unwrap_or(0.0)
}

impl CostSource for ScaledCosts<'_> {
    fn shape(&self) -> (usize, usize) {
        let unmatched = usize::from(self.instance.limit().is_some());
        (self.instance.rows(), self.instance.columns() + unmatched)
    }

    fn fill_row(&self, row: usize, scaled: &mut [f32]) {
        let (offset, factor) = (self.row_offsets[row], self.span.recip());
        let scale = move |cost: f64| scan::lesser((cost - offset) * factor, 1.0) as f32;
        // A pair that costs the limit is no better than the column for "unmatched".
        let limit = self.instance.limit().unwrap_or(f64::INFINITY);
        let costs = self.instance.row(row).iter().zip(&self.column_offsets);
        let cells = scaled.iter_mut().zip(costs);
        self.instance.kernel.vectorise(
            #[inline(always)]
            move || {
                for (scaled, (&cost, column_offset)) in cells {
                    *scaled =
                        if cost < limit { scale(cost - column_offset) } else { f32::INFINITY };
                }
            },
        );
        if let Some(unmatched) = scaled.get_mut(self.instance.columns()) {
            *unmatched = scale(limit);
        }
    }
}
