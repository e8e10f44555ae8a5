//! Sparse skipping: a list of the few neurons that can be active, for sweeps that visit no others.
//!
//! A neuron whose drive is below the sigmoid table adds exactly 0 to its sums. The list holds every
//! neuron within a margin of the table. The others stay silent for as long as no gain falls and no
//! row and column together rise by more than the margin, so skipping them changes no bit.

use bytemuck::{cast_slice, cast_slice_mut};

use super::band::{Band, Tables, height};
use super::tiles::{Block, LANES, STRIP_ROWS};
use crate::network::format::{Drive, FORBIDDEN};

/// A wider margin makes a list last longer, but lengthens it.
const MARGIN: u16 = Drive::lit("6").to_bits() as u16;
/// A listed neuron takes as long as 30 in a vector kernel, so a denser list would gain little.
const SPARSITY: usize = 64;
/// Making a list takes as long as a few dense sweeps.
const PAYBACK_SWEEPS: u32 = 4;
/// Short rows repay a list more slowly: columns times sweeps to come must reach this.
const PAYBACK_COLUMNS: usize = 12_288;
/// The most dense sweeps between two attempts to make a list.
const LONGEST_WAIT: u32 = 256;

#[derive(Debug, Clone, Copy)]
struct Neuron {
    row: u32,
    column: u32,
    cost: u16,
}

/// The list, the state that it was made in, and when to try for a new one.
#[derive(Debug, Clone, Default)]
pub struct Shortlist {
    neurons: Vec<Neuron>,
    gains: Vec<u16>,
    deficits: Vec<u16>,
    levels: Vec<u16>,
    /// The sweeps that the list has served, or `None` if there is no list.
    uses: Option<u32>,
    /// The dense sweeps to run before the next attempt. They double with each wasted one.
    wait: u32,
    last_wait: u32,
}

impl Shortlist {
    /// Drops the list, because a cost has changed.
    pub fn discard(&mut self) {
        if let Some(uses) = self.uses.take() {
            self.last_wait =
                if uses < PAYBACK_SWEEPS { (2 * self.last_wait).clamp(1, LONGEST_WAIT) } else { 0 };
            self.wait = self.last_wait;
        }
    }

    /// Sweeps from the list and returns true, or leaves the sweep to a dense kernel.
    #[inline(always)]
    pub fn sweep(&mut self, tables: &Tables, band: &mut Band, sweeps_to_come: u32) -> bool {
        if self.uses.is_some() && !self.covers(band) {
            self.discard();
        }
        let columns = band.levels.len() * LANES;
        let worthwhile = sweeps_to_come >= PAYBACK_SWEEPS
            && columns.saturating_mul(sweeps_to_come as usize) >= PAYBACK_COLUMNS;
        if self.uses.is_none() && worthwhile {
            match self.wait.checked_sub(1) {
                Some(wait) => self.wait = wait,
                None => self.make(band),
            }
        }
        let Some(uses) = &mut self.uses else { return false };
        *uses = uses.saturating_add(1);

        let (gains, deficits) = (band.gains.as_flattened(), band.deficits.as_flattened());
        let levels = cast_slice::<_, u16>(band.levels);
        let row_sums = band.row_sums.as_flattened_mut();
        let column_sums = cast_slice_mut::<_, u16>(band.column_sums);
        row_sums.fill(0);
        for neuron in &self.neurons {
            let (row, column) = (neuron.row as usize, neuron.column as usize);
            let index =
                tables.index(height(levels[column], deficits[row], gains[row], neuron.cost));
            let activation = tables.entries[usize::from(index)];
            row_sums[row] = row_sums[row].saturating_add(activation);
            column_sums[column] = column_sums[column].saturating_add(activation);
        }
        true
    }

    /// Whether the latest sweep was sparse.
    #[cfg(test)]
    pub fn in_use(&self) -> bool {
        self.uses.is_some()
    }

    #[inline(always)]
    fn covers(&self, band: &Band) -> bool {
        let row_rise = largest_excess(&self.deficits, band.deficits.as_flattened());
        let column_rise = largest_excess(cast_slice::<_, u16>(band.levels), &self.levels);
        row_rise + column_rise <= i32::from(MARGIN)
            && largest_excess(&self.gains, band.gains.as_flattened()) <= 0
    }

    /// Lists the neurons, or gives up as soon as they prove too many.
    #[inline(always)]
    fn make(&mut self, band: &Band) {
        band.gains.as_flattened().clone_into(&mut self.gains);
        band.deficits.as_flattened().clone_into(&mut self.deficits);
        cast_slice::<_, u16>(band.levels).clone_into(&mut self.levels);
        self.neurons.clear();
        self.uses = Some(0);
        let blocks = band.levels.len();
        for (strip, tiles) in band.tiles.chunks_exact(blocks).enumerate() {
            for (block, (tile, levels)) in tiles.iter().zip(band.levels).enumerate() {
                for (offset, costs) in tile.iter().enumerate() {
                    let row = strip * STRIP_ROWS + offset;
                    let mut lanes = near_table(costs, levels, self.deficits[row], self.gains[row]);
                    while lanes != 0 {
                        let lane = lanes.trailing_zeros() as usize;
                        let (row, column) = (row as u32, (block * LANES + lane) as u32);
                        self.neurons.push(Neuron { row, column, cost: costs.0[lane] });
                        lanes &= lanes - 1;
                    }
                }
            }
            // The first strips get an allowance, as they may be denser than the rest by chance.
            if self.neurons.len() * SPARSITY > (strip + 8) * STRIP_ROWS * blocks * LANES {
                return self.discard();
            }
        }
    }
}

/// One bit for each lane whose neuron is within the margin of the table.
#[inline(always)]
fn near_table(costs: &Block, levels: &Block, deficit: u16, gain: u16) -> u32 {
    let mut lanes = 0;
    for (lane, (&cost, &level)) in costs.0.iter().zip(&levels.0).enumerate() {
        let near = height(level + MARGIN, deficit, gain, cost) > 0;
        lanes |= u32::from(near & (cost != FORBIDDEN.to_bits())) << lane;
    }
    lanes
}

/// The most by which a value exceeds its counterpart; negative if all are below theirs.
#[inline(always)]
fn largest_excess(values: &[u16], others: &[u16]) -> i32 {
    let excesses = values.iter().zip(others).map(|(&a, &b)| i32::from(a) - i32::from(b));
    excesses.fold(-i32::from(u16::MAX), i32::max)
}
