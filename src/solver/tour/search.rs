//! The tuned search: settle the network once, then feed each tour back and read a new route.

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::arcs::Arcs;
use super::bound::lower_bound;
use super::cycle::Cycle;
use super::neighbours::Neighbours;
use super::network::Network;
use super::polish::polish;
use super::{Polish, TourOptions, TourSolution, budget, feedback, route};
use crate::Result;
use crate::engine::Engine;
use crate::network::Feedback;
use crate::solver::monitor::Monitor;

/// The candidates among which winner-takes-all looks first.
const CONTENDERS: usize = 8;

/// The host's side of a search.
struct Search<'a> {
    arcs: &'a Arcs<'a>,
    neighbours: Neighbours,
    polish: Polish,
    /// The distance that one unit of bias stands for.
    unit: f64,
    random: Pcg64Mcg,
}

/// Searches a problem of two or more cities, until the routes are used up or the bound is met.
pub fn run(
    arcs: &Arcs,
    options: &TourOptions,
    engine: &mut dyn Engine,
    monitor: &mut dyn Monitor,
) -> Result<TourSolution> {
    let routes =
        options.routes.unwrap_or(budget::routes(arcs.cities, arcs.symmetric, options.polish));
    let mut goes_on = |best: &mut TourSolution, network: &Network| {
        (best.iterations, best.overflow) = (network.iterations, network.overflow);
        monitor.report(&best.progress(arcs, routes)).is_continue() && best.cost > best.lower_bound
    };
    let mut network = Network::settle(arcs, engine, options.iterations)?;
    let prices = network.settled_prices();
    let mut search = Search {
        arcs,
        neighbours: Neighbours::new(arcs, prices.clone()),
        polish: options.polish,
        unit: network.unit(),
        random: Pcg64Mcg::seed_from_u64(options.seed),
    };
    let mut best = TourSolution::unsolved();
    best.lower_bound = lower_bound(arcs, &prices);
    let (mut tour, mut length) =
        search.read(&prices, &vec![Feedback::default(); arcs.cities], None);
    best.offer(tour.order(), length);

    let mut going = goes_on(&mut best, &network);
    // Hard prices pair up the cities of a symmetric problem, which says little about a tour.
    if going && !arcs.symmetric {
        let hard_prices = network.harden(|network, prices| {
            best.lower_bound = best.lower_bound.max(lower_bound(arcs, prices));
            going = goes_on(&mut best, network);
            going
        })?;
        search.neighbours = Neighbours::new(arcs, hard_prices);
    }
    while going && best.routes < routes {
        let feedback =
            feedback::perturbed(&tour, &search.neighbours, arcs.symmetric, &mut search.random);
        let prices = network.respond(&feedback)?;
        let (rival, rival_length) = search.read(&prices, &feedback, Some(&tour));
        best.offer(rival.order(), rival_length);
        if rival_length <= length + search.margin(best.progress(arcs, routes).fraction) {
            (tour, length) = (rival, rival_length);
        }
        going = goes_on(&mut best, &network);
    }
    Ok(best)
}

impl Search<'_> {
    /// Reads a route from the network and polishes it where it differs from `fed_back`.
    ///
    /// Within a row, drives differ by price less distance plus bias, so the host needs no x.
    fn read(
        &mut self,
        prices: &[f64],
        feedback: &[Feedback],
        fed_back: Option<&Cycle>,
    ) -> (Cycle, f64) {
        let Self { arcs, ref neighbours, unit, .. } = *self;
        let route = route::build(arcs, self.random.random_range(0..arcs.cities), |from, open| {
            let ahead = (feedback[from].successor, feedback[from].bias);
            // A symmetric edge is held whichever way the route comes to it.
            let behind = fed_back.filter(|_| arcs.symmetric).map(|tour| tour.previous(from));
            let behind = behind.map_or(ahead, |city| (city, feedback[city].bias));
            let drive = |to: usize| {
                let bias = [ahead, behind].into_iter().find(|biased| biased.0 == to);
                prices[to] - arcs.weight(from, to) + unit * bias.map_or(0.0, |biased| biased.1)
            };
            let held = [ahead, behind].into_iter().filter(|biased| biased.1 > 0.0).map(|b| b.0);
            let near = neighbours.best(from, CONTENDERS).iter().map(|near| near.city);
            let contenders = held.chain(near).filter(|&to| open.contains(to));
            route::strongest(contenders.map(|to| (to, drive(to))))
                .unwrap_or_else(|| open.strongest(drive))
        });
        let tour = polish(arcs, neighbours, self.polish, route, fed_back);
        let length = arcs.length(tour.order());
        (tour, length)
    }

    /// How much longer than the present tour the next may be: Metropolis's rule, cooling linearly.
    fn margin(&mut self, fraction: f64) -> f64 {
        // A stronger polish leaves wider gaps between the tours that it can end at.
        let heat = match (self.arcs.symmetric, self.polish) {
            (true, Polish::None) => 1.5,
            (true, Polish::Full) => 4.5,
            _ => 3.0,
        };
        -heat * self.unit * (1.0 - fraction) * libm::log(1.0 - self.random.random::<f64>())
    }
}
