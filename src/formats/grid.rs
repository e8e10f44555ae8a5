//! A rectangle of numbers from any format, and the problem that it poses.

use std::collections::HashMap;

use ndarray::{Array2, Axis};

use super::chart::{self, DIFFERENT_NAMES, Half};
use super::reading::{Evidence, Found, Reading, choose};
use super::{Format, ReadOptions};
use crate::problem::points::{Metric, Point, tour_through};
use crate::problem::{AssignmentProblem, Problem, TourProblem, tour_over};
use crate::quoting::quoted;
use crate::{Error, Result};

/// Numbers without NaN, and the names along their edges.
#[derive(Debug, Default)]
pub struct Grid {
    pub values: Array2<f64>,
    pub row_labels: Option<Vec<String>>,
    pub column_labels: Option<Vec<String>>,
}

/// Whether this shape will be read as distances, whose diagonal may hold anything.
pub fn ignores_diagonal((rows, columns): (usize, usize), options: &ReadOptions) -> bool {
    options.wants_tour() && rows == columns && options.layout() != Some(Format::Points)
}

impl Grid {
    /// The problem that `options` asks for, still unnamed.
    pub fn into_problem(self, options: &ReadOptions, warnings: &mut Vec<String>) -> Result<Found> {
        options.refuse_columns("a matrix")?;
        if options.layout() == Some(Format::Pairs) {
            return Err(Error::Input("a list of pairs must be text or a workbook".into()));
        } else if !options.wants_tour() {
            return Ok(self.into_assignment(options, warnings));
        } else if self.values.is_empty() {
            return Err(Error::Input("a tour needs at least one city".into()));
        }
        // Only the reading that is chosen takes the numbers, which may be too many to copy.
        let offers = [self.as_distances(options), self.as_chart(options), self.as_points(options)];
        let misfit = Reading::faulty(self.misfit(options));
        let grid = std::cell::Cell::new(self);
        let readings = offers.into_iter().flatten().map(|(evidence, what, flags, read)| {
            let grid = &grid;
            Reading::new(evidence, what, flags, move |notes| read(grid.take(), options, notes))
        });
        choose(readings.chain([misfit]).collect(), warnings)
    }

    fn into_assignment(self, options: &ReadOptions, warnings: &mut Vec<String>) -> Found {
        let Self { values: costs, row_labels, column_labels } = self;
        let is_trivial = || costs.diag().iter().all(|&cost| cost == 0.0);
        if options.problem.is_none() && costs.is_square() && costs.nrows() > 2 && is_trivial() {
            let fix = "for a tour pass --problem tsp, and otherwise --problem assignment";
            warnings.push(format!("the diagonal is zero, as in a table of distances; {fix}"));
        }
        let problem = AssignmentProblem { name: String::new(), costs, row_labels, column_labels };
        Found::new(Problem::Assignment(problem), "from a matrix")
    }

    fn as_distances(&self, options: &ReadOptions) -> Option<Offer> {
        let evidence = match options.layout() {
            _ if !self.values.is_square() => return None,
            Some(Format::Points) => return None,
            Some(Format::Chart) if self.half().is_some() => return None,
            Some(Format::Matrix) => Evidence::Certain,
            _ => Evidence::Plausible,
        };
        Some((evidence, "a matrix of distances", "--input-format matrix", Self::into_distances))
    }

    fn half(&self) -> Option<Half> {
        Half::of(&Vec::from_iter(self.values.outer_iter())).filter(|_| self.values.is_square())
    }

