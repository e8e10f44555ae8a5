//! The user's matrix as the searches read it: row by row, in place wherever that can be.

use std::array::from_fn;

use ndarray::{ArrayView2, Axis};

use super::Halt;
use crate::network::vector::floats::{Element, Floats, Line, WIDTH};
use crate::solver::assignment::matching::NONE;
use crate::solver::monitor::Poll;

/// The costs that are read between two chances to stop: some tens of milliseconds.
const COSTS_PER_POLL: usize = 1 << 25;

/// Whether a column's entries are neighbours in memory, and a row's are not.
#[inline(always)]
pub fn is_stored_by_columns<T>(costs: &ArrayView2<T>) -> bool {
    matches!(costs.strides(), [1, across] if *across != 1 && costs.ncols() > 1)
}

/// Copies of those rows that the searches need, if a row's costs are not neighbours in memory.
#[derive(Debug, Clone, Default)]
pub struct Gathered {
    /// Holds elements of any type.
    words: Vec<u64>,
    /// Where each row starts in `words`.
    starts: Vec<usize>,
}

impl Gathered {
    /// Memory beyond this is not worth keeping for the next problem.
    const KEPT_WORDS: usize = 1 << 21;

    pub fn clear(&mut self) {
        self.starts.clear();
        self.words.clear();
        self.words.shrink_to(Self::KEPT_WORDS);
    }

    #[inline(never)]
    fn row<T: Element>(&mut self, costs: &ArrayView2<T>, row: usize) -> &[T] {
        let length = (costs.ncols() * size_of::<T>()).div_ceil(size_of::<u64>());
        // One row of zeros serves every filler.
        let row = row.min(costs.nrows());
        self.starts.resize(costs.nrows() + 1, NONE);
        if self.starts[row] == NONE {
            self.starts[row] = self.words.len();
            self.words.resize(self.words.len() + length, 0);
            let copy: &mut [T] = bytemuck::cast_slice_mut(&mut self.words[self.starts[row]..]);
            if row < costs.nrows() {
                ndarray::aview_mut1(&mut copy[..costs.ncols()]).assign(&costs.row(row));
            }
        }
        &bytemuck::cast_slice(&self.words[self.starts[row]..])[..costs.ncols()]
    }
}

/// Costs to minimise. Without a limit, there are no more rows than columns. A row beyond the last is a *filler*, which
/// costs nothing in any column.
pub struct Matrix<'a, T> {
    pub costs: ArrayView2<'a, T>,
    /// What each entry is multiplied by: 1, or -1 for profits.
    pub sign: f64,
    gathered: &'a mut Gathered,
    poll: Poll<'a>,
    unpolled: usize,
}

impl<'a, T: Element> Matrix<'a, T> {
    pub fn new(
        costs: ArrayView2<'a, T>,
        sign: f64,
        gathered: &'a mut Gathered,
        poll: Poll<'a>,
    ) -> Self {
        Self { costs, sign, gathered, poll, unpolled: 0 }
    }

    /// Counts the costs that were read, and gives a chance to stop once they are many.
    #[inline(always)]
    pub fn poll_after(&mut self, costs: usize) -> Result<(), Halt> {
        self.unpolled += costs;
        if self.unpolled < COSTS_PER_POLL {
            return Ok(());
        }
        self.unpolled = 0;
        if (self.poll)().is_break() { Err(Halt::Stopped) } else { Ok(()) }
    }

    #[inline(always)]
    pub fn rows(&self) -> usize {
        self.costs.nrows()
    }

    #[inline(always)]
    pub fn columns(&self) -> usize {
        self.costs.ncols()
    }

    #[inline(always)]
    pub fn at(&self, row: usize, column: usize) -> f64 {
        self.costs.get((row, column)).map_or(0.0, |&entry| self.sign * entry.into())
    }

    #[inline(always)]
    pub fn row(&mut self, row: usize) -> Row<'_, T> {
        let in_place = if row < self.rows() {
            self.costs.index_axis_move(Axis(0), row).to_slice()
        } else {
            None
        };
        let entries = match in_place {
            Some(entries) => entries,
            None => self.gathered.row(&self.costs, row),
        };
        Row { entries, sign: self.sign }
    }

    /// Drops the copy of the row that was gathered last, which is unlikely to be read again.
    #[inline(always)]
    pub fn forget(&mut self, row: usize) {
        if let Some(start) = self.gathered.starts.get_mut(row) {
            self.gathered.words.truncate(std::mem::replace(start, NONE));
        }
    }
}

/// Neighbouring entries, and what turns them into costs.
#[derive(Clone, Copy)]
pub struct Row<'a, T> {
    pub entries: &'a [T],
    pub sign: f64,
}

impl<T: Element> Row<'_, T> {
    /// Gives each vector of costs to `visit`, with the next of `partners`. Lanes beyond the end
    /// repeat a cost.
    #[inline(always)]
    pub fn zip<F: Floats, P>(
        self,
        floats: F,
        mut partners: impl Iterator<Item = P>,
        mut visit: impl FnMut(Line, P),
    ) {
        let ((vectors, rest), sign) = (self.entries.as_chunks::<WIDTH>(), Line::splat(self.sign));
        for vector in vectors {
            let Some(partner) = partners.next() else { return };
            visit(floats.mul(Line(from_fn(|lane| vector[lane].into())), sign), partner);
        }
        if !rest.is_empty()
            && let Some(partner) = partners.next()
        {
            let entries = Line(from_fn(|lane| rest[lane.min(rest.len() - 1)].into()));
            visit(floats.mul(entries, sign), partner);
        }
    }
}
