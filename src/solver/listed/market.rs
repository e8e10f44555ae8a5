//! Any problem as one in which all supplies are placed, and the way back.

use super::course::Course;
use super::lists::{Lists, Pair, Shortlist, Source};
use super::pace::{Halt, Pace};
use super::prices::Prices;
use super::seats::{Lot, Seats, total};
use crate::error::check_range;
use crate::quoting::quoted;
use crate::solver::monitor::Poll;
use crate::{Error, Result};

/// The most rows, or columns.
const LONGEST_SIDE: usize = 1 << 27;
/// Costs beyond this are scaled down by a power of two, so that no price can overflow.
const HUGE: f64 = 1e250;
const SHRINK: f64 = f64::from_bits((1023 - 200) << 52);

/// What is asked, besides the costs.
#[derive(Debug, Clone, Copy)]
pub struct Terms<'a> {
    /// 1 to minimise, and -1 to maximise.
    pub sign: f64,
    /// The cost limit with that sign, or infinity.
    pub limit: f64,
    /// What an error calls the rows, if they have names.
    pub row_labels: Option<&'a [String]>,
}

impl Terms<'_> {
    /// An entry as a cost to minimise, or `None` if its pair is forbidden or beyond the limit.
    #[inline(always)]
    pub(super) fn cost(self, entry: f64) -> Option<f64> {
        Some(self.sign * entry).filter(|&cost| cost.is_finite() && cost <= self.limit)
    }

    #[inline(always)]
    pub(super) fn check(self, (row, column): (usize, usize), entry: f64) -> Result<()> {
        if entry.is_nan() || (self.sign > 0.0 && entry == f64::NEG_INFINITY) {
            return Err(Error::undefined_cost(row, column, entry));
        }
        Ok(())
    }
}

/// An amount that goes from a row to a column. Both count from 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Shipment {
    /// Where it comes from.
    pub row: usize,
    /// Where it goes.
    pub column: usize,
    /// It is at least 1.
    pub amount: u32,
}

/// The cheapest way to place supplies.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Plan {
    /// In order of row, and then of column.
    pub shipments: Vec<Shipment>,
    /// The sum of each amount times its cost.
    pub cost: f64,
    /// The augmenting paths that were needed.
    pub augmentations: usize,
}

impl Plan {
    /// Swaps the rows with the columns.
    pub(super) fn transpose(&mut self) {
        for Shipment { row, column, .. } in &mut self.shipments {
            std::mem::swap(row, column);
        }
        self.shipments.sort_unstable();
    }
}

/// Where supply may go besides the real columns.
#[derive(Debug, Clone, Copy)]
enum Outlet {
    None,
    /// A column for each row, which costs the limit.
    Exits(f64),
    /// One column, for what the real ones have no room for.
    Overflow,
}

/// A problem's amounts, and the scale of its costs.
pub struct Market<'a> {
    supplies: Vec<u32>,
    /// With the outlet's.
    capacities: Vec<u32>,
    columns: u32,
    outlet: Outlet,
    /// What the signed costs are multiplied by.
    pub scale: f64,
    sign: f64,
    spread: f64,
    /// What the user calls a row and a column.
    names: [&'static str; 2],
    labels: Option<&'a [String]>,
}

pub fn check_shape((rows, columns): (usize, usize)) -> Result<()> {
    check_range("the number of rows", rows, 0..=LONGEST_SIDE)?;
    check_range("the number of columns", columns, 0..=LONGEST_SIDE)
}

impl<'a> Market<'a> {
    /// No cost within the limit has a magnitude above `largest`. They are multiplied by `scale`, or
    /// by less if they are huge.
    pub fn new(
        supplies: Vec<u32>,
        mut capacities: Vec<u32>,
        terms: Terms<'a>,
        largest: f64,
        scale: f64,
    ) -> Result<Self> {
        let (columns, supply) = (capacities.len() as u32, total(&supplies));
        check_range("the sum of the supplies", supply, 0..=u32::MAX.into())?;
        let scale = if largest > HUGE { SHRINK } else { scale };
        // A limit above the cost of any path only asks for as many pairs as possible. A higher one
        // would change nothing, but round the real costs away.
        let largest = if largest > 0.0 { largest * scale } else { 1.0 };
        let enough = largest * (2 * supplies.len() + 1) as f64;
        let (limit, excess) =
            ((terms.limit * scale).clamp(-enough, enough), supply - total(&capacities));
        let (outlet, largest) = if terms.limit.is_finite() {
            capacities.extend(&supplies);
            (Outlet::Exits(limit), largest.max(limit.abs()))
        } else if excess > 0 {
            capacities.push(excess as u32);
            (Outlet::Overflow, largest)
        } else {
            (Outlet::None, largest)
        };
        let (sign, spread, names) = (terms.sign, 2.0 * largest, ["row", "column"]);
        Ok(Self {
            supplies,
            capacities,
            columns,
            outlet,
            scale,
            sign,
            spread,
            names,
            labels: terms.row_labels,
        })
    }

