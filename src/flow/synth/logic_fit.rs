//! LUTs and flip-flops as a linear function of a design's parts.
//!
//! The weights are a least-squares fit of relative error to `synth --no-route` with Yosys 0.23, on
//! about twenty random cores for each family, held near counts made from the description.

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
    let deep = memories.iter().filter(|memory| memory.style != Style::Distributed);
    let further_slices = |memory: &Memory| memory.instances * (memory.layout(family).slices - 1);
    let terms: [Term; _] = [
        // The bus, the link and the controller.
        (1, [1000.0, 1030.0, 741.0], [852.0, 908.0, 834.0]),
        // Each lane.
        (lanes, [51.1, 55.5, 77.3], [65.4, 62.4, 60.8]),
        // Each cost bit of a lane.
        (lanes * precision.cost_bits as usize, [0.515, 0.779, 0.304], [1.13, 1.25, 0.298]),
        // Each 64 bits of ROM.
        (
            lanes * activation_bits * precision.rom_size / 64,
            [5.6, 4.81, 1.34],
            [0.227, 0.215, 0.11],
        ),
        // Each bit of an adder-tree node.
        (
            (2 * lanes - tile.rows - tile.columns) * (activation_bits + 1),
            [0.992, 1.89, 1.31],
            [0.9, 1.04, 1.33],
        ),
        // Each row unit.
        (tile.rows, [596.0, 622.0, 571.0], [273.0, 355.0, 405.0]),
        // Each column unit.
        (column_units, [170.0, 237.0, 224.0], [61.8, 88.2, 84.4]),
        // Each bit of a column sum.
        (tile.columns * precision.sum_bits() as usize, [3.02, 3.51, 2.67], [3.82, 4.3, 4.66]),
        // Each index bit of a unit.
        (units * core.index_bits() as usize, [15.4, 15.9, 3.2], [20.9, 14.4, 7.55]),
        // Each 16x4 of distributed RAM.
        (count(memories, Style::Distributed, family), [0.0, 8.08, 1.14], [0.0, 0.0, 0.0]),
        // Each output bit of distributed RAM.
        (
            distributed.map(|memory| memory.instances * memory.bits).sum(),
            [0.0, 0.0, 0.0],
            [0.0, 1.04, 0.823],
        ),
        // Each lane that relays.
        (lanes * core.relay_latency(), [0.0, 0.0, 0.0], [0.0, 67.5, 26.2]),
        // Each unit that relays.
        (units * core.relay_latency(), [0.0, 0.0, 0.0], [0.0, 101.0, 11.3]),
        // Each bit of a further slice of a deep memory.
        (
            deep.clone().map(|memory| further_slices(memory) * memory.bits).sum(),
            [1.01, 0.946, 0.441],
            [0.0, 0.0, 0.0],
        ),
        // Each such slice.
        (deep.map(further_slices).sum(), [1.67, 1.35, 1.08], [0.98, 0.31, 0.313]),
    ];
    let total = |weights: fn(&Term) -> [f64; 3]| {
        terms.iter().map(|term| term.0 as f64 * weights(term)[family as usize]).sum::<f64>()
            as usize
    };
    (total(|term| term.1), total(|term| term.2))
}
