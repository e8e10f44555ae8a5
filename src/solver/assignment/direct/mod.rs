//! The exact solver for software: shortest augmenting paths on the user's own memory.
//!
//! It only adds, subtracts and compares, in one order, so every machine gives the same pairs.

mod claims;
mod columns;
mod dense;
mod matching;
mod matrix;
mod search;
mod sparse;
mod start;
#[cfg(test)]
mod tests;

use std::ops::ControlFlow;

use ndarray::ArrayView2;

pub use self::matching::NONE;
use self::matrix::{Gathered, Matrix, is_stored_by_columns};
use self::search::{Search, State, match_idle};
use super::instance::{self, Instance};
use super::{Assignment, AssignmentOptions};
use crate::Result;
use crate::network::vector::Kernel;
use crate::network::vector::floats::Element;

/// Called now and then in a long search, which it can stop.
pub type Poll<'a> = &'a mut dyn FnMut() -> ControlFlow<()>;

/// Why a search ended without an answer.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Halt {
    Stopped,
    /// The problem is quicker to solve with its rows and columns swapped.
    Turn,
    /// `row` and `rivals` others have only `rivals` columns of ordinary cost. Or a cost is NaN.
    Blocked {
        row: usize,
        rivals: usize,
    },
}

/// Whether a distance is so far from overflow that prices can be made from it. After an
/// [`Instance`] has scaled the costs, every finite one is.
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

impl Default for Direct {
    fn default() -> Self {
        Self::new(Kernel::fastest())
    }
}

impl Direct {
    pub fn new(kernel: Kernel) -> Self {
        Self { kernel, state: State::default(), gathered: Gathered::default(), transposed: false }
    }

    /// Finds an optimum, unless `poll` breaks first.
    ///
    /// Costs that are undefined, huge or infeasible take a slower way, through an [`Instance`].
    /// `vet` is called before that, and may refuse them on rules of its own.
    pub fn solve<T: Element>(
        &mut self,
        costs: ArrayView2<T>,
        options: &AssignmentOptions,
        vet: impl FnOnce() -> Result<()>,
        poll: Poll,
    ) -> Result<ControlFlow<()>> {
        let terms = (options.sign(), instance::checked_limit(options)?);
        match self.search(costs, terms, true, poll) {
            Ok(()) => Ok(ControlFlow::Continue(())),
            Err(Halt::Stopped) => Ok(ControlFlow::Break(())),
            Err(_) => {
                vet()?;
                self.solve_instance(T::widened(costs).view(), options, poll)
            }
        }
    }

    /// Minimises `sign` times the costs, with `limit` as the cost of no pair.
    fn search<T: Element>(
        &mut self,
        costs: ArrayView2<T>,
        (sign, limit): (f64, f64),
        mut may_turn: bool,
        poll: Poll,
    ) -> std::result::Result<(), Halt> {
        self.transposed = costs.nrows() > costs.ncols()
            || (costs.nrows() == costs.ncols() && is_stored_by_columns(&costs));
        loop {
            let costs = if self.transposed { costs.t() } else { costs.view() };
            let matrix = Matrix { costs, sign, gathered: &mut self.gathered };
            let search = Search { matrix, limit, may_turn, state: &mut self.state, poll };
            let outcome = self.kernel.with_floats(search);
            self.gathered.clear();
            if outcome != Err(Halt::Turn) {
                return outcome;
            }
            (self.transposed, may_turn) = (!self.transposed, false);
        }
    }

    #[cold]
    fn solve_instance(
        &mut self,
        costs: ArrayView2<f64>,
        options: &AssignmentOptions,
        poll: Poll,
    ) -> Result<ControlFlow<()>> {
        let instance = Instance::new(costs.reborrow(), options)?;
        match self.search(instance.costs(), (1.0, f64::INFINITY), false, poll) {
            Ok(()) => {}
            Err(Halt::Blocked { row, rivals }) => return Err(instance.infeasible(row, rivals)),
            Err(_) => return Ok(ControlFlow::Break(())),
        }
        let matching = &mut self.state.matching;
        for row in 0..instance.rows() {
            if !instance.allows((row, matching.columns[row])) {
                matching.release(row);
            }
        }
        match_idle(0..instance.rows(), |pair| instance.allows(pair), matching);
        self.transposed = instance.orient(false, true).0;
        Ok(ControlFlow::Continue(()))
    }

    /// Each row's column and each column's row, or [`NONE`].
    pub fn partners(&self) -> [&[usize]; 2] {
        let matching = &self.state.matching;
        match self.transposed {
            true => [&matching.holders, &matching.columns],
            false => [&matching.columns, &matching.holders],
        }
    }

    /// Each matched row and its column, in order of row.
    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize)> {
        self.partners()[0].iter().copied().enumerate().filter(|&(_, column)| column != NONE)
    }

    /// The sum of `costs` over the pairs.
    pub fn total<T: Element>(&self, costs: ArrayView2<T>) -> f64 {
        self.pairs().fold(0.0, |total, pair| total + costs[pair].into())
    }

    /// What a search that was stopped knows of the columns' prices.
    pub fn prices(&self) -> &[f64] {
        self.state.columns.prices()
    }

    /// Replaces `answer` with the optimum of `costs`, in the memory that it has.
    pub fn write<T: Element>(&self, costs: ArrayView2<T>, answer: &mut Assignment) -> Result<()> {
        let cost = instance::checked_total(self.total(costs))?;
        let Assignment { mut pairs, unmatched_rows, unmatched_columns, .. } =
            std::mem::take(answer);
        pairs.clear();
        pairs.reserve(costs.nrows().min(costs.ncols()));
        pairs.extend(self.pairs());
        let mut unmatched = [unmatched_rows, unmatched_columns];
        for (indices, partners) in unmatched.iter_mut().zip(self.partners()) {
            indices.clear();
            indices.extend((0..partners.len()).filter(|&index| partners[index] == NONE));
        }
        let [unmatched_rows, unmatched_columns] = unmatched;
        *answer = Assignment {
            pairs,
            unmatched_rows,
            unmatched_columns,
            cost,
            bound: cost,
            augmentations: self.state.claims.waiting.len(),
            ..Assignment::default()
        };
        Ok(())
    }
}
