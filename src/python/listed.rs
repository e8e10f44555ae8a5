//! The calls that make no matrix. `wangnet/_sparse.py` puts SciPy's and `lap`'s faces on one.

use numpy::PyReadonlyArray1;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use super::arrays::Matrix;
use super::assignment::{Indices, indices, vet};
use super::interrupt::detached;
use super::named;
use crate::solver::assignment::AssignmentOptions;
use crate::solver::listed::{Plan, solve_pairs, solve_points};
use crate::solver::monitor::Poll;
use crate::{Error, Result};

/// Solves without the GIL, until a signal.
pub fn plan(
    py: Python<'_>,
    solve: impl FnOnce(Poll) -> Result<Option<Plan>> + Send,
) -> PyResult<Plan> {
    Ok(detached(py, solve)??.expect("only a signal stops it"))
}

pub fn plan_indices<'py>(py: Python<'py>, plan: &Plan) -> Indices<'py> {
    indices(py, plan.shipments.len(), || plan.shipments.iter().map(|it| (it.row, it.column)))
}

/// Match two sets of points at the least total distance, without a matrix of the distances.
///
/// `a` and `b` have a point of 2 or 3 coordinates in each row, and may differ in length. `metric` is
/// "euclidean" or "sqeuclidean". Returns the rows of `a`, in order, and their rows of `b`. All of the
/// smaller set is matched, or with a `cost_limit` only the pairs that are worth it.
#[pyfunction]
#[pyo3(signature = (a, b, metric = "euclidean", cost_limit = None))]
pub fn match_points<'py>(
    a: &Bound<'py, PyAny>,
    b: &Bound<'py, PyAny>,
    metric: &str,
    cost_limit: Option<f64>,
) -> PyResult<Indices<'py>> {
    let (metric, sets) = (named("metric", metric)?, [Matrix::of_items(a)?, Matrix::of_items(b)?]);
    let terms = AssignmentOptions { cost_limit, ..Default::default() }.terms()?;
    let [rows, columns] = sets.each_ref().map(|set| set.view().widened());
    let plan =
        plan(a.py(), |poll| solve_points([rows.view(), columns.view()], metric, terms, poll))?;
    Ok(plan_indices(a.py(), &plan))
}

/// Solves compressed rows, and gives the pairs and their total. It gives `None` if they have no full
/// matching, unless it may take as many `as_possible`.
#[pyfunction]
#[pyo3(signature = (width, starts, columns, costs, *, maximize = false, as_possible = false))]
pub fn match_rows<'py>(
    width: usize,
    starts: PyReadonlyArray1<'py, usize>,
    columns: PyReadonlyArray1<'py, usize>,
    costs: PyReadonlyArray1<'py, f64>,
    maximize: bool,
    as_possible: bool,
) -> PyResult<Option<(Indices<'py>, f64)>> {
    let py = costs.py();
    let (starts, columns, costs) = (starts.as_slice()?, columns.as_slice()?, costs.as_slice()?);
    let ends_within = starts.last().is_some_and(|&end| end <= columns.len().min(costs.len()));
    if !ends_within || !starts.is_sorted() {
        return Err(PyValueError::new_err(
            "the rows' starts must rise, and end within the entries",
        ));
    }
    let options = AssignmentOptions {
        maximize,
        cost_limit: as_possible.then_some(f64::MAX),
        ..Default::default()
    };
    let row = |(row, span): (usize, &[usize])| {
        (span[0]..span[1]).map(move |at| (row, columns[at], costs[at]))
    };
    let entries = starts.windows(2).enumerate().flat_map(row);
    let solved = detached(py, |poll| {
        vet(costs, &options)?;
        solve_pairs((starts.len() - 1, width), entries, options.terms()?, poll)
    })?;
    match solved {
        Err(Error::Infeasible(_)) => Ok(None),
        solved => Ok(solved?.map(|plan| (plan_indices(py, &plan), plan.cost))),
    }
}
