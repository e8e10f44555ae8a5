//! The same searches as in `dense`, for a matrix with few costs below a *ceiling*. All the others
//! are forbidden, beyond the limit, or one sentinel, so a row that takes one may as well exit.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::matrix::{Matrix, Row};
use super::{Halt, is_ordinary};
use crate::network::vector::floats::{Element, Floats, Line, WIDTH};
use crate::solver::assignment::matching::{Matching, NONE, refill, set_bits};

/// A listed cost takes as long to search as this many in a vector scan.
const COLUMNS_PER_LISTED: usize = 48;
const SAMPLED_ROWS: usize = 8;

/// A matched column in the queue, where the nearest comes first.
#[derive(Debug, Clone, Copy, PartialEq)]
struct Queued {
    distance: f64,
    column: usize,
}

impl Eq for Queued {}

impl Ord for Queued {
    fn cmp(&self, other: &Self) -> Ordering {
        other.distance.total_cmp(&self.distance)
    }
}

impl PartialOrd for Queued {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// The shortest way to a column so far.
#[derive(Debug, Clone, Copy)]
struct Way {
    distance: f64,
    from: usize,
}

const UNREACHED: Way = Way { distance: f64::INFINITY, from: NONE };

/// The columns and costs below the ceiling, for the rows that have been asked for.
#[derive(Debug, Clone, Default)]
struct Lists {
    ceiling: f64,
    spans: Vec<(usize, usize)>,
    costs: Vec<(usize, f64)>,
}

impl Lists {
    #[inline(always)]
    fn row<F: Floats, T: Element>(
        &mut self,
        floats: F,
        matrix: &mut Matrix<T>,
        row: usize,
    ) -> &[(usize, f64)] {
        if self.spans[row].0 == NONE {
            let start = self.costs.len();
            self.append(floats, matrix.row(row));
            self.spans[row] = (start, self.costs.len());
        }
        &self.costs[self.spans[row].0..self.spans[row].1]
    }

    #[inline(always)]
    fn append<F: Floats, T: Element>(&mut self, floats: F, row: Row<T>) {
        let ceiling = Line::splat(self.ceiling);
        row.zip(
            floats,
            (0..).map(|line| line * WIDTH),
            #[inline(always)]
            |costs, first| {
                for lane in set_bits((!floats.at_most(ceiling, costs)).into()) {
                    if let Some(&entry) = row.entries.get(first + lane) {
                        self.costs.push((first + lane, row.sign * entry.into()));
                    }
                }
            },
        );
    }
}

#[derive(Debug, Clone, Default)]
pub struct Sparse {
    lists: Lists,
    ways: Vec<Way>,
    queue: BinaryHeap<Queued>,
    settled: Vec<Queued>,
}

impl Sparse {
    /// Gets ready to search if, by a sample of rows, that would be quicker than to scan them.
    #[inline(always)]
    pub fn suits<F: Floats, T: Element>(
        &mut self,
        floats: F,
        matrix: &mut Matrix<T>,
        ceiling: f64,
    ) -> bool {
        let allowance = SAMPLED_ROWS * (matrix.columns() / COLUMNS_PER_LISTED);
        if allowance < 2 * SAMPLED_ROWS {
            return false;
        }
        let (mut count, threshold) = (0, Line::splat(ceiling));
        for sample in 0..SAMPLED_ROWS {
            matrix.row(sample * matrix.rows() / SAMPLED_ROWS).zip(
                floats,
                0usize..,
                #[inline(always)]
                |costs, _| count += floats.at_most(threshold, costs).count_zeros() as usize,
            );
            if count > allowance {
                return false;
            }
        }
        self.lists.ceiling = ceiling;
        self.lists.costs.clear();
        refill(&mut self.lists.spans, matrix.rows(), (NONE, NONE));
        refill(&mut self.ways, matrix.columns(), UNREACHED);
        true
    }

    /// Finds `root` its best place, and gives the time that took, in costs of a vector scan.
    #[inline(always)]
    pub fn augment<F: Floats, T: Element>(
        &mut self,
        floats: F,
        matrix: &mut Matrix<T>,
        (root, limit): (usize, f64),
        prices: &mut [f64],
        matching: &mut Matching,
    ) -> Result<usize, Halt> {
        self.queue.clear();
        self.settled.clear();
        // The best end so far: a free column, or `NONE` for the exit of the row that it is from.
        let (mut end, mut best) = (NONE, Way { distance: f64::INFINITY, from: root });
        let (mut row, mut offset, mut listed) = (root, 0.0, 0);
        'search: loop {
            if offset + limit < best.distance {
                (end, best) = (NONE, Way { distance: offset + limit, from: row });
            }
            let costs = self.lists.row(floats, matrix, row);
            listed += costs.len();
            for &(column, cost) in costs {
                let way = Way { distance: cost - prices[column] + offset, from: row };
                if way.distance >= best.distance.min(self.ways[column].distance) {
                    continue;
                }
                if matching.holders[column] == NONE {
                    (end, best) = (column, way);
                } else {
                    self.ways[column] = way;
                    self.queue.push(Queued { distance: way.distance, column });
                }
            }
            let nearest = loop {
                let Some(&nearest) = self.queue.peek() else { break 'search };
                if nearest.distance >= best.distance {
                    break 'search;
                }
                self.queue.pop();
                if nearest.distance == self.ways[nearest.column].distance {
                    break nearest;
                }
            };
            // No later way can be shorter than this, even by rounding.
            self.ways[nearest.column].distance = f64::NEG_INFINITY;
            self.settled.push(nearest);
            row = matching.holders[nearest.column];
            offset = nearest.distance - (matrix.at(row, nearest.column) - prices[nearest.column]);
        }
        if !is_ordinary(best.distance) {
            return Err(Halt::Blocked { row: root, rivals: self.settled.len() });
        }
        self.flip(end, best.from, matching);
        for &Queued { distance, column } in &self.settled {
            prices[column] -= best.distance - distance;
        }
        for touched in self.settled.iter().chain(&self.queue) {
            self.ways[touched.column] = UNREACHED;
        }
        Ok(listed * COLUMNS_PER_LISTED)
    }

    /// Gives `row` the column `end`, and each row before it on the path the column that it reached.
    fn flip(&self, end: usize, row: usize, matching: &mut Matching) {
        let mut column = std::mem::replace(&mut matching.columns[row], NONE);
        if end != NONE {
            matching.pair(row, end);
        }
        while column != NONE {
            let row = self.ways[column].from;
            let earlier = matching.columns[row];
            matching.pair(row, column);
            column = earlier;
        }
    }
}
