//! The bit-exact model of a whole job, which also counts its cycles.

use super::packet::{Answer, Job, Prices};
use super::plan::network_limits::*;
use super::plan::{CROWD_ORDER, FEW_ROWS, Plan};
use super::search::Matching;
use super::timing;
use crate::job::packet::{ABSENT, Status, words_per_beat};
use crate::job::{Port, items};
use crate::network::format::{Gain, Potential};
use crate::network::model::Model;
use crate::network::{ColumnRule, Dynamics, GainSchedule, Potentials, TargetSum};
use crate::spec::Parameters;

/// What the solver answers, and how long it takes.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Prediction {
    pub answer: Answer,
    /// From the job's first beat to its result's last, counting both, if neither stream stalls.
    pub cycles: u64,
    /// The network's iterations.
    pub iterations: u32,
    /// The augmenting paths, and the rows that they scanned.
    pub searches: usize,
    pub scans: usize,
}

/// The solver's response to a packet of one or more whole beats, which need not be a good job.
pub fn predict(port: &Port, packet: &[u32]) -> Prediction {
    run(port, packet, true)
}

/// The same for a solver that never runs the network, to show what that contributes.
pub fn predict_without_network(port: &Port, packet: &[u32]) -> Prediction {
    run(port, packet, false)
}

fn run(port: &Port, packet: &[u32], with_network: bool) -> Prediction {
    let core = &port.core;
    let beats = packet.len() / words_per_beat(port.stream_bits);
    let mut cycles = timing::load(port, beats.into());
    let (mut iterations, mut searches, mut scans) = (0, 0, 0);
    let (job, items) = match Job::with_items(packet, port.stream_bits, core) {
        Ok(good) => good,
        Err(status) => {
            let cycles = (cycles + timing::answer(1.into())).value();
            return Prediction {
                answer: Answer::refusal(status),
                cycles,
                iterations,
                searches,
                scans,
            };
        }
    };

    if let Some(items) = &items {
        cycles = cycles + items::timing::costing(core, items, job.limit.filter(|_| !job.maximise));
    }
    let chunk = items.as_ref().map_or(port.chunk(), |items| items.kind.priced_at_once(core));

    let (rows, columns) = job.costs.dim();
    let signed =
        |value: u16| if job.maximise { core.cost_mask() - i64::from(value) } else { value.into() };
    let costs = job.costs.mapv(|cost| (cost != ABSENT).then(|| signed(cost)));
    let mut matching = Matching::new(costs, job.limit.map_or(core.prohibitive_cost(), signed));
    matching.claim();

    // Other prices than 0 are right only where every column is sure to be matched.
    let is_dense_square =
        rows == columns && job.limit.is_none() && !job.costs.iter().any(|&cost| cost == ABSENT);
    let left = matching.waiting.len();
    if is_dense_square && left > FEW_ROWS && left >= rows >> CROWD_ORDER {
        let plan = Plan::of(core, rows).filter(|_| with_network);
        cycles = cycles + Plan::verdict_cycles(core);
        if let Some((plan, exponent)) =
            plan.and_then(|plan| Some((plan, exponent(core, chunk, plan, &matching)?)))
        {
            matching.column_prices = network_prices(port, plan, exponent, &matching);
            matching.claim();
            iterations = plan.iterations;
            cycles = cycles + timing::network(core, rows.into(), (iterations as usize).into());
        } else {
            matching.reduce_columns();
            cycles = cycles + timing::column_minima(core, rows.into());
        }
    }
    while let Some(path) = matching.augment(core.span()) {
        (searches, scans) = (searches + 1, scans + path.scans());
        cycles = cycles
            + timing::search(core, columns, &path.cues)
            + timing::augment(path.scans().into(), path.steps.into(), path.exits);
    }
    debug_assert!(matching.largest < (1 << (core.price_bits() - 1)) - 1);

    cycles = cycles + timing::answer((2 + rows).into());
    if job.wants_prices {
        cycles = cycles + timing::prices(core, rows.into(), columns.into());
    }
    Prediction {
        answer: answer(port, &job, matching),
        cycles: cycles.value(),
        iterations,
        searches,
        scans,
    }
}

