//! Shortest augmenting paths, which are exact from any prices.
//!
//! Throughout, each lot lies in a column that is cheapest for its row, net of prices. A row's list is
//! renewed only when a search gets as far as its floor.

use std::collections::{BinaryHeap, VecDeque};

use super::lists::{Lists, Pair};
use super::pace::{Halt, Pace};
use super::prices::{greater, lesser};
use super::seats::{Keyed, Lot, Seats};

/// In place of a row: the slack, which holds all spare room and may move to any column.
pub const SLACK: u32 = u32::MAX;
const NONE: u32 = u32::MAX;
const ROOT: u32 = NONE - 1;
const UNREACHED: f64 = f64::INFINITY;
const SETTLED: f64 = f64::NEG_INFINITY;

/// How a column was reached.
#[derive(Debug, Clone, Copy, Default)]
struct Way {
    row: u32,
    cost: f64,
}

/// The pairs of a scanned row that the search has not seen.
#[derive(Debug, Clone, Copy)]
struct Rest {
    row: u32,
    /// What makes distances of the row's net costs.
    offset: f64,
    doublings: u32,
}

#[derive(Default)]
pub struct Paths {
    distances: Vec<f64>,
    ways: Vec<Way>,
    /// For each row, the column that led to it.
    entries: Vec<u32>,
    visited: Vec<u32>,
    touched: Vec<u32>,
    settled: Vec<Keyed>,
    level: f64,
    /// The columns at that level. In their order, a path among equal costs is short.
    ties: VecDeque<u32>,
    heap: BinaryHeap<Keyed>,
    rests: Vec<Rest>,
    rest_heap: BinaryHeap<Keyed>,
    /// The distance of the slack, and the spare column that led to it.
    slack: Option<Keyed>,
    unranked: Vec<u32>,
    /// The nearest room so far.
    end: Option<Keyed>,
    length: f64,
    /// The rows that all searches have read.
    pub scans: usize,
}

impl Paths {
    pub fn new(seats: &Seats) -> Self {
        Self {
            distances: vec![UNREACHED; seats.of.len()],
            ways: vec![Way::default(); seats.of.len()],
            entries: vec![NONE; seats.left.len()],
            ..Self::default()
        }
    }

    /// Places as much of what `root` has left as one path carries.
    pub fn augment(
        &mut self,
        lists: &mut Lists,
        seats: &mut Seats,
        root: u32,
        pace: &mut Pace,
    ) -> Result<(), Halt> {
        (self.end, self.length) = (None, UNREACHED);
        if root == SLACK {
            (self.level, self.slack) = (0.0, Some(Keyed(0.0, NONE)));
        } else {
            (self.level, self.slack) = (SETTLED, None);
            self.scan(lists, seats, (root, ROOT), 0.0);
        }
        while let Some(column) = self.nearest(lists, seats, pace)? {
            self.settle(lists, seats, column);
            pace.count(1)?;
        }
        let rivals = self.visited.len().saturating_sub(1);
        let Keyed(_, end) = self.end.ok_or(Halt::Blocked { row: root, rivals })?;

        for &Keyed(distance, column) in &self.settled {
            let rise = greater(self.length - distance, 0.0);
            seats.prices.own[column as usize] = seats.prices.of(column) + rise;
        }
        if let Some(Keyed(distance, _)) = self.slack {
            seats.prices.base += greater(self.length - distance, 0.0);
        }
        // A path through the slack is two, which need not carry the same amount.
        if self.shift(seats, end) != root
            && let Some(Keyed(_, spare)) = self.slack
        {
            self.shift(seats, spare);
        }
        self.clear(seats);
        Ok(())
    }

    #[inline(always)]
    fn relax(&mut self, seats: &Seats, row: u32, offset: f64, Pair { column, cost }: Pair) {
        let distance = cost + seats.prices.of(column) + offset;
        if distance >= self.length || distance >= self.distances[column as usize] {
            return;
        }
        if std::mem::replace(&mut self.distances[column as usize], distance) == UNREACHED {
            self.touched.push(column);
        }
        self.ways[column as usize] = Way { row, cost };
        let seat = &seats.of[column as usize];
        if seat.room > 0 && (!seat.is_spare || seats.surplus > 0) {
            (self.end, self.length) = (Some(Keyed(distance, column)), distance);
        } else if distance <= self.level {
            self.ties.push_back(column);
        } else {
            self.heap.push(Keyed(distance, column));
        }
    }

    #[inline(always)]
    fn scan(&mut self, lists: &Lists, seats: &Seats, (row, entry): (u32, u32), offset: f64) {
        self.scans += 1;
        self.entries[row as usize] = entry;
        self.visited.push(row);
        lists.pairs(row).iter().for_each(|&pair| self.relax(seats, row, offset, pair));
        self.defer(Rest { row, offset, doublings: 0 }, lists.floor(row));
    }

    #[inline(always)]
    fn defer(&mut self, rest: Rest, floor: f64) {
        if floor + rest.offset < self.length {
            self.rest_heap.push(Keyed(floor + rest.offset, self.rests.len() as u32));
            self.rests.push(rest);
        }
    }

