//! The kit's test: seeded problems of many shapes, extreme values, every misuse of the bus, every
//! kind of job, and every word of the memories.

mod cost_words;
mod job_words;
mod jobs;
mod limits;
mod protocol;
mod scope;
mod solve_command;
mod unit_words;

use ndarray::Array2;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg32;
pub use scope::Scope;

use super::script::Script;
use super::vectors::Vectors;
use crate::Result;
use crate::engine::Engine;
use crate::job::Port;
use crate::network::{ColumnRule, Dynamics, Feedback, GainSchedule, Potentials, TargetSum};
use crate::spec::Parameters;

/// The largest random problem has about this many costs, which an event-driven simulator loads in seconds.
const MOST_COSTS: usize = 2048;

/// The kinds of state that a problem starts from.
#[derive(Clone, Copy, PartialEq)]
enum Regime {
    /// Drives across the ROM, with sums near 1.
    Soft,
    /// Large gains against large potentials, which reach the top bits of the multiplier.
    Steep,
    /// Potentials at their limits, so that everything saturates.
    Extreme,
}

struct Exercise {
    script: Script,
    random: Pcg32,
    core: Parameters,
}

/// A test of every feature of `core`, and of its memories as far as [`Scope::quick`] goes. The same
/// seed gives the same test.
pub fn exercise(core: &Parameters, seed: u64) -> Result<Vectors> {
    exercise_within(Scope::quick(core), core, seed)
}

/// As [`exercise`], with a choice of the memories to cover.
pub fn exercise_within(scope: Scope, core: &Parameters, seed: u64) -> Result<Vectors> {
    let mut test = Exercise::new(core, seed);
    test.registers();
    test.refusals();
    test.framing();
    test.back_pressure();
    test.interruptions()?;
    test.shapes()?;
    test.tolerances()?;
    test.saturation()?;
    test.lone_offenders()?;
    test.padding()?;
    test.sigmoid()?;
    test.one_whole_tile()?;
    test.features();
    if let Some((solver, bus)) = Port::both(core) {
        test.jobs(&solver);
        test.solve_command(&bus)?;
    }
    test.memories(scope)?;
    Ok(test.script.finish())
}

/// A test of the memories' words, and of nothing else.
#[cfg(test)]
pub fn memories_alone(core: &Parameters, scope: Scope) -> Result<Vectors> {
    let mut test = Exercise::new(core, 0);
    test.memories(scope)?;
    Ok(test.script.finish())
}

/// The paper's network, with the largest step.
fn plain(iterations: u32) -> Dynamics {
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
    fn new(core: &Parameters, seed: u64) -> Self {
        Self { script: Script::new(core), random: Pcg32::seed_from_u64(seed), core: *core }
    }

    fn memories(&mut self, scope: Scope) -> Result<()> {
        self.column_words()?;
        self.row_words(if scope.row_sums { scope::columns_for_row_sums(&self.core) } else { 1 })?;
        self.cost_words(scope.cost_matrices)?;
        self.job_words(scope);
        Ok(())
    }

    fn load_problem(&mut self, (rows, columns): (usize, usize), regime: Regime) -> Result<()> {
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

    fn load_feedback(&mut self) -> Result<()> {
        let (rows, columns) = self.script.shape();
        let feedback = |_| Feedback {
            successor: self.random.random_range(0..columns as u32) as usize,
            bias: self.random.random_range(-1.0..1.0)
                * if self.random.random() { 3.0 } else { 16.0 },
        };
        self.script.load_feedback(&(0..rows).map(feedback).collect::<Vec<_>>())
    }

    fn run_and_read(&mut self, dynamics: &Dynamics) -> Result<()> {
        self.script.run(dynamics)?;
        self.script.potentials()?;
        self.script.gains().map(drop)
    }

    /// Shapes at and around the tile's edges and the core's size, under random dynamics.
    fn shapes(&mut self) -> Result<()> {
        let Parameters { size, tile, .. } = self.core;
        let (square, thin) = (size.min(MOST_COSTS.isqrt()), (MOST_COSTS / 2 / size).clamp(1, 3));
        let shapes = [
            (1, 1),
            (tile.rows, 3 * tile.columns),
            (2 * tile.rows, 2 * tile.columns + 1),
            (3 * tile.rows - 1, 2 * tile.columns - 1),
            (size, thin),
            (thin, size),
            (square, square),
        ];
        let rules = [ColumnRule::ExactlyOne, ColumnRule::AtMostOne, ColumnRule::AtMostOneButLast];
        for (turn, shape) in shapes.into_iter().chain(shapes.into_iter().take(4)).enumerate() {
            let regime =
                [Regime::Soft, Regime::Steep, Regime::Soft, Regime::Steep, Regime::Extreme]
                    [turn % 5];
            self.load_problem(shape, regime)?;
            for (iterations, target_sum) in [(3, TargetSum::One), (2, TargetSum::Two)] {
                let dynamics = Dynamics {
                    iterations,
                    target_sum,
                    step_shift: self.random.random_range(0..=Dynamics::MAX_SHIFT),
                    momentum_shift: self.random.random_range(0..=Dynamics::MAX_SHIFT),
                    clamp_sums: self.random.random(),
                    column_rule: *rules.choose(&mut self.random).unwrap_or(&rules[0]),
                    tolerance: None,
                };
                self.script.run(&dynamics)?;
                self.load_feedback()?;
            }
            self.run_and_read(&plain(0))?;
        }
        Ok(())
    }

    /// The first tile is also the last, with no lane to spare.
    fn one_whole_tile(&mut self) -> Result<()> {
        self.load_problem((self.core.tile.rows, self.core.tile.columns), Regime::Soft)?;
        self.run_and_read(&plain(2))
    }

    /// Runs that the tolerance stops, or fails to stop.
    fn tolerances(&mut self) -> Result<()> {
        for (column_rule, shape, target_sum) in [
            (ColumnRule::ExactlyOne, (5, 5), TargetSum::One),
            (ColumnRule::AtMostOne, (2, 6), TargetSum::One),
            (ColumnRule::ExactlyOne, (5, 5), TargetSum::Two),
        ] {
            self.load_problem(shape, Regime::Soft)?;
            for tolerance in [2.0, 0.9, 0.5, 0.25, 0.0].map(Some) {
                self.script.run(&Dynamics {
                    tolerance,
                    column_rule,
                    target_sum,
                    clamp_sums: true,
                    ..plain(6)
                })?;
            }
        }
        Ok(())
    }
}
