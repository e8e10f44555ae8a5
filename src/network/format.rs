//! Every number format. The model, the hardware and the documents take their widths from here.

use std::ops::RangeInclusive;

use fixed::types::{I5F3, I20F12, I28F4, U0F16, U4F12, U12F4, U20F12};

use crate::Result;
use crate::error::check_range;

/// A cost in [0, 1). A core keeps its top [`Precision::cost_bits`] bits.
pub type Cost = U0F16;
/// The weight of a row's costs, as a lane sees it.
pub type Gain = U12F4;
/// The gain as the exp-decay unit keeps it, in [`FINE_GAIN_BITS`] bits.
pub type FineGain = U20F12;
/// A row or column potential, saturating at [`POTENTIAL_BITS`] bits.
pub type Potential = I20F12;
/// A potential's change per iteration, saturating at [`MOMENTUM_BITS`] bits.
pub type Momentum = I20F12;
/// The sigmoid's argument. Each of its terms is rounded down to this format.
pub type Drive = I28F4;
/// An activation, or a saturating sum of them. A core keeps [`Precision::sum_bits`] bits.
pub type Sum = U4F12;
/// The extra drive of a row's successor.
pub type Bias = I5F3;

/// The cost code of a pair that may not be chosen: its activation is always 0.
pub const FORBIDDEN: Cost = Cost::MAX;
/// Width of a potential, which spans [-1024, 1024).
pub const POTENTIAL_BITS: u32 = 23;
/// Width of a momentum, which spans [-32, 32).
pub const MOMENTUM_BITS: u32 = 18;
/// Width of a fine gain, which spans the same range as a gain.
pub const FINE_GAIN_BITS: u32 = Gain::INT_NBITS + FineGain::FRAC_NBITS;
/// Width of a gain.
pub const GAIN_BITS: u32 = Gain::INT_NBITS + Gain::FRAC_NBITS;
/// Width of a cost code outside the core.
pub const COST_CODE_BITS: u32 = Cost::FRAC_NBITS;
/// Width of a bias.
pub const BIAS_BITS: u32 = Bias::INT_NBITS + Bias::FRAC_NBITS;
/// Width of a sum at full precision, and of the tolerance.
pub const SUM_BITS: u32 = Sum::INT_NBITS + Sum::FRAC_NBITS;
/// Width of a potential once rounded down to a drive.
pub const COARSE_POTENTIAL_BITS: u32 = POTENTIAL_BITS - Potential::FRAC_NBITS + Drive::FRAC_NBITS;

/// Clamps `value` to a two's-complement word of `bits` bits, and says whether that changed it.
pub fn saturate(value: I20F12, bits: u32) -> (I20F12, bool) {
    let limit = 1 << (bits - 1);
    let clamped = I20F12::from_bits(value.to_bits().clamp(-limit, limit - 1));
    (clamped, clamped != value)
}

/// The potential nearest to `value`.
pub fn potential_from(value: f64) -> Potential {
    saturate(Potential::saturating_from_num(value), POTENTIAL_BITS).0
}

/// The word lengths chosen when a core is generated. They alone decide its numerical results.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Precision {
    /// Bits of a stored cost.
    pub cost_bits: u32,
    /// Fractional bits of an activation.
    pub activation_bits: u32,
    /// Entries in the sigmoid table, a power of two.
    pub rom_size: usize,
}

impl Default for Precision {
    fn default() -> Self {
        Self { cost_bits: 12, activation_bits: 12, rom_size: 64 }
    }
}

impl Precision {
    /// The valid values of `cost_bits`.
    pub const COST_BITS: RangeInclusive<u32> = 4..=COST_CODE_BITS;
    /// The valid values of `activation_bits`. A potential could not resolve more.
    pub const ACTIVATION_BITS: RangeInclusive<u32> = 4..=Sum::FRAC_NBITS;
    /// The valid values of `rom_size`. A drive could not resolve more.
    pub const ROM_SIZES: [usize; 5] = [16, 32, 64, 128, 256];

    /// Refuses word lengths that no core supports.
    pub fn validate(&self) -> Result<()> {
        check_range("--cost-bits", self.cost_bits, Self::COST_BITS)?;
        check_range("--activation-bits", self.activation_bits, Self::ACTIVATION_BITS)?;
        if !Self::ROM_SIZES.contains(&self.rom_size) {
            return Err(crate::Error::Input(format!(
                "--rom-size must be one of {:?}, not {}",
                Self::ROM_SIZES,
                self.rom_size
            )));
        }
        Ok(())
    }

    /// Bits of a row or column sum.
    pub fn sum_bits(&self) -> u32 {
        Sum::INT_NBITS + self.activation_bits
    }

    /// The low bits of a [`Sum`] that are always zero.
    pub fn activation_shift(&self) -> u32 {
        Sum::FRAC_NBITS - self.activation_bits
    }

    /// The value at which a sum saturates, just under 16.
    pub fn largest_sum(&self) -> Sum {
        Sum::MAX >> self.activation_shift() << self.activation_shift()
    }

    /// The low bits of a [`Cost`] that a core drops.
    pub fn cost_shift(&self) -> u32 {
        COST_CODE_BITS - self.cost_bits
    }

    /// The nearest code. Finite costs are clipped below the forbidden code; infinity is forbidden.
    #[inline]
    pub fn quantise_cost(&self, cost: f32) -> Cost {
        let levels = (1u32 << self.cost_bits) as f32;
        let code = (cost * levels + 0.5).clamp(0.0, levels - 2.0) as u16;
        if cost == f32::INFINITY { FORBIDDEN } else { Cost::from_bits(code << self.cost_shift()) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_infinity_gets_the_forbidden_code() {
        let precision = Precision { cost_bits: 4, ..Precision::default() };
        let codes = [-1.0, 0.0, 0.1, 0.5, 1.0, f32::MAX, f32::INFINITY]
            .map(|cost| precision.quantise_cost(cost).to_bits());
        assert_eq!(codes, [0, 0, 0x2000, 0x8000, 0xE000, 0xE000, 0xFFFF]);
    }

    #[test]
    fn potentials_saturate_at_both_ends() {
        assert_eq!(potential_from(-1e9), -1024);
        assert_eq!(potential_from(1e9), Potential::from_num(1024) - Potential::DELTA);
        assert_eq!(potential_from(-2.5), -2.5);
    }
}
