//! Runs on random problems.

use rand::Rng;
use rand::seq::IndexedRandom;

use super::setup::{Exercise, Regime, plain};
use crate::Result;
use crate::engine::Engine;
use crate::network::{ColumnRule, Dynamics, TargetSum};
use crate::spec::Parameters;

/// The largest random problem has about this many costs, which an event-driven simulator loads in seconds.
const MOST_COSTS: usize = 2048;

impl Exercise {
    /// Shapes at and around the tile's edges and the core's size, under random dynamics.
    pub(super) fn shapes(&mut self) -> Result<()> {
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
    pub(super) fn one_whole_tile(&mut self) -> Result<()> {
        self.load_problem((self.core.tile.rows, self.core.tile.columns), Regime::Soft)?;
        self.run_and_read(&plain(2))
    }

    /// Runs that the tolerance stops, or fails to stop.
    pub(super) fn tolerances(&mut self) -> Result<()> {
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
