//! The network's state as the words that cross the core's bus.

use crate::hardware::registers::*;
use crate::network::format::{Cost, FORBIDDEN, FineGain, Gain, Potential, potential_from};
use crate::network::{
    CostCodes, CostSource, Dynamics, Feedback, GainSchedule, Potentials, Precision,
};

/// A load command and its beats.
pub type Packet = (i64, Vec<u32>);

pub fn costs(costs: &dyn CostSource, precision: Precision) -> Packet {
    let beat = |pair: &[Cost]| {
        let odd = pair.get(1).unwrap_or(&FORBIDDEN);
        u32::from(pair[0].to_bits()) << COSTS_EVEN | u32::from(odd.to_bits()) << COSTS_ODD
    };
    let codes = CostCodes::new(costs, precision);
    (LOAD_COSTS, codes.rows().flat_map(|row| row.chunks(2).map(beat)).collect())
}

pub fn potential_word(potential: Potential) -> u32 {
    potential.to_bits().cast_unsigned()
}

pub fn potentials(potentials: &Potentials) -> [Packet; 2] {
    let words = |values: &[f64]| {
        values.iter().map(|&value| potential_word(potential_from(value))).collect()
    };
    [
        (LOAD_ROW_POTENTIALS, words(&potentials.rows)),
        (LOAD_COLUMN_POTENTIALS, words(&potentials.columns)),
    ]
}

pub fn schedules(schedules: &[GainSchedule]) -> [Packet; 2] {
    let words = schedules.iter().map(GainSchedule::quantise).map(|state| {
        let limit = u32::from(state.limit.to_bits()) << SCHEDULES_LIMIT;
        (state.gain.to_bits() << GAINS_VALUE, limit | u32::from(state.rate.0) << SCHEDULES_RATE)
    });
    let (gains, schedules) = words.unzip();
    [(LOAD_GAINS, gains), (LOAD_SCHEDULES, schedules)]
}

pub fn feedback(feedback: &[Feedback]) -> Packet {
    let word = |row: &Feedback| {
        let bias = u32::from(row.quantised_bias().to_bits().cast_unsigned());
        (row.successor as u32) << FEEDBACK_SUCCESSOR | bias << FEEDBACK_BIAS
    };
    (LOAD_FEEDBACK, feedback.iter().map(word).collect())
}

/// The register writes that start a run, once `TARGET_SUM` is set.
pub fn run(dynamics: &Dynamics) -> [(i64, u32); 4] {
    let tolerance = dynamics.quantised_tolerance().unwrap_or_default().to_bits();
    [
        (ITERATIONS, dynamics.iterations << ITERATIONS_LIMIT),
        (DYNAMICS, dynamics_word(dynamics)),
        (TOLERANCE, u32::from(tolerance) << TOLERANCE_PHI),
        (COMMAND, RUN as u32),
    ]
}

/// A potential that was read back.
pub fn potential_value(word: u32) -> f64 {
    Potential::from_bits(word.cast_signed()).to_num()
}

/// A gain that was read back, as the lanes will use it.
pub fn gain_value(word: u32) -> f64 {
    Gain::saturating_from_num(FineGain::from_bits(word)).to_num()
}
