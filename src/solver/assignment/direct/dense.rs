//! Shortest augmenting paths that scan whole rows.
//!
//! Throughout, each matched row holds a column that is cheapest for it net of prices. Any row may
//! *exit*, which is to stay unmatched at the cost of the limit.

use super::columns::{Columns, Survey};
use super::matrix::Matrix;
use super::{Halt, is_ordinary};
use crate::network::vector::floats::{Element, Floats};
use crate::solver::assignment::matching::{Matching, NONE};

/// A column that a search has reached, with its price at that time.
#[derive(Debug, Clone, Copy)]
struct Reached {
    column: usize,
    distance: f64,
    price: f64,
}

/// A row that a search has scanned.
#[derive(Debug, Clone, Copy)]
struct Visit {
    row: usize,
    /// What the row added to its net costs to make distances of them.
    offset: f64,
    /// The column that it holds. The root's is a blank.
    held: Reached,
}

#[derive(Debug, Clone, Default)]
pub struct Dense {
    visits: Vec<Visit>,
    /// The fillers' columns that a search has reached without a scan.
    passed: Vec<Reached>,
}

impl Dense {
    /// Finds `root` its best place, and gives the number of costs that it read.
    #[inline(always)]
    pub fn augment<F: Floats, T: Element>(
        &mut self,
        floats: F,
        matrix: &mut Matrix<T>,
        (root, limit): (usize, f64),
        columns: &mut Columns,
        matching: &mut Matching,
    ) -> Result<usize, Halt> {
        self.visits.clear();
        self.passed.clear();
        let blank = Reached { column: NONE, distance: 0.0, price: 0.0 };
        self.visits.push(Visit { row: root, offset: 0.0, held: blank });
        let (mut exit, mut leaver) = (limit, 0);
        let unread = &mut Survey::default();
        let mut nearest = columns.start(floats, matrix.row(root), &matching.free, unread);
        let (end, length, before) = loop {
            let (column, distance) = (nearest.column, nearest.distance);
            // A free column wins a tie, then an exit.
            let exits = exit < distance || (exit == distance && !nearest.is_free);
            if !is_ordinary(if exits { exit } else { distance }) {
                return Err(Halt::Blocked { row: root, rivals: self.visits.len() - 1 });
            }
            if exits {
                matching.columns[self.visits[leaver].row] = NONE;
                break (self.visits[leaver].held, exit, leaver);
            }
            let held = Reached { column, distance, price: columns.prices()[column] };
            if nearest.is_free {
                break (held, distance, self.visits.len());
            }
            let row = matching.holders[column];
            let offset = distance - (matrix.at(row, column) - held.price);
            if offset + limit < exit {
                (exit, leaver) = (offset + limit, self.visits.len());
            }
            self.visits.push(Visit { row, offset, held });
            columns.settle(floats, column);
            if row >= matrix.rows() {
                // The fillers' columns share one price, so to reach one is to reach them all.
                for &other in &matching.columns[matrix.rows()..] {
                    if other != NONE && other != column {
                        self.passed.push(Reached {
                            column: other,
                            distance,
                            price: columns.prices()[other],
                        });
                        columns.settle(floats, other);
                    }
                }
            }
            nearest = columns.relax(floats, matrix.row(row), &matching.free, (offset, distance));
        };
        flip(&self.visits[..before], end, matrix, matching);
        for held in self.visits[1..].iter().map(|visit| &visit.held).chain(&self.passed) {
            columns.prices_mut()[held.column] = held.price - (length - held.distance);
        }
        Ok(self.visits.len() * matrix.columns())
    }
}

/// Hands each column of the path to the row that reached it. That row is the latest whose offer
/// repeats the column's distance, so the scans need not store it.
#[inline(always)]
fn flip<T: Element>(
    visits: &[Visit],
    mut end: Reached,
    matrix: &Matrix<T>,
    matching: &mut Matching,
) {
    let Some((root, others)) = visits.split_first() else { return };
    for visit in others.iter().rev() {
        if matrix.at(visit.row, end.column) - end.price + visit.offset == end.distance {
            matching.pair(visit.row, end.column);
            end = visit.held;
        }
    }
    matching.pair(root.row, end.column);
}
