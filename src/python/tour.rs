//! `solve_tour`.

use std::time::Duration;

use ndarray::ArrayView2;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use super::arrays::Matrix;
use super::interrupt::detached;
use super::named;
use crate::api::{Cities, TourSolver};
use crate::problem::Distance;
use crate::solver::Method;
use crate::solver::paper::PaperSettings;
use crate::solver::tour::{Ends, TourOptions, TourSolution};

/// The best tour of a search.
#[pyclass(module = "wangnet", frozen, get_all)]
pub struct Tour {
    /// Each city once, from the start.
    tour: Vec<usize>,
    /// Whether it is a path, with no leg back.
    open: bool,
    /// Its length.
    cost: f64,
    /// No tour is shorter than this.
    lower_bound: f64,
    /// The most that the cost can be above the optimum. At 0 the tour is proved optimal.
    gap_percent: f64,
    /// The network's iterations, over all runs.
    iterations: u64,
    /// The routes that were built.
    routes: u32,
}

#[pymethods]
impl Tour {
    fn __repr__(&self) -> String {
        let Self { tour, cost, lower_bound, .. } = self;
        format!("<Tour of {} cities, cost={cost:?}, lower_bound={lower_bound:?}>", tour.len())
    }
}

/// Whether an array that came without a keyword holds points. A small square could be either.
fn holds_points(array: ArrayView2<f64>) -> PyResult<bool> {
    let (rows, columns) = array.dim();
    let is_narrow = matches!(columns, 2 | 3);
    if is_narrow && rows == columns && array.diag().iter().any(|&entry| entry != array[(0, 0)]) {
        let fault = format!("{rows} x {rows} could be either; pass distances= or points=");
        return Err(PyValueError::new_err(fault));
    }
    Ok(is_narrow && rows != columns)
}

/// Search for a short tour, or with `open=True` for a path that need not return.
///
/// Give a square matrix of `distances` from row to column, where `inf` forbids an arc, or `points`
/// with two or three coordinates in each row. As the first argument, the shape tells which.
/// `distance="great-circle"` reads points as latitude and longitude, and measures in kilometres.
/// Every tour uses the `fixed_edges`. These, `start` and `end` count cities from 0. The other
/// options are those of `wangnet solve`.
#[pyfunction]
#[pyo3(signature = (
    cities = None, *, distances = None, points = None, distance = None, fixed_edges = None, seed = 0,
    routes = None, iterations = None, polish = "full", method = "tuned", time_limit = None, gap = 0.0,
    open = false, start = None, end = None
))]
#[expect(clippy::too_many_arguments, reason = "they are Python's keywords")]
pub fn solve_tour<'py>(
    cities: Option<Bound<'py, PyAny>>,
    distances: Option<Bound<'py, PyAny>>,
    points: Option<Bound<'py, PyAny>>,
    distance: Option<&str>,
    fixed_edges: Option<Vec<[usize; 2]>>,
    seed: u64,
    routes: Option<u32>,
    iterations: Option<u32>,
    polish: &str,
    method: &str,
    time_limit: Option<f64>,
    gap: f64,
    open: bool,
    start: Option<usize>,
    end: Option<usize>,
) -> PyResult<Tour> {
    let refusal = |fault: &str| PyValueError::new_err(fault.to_owned());
    let (array, are_points) = match (cities, distances, points) {
        (Some(array), None, None) => (array, distance.map(|_| true)),
        (None, Some(array), None) if distance.is_none() => (array, Some(false)),
        (None, Some(_), None) => return Err(refusal("distance= is for points")),
        (None, None, Some(array)) => (array, Some(true)),
        _ => return Err(refusal("give one array: of distances, or of points")),
    };
    let method = match method {
        "tuned" => Method::Tuned,
        "paper" => Method::Paper(PaperSettings::default()),
        _ => return Err(refusal("method must be 'tuned' or 'paper'")),
    };
    let time_limit = time_limit.map(Duration::try_from_secs_f64).transpose();
    let (polish, ends) = (named("polish", polish)?, Ends { open, start, end });
    let solver = TourSolver {
        options: TourOptions {
            method,
            polish,
            iterations,
            routes,
            seed,
            gap,
            ends,
            ..Default::default()
        },
        time_limit: time_limit.map_err(|_| refusal("time_limit must be 0 or more seconds"))?,
    };
    let (py, matrix) = (array.py(), Matrix::new(&array)?);
    let (rows, columns) = matrix.view().shape();
    crate::problem::check_side(rows.max(columns), "cities")?;
    let array = matrix.view().widened();
    let read = match named("distance", distance.unwrap_or("euclidean"))? {
        _ if !are_points.map_or_else(|| holds_points(array.view()), Ok)? => Cities::from_distances,
        Distance::Euclidean => Cities::from_points,
        Distance::GreatCircle => Cities::from_places,
    };
    let edges = Vec::from_iter(fixed_edges.into_iter().flatten().map(<(usize, usize)>::from));
    let best = detached(py, |poll| {
        solver.solve_until(&read(array.view())?.with_fixed_edges(&edges)?, poll)
    })??;
    let gap_percent = best.gap_percent();
    let TourSolution { tour, open, cost, lower_bound, iterations, routes, .. } = best;
    Ok(Tour { tour, open, cost, lower_bound, gap_percent, iterations, routes })
}
