//! The paper's "make x equal the winners", with a few arcs shunned so that the next route differs.

use rand::Rng;
use rand_pcg::Pcg64Mcg;

use super::cycle::Cycle;
use super::neighbours::Neighbours;
use crate::network::Feedback;

/// Favours the arcs of `tour`, but for those of a few cities.
pub fn perturbed(tour: &Cycle, neighbours: &Neighbours, random: &mut Pcg64Mcg) -> Vec<Feedback> {
    let cities = tour.order().len();
    let mut feedback =
        Vec::from_iter((0..cities).map(|city| Feedback { successor: tour.next(city), bias: 3.5 }));
    let centre = random.random_range(0..cities);
    let near = neighbours.best(centre, random.random_range(1..13));
    for city in near.iter().map(|near| near.city).chain([centre]) {
        feedback[city].bias = random.random_range(-2.0..0.0);
    }
    feedback
}
