//! The network as the tuned search drives it: soft, and asked for prices again and again.

use super::arcs::Arcs;
use super::budget;
use crate::Result;
use crate::engine::Engine;
use crate::network::{ColumnRule, Dynamics, Feedback, GainSchedule, Potentials, TargetSum};
use crate::solver::scaling::Scaling;

/// Reduced distances are clipped at this many units.
const CLIP: f64 = 32.0;
/// At this gain one unit of distance is one unit of drive, and a few arcs share each row.
const SOFT_GAIN: f64 = CLIP;
const SETTLING_ITERATIONS: u32 = 200;
/// Each stage of hardening multiplies the gain by this.
const HARDENING_FACTOR: f64 = 2.0;
const HARDENING_ITERATIONS: u32 = 100;

/// The potentials that a run at some gain has left.
#[derive(Clone)]
pub struct Stage {
    potentials: Potentials,
    gain: f64,
}

/// The engine, loaded with a problem and settled.
pub struct Network<'a> {
    engine: &'a mut dyn Engine,
    arcs: &'a Arcs<'a>,
    scaling: Scaling<'a>,
    /// Two edges at each city if the costs are symmetric and the core can, and else one arc.
    target_sum: TargetSum,
    longest_run: u32,
    settled: Stage,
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
        let mut scaling = Scaling::new(arcs, ColumnRule::ExactlyOne);
        scaling.span = CLIP * unit(arcs, &scaling.offsets).max(f64::MIN_POSITIVE);
        let start = vec![-0.5; arcs.cities];
        let potentials = Potentials { rows: start.clone(), columns: start };
        engine.load_costs(&scaling)?;
        engine.load_potentials(&potentials)?;
        let has_two_edges = arcs.symmetric && arcs.cities > 2;
        let mut network = Self {
            target_sum: if has_two_edges { engine.largest_target()? } else { TargetSum::One },
            engine,
            arcs,
            scaling,
            longest_run: longest_run.unwrap_or(u32::MAX),
            settled: Stage { potentials, gain: SOFT_GAIN },
            iterations: 0,
            overflow: false,
        };
        network.soften()?;
        network.engine.load_feedback(&vec![Feedback::default(); arcs.cities])?;
        network.settled.potentials = network.run(SETTLING_ITERATIONS, 3)?;
        Ok(network)
    }

    /// The distance that one unit of drive, or of bias, stands for.
    pub fn unit(&self) -> f64 {
        self.scaling.span / CLIP
    }

    /// The soft state, with no feedback.
    pub fn settled_stage(&self) -> Stage {
        self.settled.clone()
    }

    /// The prices after a short run from the settled state, with this feedback.
    pub fn respond(&mut self, feedback: &[Feedback]) -> Result<Vec<f64>> {
        self.engine.load_potentials(&self.settled.potentials)?;
        self.engine.load_feedback(feedback)?;
        let potentials = self.run(budget::iterations_per_response(self.arcs.symmetric), 2)?;
        Ok(self.prices(&Stage { potentials, gain: self.settled.gain }))
    }

    /// How often hardening pays.
    pub fn hardening_stages(&self) -> u32 {
        match (self.arcs.symmetric, self.target_sum) {
            (false, _) => 6,
            (true, TargetSum::Two) => 2,
            // Hard prices would pair the cities up, which says little about a tour.
            (true, TargetSum::One) => 0,
        }
    }

    /// Raises the gain, before any feedback, so that the prices near those of the relaxation.
    pub fn harden(&mut self, Stage { potentials, gain }: &mut Stage) -> Result<()> {
        *gain *= HARDENING_FACTOR;
        let all = potentials.rows.iter_mut().chain(&mut potentials.columns);
        all.for_each(|potential| *potential *= HARDENING_FACTOR);
        self.engine.load_potentials(potentials)?;
        self.set_gain(*gain)?;
        *potentials = self.run(HARDENING_ITERATIONS, 4)?;
        Ok(())
    }

    /// Goes back to the settled gain.
    pub fn soften(&mut self) -> Result<()> {
        self.set_gain(self.settled.gain)
    }

    /// The price of arriving at each city.
    pub fn prices(&self, stage: &Stage) -> Vec<f64> {
        self.arcs.city_prices(self.scaling.prices(&stage.potentials, stage.gain))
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
                target_sum: self.target_sum,
                clamp_sums: true,
                column_rule: ColumnRule::ExactlyOne,
                tolerance: None,
            })?;
            self.iterations += u64::from(outcome.iterations);
            self.overflow |= outcome.overflow;
        }
        self.engine.potentials()
    }
}

/// A third of the rows' mean third-smallest positive reduced distance.
fn unit(arcs: &Arcs, Potentials { rows, columns }: &Potentials) -> f64 {
    let gap = |from: usize| {
        let reduced =
            arcs.allowed(from).map(|(to, _)| arcs.weight(from, to) - rows[from] - columns[to]);
        let mut positive = Vec::from_iter(reduced.filter(|&reduced| reduced > 0.0));
        let rank = positive.len().checked_sub(1)?.min(2);
        Some(*positive.select_nth_unstable_by(rank, f64::total_cmp).1)
    };
    let mut gaps = Vec::from_iter((0..arcs.cities).filter_map(gap));
    gaps.sort_unstable_by(f64::total_cmp);
    // A mean, but one that a few rows of sentinels cannot sway.
    gaps.get(gaps.len() / 2).map_or(1.0, |median| {
        gaps.iter().map(|gap| gap.min(8.0 * median)).sum::<f64>() / (3 * gaps.len()) as f64
    })
}
