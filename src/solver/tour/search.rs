//! The tuned search: settle the network once, then feed each tour back and read a new route.

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::arcs::Arcs;
use super::bound::lower_bound;
use super::cycle::Cycle;
use super::neighbours::Neighbours;
use super::polish::polish;
use super::scaling::{CLIP, Scaling};
use super::{TourOptions, TourSolution, feedback, route};
use crate::Result;
use crate::engine::Engine;
use crate::network::{ColumnRule, Dynamics, Feedback, GainSchedule, Potentials};
use crate::solver::monitor::{Monitor, Progress};

/// Searches a problem of two or more cities.
pub fn run(
    arcs: &Arcs,
    options: &TourOptions,
    engine: &mut dyn Engine,
    monitor: &mut dyn Monitor,
) -> Result<TourSolution> {
    let cities = arcs.cities;
    let scaling = Scaling::new(arcs);
    let mut best = TourSolution { cost: f64::INFINITY, ..TourSolution::default() };
    let iterate = |engine: &mut dyn Engine, best: &mut TourSolution, count: u32, momentum_shift| {
        let outcome = engine.run(&Dynamics {
            iterations: count.min(options.iterations.unwrap_or(count)),
            step_shift: 1,
            momentum_shift,
            clamp_sums: true,
            column_rule: ColumnRule::ExactlyOne,
            tolerance: None,
        })?;
        best.iterations += u64::from(outcome.iterations);
        best.overflow |= outcome.overflow;
        engine.potentials()
    };
    let mut feedback = vec![Feedback::default(); cities];
    engine.load_costs(&scaling)?;
    engine
        .load_potentials(&Potentials { rows: vec![-0.5; cities], columns: vec![-0.5; cities] })?;
    engine.load_schedules(&vec![GainSchedule::constant(CLIP); cities])?;
    engine.load_feedback(&feedback)?;
    let settled = iterate(engine, &mut best, 200, 3)?;
    let neighbours = Neighbours::new(arcs, scaling.prices(&settled, CLIP));
    best.lower_bound = lower_bound(arcs, &neighbours.prices);

    let mut random = Pcg64Mcg::seed_from_u64(options.seed);
    let mut current: Option<(Cycle, f64)> = None;
    let routes = options.routes.unwrap_or(10 * cities.min(200) as u32);
    while best.routes < routes {
        let mut prices = neighbours.prices.clone();
        if let Some((tour, _)) = &current {
            feedback = feedback::perturbed(tour, &neighbours, &mut random);
            engine.load_potentials(&settled)?;
            engine.load_feedback(&feedback)?;
            prices = scaling.prices(&iterate(engine, &mut best, 8, 2)?, CLIP);
        }
        let route = route::build(arcs, random.random_range(0..cities), |from, open| {
            let Feedback { successor, bias } = feedback[from];
            let bonus = |to| if to == successor { bias * scaling.unit } else { 0.0 };
            open.strongest(|to| prices[to] - arcs.weight(from, to) + bonus(to))
        });
        let old = current.as_ref().map(|(tour, _)| tour);
        let tour = polish(arcs, &neighbours, options.polish, route, old);
        let length = arcs.length(tour.order());
        if length < best.cost {
            (best.tour, best.cost) = (tour.order().to_vec(), length);
        }
        if current.as_ref().is_none_or(|&(_, old)| length <= old) {
            current = Some((tour, length));
        }
        best.routes += 1;
        let progress = Progress {
            iterations: best.iterations,
            fraction: f64::from(best.routes) / f64::from(routes),
            best_cost: Some(best.cost).filter(|&cost| arcs.is_feasible(cost)),
        };
        if monitor.report(&progress).is_break() {
            break;
        }
    }
    Ok(best)
}
