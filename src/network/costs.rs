//! Costs as the network takes them: scaled to [0, 1], then quantised.

use ndarray::Array2;

use super::format::{Cost, Precision};

/// Scaled costs, produced a row at a time so that no second matrix of floats is needed.
pub trait CostSource {
    /// Rows and columns, each at least 1.
    fn shape(&self) -> (usize, usize);

    /// Writes one row. Values are clipped to [0, 1]; infinity forbids a pair; NaN is not allowed.
    fn fill_row(&self, row: usize, costs: &mut [f32]);
}

impl CostSource for Array2<f32> {
    fn shape(&self) -> (usize, usize) {
        self.dim()
    }

    fn fill_row(&self, row: usize, costs: &mut [f32]) {
        costs.iter_mut().zip(self.row(row)).for_each(|(slot, &cost)| *slot = cost);
    }
}

/// A matrix of cost codes: the contents of the hardware's cost RAM.
#[derive(Debug, Clone, Default)]
pub struct CostCodes {
    columns: usize,
    codes: Vec<Cost>,
}

impl CostCodes {
    /// Quantises every cost of `source`.
    pub fn new(source: &dyn CostSource, precision: Precision) -> Self {
        let (rows, columns) = source.shape();
        let mut codes = Vec::with_capacity(rows * columns);
        let mut costs = vec![0.0; columns];
        for row in 0..rows {
            source.fill_row(row, &mut costs);
            codes.extend(costs.iter().map(|&cost| precision.quantise_cost(cost)));
        }
        Self { columns, codes }
    }

    /// The codes of each row in turn.
    pub fn rows(&self) -> impl Iterator<Item = &[Cost]> {
        self.codes.chunks_exact(self.columns.max(1))
    }
}
