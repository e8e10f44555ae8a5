//! Trades word lengths and tiles against quality, area and time, on a user's own problems.

mod meter;
mod view;

use std::time::Instant;

use rayon::prelude::*;

use self::meter::{Meter, Workload};
use super::config::{Choices, Config};
use super::synth::{Design, Resources};
use crate::engine::bus::check_fit;
use crate::hardware::registers::WORD_BITS;
use crate::job::Port;
use crate::job::pairs::{Job, predict};
use crate::network::Precision;
use crate::network::model::Model;
use crate::problem::Problem;
use crate::solver::Method;
use crate::solver::assignment::Finish;
use crate::solver::dispatch::{self, Solution, SolveOptions, WholeAssignment};
use crate::solver::monitor::Unwatched;
use crate::spec::Tile;
use crate::{Error, Result};

/// What to try.
pub struct Space {
    /// What all cores share. It must name a board.
    pub base: Choices,
    pub precisions: Vec<Precision>,
    pub tiles: Vec<Tile>,
    /// The largest mean error, in percent, of the core to choose.
    pub max_error: f64,
}

/// One core, and how it does. Times are means over the problems.
#[derive(Debug, Clone, serde::Serialize)]
pub struct Candidate {
    #[serde(skip)]
    pub config: Config,
    tile: Tile,
    cost_bits: u32,
    activation_bits: u32,
    rom_size: usize,
    /// The mean distance from each problem's best known cost.
    error_percent: f64,
    /// The problems in which a word saturated.
    overflows: usize,
    #[serde(flatten)]
    area: Resources,
    fits: bool,
    /// Loading, running and read-back, at the board's clock.
    core_seconds: f64,
    #[serde(flatten)]
    jobs: Option<JobCycles>,
    /// The serial link's time on the wire, and its round trips.
    line_seconds: f64,
    exchanges: f64,
    /// Preparing and finishing, as measured on this machine.
    host_seconds: f64,
    /// It fits, and no core that fits is as good in error, LUTs and core time and better in one.
    pareto: bool,
}

/// The cycles of the problems that a solver takes as jobs.
#[derive(Debug, Clone, Copy, serde::Serialize)]
struct JobCycles {
    mean_cycles: f64,
    worst_cycles: u64,
}

impl JobCycles {
    fn of(trials: &[Trial]) -> Option<Self> {
        let cycles = || trials.iter().filter_map(|trial| trial.job_cycles);
        let worst_cycles = cycles().max()?;
        let mean_cycles = cycles().sum::<u64>() as f64 / cycles().count() as f64;
        Some(Self { mean_cycles, worst_cycles })
    }
}

/// Every candidate, fastest first. Its fields are the JSON keys of `explore`.
#[derive(Debug, Clone, serde::Serialize)]
pub struct Exploration {
    board: String,
    size: usize,
    clock_mhz: f64,
    max_error_percent: f64,
    /// The index of the fastest candidate that fits and is within the error; of those, the smallest.
    best: Option<usize>,
    candidates: Vec<Candidate>,
}

/// One problem solved on one core.
#[derive(Clone, Copy)]
struct Trial {
    cost: f64,
    workload: Workload,
    job_cycles: Option<u64>,
    host_seconds: f64,
}

impl Space {
    /// Whether the cores solve whole jobs.
    pub fn has_solver(&self) -> Result<bool> {
        Ok(self.base.abilities()?.takes_jobs())
    }