    fn as_chart(&self, options: &ReadOptions) -> Option<Offer> {
        let half = self.half()?;
        // Names that are one place apart on the two edges show that a diagonal holds distances.
        let is_shifted = self.row_labels.as_ref().zip(self.column_labels.as_ref()).is_some_and(
            |(rows, columns)| {
                rows[1..] == columns[..rows.len() - 1] || columns[1..] == rows[..rows.len() - 1]
            },
        );
        let evidence = match self.values.nrows() {
            _ if half.trimmed && is_shifted => Evidence::Likely,
            ..3 => Evidence::Hint,
            _ if half.trimmed => Evidence::Plausible,
            _ => Evidence::Likely,
        };
        let evidence = match options.layout() {
            Some(Format::Orlib) => evidence,
            _ => options.weigh(Format::Chart, Some(evidence))?,
        };
        let what = "a chart whose zero half mirrors the other";
        Some((evidence, what, "--input-format chart", Self::into_chart))
    }

    /// Between distances, the diagonal holds zeros or one large number.
    fn has_uneven_diagonal(&self) -> bool {
        let diagonal = self.values.diag();
        diagonal.iter().any(|&value| value != diagonal[0] && value.is_finite() && value != 0.0)
    }

    fn as_points(&self, options: &ReadOptions) -> Option<Offer> {
        let evidence = match self.values.dim() {
            (2, 2) => {
                self.values.diag().iter().any(|&value| value != 0.0).then_some(Evidence::Plausible)
            }
            (_, 2) => Some(Evidence::Plausible),
            (3, 3) => self.has_uneven_diagonal().then_some(Evidence::Hint),
            // Once the names are set apart, only x, y and z are left.
            (_, 3) => (self.row_labels.is_some() && self.column_labels.is_none())
                .then_some(Evidence::Plausible),
            _ => return None,
        };
        let flags = match (self.values.ncols(), &self.row_labels) {
            (3, None) => "--labels rows (for id, x, y) or --input-format points (for x, y, z)",
            _ => "--input-format points",
        };
        let evidence = match options.layout() {
            Some(Format::Orlib) => evidence?,
            _ => options.weigh(Format::Points, evidence)?,
        };
        Some((evidence, "a table of points", flags, Self::into_unheaded_points))
    }

    /// Why these numbers pose no tour.
    fn misfit(&self, options: &ReadOptions) -> Error {
        let (rows, columns) = self.values.dim();
        Error::Input(match (options.layout(), columns) {
            (Some(Format::Points), _) => {
                format!("points have 2 or 3 coordinates, not {columns}; see --point-columns")
            }
            (None, 3) if self.row_labels.is_none() => "three columns could be id, x, y or x, y, z \
                or from, to, distance; pass --labels rows, --input-format points or \
                --input-format pairs, or name two coordinates with --point-columns"
                .into(),
            _ => format!(
                "a tour needs a square matrix or columns named x and y, not {rows} x {columns} \
                 numbers; name the coordinates with --point-columns, or say with --labels if the \
                 first row or column holds names"
            ),
        })
    }

    fn into_chart(self, options: &ReadOptions, warnings: &mut Vec<String>) -> Result<Found> {
        options.refuse_distance("a chart")?;
        let half = self.half().ok_or_else(|| self.misfit(options))?;
        let labels = [self.row_labels.as_deref(), self.column_labels.as_deref()];
        half.mirrored(half.names(labels, warnings)?, |row, column| Ok(self.values[[row, column]]))
    }

    /// Points whose columns nothing explains.
    fn into_unheaded_points(
        self,
        options: &ReadOptions,
        warnings: &mut Vec<String>,
    ) -> Result<Found> {
        let is_unasked = options.layout().is_none() && options.distance.is_none();
        if self.values.ncols() == 3 && options.layout().is_none() && options.labels.is_none() {
            let fix = "if the third is no coordinate, pass --point-columns with the other two";
            warnings.push(format!("three columns are read as x, y and z; {fix}"));
        } else if let Some(doubt) = self.doubt_flatness(options) {
            warnings.push(doubt);
        } else if let Some(headings) = self.column_labels.as_ref().filter(|_| is_unasked) {
            let headings = Vec::from_iter(headings.iter().map(|it| quoted(it))).join(" and ");
            let fix = "if they are latitude and longitude, pass --distance great-circle";
            warnings.push(format!("{headings} are read as flat x and y; {fix}"));
        }
        self.into_points(Metric::Euclidean, options)
    }

