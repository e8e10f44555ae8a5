//! The transportation problem on the user's own matrix.

use ndarray::ArrayView2;

use super::lists::{Pair, Shortlist, Source};
use super::market::{Market, Plan, Terms, check_shape};
use super::prices::{Prices, greater};
use crate::solver::monitor::Poll;
use crate::{Error, Result};

/// Places all supplies, or fills all capacities if those are less, or places what is worth it. `poll`
/// may break first.
pub fn solve<T: Copy + Into<f64>>(
    costs: ArrayView2<T>,
    [supplies, capacities]: [&[u32]; 2],
    terms: Terms,
    poll: Poll,
) -> Result<Option<Plan>> {
    check_shape(costs.dim())?;
    for (amounts, wanted, what) in [
        (supplies, costs.nrows(), "supplies, one for each row"),
        (capacities, costs.ncols(), "capacities, one for each column"),
    ] {
        if amounts.len() != wanted {
            return Err(Error::Input(format!("expected {wanted} {what}, not {}", amounts.len())));
        }
    }
    let mut largest = 0.0;
    for (row, entries) in costs.rows().into_iter().enumerate() {
        for (column, &entry) in entries.iter().enumerate() {
            terms.check((row, column), entry.into())?;
            largest = greater(largest, terms.cost(entry.into()).map_or(0.0, f64::abs));
        }
    }
    let market = Market::new(supplies.to_vec(), capacities.to_vec(), terms, largest, 1.0)?;
    market.solve_from(Matrix { costs, capacities, terms, scale: market.scale }, poll)
}

struct Matrix<'a, 'b, T> {
    costs: ArrayView2<'a, T>,
    capacities: &'b [u32],
    terms: Terms<'b>,
    scale: f64,
}

impl<T: Copy + Into<f64>> Source for Matrix<'_, '_, T> {
    fn offer(&mut self, row: u32, prices: &Prices, shortlist: &mut Shortlist) {
        let (factor, mut column) = (self.terms.sign * self.scale, 0);
        self.costs.row(row as usize).iter().for_each(|&entry| {
            let cost = factor * entry.into();
            let net = cost + prices.of(column);
            // The first test fails for nearly all.
            if net < shortlist.bar()
                && self.terms.cost(entry.into()).is_some()
                && self.capacities[column as usize] > 0
            {
                shortlist.offer(net, Pair { column, cost });
            }
            column += 1;
        });
    }

    fn cost(&self, row: u32, column: u32) -> f64 {
        self.terms.sign * self.scale * self.costs[(row as usize, column as usize)].into()
    }
}
