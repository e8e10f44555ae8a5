//! The exact solver for software: shortest augmenting paths on the user's own memory.

mod claims;
mod columns;
mod dense;
mod matching;
mod matrix;
mod search;
mod sparse;

use std::ops::ControlFlow;

use ndarray::ArrayView2;

pub use self::matching::NONE;
use self::matrix::{Gathered, Matrix};
use self::search::{Search, State};
use crate::network::vector::Kernel;
use crate::network::vector::floats::Element;

/// Called now and then in a long search, which it can stop.
pub type Poll<'a> = &'a mut dyn FnMut() -> ControlFlow<()>;

/// Why a search ended without an answer.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Halt {
    Stopped,
    /// `row` and `rivals` others have only `rivals` columns of ordinary cost. Or a cost is NaN.
    Blocked { row: usize, rivals: usize },
}

/// Whether a distance is so far from overflow that prices can be made from it.
#[inline(always)]
fn is_ordinary(distance: f64) -> bool {
    distance.abs() <= f64::MAX / (1 << 20) as f64
}

/// A solver, and its last answer. It allocates only for a problem larger than any before.
#[derive(Debug, Clone)]
pub struct Direct {
    kernel: Kernel,
    state: State,
    gathered: Gathered,
    /// The search's rows are the user's columns.
    transposed: bool,
}

impl Direct {
    pub fn new(kernel: Kernel) -> Self {
        Self { kernel, state: State::default(), gathered: Gathered::default(), transposed: false }
    }

    /// Minimises `sign` times the costs, with `limit` as the price of no pair.
    pub fn attempt<T: Element>(
        &mut self,
        costs: ArrayView2<T>,
        (sign, limit): (f64, f64),
        poll: Poll,
    ) -> Result<(), Halt> {
        let is_by_columns = matches!(costs.strides(), [1, across] if *across != 1);
        self.transposed = (costs.nrows(), is_by_columns) > (costs.ncols(), false);
        let costs = if self.transposed { costs.reversed_axes() } else { costs };
        let matrix = Matrix { costs: costs.reborrow(), sign, gathered: &mut self.gathered };
        let outcome = self.kernel.with_floats(Search { matrix, limit, state: &mut self.state, poll });
        self.gathered.clear();
        outcome
    }

    /// Each row's column and each column's row, or [`NONE`].
    pub fn partners(&self) -> [&[usize]; 2] {
        let matching = &self.state.matching;
        match self.transposed {
            true => [&matching.holders, &matching.columns],
            false => [&matching.columns, &matching.holders],
        }
    }
}
