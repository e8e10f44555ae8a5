//! Measures the solvers against known optima and published results.

pub mod folder;
pub mod index;
pub mod matrices;

use crate::Result;
use crate::engine::Engine;

/// Opens an engine for a network with this longer side. Each problem gets its own.
pub type OpenEngine<'a> = &'a (dyn Fn(usize) -> Result<Box<dyn Engine>> + Sync);

/// How much worse than `optimum` a cost is, in percent. An optimum of 0 gives no scale to miss by.
fn error_percent(cost: f64, optimum: f64) -> Option<f64> {
    // The same total, added up in another order, can differ in its last digits.
    if (cost - optimum).abs() <= 1e-12 * optimum.abs() {
        return Some(0.0);
    }
    (optimum != 0.0).then(|| 100.0 * (cost - optimum) / optimum.abs())
}

/// The mean, if there are any values.
fn mean(values: impl Iterator<Item = f64>) -> Option<f64> {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    (count > 0.0).then(|| sum / count)
}
