//! Lower bounds that hold for any prices, since they are taken on the original distances.

mod arborescence;
mod ascent;
mod clusters;
mod one_tree;
#[cfg(test)]
mod tests;

use self::arborescence::Arborescence;
use self::clusters::Clusters;
use self::one_tree::OneTree;
use super::arcs::{Arcs, arcs_of};
use super::neighbours::Neighbours;

/// The candidates of each city that an ascent starts with.
const FIRST_ARCS: usize = 5;

/// The cheapest of some graphs, among which are all tours, net of a price for each city.
trait Relaxation {
    /// Its cost on the few arcs that it knows, and by how many arcs each city falls short of a tour.
    fn estimate(&mut self, prices: &[f64], shortfalls: &mut [f64]) -> f64;

    /// A true bound, from all arcs. It learns those that the estimate lacked.
    fn certify(&mut self, prices: &[f64]) -> f64;
}

/// A length that no tour is below, if it only has to arrive at each city once.
pub fn by_assignment(arcs: &Arcs, prices: &[f64]) -> f64 {
    let mut bound = assignment(arcs, &vec![0.0; arcs.cities]).max(assignment(arcs, prices));
    if arcs.integral && !arcs.symmetric {
        // Whole distances have whole optimal prices, which rounding can find from noisy ones.
        for offset in [0.0, 0.25, 0.5, 0.75] {
            let whole = Vec::from_iter(prices.iter().map(|price| (price + offset).floor()));
            bound = bound.max(assignment(arcs, &whole));
        }
    }
    rounded(arcs, bound)
}

/// Held and Karp's ascent from the candidates' prices, which also rules out subtours. `tour` may be
/// any. `observe` sees each bound, and says whether to go on. Gives the best prices.
pub fn by_ascent(
    arcs: &Arcs,
    neighbours: &Neighbours,
    tour: &[usize],
    mut observe: impl FnMut(f64) -> bool,
) -> Vec<f64> {
    let near = |from| neighbours.best(from, FIRST_ARCS).iter().map(move |near| (from, near.city));
    // Without a whole tour among them, the estimate could rise for ever.
    let known = || (0..arcs.cities).flat_map(near).chain(arcs_of(tour));
    let relaxation: &mut dyn Relaxation = match arcs.symmetric && arcs.cities > 2 {
        true => &mut OneTree::new(arcs, known()),
        false => &mut Arborescence::new(arcs, known()),
    };
    let (clusters, prices) = (Clusters::new(arcs, known()), neighbours.prices.clone());
    let observe = |bound| observe(rounded(arcs, bound));
    ascent::climb(relaxation, &clusters, prices, neighbours.typical_step(), observe)
}

/// Every tour pays each price once, and leaves each city by an arc no better than its best.
fn assignment(arcs: &Arcs, prices: &[f64]) -> f64 {
    let cheapest = |from| {
        arcs.allowed(from).map(|(to, distance)| distance - prices[to]).fold(f64::INFINITY, f64::min)
    };
    certain_sum(&Vec::from_iter((0..arcs.cities).map(cheapest).chain(prices.iter().copied())))
}

fn rounded(arcs: &Arcs, bound: f64) -> f64 {
    // Adding zero turns -0 into 0.
    if arcs.integral { bound.ceil() + 0.0 } else { bound }
}

/// The sum, less the most that rounding can have added to it.
fn certain_sum(terms: &[f64]) -> f64 {
    let magnitude: f64 = terms.iter().map(|term| term.abs()).sum();
    terms.iter().sum::<f64>() - magnitude * terms.len() as f64 * f64::EPSILON
}

/// An arc in a heap, where the cheapest comes first.
#[derive(Debug, Clone, Copy, PartialEq)]
struct Offer {
    cost: f64,
    from: u32,
    to: u32,
}

impl Eq for Offer {}

impl Ord for Offer {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        // Ties have one order, so that no release of the heap changes a bound.
        other.cost.total_cmp(&self.cost).then((self.to, self.from).cmp(&(other.to, other.from)))
    }
}

impl PartialOrd for Offer {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

/// For each city, the few arcs from it that an estimate looks at, with their weights.
struct Graph(Vec<Vec<(u32, f64)>>);

impl Graph {
    fn add(&mut self, from: usize, to: usize, weight: f64) {
        if self.0[from].iter().all(|&(known, _)| known as usize != to) {
            self.0[from].push((to as u32, weight));
        }
    }
}
