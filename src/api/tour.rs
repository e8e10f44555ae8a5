//! The library's face of the tour search.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use super::Cities;
use crate::Result;
use crate::network::Precision;
use crate::network::model::Model;
use crate::solver::monitor::{Monitor, Progress};
use crate::solver::tour::{self, Polish, TourOptions, TourSolution};

/// Searches for short tours on the bit-exact model of the default core.
///
/// ```
/// use wangnet::ndarray::array;
/// use wangnet::{Cities, TourSolver};
///
/// let corners = array![[0.0, 0.0], [3.0, 4.0], [3.0, 0.0], [0.0, 4.0]];
/// let best = TourSolver::new().solve(&Cities::from_points(corners.view())?)?;
/// assert_eq!((best.tour[2], best.cost), (1, 14.0));
/// # Ok::<(), wangnet::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct TourSolver {
    pub(crate) options: TourOptions,
    pub(crate) time_limit: Option<Duration>,
}

struct Deadline<F> {
    end: Option<Instant>,
    poll: F,
}

impl<F: FnMut() -> ControlFlow<()>> Monitor for Deadline<F> {
    fn report(&mut self, _: &Progress) -> ControlFlow<()> {
        let is_late = self.end.is_some_and(|end| Instant::now() >= end);
        if is_late { ControlFlow::Break(()) } else { (self.poll)() }
    }
}

impl TourSolver {
    /// A search with the budget that the command has by default.
    pub fn new() -> Self {
        Self::default()
    }

    /// Seeds every random choice. The default is 0.
    pub fn seed(mut self, seed: u64) -> Self {
        self.options.seed = seed;
        self
    }

    /// The most routes to build. By default they follow from the number of cities.
    pub fn routes(mut self, routes: u32) -> Self {
        self.options.routes = Some(routes);
        self
    }

    /// The most iterations in one run of the network, where 0 switches it off.
    pub fn iterations(mut self, iterations: u32) -> Self {
        self.options.iterations = Some(iterations);
        self
    }

    /// The local search that follows each route.
    pub fn polish(mut self, polish: Polish) -> Self {
        self.options.polish = polish;
        self
    }

    /// Searches for this long, unless the bound or the routes end the search sooner.
    pub fn time_limit(mut self, limit: Duration) -> Self {
        self.time_limit = Some(limit);
        self
    }

    /// Ends the search once the bound shows a tour to be within this many percent of the optimum.
    pub fn gap(mut self, percent: f64) -> Self {
        self.options.gap = percent;
        self
    }

    /// Whether to find a path, which need not return to its start.
    ///
    /// ```
    /// # use wangnet::{Cities, TourSolver, ndarray::array};
    /// let line = Cities::from_points(array![[1.0, 0.0], [0.0, 0.0], [3.0, 0.0]].view())?;
    /// let best = TourSolver::new().open(true).start(0).solve(&line)?;
    /// assert_eq!((&best.tour[..], best.cost, best.gap_percent()), (&[0, 1, 2][..], 4.0, 0.0));
    /// # Ok::<(), wangnet::Error>(())
    /// ```
    pub fn open(mut self, open: bool) -> Self {
        self.options.ends.open = open;
        self
    }

    /// The first city, from 0. A closed tour is only rotated.
    pub fn start(mut self, city: usize) -> Self {
        self.options.ends.start = Some(city);
        self
    }

    /// The last city, from 0. Unless it is the start, the tour becomes a path.
    pub fn end(mut self, city: usize) -> Self {
        self.options.ends.end = Some(city);
        self
    }

    /// Gives the shortest tour that it finds, which need not be the optimum.
    ///
    /// # Errors
    ///
    /// [`Error::Infeasible`](crate::Error::Infeasible) if forbidden arcs or fixed edges plainly
    /// allow no tour, and [`Error::Failed`](crate::Error::Failed) if none was found.
    /// [`Error::Input`](crate::Error::Input) for NaN, no cities, or a setting out of range.
    pub fn solve(&self, cities: &Cities) -> Result<TourSolution> {
        self.solve_until(cities, || ControlFlow::Continue(()))
    }

    pub(crate) fn solve_until(
        &self,
        cities: &Cities,
        poll: impl FnMut() -> ControlFlow<()>,
    ) -> Result<TourSolution> {
        let end = self.time_limit.and_then(|limit| Instant::now().checked_add(limit));
        let model = &mut Model::new(Precision::default());
        let options = TourOptions { is_endless: self.time_limit.is_some(), ..self.options };
        tour::solve(&cities.0, &options, model, &mut Deadline { end, poll })
    }
}
