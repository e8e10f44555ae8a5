//! Splits the difference between two tours into cycles, whose edges come from each in turn.

use rand::Rng;
use rand_pcg::Pcg64Mcg;

use super::{Links, NONE, Slot};

/// The cycles of one pair of tours. In each, the edge from an even place to the next is the first
/// tour's, and the edge from an even place to the one before is the second's.
#[derive(Default)]
pub struct Cycles {
    cities: Vec<u32>,
    ends: Vec<usize>,
    /// For each city and tour, the edges that the other tour lacks and no walk has taken.
    unused: Vec<[Links; 2]>,
    differing: Vec<u32>,
    walk: Vec<u32>,
    /// Where each city stands in the walk: at an even place, and at an odd one.
    places: Vec<[u32; 2]>,
}

impl Cycles {
    /// Draws about `wanted` of the cycles, or all if they are fewer.
    pub fn draw(
        &mut self,
        tours: [&[Links]; 2],
        symmetric: bool,
        wanted: usize,
        random: &mut Pcg64Mcg,
    ) {
        self.compare(tours, symmetric);
        while self.ends.len() < wanted && !self.differing.is_empty() {
            let start = self.differing.swap_remove(random.random_range(0..self.differing.len()));
            self.walk.push(start);
            self.places[start as usize][0] = 0;
            while self.ends.len() < wanted && self.step(symmetric, random) {}
            self.forget_from(0);
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = &[u32]> {
        let starts = [0].into_iter().chain(self.ends.iter().copied());
        starts.zip(&self.ends).map(|(start, &end)| &self.cities[start..end])
    }

    fn compare(&mut self, [first, second]: [&[Links]; 2], symmetric: bool) {
        self.cities.clear();
        self.ends.clear();
        self.differing.clear();
        self.unused.resize(first.len(), [[NONE; 2]; 2]);
        self.places.resize(first.len(), [NONE; 2]);
        for (city, (&own, &other)) in first.iter().zip(second).enumerate() {
            if own == other || (symmetric && own == [other[1], other[0]]) {
                continue;
            }
            let beyond = |links: Links, rest: Links| {
                links.map(|link| if rest.contains(&link) { NONE } else { link })
            };
            // A directed walk follows the first tour forwards, and the second backwards.
            let only = |links: Links, slot: Slot| {
                let slot = slot as usize;
                [if own[slot] == other[slot] { NONE } else { links[slot] }, NONE]
            };
            self.unused[city] = match symmetric {
                true => [beyond(own, other), beyond(other, own)],
                false => [only(own, Slot::Next), only(other, Slot::Previous)],
            };
            self.differing.push(city as u32);
        }
    }

    /// Walks one edge, and cuts off the cycle that it may close. Only the start can be a dead end.
    fn step(&mut self, symmetric: bool, random: &mut Pcg64Mcg) -> bool {
        let (tour, from) = ((self.walk.len() - 1) % 2, self.walk[self.walk.len() - 1]);
        let edges = &mut self.unused[from as usize][tour];
        let slot = match *edges {
            [NONE, NONE] => return false,
            [_, NONE] => 0,
            [NONE, _] => 1,
            _ => usize::from(random.random::<bool>()),
        };
        let to = std::mem::replace(&mut edges[slot], NONE);
        if symmetric {
            let back = &mut self.unused[to as usize][tour];
            back[usize::from(back[1] == from)] = NONE;
        }
        match self.places[to as usize][1 - tour] {
            NONE => {
                self.places[to as usize][1 - tour] = self.walk.len() as u32;
                self.walk.push(to);
            }
            place => {
                let (place, start) = (place as usize, self.cities.len());
                self.cities.extend(&self.walk[place..]);
                self.cities[start..].rotate_left(place % 2);
                self.ends.push(self.cities.len());
                self.forget_from(place + 1);
            }
        }
        true
    }

    fn forget_from(&mut self, start: usize) {
        for (place, city) in (start..).zip(self.walk.drain(start..)) {
            self.places[city as usize][place % 2] = NONE;
        }
    }
}