    fn config(&self, precision: Precision, tile: Tile, side: usize) -> Result<Config> {
        let Precision { cost_bits, activation_bits, rom_size } = precision;
        let swept = Choices {
            size: self
                .base
                .size
                .or(Choices::default().resolve(Some(side)).ok().map(|config| config.core.size)),
            tile: Some(tile),
            cost_bits: Some(cost_bits),
            activation_bits: Some(activation_bits),
            rom_size: Some(rom_size),
            ..Choices::default()
        };
        let config = swept.over(self.base.clone()).resolve(None)?;
        check_fit(&config.core, side).map(|()| config)
    }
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

/// One problem on each of `configs`, which differ only in their tiles.
fn trials_by_tile(configs: &[Config], task: &(Problem, SolveOptions)) -> Result<Vec<Trial>> {
    let ports: Option<Vec<_>> =
        configs.iter().map(|config| Port::of_solver(&config.core)).collect();
    match ports.zip(WholeAssignment::of(&task.0, &task.1)) {
        Some((ports, whole)) => ports.iter().map(|port| job_trial(port, &whole, &task.1)).collect(),
        // The tile changes no result of the network, so one solve serves them all.
        None => Ok(vec![network_trial(&configs[0], task)?; configs.len()]),
    }
}

fn network_trial(config: &Config, (problem, options): &(Problem, SolveOptions)) -> Result<Trial> {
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
fn reference((problem, options): &(Problem, SolveOptions)) -> Result<f64> {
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

/// How far `cost` is from `best`, in percent of the best; or of itself, if the best is 0.
fn error_percent(cost: f64, best: f64) -> f64 {
    if cost == best {
        0.0
    } else {
        100.0 * (cost - best).abs() / if best == 0.0 { cost.abs() } else { best.abs() }
    }
}

fn candidate(config: Config, trials: &[Trial], best_costs: &[f64]) -> Result<Candidate> {
    let design = Design::new(&config)?;
    let mean = |of: &dyn Fn(usize, &Trial) -> f64| {
        trials.iter().enumerate().map(|(problem, trial)| of(problem, trial)).sum::<f64>()
            / trials.len() as f64
    };
    let (Precision { cost_bits, activation_bits, rom_size }, area) =
        (config.core.precision, design.estimate());
    Ok(Candidate {
        tile: config.core.tile,
        cost_bits,
        activation_bits,
        rom_size,
        error_percent: mean(&|problem, trial| error_percent(trial.cost, best_costs[problem])),
        overflows: trials.iter().filter(|trial| trial.workload.overflow).count(),
        area,
        fits: design.check_fit().is_ok(),
        core_seconds: mean(&|_, trial| {
            trial.job_cycles.unwrap_or_else(|| trial.workload.cycles(&config.core)) as f64
        }) / (design.clock_mhz() * 1e6),
        jobs: JobCycles::of(trials),
        line_seconds: mean(&|_, trial| trial.workload.line_seconds()),
        exchanges: mean(&|_, trial| trial.workload.exchanges as f64),
        host_seconds: mean(&|_, trial| trial.host_seconds),
        pareto: false,
        config,
    })
}

impl Candidate {
    /// What is better when it is lower, in the order in which it decides the choice.
    fn costs(&self) -> [f64; 3] {
        [self.core_seconds, self.area.luts as f64, self.error_percent]
    }

    fn beats(&self, other: &Self) -> bool {
        let (own, others) = (self.costs(), other.costs());
        self.fits && own != others && own.iter().zip(others).all(|(&own, others)| own <= others)
    }
}

/// Solves every problem at every precision, calling `done` after each solve, and rates every core.
pub fn explore(
    space: &Space,
    problems: &[(Problem, SolveOptions)],
    done: &(dyn Fn() + Sync),
) -> Result<Exploration> {
    let has_solver = space.has_solver()?;
    let side = problems
        .iter()
        .map(|(problem, options)| match WholeAssignment::of(problem, options) {
            Some(whole) if has_solver => whole.side(),
            _ => dispatch::network_side(problem, options),
        })
        .max()
        .unwrap_or(0);
    let with_tiles = |&precision: &Precision| {
        space.tiles.iter().map(|&tile| space.config(precision, tile, side)).collect()
    };
    let configs: Vec<Vec<Config>> =
        space.precisions.iter().map(with_tiles).collect::<Result<_>>()?;
    let first = Design::new(&configs[0][0])?;

    let mut best_costs: Vec<f64> = problems.par_iter().map(reference).collect::<Result<_>>()?;
    let solve_all = |configs: &Vec<Config>| {
        problems.par_iter().map(|job| trials_by_tile(configs, job).inspect(|_| done())).collect()
    };
    // By precision, problem and tile.
    let trials: Vec<Vec<Vec<Trial>>> = configs.par_iter().map(solve_all).collect::<Result<_>>()?;
    for (index, best) in best_costs.iter_mut().enumerate() {
        if matches!(problems[index].0, Problem::Tour(_)) {
            *best = trials.iter().fold(*best, |best, trials| best.min(trials[index][0].cost));
        }
    }

    let (board, size) = (first.board().to_string(), configs[0][0].core.size);
    let rated = configs.into_par_iter().zip(&trials).flat_map_iter(|(configs, trials)| {
        configs.into_iter().enumerate().map(|(tile, config)| {
            let trials = Vec::from_iter(trials.iter().map(|by_tile| by_tile[tile]));
            candidate(config, &trials, &best_costs)
        })
    });
    let mut candidates: Vec<Candidate> = rated.collect::<Result<_>>()?;
    candidates.sort_by(|one, other| {
        one.costs().partial_cmp(&other.costs()).unwrap_or(std::cmp::Ordering::Equal)
    });
    for index in 0..candidates.len() {
        candidates[index].pareto = candidates[index].fits
            && !candidates.iter().any(|other| other.beats(&candidates[index]));
    }
    let best =
        candidates.iter().position(|core| core.fits && core.error_percent <= space.max_error);
    Ok(Exploration {
        board,
        size,
        clock_mhz: first.clock_mhz(),
        max_error_percent: space.max_error,
        best,
        candidates,
    })
}

impl Exploration {
    /// The chosen core, or why there is none.
    pub fn best(&self) -> Result<&Candidate> {
        let least_error = self
            .candidates
            .iter()
            .filter(|core| core.fits)
            .map(|core| core.error_percent)
            .reduce(f64::min);
        self.best.map(|index| &self.candidates[index]).ok_or_else(|| {
            Error::Failed(match least_error {
                Some(error) => format!(
                    "no core that fits the {} is within --max-error {}; the least error is {error:.3} %",
                    self.board, self.max_error_percent
                ),
                None => format!("no core of size {} fits the {}; try a smaller --tile, fewer --cost-bits or a larger --board", self.size, self.board),
            })
        })
    }
}
