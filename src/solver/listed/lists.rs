//! The pairs that each row is known to have, and a floor under all its others.

use super::prices::{Prices, greater, lesser};

/// The pairs that a row keeps from a source.
const KEPT: usize = 12;

/// A column that a row may take. Packing saves a quarter of the memory that a scan reads.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[repr(C, packed(4))]
pub struct Pair {
    pub column: u32,
    pub cost: f64,
}

/// It fills a list that has too few.
const NO_PAIR: Pair = Pair { column: 0, cost: f64::INFINITY };

/// More pairs than are worth listing.
pub trait Source {
    /// Offers at least those of the row's pairs that are below the shortlist's bar.
    fn offer(&mut self, row: u32, prices: &Prices, shortlist: &mut Shortlist);

    fn cost(&self, row: u32, column: u32) -> f64;

    /// Drops what it has learnt of the prices.
    fn forget(&mut self) {}
}

/// Collects a row's cheapest pairs, net of prices, from any that are offered.
#[derive(Debug, Default)]
pub struct Shortlist {
    found: Vec<(f64, Pair)>,
    wanted: usize,
    bar: f64,
}

impl Shortlist {
    /// A pair need not be offered unless its net cost is below this.
    #[inline(always)]
    pub fn bar(&self) -> f64 {
        self.bar
    }

    #[inline(always)]
    pub fn offer(&mut self, net: f64, pair: Pair) {
        if net < self.bar {
            self.found.push((net, pair));
            if self.found.len() > 2 * self.wanted {
                self.trim(self.wanted);
            }
        }
    }

    fn trim(&mut self, length: usize) {
        if self.found.len() > length {
            self.bar = self.found.select_nth_unstable_by(length, |a, b| a.0.total_cmp(&b.0)).1.0;
            self.found.truncate(length);
        }
    }
}

/// A row's best pair, its net cost, and a floor under that of every other.
#[derive(Debug, Clone, Copy)]
pub struct Choice {
    pub pair: Pair,
    pub net: f64,
    pub next: f64,
}

/// Each row's pairs: all of them, or the cheapest few of a source.
pub struct Lists<'a> {
    starts: Vec<usize>,
    pairs: Vec<Pair>,
    grown: Option<Grown<'a>>,
}

struct Grown<'a> {
    source: &'a mut dyn Source,
    floors: Vec<f64>,
    shortlist: Shortlist,
}

impl<'a> Lists<'a> {
    /// Row `i` has `pairs[starts[i]..starts[i + 1]]`.
    pub fn given(starts: Vec<usize>, pairs: Vec<Pair>) -> Self {
        Self { starts, pairs, grown: None }
    }

    pub fn grown(rows: usize, source: &'a mut dyn Source) -> Self {
        let floors = vec![f64::NEG_INFINITY; rows];
        Self {
            starts: (0..=rows).map(|row| row * KEPT).collect(),
            pairs: vec![NO_PAIR; rows * KEPT],
            grown: Some(Grown { source, floors, shortlist: Shortlist::default() }),
        }
    }

    /// Drops the floors, so that prices may start anew.
    pub fn forget(&mut self) {
        if let Some(grown) = &mut self.grown {
            grown.floors.fill(f64::NEG_INFINITY);
            grown.source.forget();
        }
    }

    /// The cost of a pair that the row has.
    pub fn cost(&self, row: u32, column: u32) -> f64 {
        let listed = self.pairs(row).iter().filter(|pair| pair.column == column);
        let cost = listed.map(|pair| pair.cost).fold(f64::INFINITY, lesser);
        match &self.grown {
            Some(grown) if cost == f64::INFINITY => grown.source.cost(row, column),
            _ => cost,
        }
    }

    pub fn rows(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline(always)]
    pub fn pairs(&self, row: u32) -> &[Pair] {
        &self.pairs[self.starts[row as usize]..self.starts[row as usize + 1]]
    }

    /// Brings a list into the cache.
    #[inline(always)]
    pub fn fetch(&self, row: u32) {
        let pairs = self.pairs(row);
        let column = |place: usize| pairs.get(place).map_or(0, |pair| pair.column);
        std::hint::black_box(
            column(0) ^ column(pairs.len() / 2) ^ column(pairs.len().wrapping_sub(1)),
        );
    }

    /// No pair that is left out of the row's list has a lower net cost.
    #[inline(always)]
    pub fn floor(&self, row: u32) -> f64 {
        self.grown.as_ref().map_or(f64::INFINITY, |grown| grown.floors[row as usize])
    }

    /// Renews a row's list. On the way, `visit` sees `2^doublings` times as many of its cheapest
    /// pairs, and the floor under the rest is returned.
    pub fn renew(
        &mut self,
        row: u32,
        doublings: u32,
        prices: &Prices,
        visit: impl FnMut(Pair),
    ) -> f64 {
        let Some(Grown { source, floors, shortlist }) = &mut self.grown else {
            return f64::INFINITY;
        };
        shortlist.found.clear();
        let list = &mut self.pairs[row as usize * KEPT..][..KEPT];
        let nets = list.iter().map(|pair| pair.cost + prices.of(pair.column));
        let enough =
            if doublings == 0 { nets.fold(f64::MIN, greater).next_up() } else { f64::INFINITY };
        (shortlist.wanted, shortlist.bar) = (KEPT << doublings, enough);
        source.offer(row, prices, shortlist);
        shortlist.trim(shortlist.wanted);
        shortlist.found.iter().map(|found| found.1).for_each(visit);
        let floor = shortlist.bar;
        shortlist.trim(KEPT);
        let mut found = shortlist.found.iter().map(|found| found.1);
        list.fill_with(|| found.next().unwrap_or(NO_PAIR));
        floors[row as usize] = shortlist.bar;
        floor
    }

    /// The row's best pair of all. Its net cost is infinite if it has none.
    #[inline(always)]
    pub fn choose(&mut self, row: u32, prices: &Prices) -> Choice {
        loop {
            let (pairs, floor) = (self.pairs(row), self.floor(row));
            let (mut best, mut least, mut next) = (0, f64::INFINITY, f64::INFINITY);
            for (place, pair) in pairs.iter().enumerate() {
                let net = pair.cost + prices.of(pair.column);
                next = lesser(next, greater(net, least));
                best = std::hint::select_unpredictable(net < least, place, best);
                least = lesser(net, least);
            }
            if least <= floor {
                let pair = pairs.get(best).copied().unwrap_or(NO_PAIR);
                return Choice { pair, net: least, next: lesser(next, floor) };
            }
            self.renew(row, 0, prices, drop);
        }
    }
}
