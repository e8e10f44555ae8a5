//! 2-opt: replace two arcs and reverse the path between them.

use super::arcs::arcs_of;
use super::polish::Polisher;

/// The candidates tried on asymmetric costs, where no bound cuts a list short.
const DIRECTED_BREADTH: usize = 8;

impl Polisher<'_> {
    /// Makes an improving reversal at `city`, if there is one.
    pub(super) fn two_opt(&mut self, city: usize) -> bool {
        if self.arcs.symmetric {
            self.flip(city, true) || self.flip(city, false)
        } else {
            self.reverse_directed(city)
        }
    }

    fn flip(&mut self, city: usize, forwards: bool) -> bool {
        let (arcs, neighbours) = (self.arcs, self.neighbours);
        let dropped = self.cycle.step(city, forwards);
        let saving = arcs.saving(city, dropped);
        let allowance = saving - neighbours.prices[dropped];
        for near in neighbours.of(city).iter().take_while(|near| near.net_distance < allowance) {
            let beyond = self.cycle.step(near.city, forwards);
            let gain = saving - near.distance + arcs.saving(near.city, beyond)
                - arcs.weight(dropped, beyond);
            if gain > self.noise && beyond != city && near.city != dropped {
                self.cycle.flip([(city, dropped), (near.city, beyond)]);
                self.keep([city, dropped, near.city, beyond]);
                return true;
            }
        }
        false
    }

    /// The new arc from `city` can lead into the reversed path, or out of it.
    fn reverse_directed(&mut self, city: usize) -> bool {
        let neighbours = self.neighbours;
        neighbours.best(city, DIRECTED_BREADTH).iter().any(|near| {
            near.city != self.cycle.next(city)
                && (self.reverse_if_shorter(self.cycle.next(city), near.city)
                    || self.reverse_if_shorter(city, self.cycle.previous(near.city)))
        })
    }

    fn reverse_if_shorter(&mut self, first: usize, last: usize) -> bool {
        let arcs = self.arcs;
        let (before, after) = (self.cycle.previous(first), self.cycle.next(last));
        let at_ends = arcs.saving(before, first) + arcs.saving(last, after)
            - arcs.weight(before, last)
            - arcs.weight(first, after);
        if at_ends + self.estimate_turning(first, last) <= self.noise {
            return false;
        }
        // Running sums lose digits to huge distances elsewhere, and know nothing of fixed arcs.
        let (mut gain, mut city) = (at_ends, first);
        while city != last {
            let next = self.cycle.next(city);
            gain += arcs.saving(city, next) - arcs.weight(next, city);
            city = next;
        }
        if gain > self.noise {
            self.cycle.reverse_path(first, last);
            self.keep([before, first, last, after]);
        }
        gain > self.noise
    }

    /// What is saved by travelling the path from `first` to `last` backwards.
    fn estimate_turning(&mut self, first: usize, last: usize) -> f64 {
        if self.turning_sums.is_empty() {
            let mut sum = 0.0;
            self.turning_sums.push(sum);
            for (from, to) in arcs_of(self.cycle.order()) {
                sum += self.arcs.weight(from, to) - self.arcs.weight(to, from);
                self.turning_sums.push(sum);
            }
        }
        let (start, end) = (self.cycle.place(first), self.cycle.place(last));
        let wrapped = if end < start { self.turning_sums[self.arcs.cities] } else { 0.0 };
        self.turning_sums[end] - self.turning_sums[start] + wrapped
    }
}
