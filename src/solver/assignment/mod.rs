//! The assignment solvers. On an engine, the network finds prices for the columns, and
//! winner-takes-all or the exact finish turns them into pairs. [`direct`] needs no network.

mod anneal;
pub mod direct;
pub mod exact;
pub mod instance;
mod levels;
pub mod matching;
pub mod on_chip;
pub mod prices;
mod reusable;
#[cfg(test)]
mod tests;
pub mod winners;

use ndarray::ArrayView2;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg32;

use self::anneal::Annealing;
use self::direct::Direct;
use self::instance::Instance;
use self::matching::Matching;
use self::prices::Prices;
pub use self::reusable::{AssignmentSolver, Cost};
use super::listed::{Plan, Terms, solve_transport};
use super::monitor::{Monitor, Poll, Progress};
use crate::engine::Engine;
use crate::error::check_range;
use crate::network::Dynamics;
use crate::{Error, Result};

/// How the network's prices become pairs.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Finish {
    /// Winner takes all: the network's own answer, which may not be optimal.
    Wta,
    /// Shortest augmenting paths from the network's prices: always optimal.
    #[default]
    Exact,
}

/// What to solve for, and how hard to try.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct AssignmentOptions<'a> {
    /// How the prices become pairs.
    pub finish: Finish,
    /// Whether the entries are profits.
    pub maximize: bool,
    /// What leaving a row and a column unmatched costs, or earns when maximising.
    pub cost_limit: Option<f64>,
    /// The network's iterations in all. By default they follow from the size and the finish.
    pub iterations: Option<u32>,
    /// Decides between ties in winner-takes-all.
    pub seed: u64,
    /// What an error calls the rows and the columns, if they have names.
    pub labels: [Option<&'a [String]>; 2],
}

impl<'a> AssignmentOptions<'a> {
    /// What turns an entry into a cost to minimise.
    pub fn sign(&self) -> f64 {
        if self.maximize { -1.0 } else { 1.0 }
    }

    /// What the solver on lists takes of these.
    pub fn terms(&self) -> Result<Terms<'a>> {
        Ok(Terms {
            sign: self.sign(),
            limit: instance::checked_limit(self)?,
            row_labels: self.labels[0],
        })
    }

    /// Whether these options steer the network, or ask for its own answer.
    pub fn need_network(&self) -> bool {
        self.finish != Finish::Exact || self.iterations.is_some()
    }
}

/// Rows matched with columns. Every index counts from 0.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Assignment {
    /// Each matched `(row, column)`, in order of row.
    pub pairs: Vec<(usize, usize)>,
    /// The rows in no pair, in order.
    pub unmatched_rows: Vec<usize>,
    /// The columns in no pair, in order.
    pub unmatched_columns: Vec<usize>,
    /// The sum of the matrix over `pairs`. Unmatched rows and columns add nothing.
    pub cost: f64,
    /// No assignment with as many pairs costs less, or earns more when maximising. It equals
    /// `cost` after the exact finish.
    pub bound: f64,
    /// The iterations that the network ran.
    pub iterations: u64,
    /// The augmenting paths: one for each row that did not get its first choice.
    pub augmentations: usize,
    /// Whether a word of the network saturated. That can weaken the prices, but `bound` stays true
    /// and the exact finish stays optimal.
    pub overflow: bool,
}

impl Assignment {
    /// The optimum of a problem with this shape, in which each row had one unit to place.
    pub(crate) fn of_plan(plan: &Plan, (rows, columns): (usize, usize)) -> Result<Self> {
        let (mut matching, mut answer) = (Matching::default(), Self::default());
        matching.reset(rows, columns);
        plan.shipments.iter().for_each(|it| matching.pair(it.row, it.column));
        answer.record(matching.partners(false), plan.cost)?;
        Ok(Self { augmentations: plan.augmentations, ..answer })
    }

    /// Becomes the optimum with these partners and this cost, in the memory that it has.
    fn record(&mut self, partners: [&[usize]; 2], cost: f64) -> Result<()> {
        if !cost.is_finite() {
            return Err(Error::total_too_large());
        }
        self.pairs.clear();
        self.pairs.reserve(partners[0].len().min(partners[1].len()));
        self.pairs.extend(matching::pairs(partners[0]));
        for (idle, partners) in
            [&mut self.unmatched_rows, &mut self.unmatched_columns].into_iter().zip(partners)
        {
            idle.clear();
            idle.extend((0..partners.len()).filter(|&index| partners[index] == matching::NONE));
        }
        (self.cost, self.bound) = (cost, cost);
        (self.iterations, self.augmentations, self.overflow) = (0, 0, false);
        Ok(())
    }
}

/// The rows and columns that the engine is given for a matrix of this shape. An empty matrix never
/// reaches the engine.
pub fn network_shape(
    (rows, columns): (usize, usize),
    options: &AssignmentOptions,
) -> (usize, usize) {
    let unmatched = usize::from(instance::signed_limit(options).is_finite());
    (rows.min(columns), rows.max(columns) + unmatched)
}

