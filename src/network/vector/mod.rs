//! The n² part of an iteration in 16-bit vector lanes, equal to `scalar::sweep` in every bit.
//!
//! Unsigned lanes suffice because all drives below the sigmoid table read its first entry. With
//! subtraction that saturates at zero, a neuron's height above the table's lower edge is
//!
//! ```text
//! column level - row deficit - high half of (gain * cost)
//! ```
//!
//! Saturating addition of activations is associative, so the order of a sum does not matter.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod band;
pub mod floats;
mod kernel;
mod portable;
mod shortlist;
#[cfg(test)]
mod tests;
mod tiles;

use bytemuck::cast_slice_mut;
use rayon::prelude::*;

use self::band::{Band, Tables};
pub use self::kernel::Kernel;
use self::shortlist::Shortlist;
use self::tiles::{Block, LANES, STRIP_ROWS, TiledCosts};
use super::costs::CostSource;
use super::format::{Bias, COARSE_POTENTIAL_BITS, Cost, Drive, FORBIDDEN, Precision, Sum};
use super::scalar;
use super::sigmoid::{LOWEST_DRIVE, SigmoidTable};
use super::state::State;
use crate::threads;

/// Added to a coarse potential, it gives an unsigned number.
const POTENTIAL_OFFSET: i32 = 1 << (COARSE_POTENTIAL_BITS - 1);
/// The neurons that are worth handing to another thread: about 50 microseconds of work.
const NEURONS_PER_TASK: usize = 1 << 20;

/// A neuron with a bias. The tiles hold it as forbidden, and it is added on its own.
#[derive(Debug, Clone, Copy)]
struct BiasedNeuron {
    row: usize,
    column: usize,
    cost: Cost,
    bias: Bias,
}

/// The costs in the kernels' layout, and the buffers that a sweep reuses.
#[derive(Debug, Clone)]
pub struct VectorSweep {
    kernel: Kernel,
    tables: Box<Tables>,
    costs: TiledCosts,
    biased: Vec<BiasedNeuron>,
    shortlist: Shortlist,
    gains: Vec<[u16; STRIP_ROWS]>,
    deficits: Vec<[u16; STRIP_ROWS]>,
    levels: Vec<Block>,
    row_sums: Vec<[u16; STRIP_ROWS]>,
    column_sums: Vec<Block>,
}

impl VectorSweep {
    /// A sweep with no costs yet.
    pub fn new(kernel: Kernel, table: &SigmoidTable) -> Self {
        Self {
            kernel,
            tables: Box::new(Tables::new(table)),
            costs: TiledCosts::default(),
            biased: Vec::new(),
            shortlist: Shortlist::default(),
            gains: Vec::new(),
            deficits: Vec::new(),
            levels: Vec::new(),
            row_sums: Vec::new(),
            column_sums: Vec::new(),
        }
    }

    /// The instruction set in use.
    pub fn kernel(&self) -> Kernel {
        self.kernel
    }

    /// Takes a new problem, with no feedback.
    pub fn load_costs(&mut self, source: &dyn CostSource, precision: Precision) {
        self.costs.load(source, precision, self.kernel);
        self.biased.clear();
        self.shortlist = Shortlist::default();
        let (rows, columns) = source.shape();
        for strips in [&mut self.gains, &mut self.deficits, &mut self.row_sums] {
            strips.resize(rows.div_ceil(STRIP_ROWS), [0; STRIP_ROWS]);
        }
        for blocks in [&mut self.levels, &mut self.column_sums] {
            blocks.resize(columns.div_ceil(LANES), Block::ZERO);
        }
    }

    /// Puts the old successors back into the tiles and takes the new ones out.
    pub fn load_feedback(&mut self, feedback: &[(usize, Bias)]) {
        let had_bias = !self.biased.is_empty();
        for neuron in self.biased.drain(..) {
            self.costs.replace(neuron.row, neuron.column, neuron.cost);
        }
        for (row, &(column, bias)) in feedback.iter().enumerate() {
            if bias != Bias::ZERO {
                let cost = self.costs.replace(row, column, FORBIDDEN);
                if cost != FORBIDDEN {
                    self.biased.push(BiasedNeuron { row, column, cost, bias });
                }
            }
        }
        if had_bias || !self.biased.is_empty() {
            self.shortlist.discard();
        }
    }

