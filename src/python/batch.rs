//! Many matrices on all cores.
//!
//! The threads last for one call, so a forked child inherits none, and the caller chooses how many.

use std::num::NonZero;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{OnceLock, mpsc};
use std::thread;

use pyo3::prelude::*;

use super::arrays::{Matrix, View};
use super::assignment::{Indices, LARGE, as_in_scipy, indices, solve, truth, with_solver};
use super::interrupt::{PERIOD, detached};
use crate::solver::assignment::AssignmentOptions;
use crate::solver::monitor::Poll;
use crate::{Error, Result};

type Pairs = Vec<(usize, usize)>;

struct Batch<'a> {
    matrices: &'a [View<'a>],
    options: AssignmentOptions<'a>,
    answers: Vec<OnceLock<Result<Pairs>>>,
    next: AtomicUsize,
    is_stopped: AtomicBool,
}

impl Batch<'_> {
    /// Solves matrices until none is left, or `poll` has broken in any thread.
    fn work(&self, poll: Poll) {
        let poll = &mut || self.poll(poll);
        with_solver(|solver| {
            while poll().is_continue() {
                let place = self.next.fetch_add(1, Ordering::Relaxed);
                let Some(&costs) = self.matrices.get(place) else { return };
                let answer = match solve(solver, costs, &self.options, poll) {
                    Ok(ControlFlow::Break(())) => return,
                    solved => solved.map(|_| solver.pairs().collect()),
                };
                self.answers[place].get_or_init(|| answer);
            }
        });
    }

    fn poll(&self, poll: Poll) -> ControlFlow<()> {
        if poll().is_break() {
            self.is_stopped.store(true, Ordering::Relaxed);
        }
        match self.is_stopped.load(Ordering::Relaxed) {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        }
    }

    /// Works beside `helpers` other threads. Only this one can see signals, so it polls to the end.
    fn work_with(&self, helpers: usize, poll: Poll) {
        let (alive, watcher) = mpsc::channel::<()>();
        thread::scope(|scope| {
            for alive in vec![alive; helpers] {
                // If the system has no thread to give, the others do its share.
                let _ = thread::Builder::new().spawn_scoped(scope, move || {
                    self.work(&mut || ControlFlow::Continue(()));
                    drop(alive);
                });
            }
            self.work(poll);
            while watcher.recv_timeout(PERIOD) == Err(mpsc::RecvTimeoutError::Timeout) {
                let _ = self.poll(poll);
            }
        });
    }
}

/// Solve a stack or a list of matrices on all cores, and return a list of `(rows, columns)`.
///
/// Each answer is that of `linear_sum_assignment`. With a `cost_limit`, a pair is matched only if
/// that is worth it, as in `lapjv`. An error names the first matrix that has one.
#[pyfunction]
#[pyo3(signature = (cost_matrices, maximize = false, *, cost_limit = None, threads = None))]
pub fn linear_sum_assignment_batch<'py>(
    cost_matrices: &Bound<'py, PyAny>,
    #[pyo3(from_py_with = truth)] maximize: bool,
    cost_limit: Option<f64>,
    threads: Option<NonZero<usize>>,
) -> PyResult<Vec<Indices<'py>>> {
    let py = cost_matrices.py();
    let matrices = cost_matrices.try_iter()?.map(|matrix| Matrix::new(&matrix?));
    let matrices = matrices.collect::<PyResult<Vec<_>>>()?;
    let views = Vec::from_iter(matrices.iter().map(Matrix::view));
    let batch = Batch {
        matrices: &views,
        options: AssignmentOptions { maximize, cost_limit, ..Default::default() },
        answers: vec![OnceLock::new(); views.len()],
        next: AtomicUsize::new(0),
        is_stopped: AtomicBool::new(false),
    };
    let entries = views.iter().fold(0, |sum: usize, costs| sum.saturating_add(costs.entries()));
    let helpers = match (entries / LARGE).min(views.len()) {
        0 | 1 => 0,
        worthwhile => {
            let cores = threads.or_else(|| thread::available_parallelism().ok());
            cores.map_or(1, NonZero::get).min(worthwhile) - 1
        }
    };
    detached(py, |poll| batch.work_with(helpers, poll))?;

    let reply = |(place, answer): (usize, OnceLock<Result<Pairs>>)| {
        let named = |error| Error::Input(format!("matrix {place}: {}", as_in_scipy(error)));
        let pairs = answer.into_inner().expect("only a signal stops a batch").map_err(named)?;
        Ok(indices(py, pairs.len(), || pairs.iter().copied()))
    };
    batch.answers.into_iter().enumerate().map(reply).collect()
}
