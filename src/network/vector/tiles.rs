//! The cost codes in the order that the kernels read them.

#![allow(unsafe_code)]

use bytemuck::{Pod, Zeroable};

use super::kernel::Kernel;
use crate::network::costs::CostSource;
use crate::network::format::{Cost, FORBIDDEN, Precision};

/// The 16-bit lanes of a block: one AVX-512 vector, and one cache line.
pub const LANES: usize = 32;
/// The rows that are swept together, and so share their loads and stores of column data.
pub const STRIP_ROWS: usize = 4;

/// One value for each of [`LANES`] adjacent columns.
#[derive(Debug, Clone, Copy, Pod, Zeroable)]
#[repr(C, align(64))]
pub struct Block(pub [u16; LANES]);

/// The costs where a strip of rows crosses a block of columns.
pub type Tile = [Block; STRIP_ROWS];

impl Block {
    /// Zero in every lane.
    pub const ZERO: Self = Self([0; LANES]);

    /// `Precision::quantise_cost` without the checked conversion, which compilers do not vectorise.
    #[inline(always)]
    pub fn quantise(costs: &[f32; LANES], precision: Precision) -> Self {
        let levels = f32::from(u16::MAX >> precision.cost_shift()) + 1.0;
        let mut codes = Self::ZERO;
        for (code, &cost) in codes.0.iter_mut().zip(costs) {
            let level = (cost * levels + 0.5).max(0.0).min(levels - 2.0);
            // SAFETY: `max` drops a NaN, so the level is a number from -1 to 65534.
            let level = unsafe { level.to_int_unchecked::<i32>() };
            let bits = (level << precision.cost_shift()) as u16;
            *code = if cost == f32::INFINITY { FORBIDDEN.to_bits() } else { bits };
        }
        codes
    }

    /// Adds `other` lane by lane, saturating.
    #[inline(always)]
    pub fn accumulate(&mut self, other: &Self) {
        self.0.iter_mut().zip(other.0).for_each(|(sum, term)| *sum = sum.saturating_add(term));
    }
}

/// A matrix of tiles, strip after strip, padded with forbidden pairs.
#[derive(Debug, Clone, Default)]
pub struct TiledCosts {
    shape: (usize, usize),
    tiles: Vec<Tile>,
}

impl TiledCosts {
    /// Quantises every cost of `source`, reusing the memory of the last matrix.
    pub fn load(&mut self, source: &dyn CostSource, precision: Precision, kernel: Kernel) {
        self.shape = source.shape();
        let (rows, columns) = self.shape;
        let blocks = columns.div_ceil(LANES);
        self.tiles.clear();
        self.tiles.reserve_exact(rows.div_ceil(STRIP_ROWS) * blocks);
        let mut costs = [(); STRIP_ROWS].map(|()| vec![[f32::INFINITY; LANES]; blocks]);
        for first in (0..rows).step_by(STRIP_ROWS) {
            for (row, costs) in (first..).zip(&mut costs) {
                let costs = &mut costs.as_flattened_mut()[..columns];
                if row < rows { source.fill_row(row, costs) } else { costs.fill(f32::INFINITY) }
            }
            let (tiles, costs) = (&mut self.tiles, &costs);
            kernel.vectorise(
                #[inline(always)]
                move || {
                    for block in 0..blocks {
                        let mut tile = [Block::ZERO; STRIP_ROWS];
                        for (codes, costs) in tile.iter_mut().zip(costs) {
                            *codes = Block::quantise(&costs[block], precision);
                        }
                        tiles.push(tile);
                    }
                },
            );
        }
    }

    /// Every tile, strip after strip.
    pub fn tiles(&self) -> &[Tile] {
        &self.tiles
    }

    /// Stores one cost and returns the old one. Outside the matrix all pairs stay forbidden.
    pub fn replace(&mut self, row: usize, column: usize, cost: Cost) -> Cost {
        let (rows, columns) = self.shape;
        if row >= rows || column >= columns {
            return FORBIDDEN;
        }
        let tile = &mut self.tiles[row / STRIP_ROWS * columns.div_ceil(LANES) + column / LANES];
        let code = &mut tile[row % STRIP_ROWS].0[column % LANES];
        Cost::from_bits(std::mem::replace(code, cost.to_bits()))
    }
}
