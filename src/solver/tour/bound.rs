//! Lower bounds that hold for any prices, since they are taken on the original distances.

use super::arcs::Arcs;

/// A length that no tour is below, given a price for arriving at each city.
pub fn lower_bound(arcs: &Arcs, prices: &[f64]) -> f64 {
    let unpriced = certain_sum(&assignment_terms(arcs, &vec![0.0; arcs.cities]));
    let mut bound = unpriced.max(certain_sum(&assignment_terms(arcs, prices)));
    if arcs.symmetric && arcs.cities > 2 {
        bound = bound.max(certain_sum(&one_tree_terms(arcs, prices)));
    } else if arcs.integral {
        // Whole distances have whole optimal prices, which rounding can find from noisy ones.
        for offset in [0.0, 0.25, 0.5, 0.75] {
            let whole = Vec::from_iter(prices.iter().map(|price| (price + offset).floor()));
            bound = bound.max(certain_sum(&assignment_terms(arcs, &whole)));
        }
    }
    // Adding zero turns -0 into 0.
    if arcs.integral { bound.ceil() + 0.0 } else { bound }
}

/// Every tour pays each price once, and leaves each city by an arc no better than its best.
fn assignment_terms(arcs: &Arcs, prices: &[f64]) -> Vec<f64> {
    let cheapest = |from| {
        arcs.allowed(from).map(|(to, distance)| distance - prices[to]).fold(f64::INFINITY, f64::min)
    };
    (0..arcs.cities).map(cheapest).chain(prices.iter().copied()).collect()
}

/// Held and Karp's bound: a tour is a spanning tree of the cities after 0, plus two edges at 0.
fn one_tree_terms(arcs: &Arcs, prices: &[f64]) -> Vec<f64> {
    let net = |from: usize, to: usize| arcs.weight(from, to) - prices[from] - prices[to];
    let mut terms = Vec::from_iter((1..arcs.cities).map(|to| net(0, to)));
    terms.sort_unstable_by(f64::total_cmp);
    terms.truncate(2);
    terms.extend(prices.iter().map(|price| 2.0 * price));

    let mut outside = Vec::from_iter((2..arcs.cities).map(|city| (city, f64::INFINITY)));
    let mut latest = 1;
    while !outside.is_empty() {
        let mut nearest = (0, f64::INFINITY);
        for (index, (city, link)) in outside.iter_mut().enumerate() {
            *link = link.min(net(latest, *city));
            if *link < nearest.1 {
                nearest = (index, *link);
            }
        }
        latest = outside.swap_remove(nearest.0).0;
        terms.push(nearest.1);
    }
    terms
}

/// The sum, less the most that rounding can have added to it.
fn certain_sum(terms: &[f64]) -> f64 {
    let magnitude: f64 = terms.iter().map(|term| term.abs()).sum();
    terms.iter().sum::<f64>() - magnitude * terms.len() as f64 * f64::EPSILON
}
