//! The winner-takes-all principle of sections 4 and 8.

use crate::network::sigmoid::sigmoid;

/// An element of the decision matrix that takes all of its row and column.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Winner {
    pub row: usize,
    pub column: usize,
    /// Equations (12), (27) and (28): half the sum of its row and its column.
    pub value: f64,
}

/// The decision matrix x, given by the sigmoid's argument for each row and column.
pub struct Decisions<F> {
    shape: (usize, usize),
    pub(super) drive: F,
}

impl<F: Fn(usize, usize) -> f64> Decisions<F> {
    /// A matrix with no more rows than columns.
    pub fn new(shape: (usize, usize), drive: F) -> Self {
        Self { shape, drive }
    }

    /// Section 4: the biggest element left wins, until every row has a winner. Any number of rows
    /// can win the column `shared`. The winners come in order of row.
    pub fn assign(&self, shared: Option<usize>) -> Vec<Winner> {
        let (rows, columns) = self.shape;
        let mut taken = vec![false; columns];
        let bid = |row: usize, taken: &[bool]| {
            let open = (0..columns).filter(|&column| !taken[column]);
            let column = strongest(open.map(|column| (column, (self.drive)(row, column))));
            let column = column.expect("no fewer columns than rows");
            (row, column, (self.drive)(row, column))
        };
        let mut bids = Vec::from_iter((0..rows).map(|row| bid(row, &taken)));
        let mut won = vec![0; rows];
        while let Some(index) = strongest(bids.iter().map(|bid| bid.2).enumerate()) {
            let (row, column, _) = bids[index];
            if taken[column] {
                bids[index] = bid(row, &taken);
            } else {
                bids.remove(index);
                (won[row], taken[column]) = (column, shared != Some(column));
            }
        }
        self.valued(won.into_iter().enumerate())
    }

    /// These pairs as winners.
    pub fn valued(&self, pairs: impl Iterator<Item = (usize, usize)>) -> Vec<Winner> {
        let (mut row_sums, mut column_sums) = (vec![0.0; self.shape.0], vec![0.0; self.shape.1]);
        for (row, column) in ndarray::indices(self.shape) {
            let activation = sigmoid((self.drive)(row, column));
            row_sums[row] += activation;
            column_sums[column] += activation;
        }
        let value = |row: usize, column: usize| (row_sums[row] + column_sums[column]) / 2.0;
        pairs.map(|(row, column)| Winner { row, column, value: value(row, column) }).collect()
    }
}

/// The first of the neurons with the largest drive.
#[inline]
pub fn strongest(drives: impl Iterator<Item = (usize, f64)>) -> Option<usize> {
    drives.reduce(|best, next| if next.1 > best.1 { next } else { best }).map(|(place, _)| place)
}
