//! An assignment as one job for a solver core. The job's costs are whole numbers, so the host
//! finishes on the original costs, from the job's pairs and prices.

#[cfg(test)]
mod tests;

use ndarray::{Array2, ArrayView2};

use super::instance::Instance;
use super::levels::Levels;
use super::prices::Prices;
use super::{Assignment, AssignmentOptions, Incumbent, exact};
use crate::Result;
use crate::engine::bus::check_fit;
use crate::engine::jobs::{self, JobEngine};
use crate::job::packet::ABSENT;
use crate::job::pairs::{Answer, Job, predict};
use crate::solver::monitor::{Monitor, Poll, Progress};
use crate::spec::Parameters;

/// The job that a solve sent, and the cycles from its first beat to its result's last.
#[derive(Debug, Clone)]
pub struct JobRun {
    pub job: Job,
    pub cycles: u64,
}

/// The job that [`solve`] sends to `core`.
pub fn job(costs: ArrayView2<f64>, options: &AssignmentOptions, core: &Parameters) -> Result<Job> {
    Ok(scaled(&Instance::new(costs, options)?, options.maximize, core)?.0)
}

/// The job, in the user's orientation, and what one unit of its costs is worth in the instance.
fn scaled(instance: &Instance, maximize: bool, core: &Parameters) -> Result<(Job, f64)> {
    check_fit(core, instance.columns())?;
    let costs =
        Array2::from_shape_fn(instance.orient(instance.rows(), instance.columns()), |(i, j)| {
            let (row, column) = instance.orient(i, j);
            instance.allows((row, column)).then(|| instance.row(row)[column])
        });
    let (allowed, limit) = (|| costs.iter().flatten().copied(), instance.limit());
    let (largest, largest_limit) = (core.largest_cost(), ABSENT - 1);

    // A matrix that is a job already is sent as it is, so that its cycles are those of a design.
    let sign = if maximize { -1.0 } else { 1.0 };
    let fits = |cost: f64, most: u16| {
        cost.fract() == 0.0 && (0.0..=f64::from(most)).contains(&(sign * cost))
    };
    let is_job = allowed().all(|cost| fits(cost, largest))
        && limit.is_none_or(|limit| fits(limit, largest_limit));
    let levels = match is_job {
        true => Levels { step: sign, ..Levels::WHOLE },
        false => Levels::fit(allowed().chain(limit).collect(), instance.rows(), largest),
    };
    let level = |cost: f64| levels.of(cost).clamp(0.0, largest.into()) as u16;
    // A limit too high for the header asks for as many pairs as possible, as no limit does.
    let limit =
        limit.map(|limit| levels.of(limit)).filter(|&limit| limit <= f64::from(largest_limit));
    let job = Job {
        costs: costs.mapv(|cost| cost.map_or(ABSENT, level)),
        limit: limit.map(|limit| limit as u16),
        maximise: maximize && is_job,
        wants_prices: true,
    };
    Ok((job, levels.step))
}

/// Solves exactly, with one job on `engine`.
pub fn solve(
    costs: ArrayView2<f64>,
    options: &AssignmentOptions,
    engine: &mut dyn JobEngine,
    monitor: &mut dyn Monitor,
) -> Result<(Assignment, JobRun)> {
    let (instance, port) = (Instance::new(costs, options)?, engine.port());
    let (job, step) = scaled(&instance, options.maximize, &port.core)?;
    let (answer, cycles) = jobs::run(engine, &job)?;
    // A result does not say whether the network ran, but the model knows.
    let iterations = predict(&port, &job.encode(port.stream_bits)).iterations.into();
    let progress = Progress { iterations, fraction: 1.0, best_cost: None };
    let assignment = finish(&instance, answer, step, &mut || monitor.report(&progress))?;
    Ok((Assignment { iterations, ..assignment }, JobRun { job, cycles }))
}

fn finish(instance: &Instance, answer: Answer, step: f64, poll: Poll) -> Result<Assignment> {
    if instance.rows() == 0 {
        return instance.answer(&[], None);
    }
    let prices = answer.prices.unwrap_or_default();
    let (_, prices) = instance.orient(prices.rows, prices.columns);
    let prices = Prices::new(instance, prices.iter().map(|&p| f64::from(p) * step).collect());
    let pairs = answer.columns.iter().enumerate();
    let pairs =
        Vec::from_iter(pairs.filter_map(|(row, &column)| Some(instance.orient(row, column?))));
    let optimum = exact::finish_from_pairs(instance, &prices, &pairs, poll)?;
    Incumbent::new(instance, 0).conclude(optimum, &prices)
}
