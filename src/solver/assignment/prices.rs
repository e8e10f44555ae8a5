//! Dual prices for the columns, and the bound that they prove.

use super::instance::Instance;
use super::scan;

/// One finite price for each column, in the units of an [`Instance`].
///
/// None is above zero, and at least as many are zero as there are columns to spare.
#[derive(Debug, Clone)]
pub struct Prices(Vec<f64>);

impl Prices {
    /// Takes any guess. A poor one weakens the bound and slows the exact finish, and no more.
    pub fn new(instance: &Instance, mut guess: Vec<f64>) -> Self {
        guess.resize(instance.columns(), 0.0);
        guess.iter_mut().filter(|price| !price.is_finite()).for_each(|price| *price = 0.0);
        if let Some(last) = instance.columns().checked_sub(1) {
            let rank = instance.rows().min(last);
            let top = *guess.clone().select_nth_unstable_by(rank, f64::total_cmp).1;
            guess.iter_mut().for_each(|price| *price = (*price - top).min(0.0));
        }
        Self(guess)
    }

    /// The price of each column.
    pub fn values(&self) -> &[f64] {
        &self.0
    }

    /// A total that no matching can beat: each row's cheapest cost net of prices, plus the prices.
    pub fn bound(&self, instance: &Instance) -> f64 {
        let mut net = vec![0.0; instance.columns()];
        let cheapest = (0..instance.rows())
            .map(|row| scan::net_costs(instance.kernel, instance.row(row), &self.0, &mut net));
        let terms = cheapest.chain(self.0.iter().copied());
        let (sum, size) =
            terms.fold((0.0, 0.0), |(sum, size), term| (sum + term, size + term.abs()));
        // Give away the most that rounding can have added.
        sum - size * f64::EPSILON * (instance.rows() + instance.columns()) as f64
    }
}
