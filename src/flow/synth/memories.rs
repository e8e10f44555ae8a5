//! Where each memory of a design lives, and what it takes there.

use crate::flow::board::{Board, Family};
use crate::hardware::Parameters;
use crate::hardware::board::{Bridge, Surroundings, System};
use crate::hardware::verilog::{Instance, MemoryShape, elaborate};

/// Up to this depth, distributed RAM is smaller than a block RAM, and faster.
const DEEPEST_DISTRIBUTED: usize = 64;
/// The depth and width of one of the UP5K's single-port RAMs.
const HUGE_RAM: (usize, usize) = (16_384, 16);

/// A kind of RAM, by the name that Yosys has for it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Style {
    Distributed,
    Block,
    Huge,
}

/// All instances of one memory module.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Memory {
    /// Its name, without the core's prefix.
    pub module: String,
    pub instances: usize,
    pub depth: usize,
    pub bits: usize,
    pub single_port: bool,
    pub style: Style,
}

fn collect(instance: &Instance, memories: &mut Vec<Memory>) {
    instance.children.iter().for_each(|child| collect(child, memories));
    let Some(MemoryShape { depth, bits, single_port }) = instance.memory_shape() else { return };
    match memories.iter_mut().find(|memory| memory.module == instance.module) {
        Some(known) => known.instances += 1,
        None => memories.push(Memory {
            module: instance.module.clone(),
            instances: 1,
            depth,
            bits,
            single_port,
            style: Style::Block,
        }),
    }
}

/// The memories of the whole board design, each with a home.
pub fn place(core: &Parameters, board: Board) -> Vec<Memory> {
    let surroundings =
        Surroundings { bit_cycles: 8, pressed_level: true, lit_level: true, slow_ram: true };
    let mut memories = Vec::new();
    collect(&elaborate(&System::new(core, &surroundings)), &mut memories);
    if board.family() != Family::Ice40 {
        let shallow = memories.iter_mut().filter(|memory| memory.depth <= DEEPEST_DISTRIBUTED);
        shallow.for_each(|memory| memory.style = Style::Distributed);
        return memories;
    }
    // The single-port RAMs go to the costs if those need them, and otherwise to the link's buffer.
    let with_huge = |for_buffer: bool| {
        let mut placed = memories.clone();
        let is_buffer = |memory: &Memory| (memory.depth, memory.bits) == Bridge::BUFFER_SHAPE;
        let chosen = placed
            .iter_mut()
            .filter(|memory| memory.single_port && is_buffer(memory) == for_buffer);
        chosen.for_each(|memory| memory.style = Style::Huge);
        placed
    };
    let (usual, costs_huge, limits) = (with_huge(true), with_huge(false), board.capacity());
    let crowded = count(&usual, Style::Block, Family::Ice40) > limits.brams;
    if crowded && count(&costs_huge, Style::Huge, Family::Ice40) <= limits.sprams {
        costs_huge
    } else {
        usual
    }
}

/// The RAM primitives of one style that `memories` take.
pub fn count(memories: &[Memory], style: Style, family: Family) -> usize {
    let chosen = memories.iter().filter(|memory| memory.style == style);
    chosen.map(|memory| memory.instances * memory.primitives(family)).sum()
}

impl Memory {
    /// The primitives for one instance. A Xilinx block is counted in 18-kbit halves.
    fn primitives(&self, family: Family) -> usize {
        let tiled =
            |(depth, bits): (usize, usize)| self.depth.div_ceil(depth) * self.bits.div_ceil(bits);
        match (self.style, family) {
            (Style::Huge, _) => tiled(HUGE_RAM),
            (Style::Distributed, _) => tiled((16, 4)),
            (Style::Block, _) => self.blocks(family),
        }
    }

    /// Follows Yosys: it tries each aspect ratio, packs slices of the depth side by side where
    /// write masks allow, and weighs the blocks against the multiplexers that join the slices.
    fn blocks(&self, family: Family) -> usize {
        // The primitive's depths and widths, the bits under one write mask, and its weight.
        let (shapes, byte, weight): (&[(usize, usize)], usize, usize) = match family {
            Family::Ice40 => (&[(2048, 2), (1024, 4), (512, 8), (256, 16)], 1, 128),
            _ => (&[(16384, 1), (8192, 2), (4096, 4), (2048, 9), (1024, 18), (512, 36)], 9, 256),
        };
        let option = |&(depth, width): &(usize, usize)| {
            let slices = self.depth.div_ceil(depth);
            let blocks = (slices * self.bits.next_multiple_of(byte.min(width))).div_ceil(width);
            let joining = if slices > 1 { (slices - 1) * self.bits + slices } else { 0 };
            (blocks * weight + joining, blocks)
        };
        shapes.iter().map(option).min().map_or(0, |(_, blocks)| blocks)
    }
}
