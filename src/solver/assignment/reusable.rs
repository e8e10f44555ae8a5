//! The library's face of the assignment solver.

use std::ops::ControlFlow;

use ndarray::ArrayView2;

use super::direct::Direct;
use super::{Assignment, AssignmentOptions, Finish};
use crate::network::Precision;
use crate::network::model::Model;
use crate::network::vector::floats::Element;
use crate::solver::listed::{self, Metric, Plan, Terms};
use crate::solver::monitor::{Poll, Unwatched};
use crate::{Error, Result};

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

    /// Solves a problem of this `shape` in which only the listed `(row, column, cost)` are allowed.
    /// It makes no matrix. Of a pair that is listed twice, the better entry counts.
    ///
    /// ```
    /// let pairs = [(0, 7, 2.5), (1, 7, 1.0), (1, 99_999, 3.0)];
    /// let answer = wangnet::AssignmentSolver::new().solve_pairs((2, 100_000), &pairs)?;
    /// assert_eq!(answer.pairs, [(0, 7), (1, 99_999)]);
    /// # Ok::<(), wangnet::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`solve`](Self::solve). Also [`Error::Input`] for a pair outside the shape, a side
    /// above 2^27, or settings that ask for the network.
    pub fn solve_pairs(
        &self,
        shape: (usize, usize),
        pairs: &[(usize, usize, f64)],
    ) -> Result<Assignment> {
        let plan =
            self.plan(|terms, poll| listed::solve_pairs(shape, pairs.iter().copied(), terms, poll));
        Assignment::of_plan(&plan?, shape)
    }

    /// Matches two sets of points at the least total distance, with no matrix. Each array has a
    /// point of 2 or 3 coordinates in each row.
    ///
    /// ```
    /// # use wangnet::{AssignmentSolver, Metric, ndarray::array};
    /// let (before, after) = (array![[0.0, 0.0], [5.0, 5.0]], array![[5.0, 6.0], [3.0, 4.0]]);
    /// let answer = AssignmentSolver::new().match_points(before.view(), after.view(), Metric::Euclidean)?;
    /// assert_eq!((answer.pairs, answer.cost), (vec![(0, 1), (1, 0)], 6.0));
    /// # Ok::<(), wangnet::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Input`] for another number of coordinates, one that is NaN or beyond ±1e100, or
    /// settings that maximise or ask for the network.
    pub fn match_points(
        &self,
        rows: ArrayView2<f64>,
        columns: ArrayView2<f64>,
        metric: Metric,
    ) -> Result<Assignment> {
        let plan = self.plan(|terms, poll| {
            listed::solve_points([rows.view(), columns.view()], metric, terms, poll)
        });
        Assignment::of_plan(&plan?, (rows.nrows(), columns.nrows()))
    }

    /// Sends each row's supply to columns, none of which takes more than its capacity. If the
    /// capacities are less in all, they are filled. A cost is that of one unit.
    ///
    /// ```
    /// # use wangnet::{AssignmentSolver, ndarray::array};
    /// let costs = array![[1.0, 4.0], [2.0, 3.0]];
    /// let plan = AssignmentSolver::new().transport(costs.view(), &[3, 2], &[4, 9])?;
    /// let amounts = Vec::from_iter(plan.shipments.iter().map(|it| (it.row, it.column, it.amount)));
    /// assert_eq!((amounts, plan.cost), (vec![(0, 0, 3), (1, 0, 1), (1, 1, 1)], 8.0));
    /// # Ok::<(), wangnet::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`solve`](Self::solve). Also [`Error::Input`] for lists that do not fit the matrix,
    /// supplies that sum beyond `u32`, or settings that ask for the network.
    pub fn transport<T: Cost>(
        &self,
        costs: ArrayView2<T>,
        supplies: &[u32],
        capacities: &[u32],
    ) -> Result<Plan> {
        self.plan(|terms, poll| listed::solve_transport(costs, [supplies, capacities], terms, poll))
    }

    fn plan(&self, solve: impl FnOnce(Terms, Poll) -> Result<Option<Plan>>) -> Result<Plan> {
        if self.options.need_network() {
            return Err(Error::Input(
                "the network solves only a plain matrix; leave out finish and iterations".into(),
            ));
        }
        Ok(solve(self.options.terms()?, &mut || ControlFlow::Continue(()))?
            .expect("nothing stops it"))
    }
}
