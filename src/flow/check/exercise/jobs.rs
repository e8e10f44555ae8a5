//! Assignments of every kind on `NAME_solver`: timed, back to back under stalls, and cut by resets.

use ndarray::Array2;
use rand::Rng;

use super::setup::Exercise;
use crate::flow::check::job_step::JobStep;
use crate::flow::check::vectors::Step;
use crate::job::packet::{ABSENT, FLAG_BITS, VALUE_BITS, words_per_beat};
use crate::job::pairs::Job;
use crate::job::pairs::network_limits::{HIGHEST_WANTED, LOWEST_EXPONENT};
use crate::job::pairs::{FEW_ROWS, Plan, predict, samples};
use crate::job::{Port, respond, tours};

/// The longest side of a random job. Larger ones reach no more logic, only more words of memory.
const LONGEST: usize = 9;
const RANDOM_JOBS: usize = 12;
const BATCHED_JOBS: usize = 8;
const CUTS: u64 = 12;

impl Exercise {
    pub(super) fn jobs(&mut self, port: &Port) {
        let mut packets = self.good_jobs(port);
        for bad in self.bad_jobs(port) {
            packets.extend([bad, self.any_job(port, 3)]);
        }
        packets.extend(self.jobs_for_each_place(port));
        packets.extend(self.jobs_that_look_ahead(port));
        packets.extend((0..RANDOM_JOBS).map(|_| self.any_job(port, LONGEST)));
        packets.extend(self.network_jobs(port, 2));
        packets.into_iter().for_each(|packet| self.push_job(JobStep::timed(port, packet)));

        let mixed = |turn| match turn % 3 {
            1 => {
                let job = samples::any_job(&self.core, 4, &mut self.random);
                let mut packet = samples::spoilt(port, &job, &mut self.random);
                if tours::takes(&self.core, &packet) {
                    // Its limit has become a budget, and may be millions of cycles.
                    packet[1] &= u32::MAX << VALUE_BITS;
                }
                packet
            }
            _ => self.any_job(port, 6),
        };
        let batch = (0..BATCHED_JOBS).map(mixed).collect();
        self.push_job(JobStep::batch(port, batch));

        self.cut(port, &self.crowded_job(port), CUTS, |test| test.any_job(port, 3));
    }

    /// Resets the core at `cuts` moments of a job, and times the `next` job after each.
    pub(super) fn cut(
        &mut self,
        port: &Port,
        job: &[u32],
        cuts: u64,
        next: impl Fn(&mut Self) -> Vec<u32>,
    ) {
        let stride = respond(port, job).cycles.div_ceil(cuts);
        for cut in 0..cuts {
            let cycles = (cut * stride + self.random.random_range(0..stride)) as u32;
            self.push_job(JobStep::Cut { cycles, job: job.to_vec() });
            let next = next(self);
            self.push_job(JobStep::timed(port, next));
        }
    }

    pub(super) fn push_job(&mut self, step: JobStep) {
        self.script.push(Step::Solver(step));
    }

    pub(super) fn any_job(&mut self, port: &Port, longest: usize) -> Vec<u32> {
        samples::any_job(&self.core, longest, &mut self.random).encode(port.stream_bits)
    }

    pub(super) fn uniform_job(&mut self, rows: usize, columns: usize) -> Job {
        let shape = (rows.min(self.core.size), columns.min(self.core.size));
        Job { wants_prices: true, ..samples::uniform(&self.core, shape, &mut self.random) }
    }

    /// All its rows want one column, so it passes through every phase but the network's.
    pub(super) fn crowded_job(&self, port: &Port) -> Vec<u32> {
        let job = samples::products(&self.core, self.core.size.min(5));
        Job { wants_prices: true, ..job }.encode(port.stream_bits)
    }

    /// One job of each kind, which chance alone might miss.
    pub(super) fn good_jobs(&mut self, port: &Port) -> Vec<Vec<u32>> {
        let largest = self.core.largest_cost();
        let beyond_span = self.core.span() + 1;
        let mut infeasible = self.uniform_job(4, 4);
        infeasible.costs.column_mut(1).fill(ABSENT);
        infeasible.costs.row_mut(0).fill(ABSENT);
        let mut extreme = self.uniform_job(5, 5);
        extreme.costs.mapv_inplace(|cost| if cost % 4 == 0 { 0 } else { largest });
        let jobs = [
            self.uniform_job(1, 1),
            self.uniform_job(0, 0),
            self.uniform_job(0, 2),
            self.uniform_job(2, 0),
            Job { wants_prices: false, ..self.uniform_job(7, 7) },
            Job { maximise: true, ..self.uniform_job(3, beyond_span) },
            self.uniform_job(6, 3),
            Job { limit: Some(largest / 4), ..self.uniform_job(6, 5) },
            Job { limit: Some(largest / 4 * 3), maximise: true, ..self.uniform_job(5, 6) },
            Job { maximise: true, ..extreme.clone() },
            Job { costs: Array2::from_elem(extreme.costs.dim(), largest), ..extreme },
            infeasible,
        ];
        let packets = jobs.iter().map(|job| job.encode(port.stream_bits));
        packets.chain([self.crowded_job(port)]).collect()
    }

