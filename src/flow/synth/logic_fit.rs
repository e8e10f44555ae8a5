//! LUTs and flip-flops as a linear function of a design's parts.
//!
//! The weights are a least-squares fit of relative error to `synth --no-route` with Yosys 0.23, on
//! nearly thirty random cores for each family, held near counts made from the description.

use std::collections::HashSet;

use super::memories::{Memory, Style, count};
use crate::flow::board::Family;
use crate::hardware::Parameters;
use crate::network::Precision;
use crate::network::format::SUM_BITS;
use crate::network::sigmoid::SigmoidTable;

/// How many of a part there are, and the LUTs and flip-flops of each on iCE40, ECP5 and Xilinx 7.
type Term = (usize, [f64; 3], [f64; 3]);

/// The entries that one four-input LUT holds.
const LUT_ENTRIES: usize = 16;

/// The distinct runs in the ROM's bit planes, from one LUT's worth up to a whole plane. Constant and
/// repeated runs need no logic, and the sigmoid's flat ends have many.
fn rom_parts(precision: Precision) -> usize {
    let (table, mut parts) = (SigmoidTable::new(precision), HashSet::new());
    for bit in 0..SUM_BITS {
        let plane = Vec::from_iter(table.entries().iter().map(|entry| entry.to_bits() >> bit & 1));
        for length in (LUT_ENTRIES.ilog2()..=plane.len().ilog2()).map(|level| 1 << level) {
            let varying = plane.chunks(length).filter(|run| run.contains(&0) && run.contains(&1));
            parts.extend(varying.map(<[u16]>::to_vec));
        }
    }
    parts.len()
}

/// The LUTs and the flip-flops of a whole board design.
pub fn logic(core: &Parameters, memories: &[Memory], family: Family) -> (usize, usize) {
    let Parameters { tile, column_units, precision, .. } = *core;
    let (lanes, units) = (tile.lanes(), tile.rows + column_units);
    let activation_bits = precision.activation_bits as usize;
    let distributed = memories.iter().filter(|memory| memory.style == Style::Distributed);
    let deep = memories.iter().filter(|memory| memory.style != Style::Distributed);
    let further_slices = |memory: &Memory| memory.instances * (memory.layout(family).slices - 1);
    let terms: [Term; _] = [
        // The bus, the link and the controller.
        (1, [980.0, 938.0, 739.0], [837.0, 875.0, 841.0]),
        // Each lane.
        (lanes, [41.4, 52.8, 78.1], [58.8, 71.1, 60.6]),
        // Each cost bit of a lane.
        (lanes * precision.cost_bits as usize, [0.588, 0.586, 0.287], [1.37, 1.14, 0.364]),
        // Each distinct part of a ROM.
        (lanes * rom_parts(precision), [0.908, 1.12, 0.249], [0.033, 0.032, 0.023]),
        // Each bit of an adder-tree node.
        (
            (2 * lanes - tile.rows - tile.columns) * (activation_bits + 1),
            [1.07, 1.62, 1.21],
            [0.997, 1.01, 1.24],
        ),
        // Each row unit.
        (tile.rows, [602.0, 632.0, 579.0], [308.0, 359.0, 407.0]),
        // Each column unit.
        (column_units, [180.0, 187.0, 217.0], [73.1, 97.5, 88.0]),
        // Each bit of a column sum.
        (tile.columns * precision.sum_bits() as usize, [3.54, 2.87, 2.74], [3.82, 3.98, 4.42]),
        // Each index bit of a unit.
        (units * core.index_bits() as usize, [16.6, 20.7, 3.55], [19.0, 14.5, 7.74]),
        // Each 16x4 of distributed RAM.
        (count(memories, Style::Distributed, family), [0.0, 8.47, 1.15], [0.0, 0.0, 0.0]),
        // Each output bit of distributed RAM.
        (
            distributed.map(|memory| memory.instances * memory.shape.bits).sum(),
            [0.0, 0.0, 0.0],
            [0.0, 0.927, 0.807],
        ),
        // Each lane that relays.
        (lanes * core.relay_latency(), [0.0, 0.0, 0.0], [0.0, 63.4, 25.5]),
        // Each unit that relays.
        (units * core.relay_latency(), [0.0, 0.0, 0.0], [0.0, 105.0, 11.1]),
        // Each bit of a further slice of a deep memory.
        (
            deep.clone().map(|memory| further_slices(memory) * memory.shape.bits).sum(),
            [1.0, 1.04, 0.416],
            [0.0, 0.0, 0.0],
        ),
        // Each such slice.
        (deep.map(further_slices).sum(), [1.66, 1.57, 1.1], [0.98, 0.312, 0.313]),
    ];
    let total = |weights: fn(&Term) -> [f64; 3]| {
        terms.iter().map(|term| term.0 as f64 * weights(term)[family as usize]).sum::<f64>()
            as usize
    };
    (total(|term| term.1), total(|term| term.2))
}