    /// The next column before the end. It may have been settled.
    #[inline(always)]
    fn nearest(
        &mut self,
        lists: &mut Lists,
        seats: &mut Seats,
        pace: &mut Pace,
    ) -> Result<Option<u32>, Halt> {
        while self.level < self.length {
            if let Some(column) = self.ties.pop_front() {
                return Ok(Some(column));
            }
            let [listed, unlisted] = [&self.heap, &self.rest_heap]
                .map(|heap| heap.peek().map_or(UNREACHED, |top| top.0));
            let next = lesser(lesser(listed, unlisted), self.length);
            if self.moves_slack(seats, next) {
                continue;
            } else if next == self.length {
                break;
            } else if next == listed {
                return Ok(self.heap.pop().map(|Keyed(_, column)| column));
            } else if let Some(Keyed(_, place)) = self.rest_heap.pop() {
                let Rest { row, offset, doublings } = self.rests[place as usize];
                let relax = |pair| self.relax(seats, row, offset, pair);
                let floor = lists.renew(row, doublings, &seats.prices, relax);
                self.defer(Rest { row, offset, doublings: doublings + 1 }, floor);
                self.scans += 1 << doublings;
                pace.count(1 << doublings)?;
            }
        }
        Ok(None)
    }

    /// Lets the slack reach its cheapest column, if that comes before `next`.
    #[inline(always)]
    fn moves_slack(&mut self, seats: &mut Seats, next: f64) -> bool {
        let Some(Keyed(distance, _)) = self.slack else { return false };
        let offset = distance - seats.prices.base;
        let cheapest = seats.cheapest(|_, price| price).filter(|top| top.0 + offset < next);
        let Some(Keyed(_, column)) = cheapest else { return false };
        seats.unrank_cheapest();
        self.unranked.push(column);
        self.relax(seats, SLACK, offset, Pair { column, cost: 0.0 });
        true
    }

    #[inline(always)]
    fn settle(&mut self, lists: &Lists, seats: &Seats, column: u32) {
        // No later way can be shorter than this, even by rounding.
        let distance = std::mem::replace(&mut self.distances[column as usize], SETTLED);
        if distance == SETTLED {
            return;
        }
        self.level = greater(self.level, distance);
        self.settled.push(Keyed(distance, column));
        let (seat, price) = (&seats.of[column as usize], seats.prices.of(column));
        if seat.is_spare {
            self.slack.get_or_insert(Keyed(distance, column));
        }
        for lot in &seat.lots {
            if self.entries[lot.row as usize] == NONE {
                self.scan(lists, seats, (lot.row, column), distance - (lot.value + price));
            }
        }
    }

    /// From `end` back to the root or the slack: each column, its way, and the column that the way's
    /// row gives up.
    fn path(&self, end: u32) -> impl Iterator<Item = (u32, Way, u32)> {
        let step = |column: u32| {
            let way = self.ways[column as usize];
            (column, way, if way.row == SLACK { ROOT } else { self.entries[way.row as usize] })
        };
        std::iter::successors(Some(step(end)), move |&(.., left)| {
            (left != ROOT).then(|| step(left))
        })
    }

    /// Moves all that fits along the path to `end`, and gives the row where that starts.
    fn shift(&self, seats: &mut Seats, end: u32) -> u32 {
        let place = |seats: &Seats, column: u32, row| {
            let lots = &seats.of[column as usize].lots;
            lots.iter().position(|lot| lot.row == row).expect("a row is reached by its lot")
        };
        let carried = self.path(end).map(|(_, Way { row, .. }, given_up)| match (row, given_up) {
            (SLACK, _) => u32::MAX,
            (_, ROOT) => seats.left[row as usize],
            _ => seats.of[given_up as usize].lots[place(seats, given_up, row)].amount,
        });
        let amount = carried.fold(seats.of[end as usize].room, u32::min);
        seats.fill(end, amount);
        let mut start = SLACK;
        for (column, Way { row, cost }, given_up) in self.path(end) {
            start = row;
            if row == SLACK {
                seats.spare(column, amount);
                break;
            }
            if given_up == ROOT {
                seats.left[row as usize] -= amount;
            } else {
                let place = place(seats, given_up, row);
                let lots = &mut seats.of[given_up as usize].lots;
                lots[place].amount -= amount;
                if lots[place].amount == 0 {
                    lots.swap_remove(place);
                }
            }
            seats.add(column, Lot { row, amount, value: cost });
        }
        start
    }

    fn clear(&mut self, seats: &mut Seats) {
        for column in self.unranked.drain(..) {
            let seat = &seats.of[column as usize];
            if !seat.is_spare || !seat.lots.is_empty() {
                seats.rank(column);
            }
        }
        self.touched.drain(..).for_each(|column| self.distances[column as usize] = UNREACHED);
        self.visited.drain(..).for_each(|row| self.entries[row as usize] = NONE);
        self.settled.clear();
        self.ties.clear();
        self.heap.clear();
        self.rests.clear();
        self.rest_heap.clear();
    }
}
