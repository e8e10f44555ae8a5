//! How many tours of a population have each edge, and how varied that makes it.

use super::Links;
use super::child::Change;

pub struct Census {
    symmetric: bool,
    /// For each city, where edges lead from it and how many do. A symmetric edge is at its lower end.
    counts: Vec<Vec<(u32, i32)>>,
    /// What an edge in so many tours adds to the entropy.
    entropies: Vec<f64>,
}

impl Census {
    pub fn new(cities: usize, symmetric: bool, population: usize) -> Self {
        let entropy = |count| {
            let share = count as f64 / population as f64;
            if count == 0 { 0.0 } else { -share * libm::log(share) }
        };
        let entropies = (0..=population).map(entropy).collect();
        Self { symmetric, counts: vec![Vec::new(); cities], entropies }
    }

    /// Counts each edge `by` more times, and gives the rise in entropy.
    pub fn count(&mut self, edges: impl IntoIterator<Item = Links>, by: i32) -> f64 {
        let mut rise = 0.0;
        for [from, to] in edges {
            let (from, to) = if self.symmetric && to < from { (to, from) } else { (from, to) };
            let counts = &mut self.counts[from as usize];
            let place = counts.iter().position(|&(known, _)| known == to).unwrap_or_else(|| {
                counts.push((to, 0));
                counts.len() - 1
            });
            let before = counts[place].1;
            counts[place].1 += by;
            if before + by == 0 {
                counts.swap_remove(place);
            }
            // In the middle of a change, a count may be out of range.
            let entropy = |count: i32| self.entropies.get(count as usize).unwrap_or(&0.0);
            rise += entropy(before + by) - entropy(before);
        }
        rise
    }

    /// Counts a change to one tour, or with -1 takes it back, and gives the rise in entropy.
    pub fn apply(&mut self, change: &Change, by: i32) -> f64 {
        self.count(change.added.iter().copied(), by)
            + self.count(change.dropped.iter().copied(), -by)
    }
}
