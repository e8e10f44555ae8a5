//! `lap`'s `lapjv`.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use super::arrays::{Casting, Matrix, array, with_view};
use super::assignment::{solve_politely, truth, with_solver};
use crate::Error;
use crate::solver::assignment::AssignmentOptions;
use crate::solver::assignment::matching::NONE;

/// Pairs off whatever is left, in order.
fn pair_the_rest([columns, rows]: &mut [Vec<usize>; 2]) {
    let idle =
        |partners: &[usize]| Vec::from_iter((0..partners.len()).filter(|&it| partners[it] == NONE));
    for (row, column) in idle(columns).into_iter().zip(idle(rows)) {
        (columns[row], rows[column]) = (column, row);
    }
}

/// Match rows with columns at the least total cost, as `lap.lapjv` does.
///
/// Returns the total if `return_cost`, each row's column and each column's row, with -1 for none.
/// A matrix that is not square needs `extend_cost`. With a `cost_limit`, a pair is matched only if
/// that is worth it. If infinite costs leave no full matching, the total is infinite.
#[pyfunction]
#[pyo3(
    signature = (cost, extend_cost = false, cost_limit = f64::INFINITY, return_cost = true),
    text_signature = "(cost, extend_cost=False, cost_limit=1e999, return_cost=True)"
)]
pub fn lapjv<'py>(
    cost: &Bound<'py, PyAny>,
    #[pyo3(from_py_with = truth)] extend_cost: bool,
    cost_limit: f64,
    #[pyo3(from_py_with = truth)] return_cost: bool,
) -> PyResult<Bound<'py, PyTuple>> {
    let py = cost.py();
    let matrix = Matrix::with(cost, Casting::Any, |_| "2-dimensional array expected".into())?;
    let costs = matrix.view();
    if costs.shape().0 != costs.shape().1 && !extend_cost {
        return Err(PyValueError::new_err(
            "Square cost array expected. If cost is intentionally non-square, pass extend_cost=True.",
        ));
    }
    let reply = |total: f64, partners: [&[usize]; 2]| {
        // `NONE` becomes -1.
        let [x, y] = partners.map(|side| array(py, side.len(), side.iter().map(|&it| it as i32)));
        if return_cost { (total, x, y).into_pyobject(py) } else { (x, y).into_pyobject(py) }
    };
    let limited = |limit| AssignmentOptions { cost_limit: Some(limit), ..Default::default() };
    with_solver(|solver| match solve_politely(py, solver, costs, &limited(cost_limit))? {
        Ok(()) => reply(with_view!(costs, |costs| solver.total(costs)), solver.partners()),
        // As in `lap`, forbidden pairs make up the number. Here they are as few as can be.
        Err(Error::Infeasible(_)) => {
            solve_politely(py, solver, costs, &limited(f64::MAX))??;
            let mut partners = solver.partners().map(<[usize]>::to_vec);
            pair_the_rest(&mut partners);
            reply(f64::INFINITY, [&partners[0], &partners[1]])
        }
        Err(other) => Err(other.into()),
    })
}
