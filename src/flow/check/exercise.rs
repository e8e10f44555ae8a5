//! The kit's test: seeded problems of many shapes, extreme values, and every misuse of the bus.

use ndarray::Array2;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg32;

use super::script::Script;
use super::vectors::{Step, Vectors};
use crate::Result;
use crate::engine::Engine;
use crate::hardware::Parameters;
use crate::hardware::registers::*;
use crate::network::{ColumnRule, Dynamics, Feedback, GainSchedule, Potentials};

/// The largest problem has about this many costs, which an event-driven simulator loads in seconds.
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

/// A test of every feature of `core`. The same seed gives the same test.
pub fn exercise(core: &Parameters, seed: u64) -> Result<Vectors> {
    let mut test =
        Exercise { script: Script::new(core), random: Pcg32::seed_from_u64(seed), core: *core };
    test.registers();
    test.refusals();
    test.framing();
    test.interruptions()?;
    test.shapes()?;
    test.tolerances()?;
    test.saturation()?;
    Ok(test.script.finish())
}

/// The paper's network, with the largest step.
fn plain(iterations: u32) -> Dynamics {
    let column_rule = ColumnRule::ExactlyOne;
    Dynamics {
        iterations,
        step_shift: 0,
        momentum_shift: 0,
        clamp_sums: false,
        column_rule,
        tolerance: None,
    }
}

impl Exercise {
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
        self.script.load_costs(&costs)?;
        self.script
            .load_potentials(&Potentials { rows: row_potentials, columns: column_potentials })?;
        self.script.load_schedules(&schedules)?;
        self.load_feedback()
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

    /// Every setting is 0 after a reset, and reads back as written.
    fn registers(&mut self) {
        let script = &mut self.script;
        let settings = [ITERATIONS, DYNAMICS, TOLERANCE, IRQ_ENABLE];
        for pattern in [0x5555_5555, 0xAAAA_AAAA, 0x3333_3333, 0x0F0F_0F0F, u32::MAX] {
            settings.iter().for_each(|&address| script.write(address, pattern));
            settings
                .iter()
                .for_each(|&address| script.expect(address, pattern & writable_mask(address)));
        }
        for (address, count) in [(ROWS, self.core.size as u32), (COLUMNS, 1)] {
            script.write(address, count);
            script.expect(address, count);
        }
        script.push(Step::Reset);
        let unmapped = (1 << ADDRESS_BITS) - 4;
        let zeros = [STATUS, COMMAND, ROWS, COLUMNS, ITERATIONS_DONE, CYCLES, unmapped];
        settings.iter().chain(&zeros).for_each(|&address| script.expect(address, 0));
    }

    /// Expects an error bit with its interrupt, and clears it.
    fn expect_error(&mut self, bits: &[u32]) {
        let script = &mut self.script;
        script.push(Step::Quiet { cycles: 4 });
        script.write(IRQ_ENABLE, 1 << IRQ_ENABLE_ERROR);
        script.await_irq();
        script.write(STATUS, !(1 << bits[0]) & error_mask());
        script.expect_status(bits);
        script.write(STATUS, 1 << bits[0] | 1 << STATUS_DONE);
        script.push(Step::Quiet { cycles: 4 });
        script.expect_status(&[]);
        script.write(IRQ_ENABLE, 0);
    }

    /// Bad sizes, commands and strobes set their bits, and a refused packet is swallowed.
    fn refusals(&mut self) {
        for (address, other) in [(ROWS, COLUMNS), (COLUMNS, ROWS)] {
            self.script.write(other, 2);
            for count in [0, self.core.size as u32 + 1, 1 << 31 | 1] {
                self.script.write(address, 1);
                self.script.write(address, count);
                self.script.expect(address, 0);
                self.expect_error(&[STATUS_BAD_SIZE]);
            }
            self.script.write(COMMAND, LOAD_COSTS as u32);
            self.script.push(Step::Send { words: vec![1, 2, 3], last: true });
            self.expect_error(&[STATUS_BAD_SIZE]);
        }
        for code in [0, ABORT as u32 + 1, 1 << 20 | ABORT as u32] {
            self.script.write(COMMAND, code);
            self.expect_error(&[STATUS_BAD_WRITE]);
        }
        self.script.push(Step::Write { address: ROWS as u32, value: 1, strobes: 0b0111 });
        self.script.expect(ROWS, 2);
        self.expect_error(&[STATUS_BAD_WRITE]);
    }

