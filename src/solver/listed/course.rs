//! The order of the work: paths from prices of 0 while they are short, and otherwise auctions with
//! ever smaller steps until they are.

use super::auction::Auction;
use super::lists::Lists;
use super::pace::{Halt, Pace};
use super::paths::{Paths, SLACK};
use super::prices::greater;
use super::seats::{Lot, Seats, total};
use super::texture::Texture;

/// The paths from prices of 0 may read so many rows, and so many more for each path. Without slack,
/// the last ones are long even if the first are not.
const FREE_SCANS: usize = 200;
const SCANS_PER_PATH: usize = 2;
const SCANS_PER_PATH_WITH_SLACK: usize = 8;
/// A supply breaks up in an auction, so that each further unit takes about as long as so many rows.
const SCANS_PER_UNIT: usize = 20;
/// The first auction's step, in gaps, and the most that a bid adds to that, in steps or in first steps.
const FIRST_STEP: f64 = 2.0;
const CAP: f64 = 4.0;
/// Each auction's step is this many times smaller than the last one's.
const REFINEMENT: f64 = 5.0;
/// After so many bids for each unit of supply the step is doubled: in the first auction, and in later ones.
const FIRST_PATIENCE: usize = 4;
const PATIENCE: usize = 30;
/// An auction with fewer bids for each unit, at a step of fewer gaps, has changed little. So the
/// paths after it are short.
const CALM: f64 = 2.5;
const CALM_STEP: f64 = 0.1;
/// With smaller steps than these parts of a grain and of a gap, paths are tried even so.
const OF_GRAIN: f64 = 0.01;
const OF_GAP: f64 = 1e-5;
/// Each try may read so many rows for each unit. Among many ties they all fail.
const TRIES: [usize; 2] = [8, 24];
/// An auction's own answer will do once it is sure to be within this part of the optimum, which is
/// what rounding may do to a sum of a few hundred costs.
const ROUNDING: f64 = 256.0 * f64::EPSILON;
/// Prices this many times the answer's costs round away no more than a few bits.
const HEADROOM: f64 = 64.0;
const WHOLE_NUMBERS: f64 = (1u64 << 50) as f64;

pub struct Course<'a, 'b> {
    pub lists: Lists<'b>,
    pub seats: Seats<'a>,
    paths: Paths,
    pace: Pace<'a>,
    pub augmentations: usize,
}

impl<'a, 'b> Course<'a, 'b> {
    pub fn new(lists: Lists<'b>, seats: Seats<'a>, pace: Pace<'a>) -> Self {
        Self { lists, paths: Paths::new(&seats), seats, pace, augmentations: 0 }
    }

    /// Places every supply at the least cost. No two costs differ by more than `spread`.
    pub fn solve(&mut self, spread: f64) -> Result<(), Halt> {
        let per_path =
            if self.seats.has_slack() { SCANS_PER_PATH_WITH_SLACK } else { SCANS_PER_PATH };
        let units = total(&self.seats.left) as usize;
        let scans = FREE_SCANS + SCANS_PER_UNIT * units.saturating_sub(self.lists.rows());
        self.claim()?;
        if self.complete(scans, per_path)? || self.solve_by_auctions(units, spread)? {
            return Ok(());
        }
        self.seats.prices.own.fill(0.0);
        self.seats.prices.base = 0.0;
        self.seats.empty();
        self.lists.forget();
        self.claim()?;
        self.complete(usize::MAX, 0).map(drop)
    }

    /// Each row takes what room its cheapest column has.
    fn claim(&mut self) -> Result<(), Halt> {
        for row in 0..self.lists.rows() as u32 {
            let amount = self.seats.left[row as usize];
            let choice = self.lists.choose(row, &self.seats.prices);
            if amount > 0 && choice.net == f64::INFINITY {
                return Err(Halt::Blocked { row, rivals: 0 });
            } else if amount > 0 {
                self.seats.place(choice.pair.column, Lot { row, amount, value: choice.pair.cost });
            }
            self.pace.count(1)?;
        }
        Ok(())
    }

    /// Places the rest, unless that takes more `scans`, and more `per_path` for each path.
    fn complete(&mut self, scans: usize, per_path: usize) -> Result<bool, Halt> {
        let mut allowed = self.paths.scans.saturating_add(scans);
        for root in (0..self.lists.rows() as u32).chain([SLACK]) {
            let waits = |seats: &Seats| {
                seats.left.get(root as usize).map_or(seats.surplus < 0, |&left| left > 0)
            };
            while waits(&self.seats) {
                if self.paths.scans > allowed {
                    return Ok(false);
                }
                self.paths.augment(&mut self.lists, &mut self.seats, root, &mut self.pace)?;
                self.augmentations += 1;
                allowed = allowed.saturating_add(per_path);
            }
        }
        Ok(true)
    }