    /// Makes errors speak of its rows as the user's columns.
    pub fn transpose(&mut self) {
        self.names.reverse();
        self.labels = None;
    }

    /// The pair that takes what a row does not place.
    #[inline(always)]
    pub fn outlet(&self, row: u32) -> Option<Pair> {
        match self.outlet {
            Outlet::None => None,
            Outlet::Exits(cost) => Some(Pair { column: self.columns + row, cost }),
            Outlet::Overflow => Some(Pair { column: self.columns, cost: 0.0 }),
        }
    }

    /// Solves on lists that grow from `source`, unless `poll` breaks first.
    pub fn solve_from(&self, source: impl Source, poll: Poll) -> Result<Option<Plan>> {
        let mut source = WithOutlet { source, market: self };
        self.solve(Lists::grown(self.supplies.len(), &mut source), poll)
    }

    /// The same on lists that have the outlet.
    pub fn solve(&self, lists: Lists, poll: Poll) -> Result<Option<Plan>> {
        if self.capacities.is_empty() {
            return Ok(Some(Plan::default()));
        }
        let seats = Seats::new(&self.supplies, &self.capacities);
        let mut course = Course::new(lists, seats, Pace::new(poll));
        match course.solve(self.spread) {
            Ok(()) => {}
            Err(Halt::Stopped) => return Ok(None),
            Err(Halt::Blocked { row, rivals }) => return Err(self.infeasible(row, rivals)),
        }
        let Course { mut lists, mut seats, augmentations, .. } = course;
        if let Outlet::Exits(_) = self.outlet {
            self.match_idle(&mut lists, &mut seats);
        }
        let mut lots = Vec::from_iter(seats.lots().filter(|&(column, _)| column < self.columns));
        lots.sort_unstable_by_key(|&(column, lot)| (lot.row, column));
        let part =
            |(_, lot): &(u32, Lot)| self.sign * lot.value / self.scale * f64::from(lot.amount);
        let cost = lots.iter().map(part).fold(0.0, |sum, part| sum + part);
        if !cost.is_finite() {
            return Err(Error::total_too_large());
        }
        let shipment = |(column, Lot { row, amount, .. }): (u32, Lot)| Shipment {
            row: row as usize,
            column: column as usize,
            amount,
        };
        Ok(Some(Plan { shipments: lots.into_iter().map(shipment).collect(), cost, augmentations }))
    }

    /// A pair at exactly the limit ties with an exit, and is taken if it has room.
    fn match_idle(&self, lists: &mut Lists, seats: &mut Seats) {
        let closed = |seats: &mut Seats, column: usize| {
            if column >= self.columns as usize || seats.of[column].room == 0 {
                seats.prices.own[column] = f64::INFINITY;
            }
        };
        (0..seats.of.len()).for_each(|column| closed(seats, column));
        for row in 0..self.supplies.len() as u32 {
            let exit = &seats.of[(self.columns + row) as usize];
            seats.left[row as usize] = exit.lots.first().map_or(0, |lot| lot.amount);
            while let amount @ 1.. = seats.left[row as usize] {
                let choice = lists.choose(row, &seats.prices);
                if choice.net == f64::INFINITY {
                    break;
                }
                seats.place(choice.pair.column, Lot { row, amount, value: choice.pair.cost });
                closed(seats, choice.pair.column as usize);
            }
        }
    }

    fn infeasible(&self, row: u32, rivals: usize) -> Error {
        let [side, other] = self.names;
        let name =
            self.labels.map_or(format!("{row} (from 0)"), |labels| quoted(&labels[row as usize]));
        Error::Infeasible(match (self.outlet, rivals) {
            (Outlet::Overflow, _) => format!("the allowed pairs cannot fill every {other}"),
            (_, 0) => {
                format!("{side} {name} has too little room among its allowed {other}s")
            }
            _ => format!(
                "{} {side}s, among them {side} {name}, have too little room among their allowed {other}s",
                rivals + 1
            ),
        })
    }
}

struct WithOutlet<'a, S> {
    source: S,
    market: &'a Market<'a>,
}

impl<S: Source> Source for WithOutlet<'_, S> {
    fn offer(&mut self, row: u32, prices: &Prices, shortlist: &mut Shortlist) {
        if let Some(pair) = self.market.outlet(row) {
            shortlist.offer(pair.cost + prices.of(pair.column), pair);
        }
        self.source.offer(row, prices, shortlist);
    }

    fn cost(&self, row: u32, column: u32) -> f64 {
        let outlet = self.market.outlet(row).filter(|pair| pair.column == column);
        outlet.map_or_else(|| self.source.cost(row, column), |pair| pair.cost)
    }

    fn forget(&mut self) {
        self.source.forget();
    }
}