    /// Each place in a beat has checks of its own, and each in a span its own prices.
    fn jobs_for_each_place(&mut self, port: &Port) -> Vec<Vec<u32>> {
        let (size, mut jobs) = (self.core.size, Vec::new());
        for place in 0..port.chunk().min(size) {
            let mut dear = self.uniform_job(1, place + 1);
            dear.costs[(0, place)] = self.core.largest_cost() + 1;
            // One forbidden pair must keep a crowded job from its starting prices.
            let mut gapped = self.one_favourite((place + 1).max(FEW_ROWS + 2).min(size));
            gapped.costs[(0, place)] = ABSENT;
            jobs.extend([dear, Job { wants_prices: false, ..gapped }]);
        }
        jobs.push(self.one_favourite((self.core.span() + 1).min(size)));
        jobs.iter().map(|job| job.encode(port.stream_bits)).collect()
    }

    /// Long searches among a few columns in up to three spans: with ties or not, and a limit or not.
    fn jobs_that_look_ahead(&mut self, port: &Port) -> Vec<Vec<u32>> {
        let (largest, columns) =
            (self.core.largest_cost(), (3 * self.core.span()).min(self.core.size));
        let job = |turn: usize| {
            let mut job = self.uniform_job(LONGEST + 1, columns);
            let stride = columns / LONGEST;
            for ((_, column), cost) in job.costs.indexed_iter_mut() {
                let tied = if turn % 2 == 1 { *cost % 4 * (largest / 4) } else { *cost };
                *cost = if (columns - 1 - column) % stride == 0 { tied } else { ABSENT };
            }
            Job { limit: (turn > 1).then_some(largest / 2), ..job }.encode(port.stream_bits)
        };
        (0..4).filter(|_| port.core.looks_ahead()).map(job).collect()
    }

    /// Every row likes the last column best, and then its own, so the searches are short.
    fn one_favourite(&mut self, side: usize) -> Job {
        let (mut job, quarter) = (self.uniform_job(side, side), self.core.largest_cost() / 4);
        for ((row, column), cost) in job.costs.indexed_iter_mut() {
            let rank = if column == side - 1 { 0 } else { 3 - 2 * u16::from(row == column) };
            *cost = rank * quarter + *cost / 5;
        }
        job
    }

    /// Each error alone. With 16-bit costs, none can be out of range.
    pub(super) fn bad_jobs(&mut self, port: &Port) -> Vec<Vec<u32>> {
        let mut job = self.uniform_job(2, 2);
        let good = job.encode(port.stream_bits);
        job.costs[(1, 1)] = self.core.largest_cost() + 1;
        let mut packets = self.misshapen(port, &good, &[FLAG_BITS]);
        packets.push(job.encode(port.stream_bits));
        packets
    }

    /// A good packet of 2 x 2 with each error of size and of length, and with each of these flags
    /// inverted.
    pub(super) fn misshapen(&self, port: &Port, good: &[u32], flags: &[u32]) -> Vec<Vec<u32>> {
        let with = |place: usize, word: u32| {
            let mut packet = good.to_vec();
            packet[place] = word;
            packet
        };
        let (too_many, beat) = (self.core.size as u32 + 1, words_per_beat(port.stream_bits));
        let sizes = [
            2 << VALUE_BITS | too_many,
            too_many << VALUE_BITS | 2,
            good[0] | 1 << (VALUE_BITS - 1),
        ];
        let flags = flags.iter().map(|flag| with(1, good[1] ^ 1 << (VALUE_BITS + flag)));
        let lengths = [
            good[..beat].to_vec(),
            good[..good.len() - beat].to_vec(),
            [good, &good[..2 * beat]].concat(),
        ];
        sizes.into_iter().map(|word| with(0, word)).chain(flags).chain(lengths).collect()
    }

    /// Up to `count` of the smallest jobs for which the solver runs the network, if it ever does.
    pub(super) fn network_jobs(&mut self, port: &Port, count: usize) -> Vec<Vec<u32>> {
        let Some(plan) = Plan::all(&self.core).find(|plan| plan.iterations > 0) else {
            return Vec::new();
        };
        let side = 1 << plan.order;
        let candidates = (0..16).map(|turn| {
            let job = Job { maximise: turn % 2 == 1, ..self.uniform_job(side, side) };
            // Narrower costs call for a higher gain.
            let shift = self.random.random_range(0..=HIGHEST_WANTED - LOWEST_EXPONENT);
            let origin = if job.maximise { self.core.largest_cost() } else { 0 };
            let costs = job.costs.mapv(|cost| origin.abs_diff(cost >> shift));
            Job { costs, ..job }.encode(port.stream_bits)
        });
        candidates.filter(|job| predict(port, job).iterations > 0).take(count).collect()
    }
}
