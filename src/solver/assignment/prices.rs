//! Dual prices for the columns, and the bound that they prove.

use super::instance::Instance;
use crate::solver::scan;

/// The most costs that are sampled to find a grid.
const GRID_SAMPLES: usize = 256;
/// How far from a grid line a cost may lie, in steps: decimal fractions are not exact.
const GRID_TOLERANCE: f64 = 1e-3;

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

    /// The nearest prices on the costs' grid, if they have one. Optimal prices lie on it too, so
    /// these often prove a closer bound, and they bring back the ties that end a search early.
    pub fn snapped(&self, instance: &Instance) -> Option<Self> {
        let step = grid_step(instance)?;
        let snap = |price: f64| Some((price / step).round() * step).filter(|near| near.is_finite());
        self.0.iter().copied().map(snap).collect::<Option<_>>().map(Self)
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

/// The spacing of the costs, if a sample has ties and lies on a grid, as whole numbers or cents do.
fn grid_step(instance: &Instance) -> Option<f64> {
    let (rows, columns) = (instance.rows(), instance.columns());
    let count = if rows == 0 { 0 } else { columns.min(GRID_SAMPLES) };
    // A prime stride keeps the sample off the diagonal, which is often special.
    let cost = |index: usize| instance.row(index * rows / count)[index * 7919 % columns];
    let mut sample: Vec<f64> = (0..count).map(cost).filter(|cost| cost.is_finite()).collect();
    sample.sort_unstable_by(f64::total_cmp);
    let gaps = || sample.windows(2).map(|pair| pair[1] - pair[0]);
    let step = gaps().filter(|&gap| gap > 0.0).min_by(f64::total_cmp)?;
    // The leap to a sentinel says nothing about the grid.
    let mut multiples = gaps().map(|gap| gap / step).filter(|&steps| steps < 1e6);
    let on_grid = |steps: f64| (steps - steps.round()).abs() < GRID_TOLERANCE;
    (gaps().any(|gap| gap == 0.0) && multiples.all(on_grid)).then_some(step)
}
