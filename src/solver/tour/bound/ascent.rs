//! Moves the prices to raise a relaxation's cost, after Barahona and Anbil's volume algorithm.
//!
//! Each step tries prices along a running mean of the shortfalls, and keeps them if they are better.
//! Steps move single cities and whole clusters in turn.

use super::Relaxation;
use super::clusters::Clusters;

/// Each round steps on the known arcs, and ends with a look at all.
const ROUNDS: usize = 10;
/// The share of the latest shortfalls in the mean.
const FRESHNESS: f64 = 0.05;
const FIRST_STRIDE: f64 = 0.1;
/// What a stride is multiplied by if it could have been longer, and if it gained nothing.
const LENGTHEN: f64 = 1.2;
const SHORTEN: f64 = 0.96;

struct Ascent<'a> {
    relaxation: &'a mut dyn Relaxation,
    prices: Vec<f64>,
    /// The estimate at those prices.
    height: f64,
    shortfalls: Vec<f64>,
    heading: Vec<f64>,
}

/// Climbs from `prices`, which are likely to be wrong by `scale`, and gives the best that it finds.
pub fn climb(
    relaxation: &mut dyn Relaxation,
    clusters: &Clusters,
    prices: Vec<f64>,
    scale: f64,
    mut observe: impl FnMut(f64) -> bool,
) -> Vec<f64> {
    let cities = prices.len();
    // A look at all arcs takes about as long as the steps of a round.
    let steps = (cities / 80).clamp(20, 40);
    let (shortfalls, heading) = (vec![0.0; cities], vec![0.0; cities]);
    let mut ascent = Ascent { relaxation, prices, height: 0.0, shortfalls, heading };
    let (mut fine, mut coarse) = (FIRST_STRIDE * scale, FIRST_STRIDE);
    let (mut best, mut best_prices) = (f64::NEG_INFINITY, ascent.prices.clone());
    for round in 0..=ROUNDS {
        let bound = ascent.relaxation.certify(&ascent.prices);
        if bound >= best {
            (best, best_prices) = (bound, ascent.prices.clone());
        } else {
            // The estimate rose only for lack of arcs, which it has now learnt.
            ascent.prices.clone_from(&best_prices);
        }
        if !observe(bound) || round == ROUNDS {
            break;
        }
        ascent.height = ascent.relaxation.estimate(&ascent.prices, &mut ascent.shortfalls);
        if round == 0 {
            ascent.heading.clone_from(&ascent.shortfalls);
        }
        for _ in 0..steps {
            coarse *= ascent.step(&clusters.spread(&ascent.heading), coarse);
            fine *= ascent.step(&ascent.heading.clone(), fine);
        }
    }
    best_prices
}

impl Ascent<'_> {
    /// Tries one stride along `way`, and gives the factor for the next.
    fn step(&mut self, way: &[f64], stride: f64) -> f64 {
        let moved = self.prices.iter().zip(way).map(|(price, way)| price + stride * way);
        let trial = Vec::from_iter(moved);
        let reached = self.relaxation.estimate(&trial, &mut self.shortfalls);
        for (heading, shortfall) in self.heading.iter_mut().zip(&self.shortfalls) {
            *heading += FRESHNESS * (shortfall - *heading);
        }
        if reached <= self.height {
            return SHORTEN;
        }
        (self.prices, self.height) = (trial, reached);
        let slope: f64 = way.iter().zip(&self.shortfalls).map(|(way, short)| way * short).sum();
        if slope > 0.0 { LENGTHEN } else { 1.0 }
    }
}
