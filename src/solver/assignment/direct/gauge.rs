//! Tells when searches have grown so long that auctions would end sooner.

/// A smaller matrix stays in the cache, where scans are too quick for auctions to pay.
const FEWEST_COSTS: usize = 1 << 16;
/// The searches that are left must promise so many passes over the matrix.
const AUCTION_PASSES: f64 = 250.0;
/// The weight of the latest search in their mean.
const LATEST: f64 = 1.0 / 16.0;

pub struct Gauge {
    costs: usize,
    mean: f64,
}

impl Gauge {
    pub fn new(costs: usize) -> Self {
        Self { costs, mean: 0.0 }
    }

    /// After a search that read `scanned` costs, with `left` more to come. They only grow longer.
    #[inline(always)]
    pub fn is_crowded(&mut self, scanned: usize, left: usize) -> bool {
        if self.costs < FEWEST_COSTS {
            return false;
        }
        self.mean += LATEST * (scanned as f64 - self.mean);
        self.mean * left as f64 > AUCTION_PASSES * self.costs as f64
    }
}