    /// Fails if the prices run away, or grow so high that they round the costs away.
    fn solve_by_auctions(&mut self, units: usize, spread: f64) -> Result<bool, Halt> {
        let (Texture { gap, grain }, rows) = (Texture::of(&self.lists), self.lists.rows());
        // No price of a feasible problem needs a larger step.
        let largest_step = spread * rows as f64;
        let (mut step, mut patience) = (gap * FIRST_STEP, FIRST_PATIENCE);
        let mut tries = TRIES.into_iter();
        loop {
            let steps = (step, largest_step);
            let Some((bids, last_step)) = self.auction(steps, gap, patience * units)? else {
                return Ok(false);
            };
            if patience == FIRST_PATIENCE {
                (step, patience) = (last_step, PATIENCE);
            }
            let least_step = f64::EPSILON * greater(self.seats.prices.highest(), gap);
            let is_calm = (bids as f64) < CALM * units as f64 && step < CALM_STEP * gap;
            let is_fine = step <= greater(OF_GAP * gap, OF_GRAIN * grain.unwrap_or(0.0));
            if tries.len() == 0 && self.is_within_rounding(grain) {
                return self.keep(|_, _| true).map(|()| true);
            }
            let scans =
                if is_calm || is_fine { tries.next().map(|each| each * units) } else { None };
            if let Some(scans) = scans.or((step <= least_step).then_some(usize::MAX)) {
                grain.inspect(|&grain| self.seats.prices.round_up(grain));
                self.keep(|net, least| net <= least)?;
                if self.complete(scans, 0)? {
                    return Ok(self.is_precise(grain.is_some()));
                }
            }
            step = greater(step / REFINEMENT, least_step);
        }
    }

    /// Gives its bids and its last step, which doubles after each `patience` bids, up to the largest.
    fn auction(
        &mut self,
        (mut step, largest_step): (f64, f64),
        gap: f64,
        patience: usize,
    ) -> Result<Option<(usize, f64)>, Halt> {
        let mut auction = Auction::new(&mut self.seats);
        loop {
            let (market, cap) =
                ((&mut self.lists, &mut self.seats), CAP * greater(step, FIRST_STEP * gap));
            let Some(row) = auction.run(market, (step, cap), patience, &mut self.pace)? else {
                return Ok(Some((auction.bids, step)));
            };
            self.check_room(row)?;
            step *= 2.0;
            if step > largest_step {
                return Ok(None);
            }
        }
    }

    /// Whether an auction's prices prove its answer. Among whole numbers they must do so exactly.
    fn is_within_rounding(&mut self, grain: Option<f64>) -> bool {
        let (prices, mut excess, mut size) = (&self.seats.prices, 0.0, 0.0);
        for (column, Lot { row, amount, .. }) in self.seats.lots() {
            let (cost, least) = (self.lists.cost(row, column), self.lists.choose(row, prices).net);
            let net = cost + prices.of(column);
            excess += f64::from(amount) * (net - least + 2.0 * f64::EPSILON * net.abs());
            size += f64::from(amount) * cost.abs();
        }
        excess <= ROUNDING * size && grain.is_none_or(|grain| excess < grain)
    }

    /// After an auction: keeps each lot whose net cost and its row's least are `good`, at its cost.
    fn keep(&mut self, good: impl Fn(f64, f64) -> bool) -> Result<(), Halt> {
        let mut held = Vec::from_iter(self.seats.lots());
        held.sort_unstable_by_key(|(column, lot)| (lot.row, *column));
        self.seats.empty();
        for (column, lot) in held {
            let (value, prices) = (self.lists.cost(lot.row, column), &self.seats.prices);
            if good(value + prices.of(column), self.lists.choose(lot.row, prices).net) {
                self.seats.place(column, Lot { value, ..lot });
            }
            self.pace.count(1)?;
        }
        Ok(())
    }

    fn is_precise(&self, is_whole: bool) -> bool {
        let costs = self.seats.lots().map(|(_, lot)| lot.value.abs()).sum::<f64>();
        self.seats.prices.highest()
            <= greater(HEADROOM * costs, if is_whole { WHOLE_NUMBERS } else { 0.0 })
    }

    /// An auction would go on for ever if `root` can reach no room. Whole lists can show that.
    fn check_room(&self, root: u32) -> Result<(), Halt> {
        let (mut rows, mut next) = (vec![root], 0);
        let (mut has_row, mut has_column) =
            (vec![false; self.lists.rows()], vec![false; self.seats.of.len()]);
        has_row[root as usize] = true;
        while let Some(&row) = rows.get(next) {
            if self.lists.floor(row) < f64::INFINITY {
                return Ok(());
            }
            for pair in self.lists.pairs(row).iter().filter(|pair| { pair.cost } < f64::INFINITY) {
                if std::mem::replace(&mut has_column[pair.column as usize], true) {
                    continue;
                }
                let seat = &self.seats.of[pair.column as usize];
                if seat.room > 0 {
                    return Ok(());
                }
                let rivals = seat.lots.iter().map(|lot| lot.row);
                rows.extend(
                    rivals.filter(|&rival| !std::mem::replace(&mut has_row[rival as usize], true)),
                );
            }
            next += 1;
        }
        Err(Halt::Blocked { row: root, rivals: rows.len() - 1 })
    }
}
