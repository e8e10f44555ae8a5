//! SciPy's `linear_sum_assignment`, and its capacities and supplies.

use numpy::{AllowTypeChange, PyArrayLikeDyn};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use super::arrays::{Matrix, View, array, with_view};
use super::assignment::{as_in_scipy, indices, solve_politely, truth, vet, with_solver};
use super::listed::{plan, plan_indices};
use crate::solver::assignment::AssignmentOptions;
use crate::solver::listed::solve_transport;

type Amounts<'py> = Option<PyArrayLikeDyn<'py, f64, AllowTypeChange>>;

/// One whole number for each of `count`. An infinite capacity becomes the most that there can be.
fn amounts(keyword: &str, given: &Amounts, count: usize) -> PyResult<Vec<u32>> {
    let Some(given) = given.as_ref().map(|given| given.as_array()) else {
        return Ok(vec![1; count]);
    };
    let most = if keyword == "capacity" { f64::INFINITY } else { u32::MAX.into() };
    let whole = |&amount: &f64| match (0.0..=most).contains(&amount) && amount.trunc() == amount {
        true => Ok(amount as u32),
        false => Err(PyValueError::new_err(format!(
            "{keyword} must be whole and from 0 to {most}, not {amount}"
        ))),
    };
    let amounts = given.iter().map(whole).collect::<PyResult<Vec<_>>>()?;
    match given.ndim() {
        0 => Ok(amounts.repeat(count)),
        1 => Ok(amounts),
        _ => Err(PyValueError::new_err(format!("{keyword} must be a number or a 1-D array"))),
    }
}

#[cold]
fn transport<'py>(
    py: Python<'py>,
    costs: View,
    options: &AssignmentOptions,
    (supply, capacity): (Amounts, Amounts),
) -> PyResult<Bound<'py, PyTuple>> {
    let (rows, columns) = costs.shape();
    let sides = [amounts("supply", &supply, rows)?, amounts("capacity", &capacity, columns)?];
    let plan = plan(py, |poll| {
        with_view!(costs, |costs| {
            vet(costs, options)?;
            solve_transport(costs, [&sides[0], &sides[1]], options.terms()?, poll)
        })
        .map_err(as_in_scipy)
    })?;
    let (rows, columns) = plan_indices(py, &plan);
    if supply.is_none() {
        return (rows, columns).into_pyobject(py);
    }
    let amounts = plan.shipments.iter().map(|it| i64::from(it.amount));
    (rows, columns, array(py, plan.shipments.len(), amounts)).into_pyobject(py)
}

/// Match rows with columns at the least total cost, as `scipy.optimize.linear_sum_assignment` does.
///
/// Returns the rows, in order, and their columns. All of the shorter side is matched. An infinite
/// cost forbids a pair, and `ValueError` is raised if no full matching is left.
///
/// `capacity` is how many rows a column takes: one whole number, or one for each column. `supply`
/// is how many units a row has, in the same way. With it a row may have several columns, and a third
/// array gives the amounts. All supplies are placed, or all capacities filled if those are less.
#[pyfunction]
#[pyo3(signature = (cost_matrix, maximize = false, *, capacity = None, supply = None))]
pub fn linear_sum_assignment<'py>(
    cost_matrix: &Bound<'py, PyAny>,
    #[pyo3(from_py_with = truth)] maximize: bool,
    capacity: Amounts<'py>,
    supply: Amounts<'py>,
) -> PyResult<Bound<'py, PyTuple>> {
    let (py, matrix) = (cost_matrix.py(), Matrix::new(cost_matrix)?);
    let (costs, options) = (matrix.view(), AssignmentOptions { maximize, ..Default::default() });
    if capacity.is_some() || supply.is_some() {
        return transport(py, costs, &options, (supply, capacity));
    }
    with_solver(|solver| {
        solve_politely(py, solver, costs, &options)?.map_err(as_in_scipy)?;
        let (rows, columns) = costs.shape();
        indices(py, rows.min(columns), || solver.pairs()).into_pyobject(py)
    })
}
