//! Seeded tours of every kind, for tests and test vectors.

use ndarray::Array2;
use rand::Rng;
use rand::seq::IndexedRandom;

use super::packet::Job;
use super::timing::least_budget;
use crate::job::packet::{ABSENT, SEED_BITS};
use crate::spec::Parameters;

/// Points in `clusters` squares, with distances of up to `largest` along the two axes.
pub fn clustered(cities: usize, clusters: usize, largest: u16, random: &mut impl Rng) -> Job {
    let side = largest / 2;
    let spread = side / clusters as u16;
    let mut point = |side: u16| [(); 2].map(|()| random.random_range(0..=side));
    let corners = Vec::from_iter((0..clusters).map(|_| point(side - spread)));
    let points = Vec::from_iter((0..cities).map(|city| (corners[city % clusters], point(spread))));
    let distance = |(from, to): (usize, usize)| {
        let along = |city: usize, axis: usize| points[city].0[axis] + points[city].1[axis];
        (0..2).map(|axis| along(from, axis).abs_diff(along(to, axis))).sum()
    };
    let costs = Array2::from_shape_fn((cities, cities), distance);
    Job { costs, symmetric: true, ..Job::default() }
}

/// A good job of up to `most` cities, with up to `spare` units of budget beyond the least: any
/// ties, extremes, forbidden arcs and flags, and now and then a false claim of symmetry.
pub fn any_job(core: &Parameters, most: usize, spare: u16, random: &mut impl Rng) -> Job {
    let (most, largest) = (most.min(core.size) as u32, core.largest_cost());
    let cities = match random.random_range(0..20) {
        0 => random.random_range(0..=most.min(3)),
        1..8 => most,
        _ => random.random_range(1..=most),
    } as usize;
    let reach = (largest >> random.random_range(0..core.precision.cost_bits)).max(2);
    let mut costs = clustered(cities, random.random_range(1..4u32) as usize, reach, random).costs;
    let kind = random.random_range(0..8);
    let forbidden = *[0.0, 0.0, 0.0, 0.3, 0.6, 0.9].choose(random).unwrap_or(&0.0);
    costs.mapv_inplace(|distance| match kind {
        _ if random.random_bool(forbidden) => ABSENT,
        0 => random.random_range(0..3),
        1 => *[0, 1, largest - 1, largest].choose(random).unwrap_or(&0),
        2 => largest - random.random_range(0..=reach),
        3 | 4 => random.random_range(0..=reach),
        _ => distance,
    });
    let is_symmetric = random.random();
    let costs = Array2::from_shape_fn(costs.dim(), |(from, to)| match () {
        () if from == to => *[0, ABSENT - 1, ABSENT].choose(random).unwrap_or(&0),
        () if is_symmetric => costs[(from.min(to), from.max(to))],
        () => costs[(from, to)],
    });
    let least = least_budget(core, cities.max(1).into()).value() as u16;
    Job {
        costs,
        budget: if random.random_ratio(1, 5) { 0 } else { least + random.random_range(0..=spare) },
        open: random.random_ratio(1, 3),
        symmetric: is_symmetric != random.random_ratio(1, 8),
        seed: random.random_range(0..1 << SEED_BITS),
    }
}
