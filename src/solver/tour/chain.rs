//! Chains of 3-opt moves, after Lin and Kernighan.
//!
//! A move drops the edges (t1, t2), (t3, t4) and (t5, t6), and adds (t2, t3), (t4, t5) and
//! (t6, t1). That covers 2-opt, Or-opt and segment exchange. When no move shortens the tour, the
//! most promising one is made on trial and the next starts by dropping its closing edge. On
//! asymmetric costs only the exchange is used, since it reverses nothing.

use super::cycle::Edge;
use super::polish::Polisher;

/// The most moves in a chain.
const DEPTH: usize = 6;

#[derive(Clone, Copy)]
enum Shape {
    /// 2-opt, with t5 and t6 repeating t3 and t4.
    Flip,
    /// A flip, then another from its closing edge.
    FlipTwice,
    /// Two adjacent paths change places.
    Exchange,
    /// Two adjacent paths are each reversed where they are.
    ReverseBoth,
}

#[derive(Clone, Copy)]
struct Move {
    shape: Shape,
    cities: [usize; 6],
    /// What the chain has saved once (t5, t6) is dropped, before the tour is closed.
    open_gain: f64,
}

/// The best move seen so far for a chain to go on with.
struct Prospect<'a> {
    added: &'a [Edge],
    best: Option<Move>,
    promise: f64,
}

impl Polisher<'_> {
    /// Makes an improving chain that starts by dropping an edge at `city`, if there is one.
    pub(super) fn chain(&mut self, city: usize) -> bool {
        self.chain_from(self.cycle.next(city), city)
            || (self.arcs.symmetric && self.chain_from(self.cycle.previous(city), city))
    }

    fn chain_from(&mut self, t1: usize, mut t2: usize) -> bool {
        let mut gain = self.arcs.saving(t2, t1);
        let mut added = [(t1, t1); 2 * DEPTH];
        let mut touched = [t1; 6 * DEPTH];
        for depth in 0..DEPTH {
            let promise = self.neighbours.prices[t1];
            let mut prospect = Prospect { added: &added[..2 * depth], best: None, promise };
            let improving = self.find_move(t1, t2, gain, &mut prospect);
            let Some(step) = improving.or(prospect.best.filter(|_| depth + 1 < DEPTH)) else {
                break;
            };
            self.make(step);
            touched[6 * depth..][..6].copy_from_slice(&step.cities);
            if improving.is_some() {
                self.keep(touched);
                return true;
            }
            let [_, _, t3, t4, t5, t6] = step.cities;
            added[2 * depth..][..2].copy_from_slice(&[(t2, t3), (t4, t5)]);
            (t2, gain) = (t6, step.open_gain);
        }
        self.cycle.roll_back();
        false
    }

    /// The first move that shortens the tour. Partial gains must stay positive net of the prices.
    fn find_move(&self, t1: usize, t2: usize, gain: f64, prospect: &mut Prospect) -> Option<Move> {
        let (arcs, cycle) = (self.arcs, &self.cycle);
        let forwards = cycle.next(t1) == t2;
        let affordable = |from: usize, gain: f64| {
            let allowance = gain - self.neighbours.prices[t1];
            let adjacent = [cycle.next(from), cycle.step(from, !arcs.symmetric)];
            let list = self.neighbours.shortlist(from).iter();
            list.take_while(move |near| near.net_distance < allowance)
                .filter(move |near| !adjacent.contains(&near.city))
                .map(move |near| (near.city, gain - near.distance))
        };
        for (t3, gain) in affordable(t2, gain) {
            let span = cycle.steps(t2, t3, forwards);
            let mut close = |shape, t4, t5, t6, gain: f64| {
                let open_gain = gain + arcs.saving(t6, t5);
                self.weigh(Move { shape, cities: [t1, t2, t3, t4, t5, t6], open_gain }, prospect)
            };
            if arcs.symmetric {
                let t4 = cycle.step(t3, !forwards);
                if let Some(found) = close(Shape::Flip, t4, t3, t4, gain) {
                    return Some(found);
                }
                for (t5, gain) in affordable(t4, gain + arcs.saving(t4, t3)) {
                    let reversed = cycle.steps(t2, t5, forwards) < span;
                    let t6 = cycle.step(t5, forwards == reversed);
                    if t5 != t1
                        && let Some(found) = close(Shape::FlipTwice, t4, t5, t6, gain)
                    {
                        return Some(found);
                    }
                }
            }
            // Dropping this edge leaves t2 to t3 as a subtour, which t5 must break into.
            let t4 = cycle.step(t3, forwards);
            for (t5, gain) in affordable(t4, gain + arcs.saving(t4, t3)) {
                if cycle.steps(t2, t5, forwards) >= span {
                    continue;
                }
                let mut found = close(Shape::Exchange, t4, t5, cycle.step(t5, forwards), gain);
                if found.is_none() && arcs.symmetric && t5 != t2 {
                    found = close(Shape::ReverseBoth, t4, t5, cycle.step(t5, !forwards), gain);
                }
                if found.is_some() {
                    return found;
                }
            }
        }
        None
    }

    /// Gives the move back if it shortens the tour, and otherwise notes it if it is the best yet.
    #[inline]
    fn weigh(&self, step: Move, prospect: &mut Prospect) -> Option<Move> {
        let [t1, _, t3, t4, t5, t6] = step.cities;
        if step.open_gain - self.arcs.weight(t6, t1) > self.noise {
            return Some(step);
        }
        let promise = step.open_gain - self.neighbours.floors[t6];
        let undoes = |edge: &Edge| [(t3, t4), (t4, t3), (t5, t6), (t6, t5)].contains(edge);
        if promise > prospect.promise && !prospect.added.iter().any(undoes) {
            (prospect.best, prospect.promise) = (Some(step), promise);
        }
        None
    }

    fn make(&mut self, step: Move) {
        let [t1, t2, t3, t4, t5, t6] = step.cities;
        match step.shape {
            Shape::Flip => self.cycle.flip([(t1, t2), (t3, t4)]),
            Shape::FlipTwice => {
                self.cycle.flip([(t1, t2), (t3, t4)]);
                self.cycle.flip([(t1, t4), (t5, t6)]);
            }
            Shape::Exchange => self.cycle.exchange([(t1, t2), (t3, t4), (t5, t6)]),
            Shape::ReverseBoth => {
                self.cycle.flip([(t1, t2), (t5, t6)]);
                self.cycle.flip([(t2, t5), (t3, t4)]);
            }
        }
    }
}