    /// A warning if points that nothing calls flat look like degrees.
    pub fn doubt_flatness(&self, options: &ReadOptions) -> Option<String> {
        let doubt = "the points are read as flat x and y; if they are latitude and longitude, pass \
                     --distance great-circle (with --point-columns if longitude is first)";
        (options.distance.is_none() && self.may_be_degrees()).then(|| doubt.into())
    }

    /// Whether two columns have fractions and stay on the globe, but outside the unit square.
    fn may_be_degrees(&self) -> bool {
        let reach = self.values.fold_axis(Axis(0), 0.0, |far: &f64, value| far.max(value.abs()));
        let &[first, second] = &reach.to_vec()[..] else { return false };
        let fractions = self.values.iter().filter(|value| value.fract() != 0.0).count();
        first.min(second) <= 90.0
            && (1.0..=180.0).contains(&first.max(second))
            && 2 * fractions > self.values.len()
    }

    /// The tour through the rows as points, measured as `stated` unless `options` has a rule.
    pub fn into_points(self, stated: Metric, options: &ReadOptions) -> Result<Found> {
        let mut points = vec![Point::default(); self.values.nrows()];
        for ((city, axis), &value) in self.values.indexed_iter() {
            points[city][axis] = value;
        }
        let metric = options.distance.map_or(stated, Metric::from);
        metric.check(&points)?;
        let view = if stated == Metric::GreatCircle { stated } else { metric };
        let problem = TourProblem {
            labels: self.row_labels,
            coordinates: Some(points.iter().map(|&point| view.on_map(point)).collect()),
            ..tour_through(&points, metric, |distance| distance)
        };
        let space = if self.values.ncols() == 3 { " in three dimensions" } else { "" };
        Ok(Found::new(Problem::Tour(problem), format!("{}{space}", metric.description())))
    }

    fn into_distances(
        mut self,
        options: &ReadOptions,
        warnings: &mut Vec<String>,
    ) -> Result<Found> {
        options.refuse_distance("a matrix")?;
        if let (Some(rows), Some(columns)) = (&self.row_labels, &self.column_labels)
            && rows != columns
        {
            match column_order(rows, columns) {
                Some(order) => {
                    let sorted = self.values.select(Axis(1), &order);
                    self.values = sorted.as_standard_layout().into_owned();
                }
                None => warnings.push(DIFFERENT_NAMES.into()),
            }
        }
        if options.layout().is_none() && self.values.nrows() > 3 && self.has_uneven_diagonal() {
            let fix = "if the rows are points, name the coordinates with --point-columns";
            warnings.push(format!("the diagonal is uneven, and is ignored; {fix}"));
        }
        match options.layout() {
            Some(Format::Chart) => chart::fill_gaps(&mut self.values),
            None => warnings.extend(chart::doubt_gaps(&self.values)),
            _ => {}
        }
        let labels = self.row_labels.or(self.column_labels);
        let problem = TourProblem { labels, ..tour_over(self.values)? };
        Ok(Found::new(Problem::Tour(problem), "from a matrix of distances"))
    }
}

/// The evidence for one way to read a grid as a tour, its name, its flags and its reader.
type Offer = (
    Evidence,
    &'static str,
    &'static str,
    fn(Grid, &ReadOptions, &mut Vec<String>) -> Result<Found>,
);

/// For each row, the column of the same name, if the columns are the rows in some order.
fn column_order(rows: &[String], columns: &[String]) -> Option<Vec<usize>> {
    let mut places: HashMap<_, _> =
        columns.iter().map(|name| name.to_lowercase()).zip(0..).collect();
    rows.iter().map(|name| places.remove(&name.to_lowercase())).collect()
}
