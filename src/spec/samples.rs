//! Cores for the blocks' tests.

use super::{Parameters, Tile};
use crate::network::Precision;

/// A core with the default word lengths. From 16 lanes, its blocks relay their inputs.
pub fn core(size: usize, rows: usize, columns: usize) -> Parameters {
    Parameters::new(size, Tile { rows, columns }, Precision::default())
}

/// Cores on both sides of 16 lanes, with odd sides, shared column units and extreme word lengths.
///
/// Each is printed as it is taken, so that a failed test shows which one it was.
pub fn cores() -> impl Iterator<Item = Parameters> {
    let coarse = Precision { cost_bits: 4, activation_bits: 4, rom_size: 16 };
    let fine = Precision { cost_bits: 16, activation_bits: 9, rom_size: 256 };
    let cores = [
        core(8, 1, 1),
        Parameters { column_units: 1, ..core(10, 2, 4) },
        Parameters { precision: coarse, ..core(11, 3, 5) },
        core(13, 4, 4),
        Parameters { column_units: 2, precision: fine, ..core(14, 3, 6) },
    ];
    cores.into_iter().inspect(|core| println!("{core:?}"))
}
