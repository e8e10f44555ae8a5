//! A travelling-salesman problem that is known to be well formed.

use ndarray::ArrayView2;

use crate::problem::{self, Distance, TourProblem};
use crate::{Error, Result};

/// The cities of a tour, and the distances between them. Every index counts from 0.
#[derive(Debug, Clone, PartialEq)]
pub struct Cities(pub(crate) TourProblem);

impl Cities {
    /// From a square matrix of distances from row to column. Its diagonal is ignored, and infinity
    /// forbids an arc.
    pub fn from_distances(distances: ArrayView2<f64>) -> Result<Self> {
        let (rows, columns) = distances.dim();
        if rows != columns {
            return Err(Error::Input(format!("distances must be square, not {rows} x {columns}")));
        }
        problem::check_side(rows, "cities")?;
        problem::tour_over(distances.as_standard_layout().into_owned()).map(Self)
    }

    /// From a row of two or three coordinates for each city, with straight lines between them.
    pub fn from_points(points: ArrayView2<f64>) -> Result<Self> {
        problem::tour_of_points(points, Distance::Euclidean).map(Self)
    }

    /// From a latitude and a longitude in degrees for each city, with great circles in kilometres.
    pub fn from_places(places: ArrayView2<f64>) -> Result<Self> {
        problem::tour_of_points(places, Distance::GreatCircle).map(Self)
    }

    /// Adds edges that every tour must use. They are directed if the distances are asymmetric.
    pub fn with_fixed_edges(mut self, edges: &[(usize, usize)]) -> Result<Self> {
        let count = self.0.cities();
        if let Some(edge) = edges.iter().find(|&&(from, to)| from == to || from.max(to) >= count) {
            let fault = format!("the fixed edge {edge:?} must join two of the {count} cities");
            return Err(Error::Input(fault));
        }
        self.0.fixed_edges.extend(edges);
        Ok(self)
    }

    /// The distances from row to column.
    pub fn distances(&self) -> ArrayView2<'_, f64> {
        self.0.distances.view()
    }

    /// The cities' names, if their file had them.
    pub fn labels(&self) -> Option<&[String]> {
        self.0.labels.as_deref()
    }
}
