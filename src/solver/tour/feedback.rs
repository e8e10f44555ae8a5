//! The paper's "make x equal the winners", with a few arcs shunned so that the next route differs.

use std::ops::Range;

use rand::Rng;
use rand::seq::IndexedRandom;
use rand_pcg::Pcg64Mcg;

use super::cycle::Cycle;
use super::neighbours::Neighbours;
use crate::network::Feedback;

/// The bias that holds the tour's arcs, drawn anew for each route. Under a weak one the prices
/// break more arcs, which pays on asymmetric costs, where they say more.
const SYMMETRIC_HOLD: Range<f64> = 3.0..7.0;
const ASYMMETRIC_HOLD: Range<f64> = 2.5..5.5;
/// The bias of a shunned arc.
const SHUN: Range<f64> = -2.0..0.0;
/// How many arcs are shunned besides the first.
const COMPANIONS: Range<u32> = 1..16;
/// The candidates from which a displaced city picks its next successor.
const RIVALS: usize = 5;

/// Favours the arcs of `tour`, but for those that leave a few cities.
pub fn perturbed(
    tour: &Cycle,
    neighbours: &Neighbours,
    symmetric: bool,
    random: &mut Pcg64Mcg,
) -> Vec<Feedback> {
    let bias = random.random_range(if symmetric { SYMMETRIC_HOLD } else { ASYMMETRIC_HOLD });
    let held = |city| Feedback { successor: tour.next(city), bias };
    let mut feedback = Vec::from_iter((0..tour.order().len()).map(held));
    for city in shunned_cities(tour, neighbours, random) {
        feedback[city].bias = random.random_range(SHUN);
    }
    feedback
}

/// A random city with its neighbours, with others from anywhere, or with a string of cities of
/// which each would like the next one's successor.
fn shunned_cities(tour: &Cycle, neighbours: &Neighbours, random: &mut Pcg64Mcg) -> Vec<usize> {
    let anywhere = |random: &mut Pcg64Mcg| random.random_range(0..tour.order().len());
    let mut cities = vec![anywhere(random)];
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
