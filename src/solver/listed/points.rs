//! An assignment between two sets of points.

use ndarray::ArrayView2;

use super::market::{Market, Plan, Shipment, Terms, check_shape};
use super::tree::{Search, Tree};
use crate::solver::monitor::Poll;
use crate::{Error, Result};

/// Beyond this, a sum of squared distances could overflow.
const LARGEST_COORDINATE: f64 = 1e100;

/// What a pair of points costs.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Metric {
    /// The length of the straight line.
    #[default]
    Euclidean,
    /// Its square.
    #[cfg_attr(feature = "cli", value(name = "sqeuclidean"))]
    SquaredEuclidean,
}

/// Matches all of the smaller set, or what is worth it, unless `poll` breaks first.
pub fn solve(
    sets: [ArrayView2<f64>; 2],
    metric: Metric,
    terms: Terms,
    poll: Poll,
) -> Result<Option<Plan>> {
    check_shape((sets[0].nrows(), sets[1].nrows()))?;
    if terms.sign < 0.0 {
        return Err(Error::Input(
            "points are matched at the least distance, not the greatest".into(),
        ));
    }
    for (set, name) in sets.iter().zip(["first", "second"]) {
        let is_wild = |value: f64| value.is_nan() || value.abs() > LARGEST_COORDINATE;
        if let Some(((point, _), value)) = set.indexed_iter().find(|(_, value)| is_wild(**value)) {
            return Err(Error::Input(format!(
                "point {point} (from 0) of the {name} set has a coordinate of {value:?}, and the \
                 most is ±{LARGEST_COORDINATE:e}"
            )));
        }
    }
    match sets.map(|set| set.dim()) {
        [(0, _), _] | [_, (0, _)] => Ok(Some(Plan::default())),
        [(_, 2), (_, 2)] => solve_in::<2>(sets, metric, terms, poll),
        [(_, 3), (_, 3)] => solve_in::<3>(sets, metric, terms, poll),
        [(_, first), (_, second)] => Err(Error::Input(format!(
            "the points of both sets need 2 coordinates, or of both 3, not {first} and {second}"
        ))),
    }
}

fn solve_in<const AXES: usize>(
    mut sets: [ArrayView2<f64>; 2],
    metric: Metric,
    mut terms: Terms,
    poll: Poll,
) -> Result<Option<Plan>> {
    let is_tall = sets[0].nrows() > sets[1].nrows();
    if is_tall {
        sets.reverse();
    }
    let [mut rows, mut columns] = sets.map(Places::<AXES>::of);
    let (is_squared, square) =
        (metric == Metric::SquaredEuclidean, rows.tree.greatest_square(&columns.tree));
    let largest = if is_squared { square } else { square.sqrt() };
    if terms.limit > largest {
        terms.limit = f64::INFINITY;
    }
    let market = Market::new(rows.counts(), columns.counts(), terms, largest, 1.0)?;
    let search = Search {
        rows: &rows.tree.points,
        columns: &mut columns.tree,
        is_squared,
        limit: terms.limit,
    };
    let Some(mut plan) = market.solve_from(search, poll)? else { return Ok(None) };
    let units =
        plan.shipments.iter().flat_map(|shipment| (0..shipment.amount).map(move |_| shipment));
    let single = |it: &Shipment| Shipment {
        row: rows.take(it.row),
        column: columns.take(it.column),
        amount: 1,
    };
    plan.shipments = units.map(single).collect();
    if is_tall {
        plan.transpose()
    } else {
        plan.shipments.sort_unstable()
    }
    Ok(Some(plan))
}

/// A set's distinct places. Equal points share one, or each list would be full of their ties.
struct Places<const AXES: usize> {
    tree: Tree<AXES>,
    /// The points' numbers, with equal ones side by side.
    order: Vec<u32>,
    /// For each place of the tree, its part of that order.
    members: Vec<std::ops::Range<u32>>,
}

impl<const AXES: usize> Places<AXES> {
    fn of(set: ArrayView2<f64>) -> Self {
        let point = |number: usize| {
            (std::array::from_fn::<_, AXES, _>(|axis| set[(number, axis)]), number as u32)
        };
        let mut points = Vec::from_iter((0..set.nrows()).map(point));
        points.sort_unstable_by(|one, other| one.partial_cmp(other).expect("none is NaN"));
        let (mut places, mut bounds) = (Vec::new(), vec![0]);
        for equal in points.chunk_by(|one, other| one.0 == other.0) {
            bounds.push(bounds[places.len()] + equal.len() as u32);
            places.push(equal[0].0);
        }
        let tree = Tree::new(&places);
        let members = tree
            .places
            .iter()
            .map(|&place| bounds[place as usize]..bounds[place as usize + 1])
            .collect();
        Self { tree, order: points.into_iter().map(|(_, number)| number).collect(), members }
    }

    fn counts(&self) -> Vec<u32> {
        self.members.iter().map(|members| members.len() as u32).collect()
    }

    /// The next point at a place.
    fn take(&mut self, place: usize) -> usize {
        self.order[self.members[place].next().expect("no place gives more than it has") as usize]
            as usize
    }
}
