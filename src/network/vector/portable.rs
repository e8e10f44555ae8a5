//! The kernel for any processor: plain loops over lanes, which compilers turn into NEON or SSE2.

use super::band::{Band, Tables, height};
use super::tiles::{Block, LANES, STRIP_ROWS};
use crate::network::format::FORBIDDEN;

pub fn sweep(tables: &Tables, band: Band) {
    for (row, row_sum) in band.row_sums.as_flattened_mut().iter_mut().enumerate() {
        let (gain, deficit) = (band.gains.as_flattened()[row], band.deficits.as_flattened()[row]);
        let tiles = &band.tiles[row / STRIP_ROWS * band.levels.len()..];
        let mut total = Block::ZERO;
        for ((tile, levels), sums) in tiles.iter().zip(band.levels).zip(&mut *band.column_sums) {
            let indices = indices(tables, &tile[row % STRIP_ROWS], levels, gain, deficit);
            // The look-up is the one step that is not vectorised, and the first entry is zero.
            if indices != [0; LANES] {
                let mut activations = Block::ZERO;
                for (activation, &index) in activations.0.iter_mut().zip(&indices) {
                    *activation = tables.entries[usize::from(index)];
                }
                total.accumulate(&activations);
                sums.accumulate(&activations);
            }
        }
        let total: u32 = total.0.into_iter().map(u32::from).sum();
        *row_sum = u16::try_from(total).unwrap_or(u16::MAX);
    }
}

#[inline(always)]
fn indices(tables: &Tables, costs: &Block, levels: &Block, gain: u16, deficit: u16) -> [u8; LANES] {
    let mut indices = [0; LANES];
    for ((index, &cost), &level) in indices.iter_mut().zip(&costs.0).zip(&levels.0) {
        let entry = tables.index(height(level, deficit, gain, cost));
        *index = if cost == FORBIDDEN.to_bits() { 0 } else { entry };
    }
    indices
}
