//! Local search that looks only where a tour has changed.

use std::collections::VecDeque;

use super::Polish;
use super::arcs::{Arcs, arcs_of};
use super::cycle::Cycle;
use super::neighbours::Neighbours;

/// The state of one descent. The moves are in `two_opt` and `chain`.
pub struct Polisher<'a> {
    pub(super) arcs: &'a Arcs<'a>,
    pub(super) neighbours: &'a Neighbours,
    pub(super) cycle: Cycle,
    /// The gain that a move must exceed, so that every descent ends.
    pub(super) noise: f64,
    /// Running sums of each arc's weight less that of its reverse. Empty when out of date.
    pub(super) turning_sums: Vec<f64>,
    queue: VecDeque<usize>,
    /// The opposite of the usual don't-look bits.
    queued: Vec<bool>,
}

/// Shortens `route` until no move helps. Where it agrees with `polished`, no move is sought.
pub fn polish(
    arcs: &Arcs,
    neighbours: &Neighbours,
    level: Polish,
    route: Vec<usize>,
    polished: Option<&Cycle>,
) -> Cycle {
    if level == Polish::None || route.len() < 3 {
        return Cycle::new(route);
    }
    let is_new = |&(from, to): &(usize, usize)| {
        polished.is_none_or(|old| old.next(from) != to && !(arcs.symmetric && old.next(to) == from))
    };
    let changed = Vec::from_iter(arcs_of(&route).filter(is_new).flat_map(<[usize; 2]>::from));
    let mut polisher = Polisher {
        arcs,
        neighbours,
        noise: arcs.noise(arcs.length(&route)),
        cycle: Cycle::new(route),
        turning_sums: Vec::new(),
        queue: VecDeque::new(),
        queued: vec![false; arcs.cities],
    };
    polisher.keep(changed);
    while let Some(city) = polisher.queue.pop_front() {
        polisher.queued[city] = false;
        if !polisher.two_opt(city) && level == Polish::Full {
            polisher.chain(city);
        }
    }
    polisher.cycle
}

impl Polisher<'_> {
    /// Keeps the moves just made, and marks the cities that they touched for another look.
    pub(super) fn keep(&mut self, touched: impl IntoIterator<Item = usize>) {
        self.cycle.commit();
        self.turning_sums.clear();
        for city in touched {
            if !std::mem::replace(&mut self.queued[city], true) {
                self.queue.push_back(city);
            }
        }
    }
}