/// Solves an assignment problem of any shape on `engine`.
pub fn solve(
    costs: ArrayView2<f64>,
    options: &AssignmentOptions,
    engine: &mut dyn Engine,
    monitor: &mut dyn Monitor,
) -> Result<Assignment> {
    if let Some(iterations) = options.iterations {
        check_range("--iterations", iterations, 1..=Dynamics::MAX_ITERATIONS)?;
    }
    let instance = Instance::new(costs, options)?;
    if instance.rows() == 0 {
        return instance.answer(&[], None);
    }
    let mut network = Annealing::start(&instance, options, engine)?;
    let mut best = Incumbent::new(&instance, options.seed);
    let mut progress = Progress::default();
    while network.advance()? {
        if options.finish == Finish::Wta {
            best.consider(&network.prices());
        }
        progress = Progress {
            iterations: network.iterations.into(),
            fraction: network.fraction(),
            best_cost: best
                .matching
                .as_ref()
                .and_then(|m| Some(instance.answer(m, None).ok()?.cost)),
        };
        if monitor.report(&progress).is_break() {
            break;
        }
    }
    let answer = best.complete(&network.prices(), &mut || monitor.report(&progress))?;
    Ok(Assignment { iterations: progress.iterations, overflow: network.overflow, ..answer })
}

/// Solves exactly in software. A search that `monitor` stops falls back on winner-takes-all.
pub fn solve_directly(
    costs: ArrayView2<f64>,
    options: &AssignmentOptions,
    monitor: &mut dyn Monitor,
) -> Result<Assignment> {
    let (mut direct, mut answer) = (Direct::default(), Assignment::default());
    let poll = &mut || monitor.report(&Progress::default());
    if direct.solve(costs, options, || Ok(()), poll)?.is_continue() {
        return direct.write(costs, &mut answer).map(|()| answer);
    }
    let instance = Instance::new(costs, options)?;
    let prices = Prices::new(&instance, direct.prices().to_vec());
    Incumbent::new(&instance, options.seed).conclude(None, &prices)
}

/// Solves exactly in software, where each column takes up to `capacity` rows.
pub fn solve_with_capacity(
    costs: ArrayView2<f64>,
    capacity: u32,
    options: &AssignmentOptions,
    monitor: &mut dyn Monitor,
) -> Result<Assignment> {
    let (supplies, capacities) = (vec![1; costs.nrows()], vec![capacity; costs.ncols()]);
    let poll = &mut || monitor.report(&Progress::default());
    let plan = solve_transport(costs, [&supplies, &capacities], options.terms()?, poll)?;
    Assignment::of_plan(&plan.ok_or_else(stopped_early)?, costs.dim())
}

fn stopped_early() -> Error {
    Error::Failed("stopped before any assignment was found".into())
}

/// The best matching that winner-takes-all has found, and the best bound.
struct Incumbent<'a> {
    instance: &'a Instance<'a>,
    random: Pcg32,
    matching: Option<Vec<usize>>,
    total: f64,
    bound: f64,
}

impl<'a> Incumbent<'a> {
    fn new(instance: &'a Instance, seed: u64) -> Self {
        let random = Pcg32::seed_from_u64(seed);
        Self { instance, random, matching: None, total: f64::INFINITY, bound: f64::NEG_INFINITY }
    }

    fn consider(&mut self, prices: &Prices) {
        for prices in prices.snapped(self.instance).iter().chain([prices]) {
            self.bound = self.bound.max(prices.bound(self.instance));
        }
        let rotation = self.random.random::<u32>() as usize;
        let Some(matching) = winners::take_all(self.instance, prices, rotation) else { return };
        let total = self.instance.total(&matching);
        if total < self.total {
            (self.matching, self.total) = (Some(matching), total);
        }
    }

    /// The answer, by the exact finish if there is no matching yet. A finish that `poll` stops
    /// falls back on winner-takes-all.
    fn complete(self, prices: &Prices, poll: Poll) -> Result<Assignment> {
        if self.matching.is_some() {
            return self.answer();
        }
        let optimum = exact::finish(self.instance, prices, poll)?;
        self.conclude(optimum, prices)
    }

    /// The answer after an exact finish from `prices`, which has no optimum if it was stopped.
    fn conclude(mut self, optimum: Option<exact::Optimum>, prices: &Prices) -> Result<Assignment> {
        let Some(exact::Optimum { matching, augmentations }) = optimum else {
            self.consider(prices);
            return self.answer();
        };
        Ok(Assignment { augmentations, ..self.instance.answer(&matching, None)? })
    }

    fn answer(self) -> Result<Assignment> {
        self.instance.answer(&self.matching.ok_or_else(stopped_early)?, Some(self.bound))
    }
}
