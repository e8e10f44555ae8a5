//! One problem on one core.

use std::time::Instant;

use rayon::prelude::*;

use super::meter::{Meter, Workload};
use crate::Result;
use crate::flow::config::Config;
use crate::hardware::registers::WORD_BITS;
use crate::job::packet::SEED_BITS;
use crate::job::pairs::{Job, predict};
use crate::job::{JobKind, Port, tours};
use crate::network::Precision;
use crate::network::model::Model;
use crate::problem::Problem;
use crate::solver::Method;
use crate::solver::assignment::Finish;
use crate::solver::dispatch::{self, Solution, SolveOptions, WholeAssignment};
use crate::solver::monitor::Unwatched;
use crate::solver::tour::WholeTour;
use crate::spec::Abilities;

/// A tour job's length is the mean over so many seeds, lest a core be chosen for its luck.
const SEEDS: u8 = 4;

/// A problem, and how to solve it.
pub type Task = (Problem, SolveOptions);
/// A core, and the budget that it gives to tour jobs if there are any.
pub type Setting = (Config, Option<u16>);

/// The form in which a core takes a problem.
pub enum Form<'a> {
    Pairs(WholeAssignment<'a>),
    Tour(Box<WholeTour<'a>>),
    Network(usize),
}

impl<'a> Form<'a> {
    pub fn of((problem, options): &'a Task, can: Abilities) -> Result<Self> {
        if can.tours
            && options.steering_flag().is_none()
            && let Some(whole) = dispatch::whole_tour(problem, options)
        {
            return Ok(Self::Tour(Box::new(whole?)));
        }
        let whole = WholeAssignment::of(problem, options).filter(|_| can.pairs);
        Ok(whole
            .map_or_else(|| Self::Network(dispatch::network_side(problem, options)), Self::Pairs))
    }

    /// The size of core that it needs.
    pub fn side(&self) -> usize {
        match self {
            Self::Pairs(whole) => whole.side(),
            Self::Tour(whole) => whole.side(),
            Self::Network(side) => *side,
        }
    }
}

/// What a solve gave and took.
#[derive(Clone, Copy)]
pub struct Trial {
    pub cost: f64,
    pub workload: Workload,
    pub job_cycles: Option<u64>,
    pub host_seconds: f64,
}

/// What the solver optimises. Under a cost limit, each pair is worth that limit less its cost.
fn objective(solution: &Solution, options: &SolveOptions) -> f64 {
    match (solution, options.cost_limit.filter(|limit| limit.is_finite())) {
        (Solution::Assignment(found), Some(limit)) => found.cost - limit * found.pairs.len() as f64,
        _ => solution.cost(),
    }
}

/// A job as a design would send it: it asks for no prices, and no host finishes its answer.
fn job_trial(port: &Port, whole: &WholeAssignment, options: &SolveOptions) -> Result<Trial> {
    let start = Instant::now();
    let job = Job { wants_prices: false, ..whole.job(&port.core)? };
    let host_seconds = start.elapsed().as_secs_f64();
    let prediction = predict(port, &job.encode(port.stream_bits));
    let pairs = prediction.answer.columns.iter().enumerate();
    let costs =
        Vec::from_iter(pairs.filter_map(|(row, &column)| Some(whole.costs[(row, column?)])));
    let limit = options.cost_limit.filter(|limit| limit.is_finite()).unwrap_or(0.0);
    Ok(Trial {
        cost: costs.iter().sum::<f64>() - limit * costs.len() as f64,
        workload: Workload::of_job(job.encode(WORD_BITS).len(), prediction.answer.encode().len()),
        job_cycles: Some(prediction.cycles),
        host_seconds,
    })
}

/// Its cycles are the deadline's. Those by which a job ends sooner are chance, and must rank no core.
fn tour_trial(port: &Port, whole: &WholeTour, budget: u16) -> Result<Trial> {
    let start = Instant::now();
    let mut job = whole.job(&port.core, budget)?;
    let host_seconds = start.elapsed().as_secs_f64();
    let mut cost = 0.0;
    for _ in 0..SEEDS {
        let prediction = tours::predict(port, &job.encode(port.stream_bits));
        cost += whole.length(&prediction.answer) / f64::from(SEEDS);
        job.seed = (job.seed + 1) % (1 << SEED_BITS);
    }
    let result = job.answer_with(Vec::from_iter(0..job.cities())).encode();
    let workload = Workload::of_job(job.encode(WORD_BITS).len(), result.len());
    Ok(Trial { cost, workload, job_cycles: Some(job.most_cycles(port)), host_seconds })
}

/// One problem in each of `settings`, which have the same word lengths.
pub fn trials(settings: &[Setting], task: &Task, form: &Form) -> Result<Vec<Trial>> {
    let each = |trial: &(dyn Fn(&Port, u16) -> Result<Trial> + Sync)| {
        let one = |(config, budget): &Setting| trial(&config.solver_port()?, budget.unwrap_or(0));
        settings.par_iter().map(one).collect()
    };
    match form {
        Form::Pairs(whole) => each(&|port, _| job_trial(port, whole, &task.1)),
        Form::Tour(whole) => each(&|port, budget| tour_trial(port, whole, budget)),
        // The tile changes no result of the network, so one solve serves them all.
        Form::Network(_) => Ok(vec![network_trial(&settings[0].0, task)?; settings.len()]),
    }
}

fn network_trial(config: &Config, (problem, options): &Task) -> Result<Trial> {
    let (mut meter, start) = (Meter::new(&config.core)?, Instant::now());
    let cost = objective(&dispatch::solve(problem, options, &mut meter, &mut Unwatched)?, options);
    let workload = *meter.workload();
    Ok(Trial {
        cost,
        workload,
        job_cycles: None,
        host_seconds: start.elapsed().saturating_sub(workload.engine_time).as_secs_f64(),
    })
}

/// An assignment's optimum, or the length of the default solver's tour.
pub fn reference((problem, options): &Task) -> Result<f64> {
    let SolveOptions { maximize, cost_limit, .. } = *options;
    let best = SolveOptions {
        method: Method::Tuned,
        finish: Finish::Exact,
        maximize,
        cost_limit,
        ..Default::default()
    };
    let solution =
        dispatch::solve(problem, &best, &mut Model::new(Precision::default()), &mut Unwatched)?;
    Ok(objective(&solution, options))
}
