//! The job's model, and the host around it, against the software solver.

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg32;

use super::*;
use crate::engine::jobs::ModelledJobs;
use crate::job::packet::Status;
use crate::job::pairs::samples;
use crate::job::pairs::tests::port;
use crate::network::Precision;
use crate::network::model::Model;
use crate::solver::monitor::Unwatched;

fn in_software(costs: &Array2<f64>, options: &AssignmentOptions) -> Result<Assignment> {
    let mut model = Model::new(Precision::default());
    crate::solver::assignment::solve(costs.view(), options, &mut model, &mut Unwatched)
}

fn any_engine(turn: usize, random: &mut Pcg32) -> ModelledJobs {
    let size = random.random_range(if turn.is_multiple_of(10) { 64..90 } else { 2..24 });
    let tile = *[(1, 1), (3, 2), (4, 8)].choose(random).unwrap();
    ModelledJobs(port(size, tile, random.random_range(4..=16), 32 << (turn % 4)))
}

/// The job's problem, with each cost and the limit passed through `real`.
fn problem(job: &Job, mut real: impl FnMut(f64) -> f64) -> (Array2<f64>, AssignmentOptions<'_>) {
    let cost_limit = job.limit.map(|limit| real(limit.into()));
    let costs =
        job.costs.mapv(|cost| if cost == ABSENT { f64::INFINITY } else { real(cost.into()) });
    (costs, AssignmentOptions { maximize: job.maximise, cost_limit, ..Default::default() })
}

fn objective(cost: f64, pairs: usize, options: &AssignmentOptions) -> f64 {
    cost - options.cost_limit.unwrap_or(0.0) * pairs as f64
}

#[test]
fn the_jobs_model_finds_the_software_solvers_optimum() {
    let (mut random, mut infeasible) = (Pcg32::seed_from_u64(0), 0);
    for turn in 0..3000 {
        let mut engine = any_engine(turn, &mut random);
        let job = samples::any_job(&engine.0.core, usize::MAX, &mut random);
        let (answer, (costs, options)) =
            (jobs::run(&mut engine, &job).unwrap().0, problem(&job, |cost| cost));
        let expected = in_software(&costs, &options);
        assert_eq!(answer.status == Status::Infeasible, expected.is_err(), "{job:?}");
        infeasible += usize::from(expected.is_err());
        if let Ok(Assignment { cost, pairs, .. }) = expected {
            let found = answer.columns.iter().flatten().count();
            let found = objective(answer.total.into(), found, &options);
            assert_eq!(found, objective(cost, pairs.len(), &options), "{job:?}");
        }
    }
    assert!(infeasible > 30, "{infeasible}");
}

#[test]
fn any_real_costs_give_the_software_solvers_optimum_or_its_error() {
    let (mut random, mut repaired) = (Pcg32::seed_from_u64(1), 0);
    for turn in 0..3000 {
        let mut engine = any_engine(turn, &mut random);
        let job = samples::any_job(&engine.0.core, usize::MAX, &mut random);
        let scale = *[1.0, -0.01, 1e-300, 1e295].choose(&mut random).unwrap();
        let (noise, sentinels) = (random.random_range(0..3) * 20, random.random_range(0..3));
        let (costs, options) = problem(&job, |cost| match random.random_ratio(sentinels, 8) {
            true => scale * [1e9, 1e9, 1e9, -1e9][random.random_range(0..4)],
            false => scale * (cost + f64::from(noise) * random.random_range(-1.0..1.0)),
        });
        let found = solve(costs.view(), &options, &mut engine, &mut Unwatched);
        match (found.map(|(found, _)| found), in_software(&costs, &options)) {
            (Ok(found), Ok(expected)) => {
                repaired += usize::from(found.augmentations > 0);
                let terms = expected.pairs.iter().map(|&pair| costs[pair].abs());
                let size: f64 = terms.chain(options.cost_limit.map(f64::abs)).sum();
                let [found, expected] =
                    [found, expected].map(|one| objective(one.cost, one.pairs.len(), &options));
                assert!((found - expected).abs() <= 1e-13 * size, "{turn}: {found} {expected}");
            }
            (found, expected) => assert_eq!(found, expected, "{turn}"),
        }
    }
    assert!(repaired > 100, "{repaired}");
}

#[test]
fn costs_on_a_grid_that_fits_leave_the_host_nothing_to_repair() {
    let (mut random, mut judged) = (Pcg32::seed_from_u64(2), 0);
    for turn in 0..2000 {
        let mut engine = any_engine(turn, &mut random);
        let mut job = samples::any_job(&engine.0.core, usize::MAX, &mut random);
        job.limit = job.limit.map(|limit| limit.min(engine.0.core.largest_cost()));
        let (step, origin) = *[(1.0, 0.0), (0.25, -300.0), (7e3, 1e9)].choose(&mut random).unwrap();
        let (costs, options) = problem(&job, |cost| origin + step * cost);
        let Ok((found, run)) = solve(costs.view(), &options, &mut engine, &mut Unwatched) else {
            assert!(in_software(&costs, &options).is_err(), "{job:?}");
            continue;
        };
        // The finish starts afresh if the prices are thousands of times the chosen costs.
        let size: f64 = found.pairs.iter().map(|&pair| costs[pair].abs()).sum();
        let dearest_price = step * (costs.nrows() << engine.0.core.precision.cost_bits) as f64;
        if dearest_price <= 1000.0 * size {
            assert_eq!(found.augmentations, 0, "{step} {job:?}");
            judged += 1;
        }
        if origin == 0.0 && job.limit.is_none() {
            assert_eq!(run.job, Job { wants_prices: true, ..job.clone() });
        }
    }
    assert!(judged > 1000, "{judged}");
}
