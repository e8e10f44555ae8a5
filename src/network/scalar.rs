//! The n² part of an iteration, one neuron at a time: the definition that all else must equal.

use super::costs::CostCodes;
use super::format::{Cost, Drive, FORBIDDEN, Gain, Potential, Precision, Sum};
use super::sigmoid::SigmoidTable;
use super::state::{Side, State};

/// Sets every row and column sum from the present potentials and gains.
pub fn sweep(costs: &CostCodes, table: &SigmoidTable, precision: Precision, state: &mut State) {
    let State { rows, columns, decays, feedback } = state;
    rows.sums.fill(Sum::ZERO);
    columns.sums.fill(Sum::ZERO);
    for (row, codes) in costs.rows().enumerate() {
        let gain = decays[row].lane_gain();
        let (successor, bias) = feedback[row];
        for (column, &cost) in codes.iter().enumerate() {
            if cost == FORBIDDEN {
                continue;
            }
            let mut drive = drive(rows.potentials[row], columns.potentials[column], gain, cost);
            if column == successor {
                drive += Drive::from(bias);
            }
            let activation = table.activation(drive);
            accumulate(rows, row, activation, precision);
            accumulate(columns, column, activation, precision);
        }
    }
}

/// A neuron's drive before any bias. Each term is rounded down on its own.
#[inline(always)]
pub fn drive(row: Potential, column: Potential, gain: Gain, cost: Cost) -> Drive {
    Drive::from_num(row) + Drive::from_num(column) - Drive::from_num(gain.wide_mul(cost))
}

fn accumulate(side: &mut Side, index: usize, activation: Sum, precision: Precision) {
    side.sums[index] = side.sums[index].saturating_add(activation).min(precision.largest_sum());
}
