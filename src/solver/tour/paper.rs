//! The algorithm of the paper's section 8.

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::arcs::{Arcs, arcs_of};
use super::neighbours::Neighbours;
use super::polish::polish;
use super::route;
use super::{TourOptions, TourSolution, bound};
use crate::engine::Engine;
use crate::network::ColumnRule;
use crate::solver::monitor::Monitor;
use crate::solver::paper::network::Network;
use crate::solver::paper::winners::Decisions;
use crate::solver::paper::{PaperSettings, TauRule};
use crate::{Error, Result};

/// The default r_max. The paper gives none.
const ROUTES: u32 = 100;
/// The bias of a winner whose value is 1. Under a stronger one every route repeats the first.
const FEEDBACK: f64 = 1.0;
/// The default time t of rule (21). It leaves the matrix soft, as in the paper's burma14.
const DECAY_TIME: f64 = 50.0;

/// Searches a problem of two or more cities.
pub fn search_tour(
    arcs: &Arcs,
    options: &TourOptions,
    settings: &PaperSettings,
    engine: &mut dyn Engine,
    monitor: &mut dyn Monitor,
) -> Result<TourSolution> {
    settings.validate()?;
    if settings.pure {
        return Err(Error::Input("--pure is for assignments; tours need winner-takes-all".into()));
    }
    let tau = settings.tau.or((settings.tau_rule == TauRule::RowDecay).then_some(DECAY_TIME));
    let settings = &PaperSettings { tau, ..*settings };
    let shape = (arcs.cities, arcs.cities);
    let cost = |(from, to)| if from == to { f64::INFINITY } else { arcs.row(from)[to] };
    let mut network =
        Network::load(engine, shape, cost, ColumnRule::ExactlyOne, settings, options.iterations)?;
    let neighbours = Neighbours::new(arcs, vec![0.0; arcs.cities]);
    let mut random = Pcg64Mcg::seed_from_u64(options.seed);
    let mut best = TourSolution::unsolved();
    let routes = options.routes.unwrap_or(if options.is_endless { u32::MAX } else { ROUTES });
    while best.routes < routes {
        network.run()?;
        let route = route::strongest_first(
            arcs,
            |from, to| network.drive(from, to),
            random.random_range(0..arcs.cities),
        );
        let tour = polish(arcs, &neighbours, options.polish, route, None);
        if best.offer(tour.order(), arcs.length(tour.order())) {
            let decisions = Decisions::new(shape, |from, to| network.drive(from, to));
            network.feed_back(&decisions.valued(arcs_of(tour.order())), FEEDBACK)?;
        }
        (best.iterations, best.overflow) = (network.iterations, network.overflow);
        let mut goes_on = |best: &TourSolution| {
            monitor.report(&best.progress(arcs, routes)).is_continue()
                && !best.is_within(options.gap)
        };
        let mut going = true;
        if best.routes == 1 {
            best.lower_bound = bound::by_assignment(arcs, &arcs.city_prices(network.prices()));
            bound::by_ascent(arcs, &neighbours, tour.order(), |bound| {
                best.lower_bound = best.lower_bound.max(bound);
                going = goes_on(&best);
                going
            });
        }
        if !going || !goes_on(&best) {
            break;
        }
    }
    Ok(best)
}
