//! The library's face of the assignment solver.

use std::ops::ControlFlow;

use ndarray::ArrayView2;

use super::direct::Direct;
use super::{Assignment, AssignmentOptions, Finish};
use crate::Result;
use crate::network::Precision;
use crate::network::model::Model;
use crate::network::vector::floats::Element;
use crate::solver::monitor::Unwatched;

/// A type of cost that the solver reads in place: `f32` or `f64`. Sums are always of `f64`.
pub trait Cost: Element {}

impl Cost for f32 {}
impl Cost for f64 {}

/// Solves assignment problems exactly, or on the bit-exact model of the default core's network.
///
/// Keep one for a stream of problems of any shapes: it reuses its memory, and no answer depends on
/// an earlier one.
///
/// ```
/// use wangnet::AssignmentSolver;
/// use wangnet::ndarray::array;
///
/// let mut solver = AssignmentSolver::new().cost_limit(5.0);
///
/// let two_tracks = array![[1.0, 9.0, 8.0], [7.0, 9.0, 6.0]];
/// let answer = solver.solve(two_tracks.view())?;
/// assert_eq!(answer.pairs, [(0, 0)]);
/// assert_eq!(answer.unmatched_rows, [1]);
/// assert_eq!(answer.unmatched_columns, [1, 2]);
///
/// let three_tracks = array![[4.0], [2.0], [3.0]];
/// assert_eq!(solver.solve(three_tracks.view())?.pairs, [(1, 0)]);
/// # Ok::<(), wangnet::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct AssignmentSolver {
    options: AssignmentOptions<'static>,
    direct: Direct,
    /// Made when the network first runs.
    model: Option<Box<Model>>,
}

impl Default for AssignmentSolver {
    fn default() -> Self {
        Self::new()
    }
}

impl AssignmentSolver {
    /// A solver that finds the least total cost exactly, and matches all of the shorter side.
    pub fn new() -> Self {
        Self { options: AssignmentOptions::default(), direct: Direct::default(), model: None }
    }

    /// Whether to find the greatest total instead. Both infinities then forbid a pair.
    ///
    /// ```
    /// # use wangnet::{AssignmentSolver, ndarray::array};
    /// let profits = array![[3.0, 5.0], [4.0, f64::INFINITY]];
    /// assert_eq!(AssignmentSolver::new().maximize(true).solve(profits.view())?.cost, 9.0);
    /// # Ok::<(), wangnet::Error>(())
    /// ```
    #[must_use]
    pub fn maximize(mut self, maximize: bool) -> Self {
        self.options.maximize = maximize;
        self
    }

    /// Matches a pair only if it is worth it, as `lap.lapjv` does: the solver minimises the sum of
    /// `cost - limit` over the pairs. When maximising, `limit` is the least profit worth having.
    #[must_use]
    pub fn cost_limit(mut self, limit: f64) -> Self {
        self.options.cost_limit = Some(limit);
        self
    }

    /// How the network's prices become pairs.
    ///
    /// ```
    /// # use wangnet::{AssignmentSolver, Finish, ndarray::array};
    /// let costs = array![[0.3, 0.1], [0.2, 0.8]];
    /// let answer = AssignmentSolver::new().finish(Finish::Wta).solve(costs.view())?;
    /// assert!(answer.cost - answer.bound < 1e-6, "the prices prove it optimal");
    /// # Ok::<(), wangnet::Error>(())
    /// ```
    #[must_use]
    pub fn finish(mut self, finish: Finish) -> Self {
        self.options.finish = finish;
        self
    }

    /// Runs the network for this many iterations, from 1 to 1,048,575. By default the exact finish
    /// does without it, and those of [`Finish::Wta`] follow from the matrix's size.
    #[must_use]
    pub fn iterations(mut self, iterations: u32) -> Self {
        self.options.iterations = Some(iterations);
        self
    }

    /// Decides between ties under [`Finish::Wta`]. The default is 0.
    #[must_use]
    pub fn seed(mut self, seed: u64) -> Self {
        self.options.seed = seed;
        self
    }

    /// Matches rows with columns. The matrix may be wide, tall or empty, in any memory order, and
    /// infinity forbids a pair.
    ///
    /// # Errors
    ///
    /// [`Error::Infeasible`](crate::Error::Infeasible) if there is no cost limit and forbidden
    /// pairs leave no way to match all of the shorter side. [`Error::Input`](crate::Error::Input)
    /// for NaN, negative infinity when minimising, a total beyond the range of `f64`, or a setting
    /// out of range.
    pub fn solve(&mut self, costs: ArrayView2<f64>) -> Result<Assignment> {
        let mut answer = Assignment::default();
        self.solve_into(costs, &mut answer).map(|()| answer)
    }

    /// The same for `f32` too, into an earlier answer. Without the network, a stream of frames
    /// allocates nothing once the solver and the answer have grown to the largest.
    ///
    /// ```
    /// # use wangnet::{Assignment, AssignmentSolver, ndarray::array};
    /// let (mut solver, mut answer) = (AssignmentSolver::new(), Assignment::default());
    /// solver.solve_into(array![[4f32, 1.0], [2.0, 3.0]].view(), &mut answer)?;
    /// assert_eq!(answer.pairs, [(0, 1), (1, 0)]);
    /// # Ok::<(), wangnet::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`solve`](Self::solve), which leave `answer` as it was.
    pub fn solve_into<T: Cost>(
        &mut self,
        costs: ArrayView2<T>,
        answer: &mut Assignment,
    ) -> Result<()> {
        if self.options.need_network() {
            let model = self.model.get_or_insert_with(|| Model::new(Precision::default()).into());
            let costs = T::widened(costs);
            *answer = super::solve(costs.view(), &self.options, &mut **model, &mut Unwatched)?;
            return Ok(());
        }
        let never_stop = &mut || ControlFlow::Continue(());
        let _ = self.direct.solve(costs, &self.options, || Ok(()), never_stop)?;
        self.direct.write(costs, answer)
    }
}
