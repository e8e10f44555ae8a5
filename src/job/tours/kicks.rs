//! Where a kick cuts, and how much longer a route it may leave.

use super::arcs::Arcs;
use super::packet::Job;
use super::route::Route;
use super::tuning::*;

/// A random walk along the slots, which goes on from one kick to the next.
pub struct Kicker {
    random: u32,
    slot: usize,
}

impl Kicker {
    pub fn new(seed: u8) -> Self {
        Self { random: RANDOM_START as u32 ^ u32::from(seed), slot: 0 }
    }

    fn draws(&self, bit: u32) -> bool {
        self.random >> bit & 1 == 1
    }

    fn advance(&mut self) {
        self.random ^= self.random << FIRST_SHIFT;
        self.random ^= self.random >> SECOND_SHIFT;
        self.random ^= self.random << THIRD_SHIFT;
    }

    /// The cuts of the next kick, and the samples that they took.
    pub fn cuts(&mut self, arcs: &Arcs, route: &Route) -> ([usize; CUTS], usize) {
        let cities = route.cities.len();
        let anywhere = (1 << cities.ilog2()) - 1;
        let is_long = self.draws(LONG_DRAW) && (arcs.job.symmetric || self.draws(ASYMMETRIC_DRAW));
        let samples = if is_long { LONG_SAMPLES } else { SHORT_SAMPLES };
        let stride = if is_long && self.draws(SPREAD_DRAW) { anywhere } else { MOST_SKIPPED };
        let mut mask = anywhere;
        let cuts = [(); CUTS].map(|()| {
            let mut dearest = (i64::MIN, 0);
            for _ in 0..samples {
                self.slot = (self.slot + 1 + (i64::from(self.random) & mask) as usize) % cities;
                self.advance();
                mask = stride;
                let (from, to) = route.arc(self.slot);
                if arcs.laid(from, to) > dearest.0 {
                    dearest = (arcs.laid(from, to), self.slot);
                }
            }
            dearest.1
        });
        (cuts, CUTS * samples as usize)
    }

    /// How far above the best a route may be, and still be kept.
    pub fn slack(&self, job: &Job, gaps: i64) -> i64 {
        let most = if job.symmetric { gaps } else { gaps << ASYMMETRIC_SLACK_SHIFT } >> 1;
        let for_size = (job.cities() as i64 / MANY_CITIES).min(2);
        most >> for_size >> (i64::from(self.random >> SLACK_DRAW) & SLACK_HALVINGS)
    }
}