/// The exponent of the network's gain, unless the costs are beyond its formats.
///
/// It follows the rows' *gaps*: from the least cost of a row's best chunk to that of its second best.
fn exponent(core: &Parameters, chunk: usize, plan: Plan, matching: &Matching) -> Option<i64> {
    let gap = |costs: ndarray::ArrayView1<Option<i64>>| {
        let chunks = costs.axis_chunks_iter(ndarray::Axis(0), chunk);
        let mut minima =
            Vec::from_iter(chunks.filter_map(|chunk| chunk.iter().flatten().min().copied()));
        minima.sort_unstable();
        minima[1] - minima[0]
    };
    let gaps: i64 = matching.costs.rows().into_iter().map(gap).sum();
    let wanted = plan.exponent_bias - i64::from((gaps + (gaps >> 1)).checked_ilog2()?);
    let exponent = wanted.min(HIGHEST_EXPONENT);
    let dearest = matching.row_prices.iter().max()?;
    let cost_bits = i64::from(core.precision.cost_bits);
    ((LOWEST_EXPONENT..=HIGHEST_WANTED).contains(&wanted)
        && dearest << exponent >> cost_bits < 1 << POTENTIAL_ORDER)
        .then_some(exponent)
}

/// Runs the network at one gain, from potentials that cancel each row's least cost.
fn network_prices(port: &Port, plan: Plan, exponent: i64, matching: &Matching) -> Vec<i64> {
    let (core, side) = (&port.core, matching.costs.nrows());
    let cost_bits = core.precision.cost_bits;
    let scale = exponent as u32 + Potential::FRAC_NBITS - Gain::FRAC_NBITS;
    let potential =
        |price: &i64| Potential::from_bits((price << scale >> cost_bits) as i32).to_num();
    // When maximising, a profit of 0 has the code that the network takes for forbidden.
    let fraction = |cost: Option<i64>| match cost.filter(|&cost| cost < core.cost_mask()) {
        Some(cost) => cost as f32 / (1u32 << cost_bits) as f32,
        None => f32::INFINITY,
    };

    let mut model = Model::new(core.precision);
    model.load_costs(&matching.costs.mapv(fraction));
    let rows = matching.row_prices.iter().map(potential).collect();
    model.load_potentials(&Potentials { rows, columns: vec![0.0; side] });
    model.load_schedules(&vec![
        GainSchedule::constant(Gain::from_bits(1 << exponent).to_num());
        side
    ]);
    let dynamics = Dynamics {
        iterations: plan.iterations,
        step_shift: 0,
        momentum_shift: plan.momentum_shift,
        target_sum: TargetSum::One,
        clamp_sums: true,
        column_rule: ColumnRule::ExactlyOne,
        tolerance: None,
    };
    model.run_observed(&dynamics, |_| ());
    let potentials = &model.state().columns.potentials;
    potentials
        .iter()
        .map(|potential| i64::from(potential.to_bits()) << cost_bits >> scale)
        .collect()
}

/// The matching in the job's own terms.
fn answer(port: &Port, job: &Job, matching: Matching) -> Answer {
    let (rows, columns) = job.costs.dim();
    let pairs = || {
        matching.column_of.iter().enumerate().filter_map(|(row, column)| Some((row, (*column)?)))
    };
    let is_full = job.limit.is_some() || pairs().count() == rows.min(columns);
    let shown = |prices: &[i64], origin: i64| {
        let price = |&price: &i64| match () {
            () if job.costs.is_empty() => 0,
            () if job.maximise => (origin - price) as i32,
            () => price as i32,
        };
        prices.iter().map(price).collect()
    };
    Answer {
        status: if is_full { Status::Optimal } else { Status::Infeasible },
        total: pairs().map(|pair| u32::from(job.costs[pair])).sum(),
        prices: job.wants_prices.then(|| Prices {
            rows: shown(&matching.row_prices, port.core.cost_mask()),
            columns: shown(&matching.column_prices, 0),
        }),
        columns: matching.column_of,
    }
}
