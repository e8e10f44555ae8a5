//! The state of the tuned search: a settled network to read routes from, a bound, and the best tour.

use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;

use super::arcs::Arcs;
use super::cycle::Cycle;
use super::neighbours::{Neighbours, SHORTLIST};
use super::network::Network;
use super::polish::polish;
use super::reading::Response;
use super::{Polish, TourOptions, TourSolution, bound, budget, feedback, nearness};
use crate::Result;
use crate::engine::Engine;
use crate::network::Feedback;
use crate::solver::monitor::Monitor;

/// The host's side of a search.
pub struct Search<'a> {
    pub arcs: &'a Arcs<'a>,
    pub neighbours: Neighbours,
    pub polish: Polish,
    pub random: Pcg64Mcg,
    pub best: TourSolution,
    options: &'a TourOptions,
    network: Network<'a>,
    monitor: &'a mut dyn Monitor,
    /// About how many routes there will be.
    expected: u32,
    is_stopped: bool,
}

impl<'a> Search<'a> {
    /// Settles the network on two or more cities, reads a first route, and bounds the optimum.
    pub fn start(
        arcs: &'a Arcs,
        options: &'a TourOptions,
        engine: &'a mut dyn Engine,
        monitor: &'a mut dyn Monitor,
    ) -> Result<Self> {
        let network = Network::settle(arcs, engine, options.iterations)?;
        let (prices, unit) = (network.prices(&network.settled_stage()), network.unit());
        let mut search = Self {
            arcs,
            neighbours: Neighbours::new(arcs, prices.clone()),
            polish: options.polish,
            random: Pcg64Mcg::seed_from_u64(options.seed),
            best: TourSolution::unsolved(),
            options,
            network,
            monitor,
            expected: options.routes.unwrap_or(budget::routes(arcs, options.polish)),
            is_stopped: false,
        };
        search.best.lower_bound = bound::by_assignment(arcs, &prices);
        let feedback = vec![Feedback::default(); arcs.cities];
        search.read(&Response { prices, feedback, tour: None, unit });
        if search.may_go_on() {
            search.harden()?;
        }
        if search.may_go_on() {
            search.raise_bound();
        }
        Ok(search)
    }

    /// The distance that one unit of bias stands for.
    pub fn unit(&self) -> f64 {
        self.network.unit()
    }

    /// Tells the monitor how far the search is, and says whether another route is wanted.
    pub fn goes_on(&mut self) -> bool {
        self.may_go_on() && self.routes_left() > 0
    }

    /// A route from the network under random feedback, which is unlike any before.
    pub fn fresh_route(&mut self) -> Result<(Cycle, f64)> {
        let feedback = feedback::scattered(&self.neighbours, &mut self.random);
        let response = self.respond(feedback, None)?;
        Ok(self.read(&response))
    }

    /// The best of a few routes when most of `tour` is fed back. One of another length comes first.
    pub fn rival_of(&mut self, tour: &Cycle, length: f64) -> Result<(Cycle, f64)> {
        let feedback = feedback::perturbed(tour, self.arcs, &self.neighbours, &mut self.random);
        let response = self.respond(feedback, Some(tour))?;
        let mut best = self.read(&response);
        for _ in 0..(budget::routes_per_response(self.polish) - 1).min(self.routes_left()) {
            let other = self.read(&response);
            if (other.1 == length, other.1) < (best.1 == length, best.1) {
                best = other;
            }
        }
        Ok(best)
    }

    fn routes_left(&self) -> u32 {
        self.options.routes.unwrap_or(u32::MAX) - self.best.routes
    }

    fn may_go_on(&mut self) -> bool {
        let best = &mut self.best;
        (best.iterations, best.overflow) = (self.network.iterations, self.network.overflow);
        self.is_stopped = self.is_stopped
            || self.monitor.report(&best.progress(self.arcs, self.expected)).is_break()
            || best.is_within(self.options.gap);
        !self.is_stopped
    }

    /// Ranks the candidates by sharper prices than the settled ones.
    fn harden(&mut self) -> Result<()> {
        let mut stage = self.network.settled_stage();
        for _ in 0..self.network.hardening_stages() {
            self.network.harden(&mut stage)?;
            if !self.arcs.symmetric {
                let bound = bound::by_assignment(self.arcs, &self.network.prices(&stage));
                self.best.lower_bound = self.best.lower_bound.max(bound);
            }
            if !self.may_go_on() {
                return Ok(());
            }
        }
        self.neighbours = Neighbours::new(self.arcs, self.network.prices(&stage));
        self.network.soften()
    }

    /// The ascent's prices also rank the candidates of a symmetric problem's full polish.
    fn raise_bound(&mut self) {
        let (arcs, tour, neighbours) = (self.arcs, self.best.tour.clone(), self.neighbours.clone());
        let prices = bound::by_ascent(arcs, &neighbours, &tour, |bound| {
            self.best.lower_bound = self.best.lower_bound.max(bound);
            self.may_go_on()
        });
        if arcs.symmetric && self.polish == Polish::Full && !self.is_stopped {
            let shortlists = nearness::nearest(arcs, &prices, SHORTLIST);
            self.neighbours = Neighbours::new(arcs, prices);
            self.neighbours.set_shortlists(arcs, shortlists);
        }
    }

    fn respond<'b>(
        &mut self,
        feedback: Vec<Feedback>,
        tour: Option<&'b Cycle>,
    ) -> Result<Response<'b>> {
        Ok(Response { prices: self.network.respond(&feedback)?, feedback, tour, unit: self.unit() })
    }

    /// Reads a route, polishes it where it differs from the tour that was fed back, and offers it.
    fn read(&mut self, response: &Response) -> (Cycle, f64) {
        let route = response.route(self.arcs, &self.neighbours, &mut self.random);
        let tour = polish(self.arcs, &self.neighbours, self.polish, route, response.tour);
        let length = self.arcs.length(tour.order());
        self.best.offer(tour.order(), length);
        (tour, length)
    }
}
