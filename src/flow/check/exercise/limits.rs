//! The edges of the arithmetic, which random problems seldom hit exactly or one at a time.

use ndarray::{Array2, array};

use super::setup::{Exercise, plain};
use crate::Result;
use crate::engine::Engine;
use crate::flow::check::vectors::Step;
use crate::hardware::registers::{COMMAND, LOAD_COSTS};
use crate::network::format::{Drive, Sum};
use crate::network::sigmoid::{LOWEST_DRIVE, SigmoidTable};
use crate::network::{ColumnRule, Dynamics, Feedback, GainSchedule, Potentials};

impl Exercise {
    /// Each kind of saturation alone, at each end, so that the overflow flag has one cause.
    pub(super) fn saturation(&mut self) -> Result<()> {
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
            ((crowd, 1), 0.0, 9.0, 9.0, Dynamics { clamp_sums: true, ..plain(1) }),
        ];
        for ((rows, columns), cost, row, column, dynamics) in cases {
            let (rows, columns) = (rows.min(self.core.size), columns.min(self.core.size));
            let potentials = Potentials { rows: vec![row; rows], columns: vec![column; columns] };
            self.load_still(&Array2::from_elem((rows, columns), cost), &potentials, 0)?;
            self.script.run(&dynamics)?;
        }
        Ok(())
    }

    /// One row or column alone overflows, and violates its constraint by exactly the tolerance.
    pub(super) fn lone_offenders(&mut self) -> Result<()> {
        let full: f64 =
            SigmoidTable::new(self.core.precision).activation(Drive::from_num(16)).to_num();
        let surplus = 2.0 * full - 1.0;
        let size = self.core.size;
        // The units at both ends stand for those between.
        let some = |units: usize| {
            let units = units.min(size);
            (0..units).filter(move |unit| *unit < 2 || unit + 2 >= units)
        };
        let only = |open: bool| if open { 0.0 } else { f32::INFINITY };

        for row in some(self.core.tile.rows) {
            let costs = Array2::from_shape_fn((row + 1, 1), |(other, _)| only(other != row));
            let mut potentials = Potentials { rows: vec![0.0; row + 1], columns: vec![0.0] };
            potentials.rows[row] = 1023.5;
            self.load_still(&costs, &potentials, 0)?;
            self.straddle(1.0, ColumnRule::AtMostOneButLast)?;
        }
        for column in some(self.core.column_units) {
            let costs = Array2::from_shape_fn((2, column + 1), |(_, other)| only(other == column));
            let mut potentials =
                Potentials { rows: vec![1023.0; 2], columns: vec![0.0; column + 1] };
            potentials.columns[column] = -1023.9;
            self.load_still(&costs, &potentials, column)?;
            self.straddle(surplus, ColumnRule::AtMostOne)?;
        }

        // The other two ways to offend: a row with too much, and a column with too little.
        let potentials = Potentials { rows: vec![20.0], columns: vec![0.0; 2] };
        self.load_still(&array![[0.0, 0.0]], &potentials, 0)?;
        self.straddle(surplus, ColumnRule::AtMostOne)?;
        self.load_still(&array![[0.0, f32::INFINITY]], &potentials, 0)?;
        self.straddle(1.0, ColumnRule::ExactlyOne)
    }

    /// The half beat after a row of odd length counts for nothing, whatever it holds.
    pub(super) fn padding(&mut self) -> Result<()> {
        for columns in [2, 1] {
            let potentials = Potentials { rows: vec![0.0], columns: vec![0.0; columns] };
            self.load_still(&Array2::zeros((1, columns)), &potentials, 0)?;
        }
        self.script.write(COMMAND, LOAD_COSTS as u32);
        self.script.push(Step::Send { words: vec![0], last: true });
        self.script.await_irq();
        self.script.run(&plain(1)).map(drop)
    }

    /// Every entry of the ROM, as the sum of a column of one neuron.
    pub(super) fn sigmoid(&mut self) -> Result<()> {
        let table = SigmoidTable::new(self.core.precision);
        let drive = |index: usize| {
            (LOWEST_DRIVE + Drive::from_bits((index as i32) << table.index_shift())).to_num()
        };
        let entries = table.entries().len();
        let batch = self.core.size.min(entries);
        let potentials = |first| Potentials {
            rows: vec![0.0],
            columns: (first..first + batch).map(drive).collect(),
        };
        self.load_still(&Array2::zeros((1, batch)), &potentials(0), 0)?;
        self.script.load_feedback(&[Feedback::default()])?;
        (0..entries).step_by(batch).try_for_each(|first| {
            self.script.load_potentials(&potentials(first))?;
            self.script.run(&plain(1)).map(drop)
        })
    }

    /// Loads a problem with no gain. A bias lifts one column, even from a potential's lower limit.
    fn load_still(
        &mut self,
        costs: &Array2<f32>,
        potentials: &Potentials,
        successor: usize,
    ) -> Result<()> {
        self.script.load_costs(costs)?;
        self.script.load_potentials(potentials)?;
        self.script.load_schedules(&vec![GainSchedule::constant(0.0); costs.nrows()])?;
        self.script.load_feedback(&vec![Feedback { successor, bias: 15.0 }; costs.nrows()])
    }

    /// Runs with a tolerance that is just too small for `violation`, and then just large enough.
    fn straddle(&mut self, violation: f64, column_rule: ColumnRule) -> Result<()> {
        for tolerance in [violation - Sum::DELTA.to_num::<f64>(), violation].map(Some) {
            self.script.run(&Dynamics { tolerance, column_rule, ..plain(1) })?;
        }
        Ok(())
    }
}
