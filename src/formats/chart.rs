//! Distance charts that give each pair once, in one triangle.

use ndarray::{Array2, ArrayView1};

use super::reading::Found;
use crate::problem::{Problem, TourProblem, tour_over};
use crate::{Error, Result};

/// Which triangle of the rows holds the distances.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Half {
    pub lower: bool,
    /// Whether the chart leaves out the row and the column that would hold no distance, so that
    /// its own diagonal holds some.
    pub trimmed: bool,
    pub cities: usize,
}

impl Half {
    /// The half of these rows that has every number but zeros. NaN is a blank.
    pub fn of(rows: &[ArrayView1<f64>]) -> Option<Self> {
        let is_filled = |value: &f64| !value.is_nan() && *value != 0.0;
        let numbered = || rows.iter().enumerate();
        let above = numbered().any(|(at, row)| row.iter().skip(at + 1).any(is_filled));
        let below = numbered().any(|(at, row)| row.iter().take(at).any(is_filled));
        if above == below {
            return None;
        }
        let diagonal: Vec<f64> =
            numbered().map(|(at, row)| row.get(at).copied().unwrap_or(f64::NAN)).collect();
        // One number that dwarfs the distances only keeps a tour off the diagonal.
        let is_barrier = |&barrier: &f64| {
            let dwarfed =
                |value: f64| !value.is_finite() || value == barrier || 3.0 * value < barrier;
            diagonal.iter().all(|&value| value == barrier)
                && rows.iter().flatten().all(|&value| dwarfed(value))
                && rows.iter().flatten().any(|value| is_filled(value) && *value != barrier)
        };
        let trimmed = diagonal.iter().any(is_filled) && !diagonal.first().is_some_and(is_barrier);
        let last_filled = |row: &ArrayView1<f64>| row.iter().rposition(|value| !value.is_nan());
        let width = rows.iter().filter_map(last_filled).max()? + 1;
        let side = if below { rows.len() } else { width };
        // An upper chart may lack its last row, which holds no distance.
        let fits = width <= side && (side == rows.len() || side == rows.len() + 1 && !trimmed);
        fits.then_some(Self { lower: below, trimmed, cities: side + usize::from(trimmed) })
    }

    /// How many cities come before that of the first row, and before that of the first column.
    fn offsets(self) -> [usize; 2] {
        [self.lower, !self.lower].map(|lacks_first| usize::from(self.trimmed && lacks_first))
    }

    /// Each row and column that holds a distance.
    pub fn cells(self) -> impl Iterator<Item = (usize, usize)> {
        let [down, across] = self.offsets();
        let pairs = (0..self.cities).flat_map(|far| (0..far).map(move |near| (far, near)));
        pairs.map(
            move |(far, near)| {
                if self.lower { (far - down, near) } else { (near, far - across) }
            },
        )
    }

    /// The cities' names, from those of the rows and the columns. Some may be empty.
    pub fn names(
        self,
        [rows, columns]: [Option<&[String]>; 2],
        warnings: &mut Vec<String>,
    ) -> Result<Option<Vec<String>>> {
        let aligned = |names: Option<&[String]>, offset: usize| {
            let names = names.unwrap_or_default();
            let blanks = if names.len() < self.cities { offset } else { 0 };
            let mut all = [&vec![String::new(); blanks], names].concat();
            all.resize(self.cities, String::new());
            all
        };
        let [down, across] = self.offsets();
        let (mut names, headings) = (aligned(rows, down), aligned(columns, across));
        let known: Vec<String> = names.iter().map(|name| name.to_lowercase()).collect();
        let strays: Vec<String> = (headings.iter().map(|name| name.to_lowercase()).zip(&known))
            .filter(|(heading, name)| !heading.is_empty() && !name.is_empty() && heading != *name)
            .map(|(heading, _)| heading)
            .collect();
        if strays.iter().any(|heading| known.contains(heading)) {
            let fault = "a half-filled chart must have its rows and columns in the same order";
            return Err(Error::Input(fault.into()));
        } else if !strays.is_empty() {
            warnings.push(DIFFERENT_NAMES.into());
        }
        for (name, heading) in names.iter_mut().zip(headings).filter(|(name, _)| name.is_empty()) {
            *name = heading;
        }
        Ok(rows.or(columns).map(|_| names))
    }

    /// The tour problem in which each of [`Self::cells`] holds both ways.
    pub fn mirrored(
        self,
        labels: Option<Vec<String>>,
        distance: impl Fn(usize, usize) -> Result<f64>,
    ) -> Result<Found> {
        let [down, across] = self.offsets();
        let mut distances = Array2::zeros((self.cities, self.cities));
        for (row, column) in self.cells() {
            let (from, to, value) = (row + down, column + across, distance(row, column)?);
            (distances[[from, to]], distances[[to, from]]) = (value, value);
        }
        let problem = TourProblem { labels, ..tour_over(distances)? };
        let half = if self.lower { "lower" } else { "upper" };
        Ok(Found::new(Problem::Tour(problem), format!("from the {half} half of a distance chart")))
    }
}

/// The warning for distances whose rows and columns cannot be matched by name.
pub const DIFFERENT_NAMES: &str =
    "rows and columns have different names; both are taken in the file's order";

/// Turns a triangle that is wholly NaN into zeros, so that an array can be read as a chart.
pub fn zero_blank_half(values: &mut Array2<f64>) {
    for side in [std::cmp::Ordering::Less, std::cmp::Ordering::Greater] {
        let in_half = |(row, column): (usize, usize)| row.cmp(&column) == side;
        if values.indexed_iter().all(|(at, value)| in_half(at) == value.is_nan()) {
            values.mapv_inplace(|value| if value.is_nan() { 0.0 } else { value });
        }
    }
}

/// The places in square distances that hold zero or less, while the way back has a length.
fn gaps(values: &Array2<f64>) -> impl Iterator<Item = (usize, usize)> {
    let is_gap = |&((from, to), &value): &((usize, usize), &f64)| {
        value <= 0.0 && values[[to, from]] > 0.0 && values[[to, from]].is_finite()
    };
    values.indexed_iter().filter(is_gap).map(|(place, _)| place)
}

/// A warning if most pairs have a length in one direction only.
pub fn doubt_gaps(values: &Array2<f64>) -> Option<String> {
    let cities = values.nrows();
    let doubt = "most distances are zero or less in one direction, and are read as they stand; if \
                 the other direction holds for both, pass --input-format chart";
    (cities > 2 && 4 * gaps(values).count() > cities * (cities - 1)).then(|| doubt.into())
}

/// Gives each such pair its one length in both directions.
pub fn fill_gaps(values: &mut Array2<f64>) {
    for (from, to) in Vec::from_iter(gaps(values)) {
        values[[from, to]] = values[[to, from]];
    }
}
