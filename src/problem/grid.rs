//! A rectangle of numbers from any format, and the problem that it poses.

use std::collections::HashMap;

use ndarray::{Array2, Axis};

use super::points::{MAX_COORDINATE, Metric, Point, tour_through};
use super::{AssignmentProblem, Format, Problem, ReadOptions, TourProblem};
use crate::{Error, Result};

/// Beyond this, the length of a tour could overflow.
const MAX_DISTANCE: f64 = 1e300;

/// Numbers without NaN, and the names along their edges.
#[derive(Debug, Default)]
pub struct Grid {
    pub values: Array2<f64>,
    pub row_labels: Option<Vec<String>>,
    pub column_labels: Option<Vec<String>>,
    /// Set if the header shows that each row is a point.
    pub metric: Option<Metric>,
}

/// Whether this shape will be read as distances, whose diagonal may hold anything.
pub fn ignores_diagonal((rows, columns): (usize, usize), options: &ReadOptions) -> bool {
    options.wants_tour() && rows == columns && options.format != Some(Format::Points)
}

impl Grid {
    /// The problem that `options` asks for, still unnamed.
    pub fn into_problem(
        self,
        options: &ReadOptions,
        warnings: &mut Vec<String>,
    ) -> Result<Problem> {
        if !options.wants_tour() {
            let Self { values: costs, row_labels, column_labels, .. } = self;
            let name = String::new();
            let problem = AssignmentProblem { name, costs, row_labels, column_labels };
            return Ok(Problem::Assignment(problem));
        }
        if self.values.is_empty() {
            return Err(Error::Input("a tour needs at least one city".into()));
        }
        let problem = if self.holds_points(options)? {
            self.into_points(options)?
        } else if options.distance.is_some() {
            return Err(Error::Input("--distance needs points, but this is a matrix".into()));
        } else {
            self.into_distances(warnings)?
        };
        Ok(Problem::Tour(problem))
    }

    fn holds_points(&self, options: &ReadOptions) -> Result<bool> {
        let (rows, columns) = self.values.dim();
        let fault = match options.format {
            _ if self.metric.is_some() => return Ok(true),
            Some(Format::Points) if (2..=3).contains(&columns) => return Ok(true),
            Some(Format::Points) => format!("points have 2 or 3 coordinates, not {columns}"),
            None if columns == 2 && rows != 2 => return Ok(true),
            None if columns == 2 && self.values.diag().iter().any(|&cost| cost != 0.0) => {
                "2 x 2 numbers could be two points or their distances; \
                 pass --input-format points or --input-format matrix"
                    .into()
            }
            _ if rows == columns => return Ok(false),
            None if columns == 3 => "three columns could be id, x, y or x, y, z; \
                                     pass --labels rows or --input-format points"
                .into(),
            _ => format!(
                "a tour needs a square matrix or columns named x and y, not {rows} x {columns} \
                 numbers; if the first row or column holds names, pass --labels"
            ),
        };
        Err(Error::Input(fault))
    }

    fn into_points(self, options: &ReadOptions) -> Result<TourProblem> {
        let stated = self.metric.unwrap_or(Metric::Euclidean);
        let limits = match stated {
            Metric::GreatCircle => [90.0, 360.0, 0.0],
            _ => [MAX_COORDINATE; 3],
        };
        let mut points = vec![Point::default(); self.values.nrows()];
        for ((city, axis), &value) in self.values.indexed_iter() {
            let limit = limits[axis];
            if value.abs() > limit {
                let range = format!("from -{limit:?} to {limit:?}, not {value:?}");
                return Err(Error::Input(format!(
                    "point {}: a coordinate must be {range}",
                    city + 1
                )));
            }
            points[city][axis] = value;
        }
        let metric = if options.distance.is_some() { Metric::Euclidean } else { stated };
        Ok(TourProblem {
            labels: self.row_labels,
            coordinates: Some(points.iter().map(|&point| stated.on_map(point)).collect()),
            ..tour_through(&points, metric, |distance| distance)
        })
    }

    fn into_distances(mut self, warnings: &mut Vec<String>) -> Result<TourProblem> {
        let diagonal = self.values.diag();
        if diagonal.len() == 3
            && diagonal
                .iter()
                .any(|&value| value != diagonal[0] && value.is_finite() && value != 0.0)
        {
            let fix = "if the rows are points, pass --labels rows or --input-format points";
            warnings.push(format!(
                "3 x 3 numbers are read as distances, despite their diagonal; {fix}"
            ));
        }
        if let (Some(rows), Some(columns)) = (&self.row_labels, &self.column_labels)
            && rows != columns
        {
            match column_order(rows, columns) {
                Some(order) => {
                    let sorted = self.values.select(Axis(1), &order);
                    self.values = sorted.as_standard_layout().into_owned();
                }
                None => warnings.push(
                    "rows and columns have different names; both are taken in the file's order"
                        .into(),
                ),
            }
        }
        Ok(TourProblem {
            labels: self.row_labels.or(self.column_labels),
            ..tour_over(self.values)?
        })
    }
}

/// For each row, the column of the same name, if the columns are the rows in some order.
fn column_order(rows: &[String], columns: &[String]) -> Option<Vec<usize>> {
    let mut places: HashMap<_, _> =
        columns.iter().map(|name| name.to_lowercase()).zip(0..).collect();
    rows.iter().map(|name| places.remove(&name.to_lowercase())).collect()
}

/// The unnamed tour problem with these square distances, whatever their diagonal holds.
pub fn tour_over(mut distances: Array2<f64>) -> Result<TourProblem> {
    distances.diag_mut().fill(0.0);
    let out_of_range = |distance: f64| distance.abs() > MAX_DISTANCE && distance != f64::INFINITY;
    if let Some(((from, to), value)) = distances.indexed_iter().find(|(_, d)| out_of_range(**d)) {
        return Err(Error::Input(format!(
            "the distance from city {} to city {} must be inf or from -{MAX_DISTANCE:e} to \
             {MAX_DISTANCE:e}, not {value:e}",
            from + 1,
            to + 1
        )));
    }
    let symmetric = distances == distances.t();
    Ok(TourProblem { distances, symmetric, ..TourProblem::default() })
}
