//! The network as the tuned search drives it: soft, and asked for prices again and again.

use super::arcs::Arcs;
use super::budget;
use super::scaling::{CLIP, Scaling};
use crate::Result;
use crate::engine::Engine;
use crate::network::{ColumnRule, Dynamics, Feedback, GainSchedule, Potentials, TargetSum};

/// At this gain one unit of distance is one unit of drive, and a few arcs share each row.
const SOFT_GAIN: f64 = CLIP;
const SETTLING_ITERATIONS: u32 = 200;
/// Each stage of hardening multiplies the gain by this.
const HARDENING_FACTOR: f64 = 2.0;
const HARDENING_STAGES: u32 = 6;
const HARDENING_ITERATIONS: u32 = 100;

/// The engine, loaded with a problem and settled.
pub struct Network<'a> {
    engine: &'a mut dyn Engine,
    arcs: &'a Arcs<'a>,
    scaling: Scaling<'a>,
    longest_run: u32,
    settled: Potentials,
    /// The iterations of all runs so far.
    pub iterations: u64,
    /// Whether a word saturated in any of them.
    pub overflow: bool,
}

impl<'a> Network<'a> {
    /// Loads the problem and runs without feedback. No run will exceed `longest_run`.
    pub fn settle(
        arcs: &'a Arcs,
        engine: &'a mut dyn Engine,
        longest_run: Option<u32>,
    ) -> Result<Self> {
        let (scaling, start) = (Scaling::new(arcs), vec![-0.5; arcs.cities]);
        let settled = Potentials { rows: start.clone(), columns: start };
        let longest_run = longest_run.unwrap_or(u32::MAX);
        engine.load_costs(&scaling)?;
        let mut network =
            Self { engine, arcs, scaling, longest_run, settled, iterations: 0, overflow: false };
        network.engine.load_potentials(&network.settled)?;
        network.set_gain(SOFT_GAIN)?;
        network.engine.load_feedback(&vec![Feedback::default(); arcs.cities])?;
        network.settled = network.run(SETTLING_ITERATIONS, 3)?;
        Ok(network)
    }

    /// The distance that one unit of drive, or of bias, stands for.
    pub fn unit(&self) -> f64 {
        self.scaling.unit
    }

    /// The price of arriving at each city, with no feedback.
    pub fn settled_prices(&self) -> Vec<f64> {
        self.prices(self.settled.clone(), SOFT_GAIN)
    }

    /// The prices after a short run from the settled state, with this feedback.
    pub fn respond(&mut self, feedback: &[Feedback]) -> Result<Vec<f64>> {
        self.engine.load_potentials(&self.settled)?;
        self.engine.load_feedback(feedback)?;
        let potentials = self.run(budget::iterations_per_route(self.arcs.symmetric), 2)?;
        Ok(self.prices(potentials, SOFT_GAIN))
    }

    /// Raises the gain in stages, before any feedback, so that the prices near those of the
    /// assignment problem. `observe` sees each stage's prices, and says whether to go on.
    pub fn harden(&mut self, mut observe: impl FnMut(&Self, &[f64]) -> bool) -> Result<Vec<f64>> {
        let (mut potentials, mut gain) = (self.settled.clone(), SOFT_GAIN);
        for _ in 0..HARDENING_STAGES {
            gain *= HARDENING_FACTOR;
            let all = potentials.rows.iter_mut().chain(&mut potentials.columns);
            all.for_each(|potential| *potential *= HARDENING_FACTOR);
            self.engine.load_potentials(&potentials)?;
            self.set_gain(gain)?;
            potentials = self.run(HARDENING_ITERATIONS, 4)?;
            if !observe(self, &self.prices(potentials.clone(), gain)) {
                break;
            }
        }
        self.set_gain(SOFT_GAIN)?;
        Ok(self.prices(potentials, gain))
    }

    fn set_gain(&mut self, gain: f64) -> Result<()> {
        self.engine.load_schedules(&vec![GainSchedule::constant(gain); self.arcs.cities])
    }

    fn run(&mut self, iterations: u32, momentum_shift: u32) -> Result<Potentials> {
        if self.longest_run > 0 {
            let outcome = self.engine.run(&Dynamics {
                iterations: iterations.min(self.longest_run),
                step_shift: 1,
                momentum_shift,
                target_sum: TargetSum::One,
                clamp_sums: true,
                column_rule: ColumnRule::ExactlyOne,
                tolerance: None,
            })?;
            self.iterations += u64::from(outcome.iterations);
            self.overflow |= outcome.overflow;
        }
        self.engine.potentials()
    }

    fn prices(&self, potentials: Potentials, gain: f64) -> Vec<f64> {
        self.arcs.city_prices(self.scaling.prices(potentials, gain))
    }
}
