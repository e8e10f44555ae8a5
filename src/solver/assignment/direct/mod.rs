//! The exact solver for software: shortest augmenting paths on the user's own memory.
//!
//! `dense` scans whole rows in vectors, and `sparse` keeps a heap over listed pairs. Each would be
//! many times slower on the other's matrices, so both stay.
//!
//! It only adds, subtracts and compares, in one order, so every machine gives the same pairs.

mod claims;
mod columns;
mod dense;
mod gauge;
mod matrix;
mod offsets;
mod search;
mod sparse;
mod start;
#[cfg(test)]
mod tests;

use std::ops::ControlFlow;

use ndarray::ArrayView2;

use self::matrix::{Gathered, Matrix, is_stored_by_columns};
use self::search::{Resumption, Search, State};
use super::instance::{self, Instance};
use super::matching::{Matching, pairs};
use super::{Assignment, AssignmentOptions};
use crate::Result;
use crate::network::vector::Kernel;
use crate::network::vector::floats::Element;
use crate::solver::listed::{self, Terms};
use crate::solver::monitor::Poll;

/// Why a search ended without an answer.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Halt {
    Stopped,
    /// The problem is quicker to solve with its rows and columns swapped.
    Turn,
    /// It is quicker to solve with each cost clipped at the limit.
    Clip,
    /// The searches are so long that auctions will be quicker.
    Crowded,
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

/// A solver, and its last answer. It allocates only for a problem larger than any before, or one
/// that needs auctions.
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
        match self.search(costs, terms, (true, true), poll) {
            Ok(()) => Ok(ControlFlow::Continue(())),
            Err(Halt::Stopped) => Ok(ControlFlow::Break(())),
            Err(Halt::Clip) => self.solve_instance(T::widened(costs).view(), options, poll),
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
        (mut may_turn, may_auction): (bool, bool),
        poll: Poll,
    ) -> std::result::Result<(), Halt> {
        self.transposed = costs.nrows() > costs.ncols()
            || (costs.nrows() == costs.ncols() && is_stored_by_columns(&costs));
        loop {
            let costs = if self.transposed { costs.t() } else { costs.view() };
            let matrix = Matrix::new(costs, sign, &mut self.gathered, poll);
            let search = Search { matrix, limit, may_turn, may_auction, state: &mut self.state };
            let outcome = self.kernel.with_floats(search);
            self.gathered.clear();
            match outcome {
                Err(Halt::Turn) => {}
                Err(Halt::Crowded) => {
                    return self.auction(costs, Terms { sign, limit, row_labels: None }, poll);
                }
                _ => return outcome,
            }
            (self.transposed, may_turn) = (!self.transposed, false);
        }
    }

    /// Starts anew on lists. If those refuse the costs, an [`Instance`] finds out why.
    #[cold]
    fn auction<T: Element>(
        &mut self,
        costs: ArrayView2<T>,
        terms: Terms,
        poll: Poll,
    ) -> std::result::Result<(), Halt> {
        let ones = vec![1; costs.nrows().max(costs.ncols())];
        let plan = listed::solve_transport(
            costs,
            [&ones[..costs.nrows()], &ones[..costs.ncols()]],
            terms,
            poll,
        );
        let plan = plan.map_err(|_| Halt::Blocked { row: 0, rivals: 0 })?.ok_or(Halt::Stopped)?;
        self.state.matching.reset(costs.nrows(), costs.ncols());
        plan.shipments.iter().for_each(|it| self.state.matching.pair(it.row, it.column));
        Ok(())
    }

    #[cold]
    fn solve_instance(
        &mut self,
        costs: ArrayView2<f64>,
        options: &AssignmentOptions,
        poll: Poll,
    ) -> Result<ControlFlow<()>> {
        let instance = Instance::new(costs.reborrow(), options)?;
        let Some(matching) = self.solve_standard(&instance, poll)? else {
            return Ok(ControlFlow::Break(()));
        };
        self.state.matching = instance.allowed(matching);
        self.transposed = instance.orient(false, true).0;
        Ok(ControlFlow::Continue(()))
    }

    /// Each row's column in an optimum of `instance`, unless `poll` breaks first.
    pub(super) fn solve_standard(
        &mut self,
        instance: &Instance,
        poll: Poll,
    ) -> Result<Option<&[usize]>> {
        // Only the searches can blame a row, and under a limit there is none to blame.
        let may_auction = instance.limit().is_some();
        match self.search(instance.matrix(), (1.0, f64::INFINITY), (false, may_auction), poll) {
            Ok(()) => Ok(Some(&self.state.matching.columns)),
            Err(Halt::Blocked { row, rivals }) => Err(instance.infeasible(row, rivals)),
            Err(_) => Ok(None),
        }
    }

    /// Completes a square `matching` in which each row that has a column has its cheapest, net of
    /// `prices`. The rows beyond those of `instance` are fillers.
    pub(super) fn resume(
        &mut self,
        instance: &Instance,
        prices: &[f64],
        matching: &mut Matching,
        poll: Poll,
    ) -> std::result::Result<(), Halt> {
        let matrix = Matrix::new(instance.matrix(), 1.0, &mut self.gathered, poll);
        self.kernel.with_floats(Resumption { matrix, prices, matching, state: &mut self.state })
    }

    /// The augmenting paths of the last search.
    pub(super) fn augmentations(&self) -> usize {
        self.state.claims.waiting.len()
    }

    /// Each row's column and each column's row, or [`NONE`].
    pub fn partners(&self) -> [&[usize]; 2] {
        self.state.matching.partners(self.transposed)
    }

    /// Each matched row and its column, in order of row.
    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize)> {
        pairs(self.partners()[0])
    }

    /// The sum of `costs` over the pairs.
    pub fn total<T: Element>(&self, costs: ArrayView2<T>) -> f64 {
        self.pairs().fold(0.0, |total, pair| total + costs[pair].into())
    }

    /// What the last search knows of the columns' prices, even if it was stopped.
    pub fn prices(&self) -> &[f64] {
        self.state.columns.prices()
    }

    /// Replaces `answer` with the optimum of `costs`, in the memory that it has.
    pub fn write<T: Element>(&self, costs: ArrayView2<T>, answer: &mut Assignment) -> Result<()> {
        answer.record(self.partners(), self.total(costs))?;
        answer.augmentations = self.augmentations();
        Ok(())
    }
}