    /// Packets that are too short or too long end their command with an error.
    fn framing(&mut self) {
        self.script.write(COLUMNS, 2);
        for command in [LOAD_COSTS, LOAD_GAINS] {
            for (beats, error) in [(1, STATUS_SHORT_STREAM), (5, STATUS_LONG_STREAM)] {
                self.script.write(COMMAND, command as u32);
                self.script.expect_status(&[STATUS_BUSY]);
                self.script.push(Step::Send { words: vec![0; beats], last: true });
                self.expect_error(&[error, STATUS_DONE]);
            }
        }
        // A load that never gets its packet can be aborted.
        self.script.write(COMMAND, LOAD_GAINS as u32);
        self.script.push(Step::Send { words: vec![0], last: false });
        self.script.write(COMMAND, RUN as u32);
        self.script.write(COMMAND, ABORT as u32);
        self.expect_error(&[STATUS_BUSY_WRITE, STATUS_DONE]);
        self.script.write(COMMAND, ABORT as u32);
        self.script.push(Step::Quiet { cycles: 4 });
        self.script.expect_status(&[STATUS_DONE]);
        self.script.reset();
    }

    /// A run survives a write, and the core works again after an abort or a reset at any moment.
    fn interruptions(&mut self) -> Result<()> {
        let shape = (self.core.tile.rows + 1, self.core.tile.columns + 1);
        for round in 0..4 {
            self.load_problem(shape, Regime::Soft)?;
            self.script.run(&plain(2))?;
            self.script.write(ITERATIONS, Dynamics::MAX_ITERATIONS);
            self.script.write(COMMAND, RUN as u32);
            self.script.forget_run();
            self.script.push(Step::Quiet { cycles: self.random.random_range(30..70) });
            if round % 2 == 0 {
                self.script.write(ITERATIONS, 1);
                self.script.write(IRQ_ENABLE, 0);
                self.script.write(COMMAND, ABORT as u32);
                self.script.expect(ITERATIONS, Dynamics::MAX_ITERATIONS);
                self.expect_error(&[STATUS_BUSY_WRITE, STATUS_DONE]);
                self.script.write(IRQ_ENABLE, 1 << IRQ_ENABLE_DONE);
            } else {
                self.script.reset();
                self.script.expect_status(&[]);
            }
        }
        Ok(())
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
            for iterations in [3, 2] {
                let dynamics = Dynamics {
                    iterations,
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

    /// Runs that the tolerance stops, or fails to stop.
    fn tolerances(&mut self) -> Result<()> {
        for (column_rule, shape) in
            [(ColumnRule::ExactlyOne, (5, 5)), (ColumnRule::AtMostOne, (2, 6))]
        {
            self.load_problem(shape, Regime::Soft)?;
            for tolerance in [2.0, 0.9, 0.5, 0.25, 0.0].map(Some) {
                self.script.run(&Dynamics {
                    tolerance,
                    column_rule,
                    clamp_sums: true,
                    ..plain(6)
                })?;
            }
        }
        Ok(())
    }

    /// Each kind of saturation alone, at each end, so that the overflow flag has one cause.
    fn saturation(&mut self) -> Result<()> {
        let fast = Dynamics { momentum_shift: Dynamics::MAX_SHIFT, clamp_sums: true, ..plain(40) };
        let crowd = 17.max(self.core.tile.columns + 1);
        let cases = [
            // (shape, cost, row potential, column potential, dynamics)
            ((1, 1), f32::INFINITY, 1023.5, 0.0, plain(1)),
            ((1, 1), f32::INFINITY, 0.0, 1023.5, plain(1)),
            ((1, 2), 0.0, -1023.9, 1023.0, plain(1)),
            ((1, 1), f32::INFINITY, -900.0, -900.0, fast),
            ((2, 2), 0.0, 1000.0, 1000.0, fast),
            ((1, crowd), 0.0, 9.0, 9.0, plain(1)),
            ((crowd, 1), 0.0, 9.0, 9.0, plain(1)),
            ((1, crowd), 0.0, 9.0, 9.0, Dynamics { clamp_sums: true, ..plain(1) }),
        ];
        for ((rows, columns), cost, row, column, dynamics) in cases {
            let (rows, columns) = (rows.min(self.core.size), columns.min(self.core.size));
            // A bias lifts the drive where a potential sits at its lower limit.
            let feedback = Feedback { successor: 0, bias: 15.0 };
            self.script.load_costs(&Array2::from_elem((rows, columns), cost))?;
            self.script.load_potentials(&Potentials {
                rows: vec![row; rows],
                columns: vec![column; columns],
            })?;
            self.script.load_schedules(&vec![GainSchedule::constant(0.0); rows])?;
            self.script.load_feedback(&vec![feedback; rows])?;
            self.script.run(&dynamics)?;
        }
        Ok(())
    }
}