    /// Sets every row and column sum from the present potentials and gains. The count of sweeps to
    /// come, this one included, only guides the choice between a dense and a sparse sweep.
    #[inline(always)]
    pub fn sweep(
        &mut self,
        table: &SigmoidTable,
        precision: Precision,
        state: &mut State,
        sweeps_to_come: u32,
    ) {
        self.narrow(state);
        self.column_sums.fill(Block::ZERO);
        let mut band = Band {
            tiles: self.costs.tiles(),
            gains: &self.gains,
            deficits: &self.deficits,
            levels: &self.levels,
            row_sums: &mut self.row_sums,
            column_sums: &mut self.column_sums,
        };
        if !self.shortlist.sweep(&self.tables, &mut band, sweeps_to_come) {
            if band.neurons() >= 2 * NEURONS_PER_TASK && threads::count() > 1 {
                threads::install(|| sweep_in_parallel(self.kernel, &self.tables, band));
            } else {
                sweep_densely(self.kernel, &self.tables, band);
            }
        }

        let row_sums = self.row_sums.as_flattened_mut();
        let column_sums = cast_slice_mut::<_, u16>(&mut self.column_sums);
        for &BiasedNeuron { row, column, cost, bias } in &self.biased {
            let gain = state.decays[row].lane_gain();
            let potentials = (state.rows.potentials[row], state.columns.potentials[column]);
            let drive = scalar::drive(potentials.0, potentials.1, gain, cost) + Drive::from(bias);
            let activation = table.activation(drive).to_bits();
            row_sums[row] = row_sums[row].saturating_add(activation);
            column_sums[column] = column_sums[column].saturating_add(activation);
        }
        let largest = precision.largest_sum().to_bits();
        for (side, totals) in [(&mut state.rows, row_sums), (&mut state.columns, column_sums)] {
            for (sum, &total) in side.sums.iter_mut().zip(&*totals) {
                *sum = Sum::from_bits(total.min(largest));
            }
        }
    }

    /// Rounds the state down to what the lanes see.
    #[inline(always)]
    fn narrow(&mut self, state: &State) {
        for (gain, decay) in self.gains.as_flattened_mut().iter_mut().zip(&state.decays) {
            *gain = decay.lane_gain().to_bits();
        }
        let deficits = self.deficits.as_flattened_mut();
        for (deficit, &potential) in deficits.iter_mut().zip(&state.rows.potentials) {
            *deficit = (POTENTIAL_OFFSET - Drive::from_num(potential).to_bits()) as u16;
        }
        let levels = cast_slice_mut::<_, u16>(&mut self.levels);
        for (level, &potential) in levels.iter_mut().zip(&state.columns.potentials) {
            let height = Drive::from_num(potential) - LOWEST_DRIVE;
            *level = (POTENTIAL_OFFSET + height.to_bits()) as u16;
        }
    }
}

/// Visits every neuron. These kernels are written for each instruction set, since `pulp` has no
/// portable form of a saturating sum, the high half of a product, or a look-up.
#[inline]
#[allow(unsafe_code)]
fn sweep_densely(kernel: Kernel, tables: &Tables, band: Band) {
    match kernel {
        // SAFETY: the token proves every feature that the kernel enables.
        #[cfg(target_arch = "x86_64")]
        Kernel::Avx512(_) => unsafe { avx512::sweep(tables, band) },
        // SAFETY: as above.
        #[cfg(target_arch = "x86_64")]
        Kernel::Avx2(_) => unsafe { avx2::sweep(tables, band) },
        Kernel::Portable => portable::sweep(tables, band),
    }
}

/// Gives each task some strips and column sums of its own, then adds those up.
fn sweep_in_parallel(kernel: Kernel, tables: &Tables, whole: Band) {
    let blocks = whole.levels.len();
    let strips = NEURONS_PER_TASK.div_ceil(blocks * LANES * STRIP_ROWS);
    let rows = whole.gains.par_chunks(strips).zip(whole.deficits.par_chunks(strips));
    let tasks = whole.tiles.par_chunks(strips * blocks).zip(whole.row_sums.par_chunks_mut(strips));
    let partial_sums: Vec<Vec<Block>> = (tasks.zip(rows))
        .map(|((tiles, row_sums), (gains, deficits))| {
            let mut sums = vec![Block::ZERO; blocks];
            let (levels, column_sums) = (whole.levels, &mut sums[..]);
            sweep_densely(
                kernel,
                tables,
                Band { tiles, gains, deficits, levels, row_sums, column_sums },
            );
            sums
        })
        .collect();
    for partial in &partial_sums {
        whole.column_sums.iter_mut().zip(partial).for_each(|(sum, part)| sum.accumulate(part));
    }
}
