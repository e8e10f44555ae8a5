//! The sigmoid table: the contents of the hardware's ROM.

use super::format::{Drive, Precision, Sum};

/// The drive at the table's lower edge. Below it, 12 bits of the sigmoid are all zero.
pub const LOWEST_DRIVE: Drive = Drive::lit("-10");
/// The table spans `2^SPAN_BITS` units of drive.
const SPAN_BITS: u32 = 4;

/// Equation (9) with the slope folded into its argument. `libm` gives the same bits everywhere.
pub fn sigmoid(drive: f64) -> f64 {
    1.0 / (1.0 + libm::exp(-drive))
}

/// The sigmoid sampled at the middle of equal steps over [-10, 6).
#[derive(Debug, Clone)]
pub struct SigmoidTable {
    entries: Vec<Sum>,
    index_shift: u32,
}

impl SigmoidTable {
    /// The table of a core with this precision.
    pub fn new(precision: Precision) -> Self {
        let step = f64::from(1 << SPAN_BITS) / precision.rom_size as f64;
        let one = f64::from(1 << precision.activation_bits);
        let entry = |index: usize| {
            let drive = LOWEST_DRIVE.to_num::<f64>() + (index as f64 + 0.5) * step;
            let code = (sigmoid(drive) * one).round().min(one - 1.0) as u16;
            Sum::from_bits(code << precision.activation_shift())
        };
        let mut entries: Vec<Sum> = (0..precision.rom_size).map(entry).collect();
        // Hopeless, forbidden and absent pairs all read this entry, and must add nothing to a sum.
        entries[0] = Sum::ZERO;
        let index_shift = SPAN_BITS + Drive::FRAC_NBITS - precision.rom_size.ilog2();
        Self { entries, index_shift }
    }

    /// The entries, in order of rising drive.
    pub fn entries(&self) -> &[Sum] {
        &self.entries
    }

    /// The low bits of a drive that do not reach the index.
    pub fn index_shift(&self) -> u32 {
        self.index_shift
    }

    /// The activation for `drive`; the end entries serve beyond the table.
    pub fn activation(&self, drive: Drive) -> Sum {
        let index = (drive - LOWEST_DRIVE).to_bits() >> self.index_shift;
        self.entries[index.clamp(0, self.entries.len() as i32 - 1) as usize]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_table_rises_from_zero_and_follows_the_sigmoid() {
        for rom_size in Precision::ROM_SIZES {
            for activation_bits in Precision::ACTIVATION_BITS {
                let table =
                    SigmoidTable::new(Precision { rom_size, activation_bits, cost_bits: 12 });
                assert!(table.entries().is_sorted());
                assert_eq!(table.activation(Drive::from_num(-5000)), 0);
                // Half a step at the steepest slope, one rounding, and the tail beyond the table.
                let bound = 2.0 / rom_size as f64 + 0.5f64.powi(activation_bits as i32) + 0.003;
                for drive in (-400..400).map(Drive::from_bits) {
                    let error = table.activation(drive).to_num::<f64>() - sigmoid(drive.to_num());
                    assert!(error.abs() <= bound, "{rom_size} {activation_bits} {drive}");
                }
            }
        }
    }
}
