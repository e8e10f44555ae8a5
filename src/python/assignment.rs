//! What the calls that solve a matrix share.

use std::cell::Cell;
use std::ops::ControlFlow;

use numpy::PyArray1;
use pyo3::prelude::*;

use super::arrays::{View, array, with_view};
use super::interrupt::detached;
use crate::solver::assignment::AssignmentOptions;
use crate::solver::assignment::direct::Direct;
use crate::solver::monitor::Poll;
use crate::{Error, Result};

/// With fewer entries, a solve takes about as long as to give up the GIL and get it back.
pub const LARGE: usize = 1 << 14;

/// The matched rows, and their columns.
pub type Indices<'py> = (Bound<'py, PyArray1<isize>>, Bound<'py, PyArray1<isize>>);

/// Any object's truth, as SciPy and `lap` take their flags.
pub fn truth(flag: &Bound<'_, PyAny>) -> PyResult<bool> {
    flag.is_truthy()
}

/// Lends this thread's solver. A signal's handler that solves meanwhile gets a new one.
pub fn with_solver<T>(work: impl FnOnce(&mut Direct) -> T) -> T {
    thread_local! {
        static IDLE: Cell<Option<Box<Direct>>> = const { Cell::new(None) };
    }
    IDLE.with(|idle| {
        let mut solver = idle.take().unwrap_or_default();
        let result = work(&mut solver);
        idle.set(Some(solver));
        result
    })
}

/// Solves on SciPy's rules, where an infinity that would be chosen is an error.
pub fn solve(
    solver: &mut Direct,
    costs: View,
    options: &AssignmentOptions,
    poll: Poll,
) -> Result<ControlFlow<()>> {
    with_view!(costs, |costs| solver.solve(costs, options, || vet(costs, options), poll))
}

/// Refuses NaN, and an infinity that would be chosen.
pub fn vet<'a, T: Copy + Into<f64> + 'a>(
    costs: impl IntoIterator<Item = &'a T>,
    options: &AssignmentOptions,
) -> Result<()> {
    match costs.into_iter().all(|&cost| options.sign() * cost.into() > f64::NEG_INFINITY) {
        true => Ok(()),
        false => Err(Error::Input("matrix contains invalid numeric entries".into())),
    }
}

/// The same, without the GIL if the matrix is large. The outer error is a signal's.
pub fn solve_politely(
    py: Python<'_>,
    solver: &mut Direct,
    costs: View,
    options: &AssignmentOptions,
) -> PyResult<Result<()>> {
    let outcome = match costs.entries() < LARGE {
        true => solve(solver, costs, options, &mut || ControlFlow::Continue(())),
        false => detached(py, |poll| solve(solver, costs, options, poll))?,
    };
    Ok(outcome.map(drop))
}

/// The error in SciPy's words.
pub fn as_in_scipy(error: Error) -> Error {
    match error {
        Error::Infeasible(_) => Error::Input("cost matrix is infeasible".into()),
        other => other,
    }
}

pub fn indices<'py, I: Iterator<Item = (usize, usize)>>(
    py: Python<'py>,
    count: usize,
    pairs: impl Fn() -> I,
) -> Indices<'py> {
    let rows = array(py, count, pairs().map(|(row, _)| row.cast_signed()));
    (rows, array(py, count, pairs().map(|(_, column)| column.cast_signed())))
}
