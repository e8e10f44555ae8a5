//! The search for a 2-opt or 3-opt move, one step in each cycle.
//!
//! A *chain* breaks an arc, and then up to twice joins its loose city to a candidate and breaks an
//! arc there, as long as it has gained. Joining the loose city to the origin closes it.

use std::collections::VecDeque;

use super::arcs::Arcs;
use super::route::{Route, Turn};
use super::survey::Candidate;
use super::timing::{FOLLOW_LATENCY, verdict_latency};
use crate::spec::Parameters;

#[derive(Debug, Clone, Copy)]
pub struct Chain {
    /// The slots of the broken arcs. The last repeats until there are three.
    pub slots: [usize; 3],
    pub turn: Turn,
    pub gain: i64,
    broken: usize,
    origin: usize,
    origin_is_head: bool,
    loose: usize,
    loose_is_head: bool,
    root: usize,
}

/// The new arcs, from which chains start. A *root* is an arc's address above which end is the origin.
pub struct Ring {
    arcs: Vec<(usize, usize)>,
    /// The first root that may not have been searched to the end, and the one after the last.
    first: usize,
    end: usize,
}

impl Ring {
    pub fn new(core: &Parameters) -> Self {
        Self { arcs: vec![(0, 0); 1 << core.ring_bits()], first: 0, end: 0 }
    }

    fn after(&self, root: usize, roots: usize) -> usize {
        (root + roots) % (2 * self.arcs.len())
    }

    pub fn clear(&mut self) {
        (self.first, self.end) = (0, 0);
    }

    pub fn push(&mut self, arc: (usize, usize)) {
        self.arcs[self.end / 2] = arc;
        self.end = self.after(self.end, 2);
    }
}

pub struct Search<'a> {
    pub core: &'a Parameters,
    pub arcs: &'a Arcs<'a>,
    pub lists: &'a [Vec<Candidate>],
}

impl Search<'_> {
    /// From cycle `start`: the first move that gains, if any, and the cycle in which that is known.
    ///
    /// Chains that wait go before new roots, in the order in which they arose.
    pub fn run(&self, route: &Route, ring: &mut Ring, start: u64) -> (Option<Chain>, u64) {
        let latency = verdict_latency(self.core) as u64;
        let mut waiting = VecDeque::<(u64, Chain)>::new();
        let (mut cycle, mut root) = (start, ring.first);
        let wait = |waiting: &mut VecDeque<_>, cycle: u64, chain: Chain| {
            if self.candidates(&chain).next().is_some() {
                waiting.push_back((cycle + FOLLOW_LATENCY as u64 - 1, chain));
            }
        };
        loop {
            let due = waiting.front().copied();
            match due.filter(|&(ready, _)| ready <= cycle || root == ring.end) {
                Some((ready, chain)) => {
                    waiting.pop_front();
                    cycle = cycle.max(ready);
                    for candidate in self.candidates(&chain) {
                        cycle += 1;
                        let Some(longer) = self.extend(route, &chain, candidate) else { continue };
                        if longer.broken == longer.slots.len() {
                            ring.first = longer.root;
                        }
                        if let Some(closed) = self.close(longer) {
                            return (Some(closed), cycle + latency);
                        }
                        wait(&mut waiting, cycle, longer);
                    }
                }
                None if root == ring.end => return (None, cycle + latency),
                None => {
                    cycle += 1;
                    if let Some(chain) = self.begin(route, ring, root) {
                        wait(&mut waiting, cycle, chain);
                    }
                    root = ring.after(root, if self.arcs.job.symmetric { 1 } else { 2 });
                }
            }
        }
    }

    /// Whether this is where an open path's free arc arrives. No list has its candidates.
    fn is_open_end(&self, city: usize, is_head: bool) -> bool {
        self.arcs.job.open && city == 0 && is_head
    }

    fn candidates(&self, chain: &Chain) -> impl Iterator<Item = Candidate> + use<'_> {
        let goes_on =
            chain.broken < chain.slots.len() && !self.is_open_end(chain.loose, chain.loose_is_head);
        let gain = chain.gain;
        self.lists[chain.loose].iter().copied().take_while(move |next| goes_on && next.cost < gain)
    }

    /// Breaks a root's arc, unless a move has done so.
    fn begin(&self, route: &Route, ring: &Ring, root: usize) -> Option<Chain> {
        let (from, to) = ring.arcs[root / 2];
        let (origin, loose) = if root.is_multiple_of(2) { (to, from) } else { (from, to) };
        let origin_is_head = route.arc(route.slot(origin, true)).0 == loose;
        let slot = route.slot(origin, origin_is_head);
        let (from, to) = route.arc(slot);
        (origin_is_head || (self.arcs.job.symmetric && to == loose)).then(|| Chain {
            slots: [slot; 3],
            turn: Turn::None,
            gain: self.arcs.laid(from, to),
            broken: 1,
            origin,
            origin_is_head,
            loose,
            loose_is_head: !origin_is_head,
            root,
        })
    }

    /// On symmetric costs each break is that of a 2-opt move. On others, three exchange two pieces.
    fn extend(&self, route: &Route, chain: &Chain, next: Candidate) -> Option<Chain> {
        let ([first, second, _], symmetric) = (chain.slots, self.arcs.job.symmetric);
        let place = route.slot(next.city, false);
        let is_inside = (place > first) ^ (place > second) ^ (first > second);
        let is_head = match chain.broken {
            _ if !symmetric => true,
            1 => !chain.origin_is_head,
            _ => !is_inside,
        };
        let slot = route.slot(next.city, is_head);
        let is_barred = match symmetric {
            // On a path, the lists' city 0 is where the free arc arrives.
            true => self.is_open_end(next.city, !is_head),
            false => chain.broken == 2 && is_inside,
        };
        let pivot = if is_inside == chain.origin_is_head { first } else { second };
        let (from, to) = route.arc(slot);
        (!is_barred && slot != first && slot != second).then(|| Chain {
            slots: [first, if chain.broken == 1 { slot } else { second }, slot],
            turn: if symmetric { Turn::Opposite(pivot) } else { Turn::None },
            gain: chain.gain - next.cost + self.arcs.laid(from, to),
            broken: chain.broken + 1,
            loose: if is_head { from } else { to },
            loose_is_head: !is_head,
            ..*chain
        })
    }

    fn close(&self, chain: Chain) -> Option<Chain> {
        let is_free = self.is_open_end(chain.origin, chain.origin_is_head)
            || self.is_open_end(chain.loose, chain.loose_is_head);
        let gain = chain.gain - self.arcs.net(chain.loose, chain.origin, is_free);
        let is_route = self.arcs.job.symmetric || chain.broken == chain.slots.len();
        (is_route && gain > 0).then_some(Chain { gain, ..chain })
    }
}
