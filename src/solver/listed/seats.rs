//! Who holds how much of each column, and what room is left.
//!
//! Where there is more room than supply, the rest is the *slack*. An optimum leaves room empty only at
//! the base price, and such room is *spare*.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use smallvec::SmallVec;

use super::prices::Prices;

/// A part of a row's supply, in one column.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Lot {
    pub row: u32,
    pub amount: u32,
    /// Its cost, or during an auction its bid.
    pub value: f64,
}

#[derive(Debug, Clone, Default)]
pub struct Seat {
    pub lots: SmallVec<[Lot; 1]>,
    pub room: u32,
    pub is_spare: bool,
    is_ranked: bool,
}

/// A number in a heap, whose least key comes first.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Keyed(pub f64, pub u32);

impl Eq for Keyed {}

impl Ord for Keyed {
    fn cmp(&self, other: &Self) -> Ordering {
        other.0.partial_cmp(&self.0).unwrap_or(Ordering::Equal)
    }
}

impl PartialOrd for Keyed {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

pub struct Seats<'a> {
    supplies: &'a [u32],
    capacities: &'a [u32],
    slack: i64,
    pub of: Vec<Seat>,
    pub prices: Prices,
    /// What each row has yet to place.
    pub left: Vec<u32>,
    /// The spare room beyond the slack. It must end at 0.
    pub surplus: i64,
    /// If there is slack: the columns, by a price that may since have risen. Those that are empty
    /// and spare are left out.
    ranking: BinaryHeap<Keyed>,
}

pub fn total(amounts: &[u32]) -> i64 {
    amounts.iter().copied().map(i64::from).sum()
}

impl<'a> Seats<'a> {
    /// There is room for all supplies.
    pub fn new(supplies: &'a [u32], capacities: &'a [u32]) -> Self {
        let mut seats = Self {
            supplies,
            capacities,
            slack: total(capacities) - total(supplies),
            of: vec![Seat::default(); capacities.len()],
            prices: Prices { own: vec![0.0; capacities.len()], base: 0.0 },
            left: supplies.to_vec(),
            surplus: 0,
            ranking: BinaryHeap::new(),
        };
        seats.empty();
        seats
    }

    pub fn has_slack(&self) -> bool {
        self.slack > 0
    }

    /// Drops every lot, and keeps the prices.
    pub fn empty(&mut self) {
        self.left.copy_from_slice(self.supplies);
        self.surplus = -self.slack;
        self.ranking.clear();
        for (column, &room) in (0..).zip(self.capacities) {
            let is_base = self.prices.of(column) == self.prices.base;
            let is_spare = self.has_slack() && is_base && room > 0;
            let seat = &mut self.of[column as usize];
            seat.lots.clear();
            (seat.room, seat.is_spare, seat.is_ranked) = (room, is_spare, false);
            if is_spare {
                self.surplus += i64::from(room);
            } else if room > 0 {
                self.rank(column);
            }
        }
    }

    /// Each lot, after its column.
    pub fn lots(&self) -> impl Iterator<Item = (u32, Lot)> {
        (0..)
            .zip(&self.of)
            .flat_map(|(column, seat)| seat.lots.iter().map(move |&lot| (column, lot)))
    }

    #[inline(always)]
    pub fn rank(&mut self, column: u32) {
        if self.has_slack() && !std::mem::replace(&mut self.of[column as usize].is_ranked, true) {
            self.ranking.push(Keyed(self.prices.of(column), column));
        }
    }

    /// The ranked column whose seat and price give the least `key`. One whose key has fallen may
    /// be missed.
    pub fn cheapest(&mut self, key: impl Fn(&Seat, f64) -> f64) -> Option<Keyed> {
        loop {
            let mut top = self.ranking.peek_mut()?;
            let present = key(&self.of[top.1 as usize], self.prices.of(top.1));
            if present <= top.0 {
                return Some(Keyed(present, top.1));
            }
            top.0 = present;
        }
    }

    pub fn unrank_cheapest(&mut self) {
        if let Some(Keyed(_, column)) = self.ranking.pop() {
            self.of[column as usize].is_ranked = false;
        }
    }

    /// Uses up `amount` of a column's room.
    #[inline(always)]
    pub fn fill(&mut self, column: u32, amount: u32) {
        let seat = &mut self.of[column as usize];
        seat.room -= amount;
        if seat.is_spare {
            self.surplus -= i64::from(amount);
            seat.is_spare = seat.room > 0;
            self.rank(column);
        }
    }

    /// Gives a column `more` room, and makes all of its room spare.
    pub fn spare(&mut self, column: u32, more: u32) {
        let seat = &mut self.of[column as usize];
        self.surplus += i64::from(more) + if seat.is_spare { 0 } else { i64::from(seat.room) };
        (seat.room, seat.is_spare) = (seat.room + more, true);
    }

    /// Places as much of a lot as there is room for.
    #[inline(always)]
    pub fn place(&mut self, column: u32, lot: Lot) {
        let amount = lot.amount.min(self.of[column as usize].room);
        if amount > 0 {
            self.fill(column, amount);
            self.left[lot.row as usize] -= amount;
            self.add(column, Lot { amount, ..lot });
        }
    }

    /// Adds a lot to what its row has in the column.
    #[inline(always)]
    pub fn add(&mut self, column: u32, lot: Lot) {
        let (lots, is_whole) =
            (&mut self.of[column as usize].lots, lot.amount == self.supplies[lot.row as usize]);
        match if is_whole { None } else { lots.iter_mut().find(|held| held.row == lot.row) } {
            Some(held) => held.amount += lot.amount,
            None => lots.push(lot),
        }
    }
}
