//! LUTs and flip-flops as a linear function of a design's parts.
//!
//! The weights are a least-squares fit of relative error to `synth --no-route` with Yosys 0.23, on
//! five or six cores for each family, held near counts made from the description.

use super::memories::{Memory, Style, count};
use crate::flow::board::Family;
use crate::hardware::Parameters;

/// How many of a part there are, and the LUTs and flip-flops of each on iCE40, ECP5 and Xilinx 7.
type Term = (usize, [f64; 3], [f64; 3]);

/// The LUTs and the flip-flops of a whole board design.
pub fn logic(core: &Parameters, memories: &[Memory], family: Family) -> (usize, usize) {
    let Parameters { tile, column_units, precision, .. } = *core;
    let (lanes, units) = (tile.lanes(), tile.rows + column_units);
    let activation_bits = precision.activation_bits as usize;
    let distributed = memories.iter().filter(|memory| memory.style == Style::Distributed);
    let terms: [Term; _] = [
        // The bus, the link and the controller.
        (1, [1220.0, 809.0, 680.0], [748.0, 787.0, 702.0]),
        // Each lane.
        (lanes, [62.4, 63.3, 71.1], [57.8, 69.8, 54.6]),
        // Each cost bit of a lane.
        (lanes * precision.cost_bits as usize, [0.481, 0.503, 0.307], [0.875, 1.16, 0.298]),
        // Each 64 bits of ROM.
        (
            lanes * activation_bits * precision.rom_size / 64,
            [2.9, 6.07, 0.733],
            [0.201, 0.228, 0.101],
        ),
        // Each bit of an adder-tree node.
        (
            (2 * lanes - tile.rows - tile.columns) * (activation_bits + 1),
            [1.04, 1.12, 1.43],
            [1.03, 0.99, 0.977],
        ),
        // Each row unit.
        (tile.rows, [474.0, 537.0, 644.0], [365.0, 438.0, 434.0]),
        // Each column unit.
        (column_units, [183.0, 365.0, 196.0], [94.7, 118.0, 116.0]),
        // Each bit of a column sum.
        (tile.columns * precision.sum_bits() as usize, [3.45, 2.6, 2.11], [5.14, 4.61, 5.63]),
        // Each index bit of a unit.
        (units * core.index_bits() as usize, [6.65, 6.04, 4.03], [15.9, 13.7, 9.3]),
        // Each 16x4 of distributed RAM.
        (count(memories, Style::Distributed, family), [0.0, 9.54, 1.95], [0.0, 0.0, 0.0]),
        // Each output bit of distributed RAM.
        (
            distributed.map(|memory| memory.instances * memory.bits).sum(),
            [0.0, 0.306, 0.0],
            [0.0, 0.716, 0.878],
        ),
        // Each lane that relays.
        (lanes * core.relay_latency(), [0.0, 0.0, 0.0], [0.0, 72.3, 16.8]),
        // Each unit that relays.
        (units * core.relay_latency(), [0.0, 0.0, 0.0], [0.0, 108.0, 9.71]),
    ];
    let total = |weights: fn(&Term) -> [f64; 3]| {
        terms.iter().map(|term| term.0 as f64 * weights(term)[family as usize]).sum::<f64>()
            as usize
    };
    (total(|term| term.1), total(|term| term.2))
}
