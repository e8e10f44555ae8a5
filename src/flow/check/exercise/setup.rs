//! What the parts of the test share: its state, and random problems.

use ndarray::Array2;
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg32;

use crate::Result;
use crate::engine::Engine;
use crate::flow::check::script::Script;
use crate::network::{ColumnRule, Dynamics, Feedback, GainSchedule, Potentials, TargetSum};
use crate::spec::Parameters;

/// The kinds of state that a problem starts from.
#[derive(Clone, Copy, PartialEq)]
pub enum Regime {
    /// Drives across the ROM, with sums near 1.
    Soft,
    /// Large gains against large potentials, which reach the top bits of the multiplier.
    Steep,
    /// Potentials at their limits, so that everything saturates.
    Extreme,
}

/// A test in the making. Each of its parts adds steps to `script`.
pub struct Exercise {
    pub script: Script,
    pub random: Pcg32,
    pub core: Parameters,
}

/// The paper's network, with the largest step.
pub fn plain(iterations: u32) -> Dynamics {
    let column_rule = ColumnRule::ExactlyOne;
    Dynamics {
        iterations,
        step_shift: 0,
        momentum_shift: 0,
        target_sum: TargetSum::One,
        clamp_sums: false,
        column_rule,
        tolerance: None,
    }
}

impl Exercise {
    pub fn new(core: &Parameters, seed: u64) -> Self {
        Self { script: Script::new(core), random: Pcg32::seed_from_u64(seed), core: *core }
    }

    pub fn load_problem(&mut self, (rows, columns): (usize, usize), regime: Regime) -> Result<()> {
        let random = &mut self.random;
        let (rows, columns) = (rows.clamp(1, self.core.size), columns.clamp(1, self.core.size));
        let gain: f64 =
            if regime == Regime::Soft { 12.0 } else { random.random_range(500.0..4095.0) };
        // In the steep regime each cost cancels its potentials, so that no activation is stuck at 0.
        let offsets = [rows, columns].map(|count| {
            let offset = |_| {
                if regime == Regime::Steep {
                    random.random_range(0.0..gain.min(2000.0) / 2.0)
                } else {
                    0.0
                }
            };
            (0..count).map(offset).collect::<Vec<f64>>()
        });
        let costs = Array2::from_shape_fn((rows, columns), |(row, column)| {
            match random.random_range(0..12) {
                0 => f32::INFINITY,
                1 => 1.0,
                _ if regime == Regime::Steep => {
                    ((offsets[0][row] + offsets[1][column]) / gain) as f32
                }
                2 => 0.0,
                _ => random.random(),
            }
        });
        let [row_potentials, column_potentials] = offsets.map(|offsets| {
            let potential = |offset: f64| match regime {
                Regime::Extreme => {
                    [-1024.0, -1022.5, 0.0, 1021.0, 1024.0][random.random_range(0..5u32) as usize]
                }
                _ => offset + random.random_range(-3.0..3.0),
            };
            offsets.into_iter().map(potential).collect()
        });
        let schedule = |_| GainSchedule {
            start: gain + random.random_range(-1.0..0.9),
            limit: if random.random_ratio(1, 3) {
                random.random_range(0.0..4096.0)
            } else {
                1.02 * gain + 2.0
            },
            tau: libm::exp(random.random_range(-1.0..11.0)),
        };
        let schedules: Vec<_> = (0..rows).map(schedule).collect();
        let potentials = Potentials { rows: row_potentials, columns: column_potentials };
        self.script.load_costs(&costs)?;
        // In any order, so that a load that spoils another's memory shows.
        let mut order = [0, 1, 2];
        order.shuffle(&mut self.random);
        order.into_iter().try_for_each(|load| match load {
            0 => self.script.load_potentials(&potentials),
            1 => self.script.load_schedules(&schedules),
            _ => self.load_feedback(),
        })
    }

    pub fn load_feedback(&mut self) -> Result<()> {
        let (rows, columns) = self.script.shape();
        let feedback = |_| Feedback {
            successor: self.random.random_range(0..columns as u32) as usize,
            bias: self.random.random_range(-1.0..1.0)
                * if self.random.random() { 3.0 } else { 16.0 },
        };
        self.script.load_feedback(&(0..rows).map(feedback).collect::<Vec<_>>())
    }

    pub fn run_and_read(&mut self, dynamics: &Dynamics) -> Result<()> {
        self.script.run(dynamics)?;
        self.script.potentials()?;
        self.script.gains().map(drop)
    }
}
