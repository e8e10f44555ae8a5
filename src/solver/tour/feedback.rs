//! The paper's "make x equal the winners", with a few arcs shunned so that the next route differs.

use std::ops::Range;

use rand::Rng;
use rand::seq::IndexedRandom;
use rand_pcg::Pcg64Mcg;

use super::arcs::Arcs;
use super::cycle::Cycle;
use super::neighbours::Neighbours;
use crate::network::Feedback;

/// The bias that holds the tour's arcs, drawn anew for each route. Under a weak one the prices
/// break more arcs, which pays on asymmetric costs, where they say more.
const SYMMETRIC_HOLD: Range<f64> = 4.0..9.0;
const ASYMMETRIC_HOLD: Range<f64> = 2.5..5.5;
/// The bias of a shunned arc.
const SHUN: Range<f64> = -2.0..0.0;
/// The bias of a random candidate, for a route that is unlike the others.
const SCATTER: Range<f64> = 0.0..12.0;
/// The first arc to shun is the dearest of up to so many random ones.
const DRAWS: u32 = 6;
/// How many arcs are shunned besides the first.
const COMPANIONS: Range<u32> = 1..16;
/// The candidates from which a displaced city picks its next successor.
const RIVALS: usize = 5;

/// Favours a random candidate of each city.
pub fn scattered(neighbours: &Neighbours, random: &mut Pcg64Mcg) -> Vec<Feedback> {
    let favoured = |city| {
        let near = neighbours.best(city, RIVALS).choose(random);
        let successor = near.expect("every city has an allowed arc").city;
        Feedback { successor, bias: random.random_range(SCATTER) }
    };
    (0..neighbours.prices.len()).map(favoured).collect()
}

/// Favours the arcs of `tour`, but for those that leave a few cities.
pub fn perturbed(
    tour: &Cycle,
    arcs: &Arcs,
    neighbours: &Neighbours,
    random: &mut Pcg64Mcg,
) -> Vec<Feedback> {
    let bias = random.random_range(if arcs.symmetric { SYMMETRIC_HOLD } else { ASYMMETRIC_HOLD });
    let held = |city| Feedback { successor: tour.next(city), bias };
    let mut feedback = Vec::from_iter((0..tour.order().len()).map(held));
    for city in shunned_cities(tour, arcs, neighbours, random) {
        feedback[city].bias = random.random_range(SHUN);
    }
    feedback
}

/// A city with its neighbours, with others from anywhere, or with a string of cities of
/// which each would like the next one's successor.
fn shunned_cities(
    tour: &Cycle,
    arcs: &Arcs,
    neighbours: &Neighbours,
    random: &mut Pcg64Mcg,
) -> Vec<usize> {
    let anywhere = |random: &mut Pcg64Mcg| random.random_range(0..tour.order().len());
    let excess = |&city: &usize| {
        let next = tour.next(city);
        arcs.saving(city, next) - neighbours.prices[next] - neighbours.floors[city]
    };
    let draws = random.random_range(1..=DRAWS);
    let first = (0..draws).map(|_| anywhere(random)).max_by(|a, b| excess(a).total_cmp(&excess(b)));
    let mut cities = Vec::from_iter(first);
    let count = random.random_range(COMPANIONS) as usize;
    match random.random_range(0..3) {
        0 => cities.extend(neighbours.best(cities[0], count).iter().map(|near| near.city)),
        1 => cities.extend((0..count).map(|_| anywhere(random))),
        _ => {
            for index in 0..count {
                let wanted = neighbours.best(cities[index], RIVALS).choose(random);
                cities.push(tour.previous(wanted.expect("every city has an allowed arc").city));
            }
        }
    }
    cities
}
