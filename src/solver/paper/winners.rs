//! The winner-takes-all principle of sections 4 and 8.

use crate::network::sigmoid::sigmoid;
use crate::solver::tour::arcs::{Arcs, arcs_of};
use crate::solver::tour::route;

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
    drive: F,
    row_sums: Vec<f64>,
    column_sums: Vec<f64>,
}

impl<F: Fn(usize, usize) -> f64> Decisions<F> {
    /// Adds up the rows and columns.
    pub fn new((rows, columns): (usize, usize), drive: F) -> Self {
        let (mut row_sums, mut column_sums) = (vec![0.0; rows], vec![0.0; columns]);
        for (row, column) in ndarray::indices((rows, columns)) {
            let activation = sigmoid(drive(row, column));
            row_sums[row] += activation;
            column_sums[column] += activation;
        }
        Self { drive, row_sums, column_sums }
    }

    /// Section 4: the biggest element left wins, until every row has a winner. Any number of rows
    /// can win the column `shared`.
    pub fn assign(&self, shared: Option<usize>) -> Vec<Winner> {
        let mut taken = vec![false; self.column_sums.len()];
        let favourite = |row: usize, taken: &[bool]| {
            let open = (0..taken.len()).filter(|&column| !taken[column]);
            let column = route::strongest(open.map(|column| (column, (self.drive)(row, column))));
            column.map(|column| (row, column))
        };
        let mut bids =
            Vec::from_iter((0..self.row_sums.len()).filter_map(|r| favourite(r, &taken)));
        let mut winners = Vec::new();
        while let Some(index) = route::strongest(
            bids.iter().map(|&(row, column)| (self.drive)(row, column)).enumerate(),
        ) {
            let (row, column) = bids[index];
            if taken[column] {
                bids[index] = favourite(row, &taken).expect("no fewer columns than rows");
            } else {
                bids.remove(index);
                taken[column] = shared != Some(column);
                winners.push(self.winner(row, column));
            }
        }
        winners.sort_unstable_by_key(|winner| winner.row);
        winners
    }

    /// Section 8: from `start`, the biggest element of each city's row gives the next city.
    pub fn route(&self, arcs: &Arcs, start: usize) -> Vec<usize> {
        route::build(arcs, start, |from, open| open.strongest(|to| (self.drive)(from, to)))
    }

    /// The winners that make up a closed tour.
    pub fn along(&self, tour: &[usize]) -> Vec<Winner> {
        arcs_of(tour).map(|(from, to)| self.winner(from, to)).collect()
    }

    fn winner(&self, row: usize, column: usize) -> Winner {
        Winner { row, column, value: (self.row_sums[row] + self.column_sums[column]) / 2.0 }
    }
}
