//! Jobs that reach the last words of the solver's own memories, in both top modules.

use ndarray::Array2;
use rand::Rng;
use rand::seq::SliceRandom;

use super::scope::Scope;
use super::setup::Exercise;
use crate::flow::check::job_step::JobStep;
use crate::job::Port;
use crate::job::packet::ABSENT;
use crate::job::pairs::Job;
use crate::job::tours;

/// Up to this size, further jobs of the full size take little time.
const SMALL: usize = 16;

impl Exercise {
    pub(super) fn job_words(&mut self, scope: Scope) {
        let core = self.core;
        let Some((solver, bus)) = Port::both(&core).filter(|_| core.can.pairs) else { return };
        // Nearly every row of the tall job waits for a search.
        let mut jobs = vec![self.uniform_job(core.size, 1), self.uniform_job(2, core.size)];
        if scope.cost_matrices > 0 {
            jobs.push(self.random_chain());
        }
        if core.size <= SMALL {
            jobs.extend([
                self.random_chain(),
                self.random_chain(),
                self.uniform_job(core.size, core.size),
            ]);
            // So far the last row has only started paths. This one leads through it.
            jobs.push(self.chain(core.size - 2, &Vec::from_iter(0..core.size)));
        }
        for job in jobs {
            self.push_job(JobStep::timed(&solver, job.encode(solver.stream_bits)));
            self.solve(&bus, job.encode(bus.stream_bits));
        }
    }

    /// A tour of the full size, with time to polish its first route.
    pub(super) fn tour_words(&mut self, scope: Scope) {
        let core = self.core;
        let Some((solver, bus)) = Port::both(&core).filter(|_| scope.full_tour) else { return };
        let job = self.clustered_tour(core.size);
        let job = tours::Job { budget: job.budget + (core.size / SMALL) as u16, ..job };
        self.push_job(JobStep::timed(&solver, job.encode(solver.stream_bits)));
        if core.size <= SMALL {
            self.solve(&bus, job.encode(bus.stream_bits));
        }
    }

    fn random_chain(&mut self) -> Job {
        let mut links = Vec::from_iter(0..self.core.size);
        links.shuffle(&mut self.random);
        self.chain(0, &links)
    }

    /// A job of the full size with one search, which scans every row and reaches every column.
    ///
    /// From `first_row` round, each row prefers its own link to the next. The one that is left can
    /// take only the first link.
    fn chain(&mut self, first_row: usize, links: &[usize]) -> Job {
        let (size, half) = (self.core.size, self.core.largest_cost() / 2);
        let row = |place: usize| (first_row + place) % size;
        let mut costs = Array2::from_elem((size, size), ABSENT);
        for (place, pair) in links.windows(2).enumerate() {
            costs[(row(place), pair[0])] = self.random.random_range(1..=half);
            costs[(row(place), pair[1])] = half + self.random.random_range(1..=half);
        }
        costs[(row(size - 1), links[0])] = half;
        Job { costs, wants_prices: true, ..Job::default() }
    }
}
