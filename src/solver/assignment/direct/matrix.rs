//! The user's matrix as the searches read it: row by row, in place wherever that can be.

use std::array::from_fn;

use ndarray::{ArrayView2, Axis};

use super::matching::NONE;
use crate::network::vector::floats::{Element, Floats, Line, WIDTH};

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
        self.starts.resize(costs.nrows(), NONE);
        if self.starts[row] == NONE {
            self.starts[row] = self.words.len();
            self.words.resize(self.words.len() + length, 0);
            let copy: &mut [T] = bytemuck::cast_slice_mut(&mut self.words[self.starts[row]..]);
            ndarray::aview_mut1(&mut copy[..costs.ncols()]).assign(&costs.row(row));
        }
        &bytemuck::cast_slice(&self.words[self.starts[row]..])[..costs.ncols()]
    }
}

/// Costs to minimise, with no more rows than columns.
pub struct Matrix<'a, T> {
    pub costs: ArrayView2<'a, T>,
    /// What each entry is multiplied by: 1, or -1 for profits.
    pub sign: f64,
    pub gathered: &'a mut Gathered,
}

impl<T: Element> Matrix<'_, T> {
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
        self.sign * self.costs[(row, column)].into()
    }

    #[inline(always)]
    pub fn row(&mut self, row: usize) -> Row<'_, T> {
        let entries = match self.costs.index_axis_move(Axis(0), row).to_slice() {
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
