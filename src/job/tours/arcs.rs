//! A job's costs as the search sees them.

use super::packet::Job;
use crate::job::packet::ABSENT;
use crate::spec::Parameters;

/// A price for leaving each city, and one for entering it. Every route pays each once.
pub struct Prices {
    pub leaving: Vec<i64>,
    pub entering: Vec<i64>,
}

/// Costs net of prices.
pub struct Arcs<'a> {
    pub job: &'a Job,
    pub prices: Prices,
    forbidden: i64,
}

impl<'a> Arcs<'a> {
    /// With all prices at 0.
    pub fn new(core: &Parameters, job: &'a Job) -> Self {
        let prices = Prices { leaving: vec![0; job.cities()], entering: vec![0; job.cities()] };
        Self { job, prices, forbidden: core.prohibitive_cost() }
    }

    /// A `free` arc closes an open path, and has only its prices.
    pub fn net(&self, from: usize, to: usize, free: bool) -> i64 {
        let cost = match self.job.costs[(from, to)] {
            _ if free => 0,
            ABSENT => self.forbidden,
            cost => cost.into(),
        };
        cost - self.prices.leaving[from] - self.prices.entering[to]
    }

    /// As an arc of the route.
    pub fn laid(&self, from: usize, to: usize) -> i64 {
        self.net(from, to, self.job.open && to == 0)
    }
}
