//! Reads a route from the network's prices and the feedback that they answer.
//!
//! Within a row, drives differ by price less distance plus bias, so the host needs no x.

use rand::Rng;
use rand::seq::IteratorRandom;
use rand_pcg::Pcg64Mcg;

use super::arcs::Arcs;
use super::cycle::Cycle;
use super::neighbours::Neighbours;
use super::route;
use crate::network::Feedback;
use crate::solver::paper::winners::strongest;

/// The candidates among which winner-takes-all looks first.
const CONTENDERS: usize = 8;
/// The share of routes that start at a shunned arc, and so have no held one left to close with.
const FROM_A_GAP: f64 = 0.8;
/// The share of symmetric routes that leave a held path only at its end.
const FIRM: f64 = 0.7;

/// What the network made of some feedback.
pub struct Response<'a> {
    pub prices: Vec<f64>,
    pub feedback: Vec<Feedback>,
    /// The tour that the feedback holds, if it is one.
    pub tour: Option<&'a Cycle>,
    /// The distance that one unit of bias stands for.
    pub unit: f64,
}

impl Response<'_> {
    /// One of the routes that winner-takes-all can read.
    pub fn route(&self, arcs: &Arcs, neighbours: &Neighbours, random: &mut Pcg64Mcg) -> Vec<usize> {
        let Self { prices, feedback, unit, .. } = self;
        // A symmetric edge is held whichever way the route comes to it.
        let reversible = self.tour.filter(|_| arcs.symmetric);
        let is_firm = reversible.is_some() && random.random_bool(FIRM);
        route::build(arcs, self.start(arcs, random), |from, open| {
            let ahead = (feedback[from].successor, feedback[from].bias);
            let behind = reversible.map(|tour| tour.previous(from));
            let behind = behind.map_or(ahead, |city| (city, feedback[city].bias));
            let ways = [ahead.0, behind.0].map(|to| open.contains(to));
            if is_firm && ahead.1.min(behind.1) > 0.0 && ways[0] != ways[1] {
                return if ways[0] { ahead.0 } else { behind.0 };
            }
            let drive = |to: usize| {
                let bias = [ahead, behind].into_iter().find(|biased| biased.0 == to);
                prices[to] - arcs.weight(from, to) + unit * bias.map_or(0.0, |biased| biased.1)
            };
            let held = [ahead, behind].into_iter().filter(|biased| biased.1 > 0.0).map(|b| b.0);
            let near = neighbours.best(from, CONTENDERS).iter().map(|near| near.city);
            let contenders = held.chain(near).filter(|&to| open.contains(to));
            strongest(contenders.map(|to| (to, drive(to)))).unwrap_or_else(|| open.strongest(drive))
        })
    }

    fn start(&self, arcs: &Arcs, random: &mut Pcg64Mcg) -> usize {
        let anywhere = random.random_range(0..arcs.cities);
        let Some(tour) = self.tour.filter(|_| random.random_bool(FROM_A_GAP)) else {
            return anywhere;
        };
        let shunned = (0..arcs.cities).filter(|&city| self.feedback[city].bias <= 0.0);
        let city = shunned.choose_stable(random).unwrap_or(anywhere);
        if arcs.symmetric && random.random() { city } else { tour.next(city) }
    }
}
