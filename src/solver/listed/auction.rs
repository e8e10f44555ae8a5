//! Prices that are nearly right, by D. Bertsekas's auction.
//!
//! A row bids for its best column what makes that a `step` worse than its next best. The lowest bids
//! make way, and a full column's price is its lowest bid.

use std::collections::VecDeque;

use super::lists::Lists;
use super::pace::{Halt, Pace};
use super::prices::{greater, lesser};
use super::seats::{Keyed, Lot, Seat, Seats};

/// The lists of this many bidders are fetched together, so that their waits for memory overlap.
const FETCHED: usize = 16;

pub struct Auction {
    waiting: VecDeque<u32>,
    pub bids: usize,
}

impl Auction {
    /// Starts from empty seats.
    pub fn new(seats: &mut Seats) -> Self {
        seats.empty();
        let waiting = (0..).zip(&seats.left).filter(|(_, left)| **left > 0).map(|(row, _)| row);
        Self { waiting: waiting.collect(), bids: 0 }
    }

    /// Takes up to `most` bids, none of which raises a price by more than `step + cap`. Gives a
    /// row that still waits.
    pub fn run(
        &mut self,
        (lists, seats): (&mut Lists, &mut Seats),
        (step, cap): (f64, f64),
        most: usize,
        pace: &mut Pace,
    ) -> Result<Option<u32>, Halt> {
        let last = self.bids + most;
        loop {
            while seats.surplus < 0 && self.raise_base(seats) {}
            let Some(&row) = self.waiting.front().filter(|_| self.bids < last) else {
                return Ok(self.waiting.front().copied());
            };
            if self.bids.is_multiple_of(FETCHED) {
                self.waiting.iter().take(FETCHED).for_each(|&later| lists.fetch(later));
                pace.count(FETCHED)?;
            }
            self.bids += 1;
            self.waiting.pop_front();
            let choice = lists.choose(row, &seats.prices);
            let column = choice.pair.column;
            let value = seats.prices.of(column) + lesser(choice.next - choice.net, cap) + step;
            let amount = std::mem::take(&mut seats.left[row as usize]);
            self.seat(seats, column, Lot { row, amount, value });
        }
    }

    #[inline(always)]
    fn send_back(&mut self, left: &mut [u32], row: u32, amount: u32) {
        if left[row as usize] == 0 {
            self.waiting.push_back(row);
        }
        left[row as usize] += amount;
    }

    #[inline(always)]
    fn seat(&mut self, seats: &mut Seats, column: u32, lot: Lot) {
        let fitting = lot.amount.min(seats.of[column as usize].room);
        seats.fill(column, fitting);
        let (seat, mut excess) = (&mut seats.of[column as usize], lot.amount - fitting);
        match seat.lots.first() {
            Some(&lowest) if lowest.amount == excess && lowest.value < lot.value => {
                self.send_back(&mut seats.left, lowest.row, excess);
                replace_lowest(&mut seat.lots, lot);
            }
            _ => {
                push(seat, lot);
                while excess > 0 {
                    let lowest = &mut seat.lots[0];
                    let amount = lowest.amount.min(excess);
                    self.send_back(&mut seats.left, lowest.row, amount);
                    (lowest.amount, excess) = (lowest.amount - amount, excess - amount);
                    if lowest.amount == 0 {
                        pop(seat);
                    }
                }
            }
        }
        if seat.room == 0 {
            seats.prices.own[column as usize] = seat.lots[0].value;
        }
    }

    /// The base price rises to the cheapest room or bid, which becomes spare.
    fn raise_base(&mut self, seats: &mut Seats) -> bool {
        let offers_room = |seat: &Seat| seat.room > 0 && !seat.is_spare;
        let key = |seat: &Seat, price| match seat.lots.first() {
            Some(lowest) if !offers_room(seat) => lowest.value,
            _ => price,
        };
        let Some(Keyed(price, column)) = seats.cheapest(key) else { return false };
        seats.prices.base = greater(seats.prices.base, price);
        let seat = &mut seats.of[column as usize];
        let outbid = if offers_room(seat) { None } else { pop(seat) };
        if seat.lots.is_empty() {
            seats.unrank_cheapest();
        }
        if let Some(lot) = outbid {
            self.send_back(&mut seats.left, lot.row, lot.amount);
        }
        seats.spare(column, outbid.map_or(0, |lot| lot.amount));
        true
    }
}

// A seat's lots form a heap with the lowest bid first. `BinaryHeap` would allocate for a single lot.

fn push(seat: &mut Seat, lot: Lot) {
    let mut place = seat.lots.len();
    seat.lots.push(lot);
    while place > 0 && seat.lots[(place - 1) / 2].value > lot.value {
        seat.lots.swap(place, (place - 1) / 2);
        place = (place - 1) / 2;
    }
}

fn pop(seat: &mut Seat) -> Option<Lot> {
    let last = seat.lots.pop()?;
    let Some(&lowest) = seat.lots.first() else { return Some(last) };
    replace_lowest(&mut seat.lots, last);
    Some(lowest)
}

#[inline(always)]
fn replace_lowest(lots: &mut [Lot], lot: Lot) {
    let mut place = 0;
    while let Some(left) = lots.get(2 * place + 1) {
        let is_right = lots.get(2 * place + 2).is_some_and(|right| right.value < left.value);
        let child = 2 * place + 1 + usize::from(is_right);
        if lots[child].value >= lot.value {
            break;
        }
        (lots[place], place) = (lots[child], child);
    }
    lots[place] = lot;
}
