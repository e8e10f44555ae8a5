//! Every word of the lanes' cost memories.
//!
//! A sum of many activations would hide one wrong cost. So each cost here is a row's share plus a
//! column's share, which the potentials cancel exactly, and every neuron gets the same drive. Just
//! below the ROM's first step all sums are 0, and a cost that is too low shows. On the step every
//! neuron adds the least that it can, and a cost that is too high shows.

use ndarray::Array2;
use rand::Rng;

use super::setup::{Exercise, plain};
use crate::Result;
use crate::engine::Engine;
use crate::network::format::{Drive, POTENTIAL_BITS, Potential};
use crate::network::sigmoid::{LOWEST_DRIVE, SigmoidTable};
use crate::network::{Feedback, GainSchedule, Potentials};
use crate::spec::Parameters;

/// The largest gain at which two potentials can cancel any cost.
const GAIN: u32 = 1 << (POTENTIAL_BITS - Potential::FRAC_NBITS);
/// The top bits of a cost that move a drive at that gain.
const VISIBLE_BITS: u32 = GAIN.ilog2() + Drive::FRAC_NBITS;
/// Costs equal their addresses modulo this. It divides no power of two, so words whose addresses
/// differ in one bit never hold the same cost.
const MODULUS: usize = 3;
/// Any other two words hold the same costs only by chance. Matrices are drawn until each word has
/// held this many bits.
const FEWEST_DRAWN_BITS: u32 = 10;

/// Each row's and each column's part of a cost, as codes. No total is 0 or the forbidden code.
#[derive(Clone)]
struct Shares {
    /// From 1 to `half - 1`.
    rows: Vec<usize>,
    /// From 0 to `half - 1`.
    columns: Vec<usize>,
    /// The code of a cost of 1/2.
    half: usize,
}

impl Shares {
    fn draw(core: &Parameters, random: &mut impl Rng) -> Self {
        let half = 1 << (core.precision.cost_bits.min(VISIBLE_BITS) - 1);
        let mut share = |least: u32, address: usize| loop {
            let share = random.random_range(least..half) as usize;
            if share % MODULUS == address % MODULUS {
                break share;
            }
        };
        let rows = (0..core.size).map(|row| share(1, row / core.tile.rows)).collect();
        let block_address = |column| column / core.tile.columns * core.row_depth();
        let columns = (0..core.size).map(|column| share(0, block_address(column))).collect();
        Self { rows, columns, half: half as usize }
    }

    /// The shares of the costs with every bit inverted.
    fn inverted(&self) -> Self {
        Self {
            rows: self.rows.iter().map(|share| self.half - share).collect(),
            columns: self.columns.iter().map(|share| self.half - 1 - share).collect(),
            half: self.half,
        }
    }

    fn cost(&self, code: usize) -> f64 {
        code as f64 / (2 * self.half) as f64
    }
}

/// The least drive with an activation, and how many such activations a sum can hold.
fn first_step(core: &Parameters) -> (f64, usize) {
    let table = SigmoidTable::new(core.precision);
    let mut drive = LOWEST_DRIVE;
    while table.activation(drive) == 0 {
        drive += Drive::DELTA;
    }
    let room = core.precision.largest_sum().to_bits() / table.activation(drive).to_bits();
    (drive.to_num(), room.into())
}

/// The matrices of the full test: one, its inverse, and more if costs are narrow.
pub fn matrices(core: &Parameters) -> usize {
    FEWEST_DRAWN_BITS.div_ceil(core.precision.cost_bits) as usize + 1
}

pub fn iterations_per_matrix(core: &Parameters) -> usize {
    core.size.div_ceil(first_step(core).1) + 1
}

impl Exercise {
    /// Fills the memories with so many matrices in turn, and checks each cost of each.
    pub(super) fn cost_words(&mut self, matrices: usize) -> Result<()> {
        let first = Shares::draw(&self.core, &mut self.random);
        (0..matrices).try_for_each(|turn| {
            let shares = match turn {
                0 => first.clone(),
                1 => first.inverted(),
                _ => Shares::draw(&self.core, &mut self.random),
            };
            self.weigh(&shares)
        })
    }

    fn weigh(&mut self, shares: &Shares) -> Result<()> {
        let (size, gain) = (self.core.size, f64::from(GAIN));
        self.script.load_costs(&Array2::from_shape_fn((size, size), |(row, column)| {
            shares.cost(shares.rows[row] + shares.columns[column]) as f32
        }))?;
        self.script.load_schedules(&vec![GainSchedule::constant(gain); size])?;
        self.script.load_feedback(&vec![Feedback::default(); size])?;

        // Columns go on the step in groups that cannot saturate a row's sum.
        let (step, room) = first_step(&self.core);
        for group in (0..size.div_ceil(room)).map(Some).chain([None]) {
            let column_potential = |(column, &share): (usize, &usize)| {
                let below = if Some(column / room) == group { Drive::ZERO } else { Drive::DELTA };
                gain * shares.cost(share) - below.to_num::<f64>()
            };
            self.script.load_potentials(&Potentials {
                rows: shares.rows.iter().map(|&share| gain * shares.cost(share) + step).collect(),
                columns: shares.columns.iter().enumerate().map(column_potential).collect(),
            })?;
            self.script.run(&plain(1))?;
        }
        Ok(())
    }
}
