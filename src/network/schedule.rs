//! How a row's gain grows: the integral of equation (8)'s `lambda * exp(-t / tau)`.

use super::format::{FineGain, Gain};

/// A gain that starts at `start` and approaches `limit` with time constant `tau`.
///
/// The first step is `(limit - start) * rate()`, which is the paper's `beta * h * lambda`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct GainSchedule {
    /// The gain of the next iteration, in [0, 4096).
    pub start: f64,
    /// The gain after many iterations. A gain at or above its limit stays as it is.
    pub limit: f64,
    /// The time constant, in iterations.
    pub tau: f64,
}

impl GainSchedule {
    /// A gain that never changes.
    pub fn constant(gain: f64) -> Self {
        Self { start: gain, limit: gain, tau: 1.0 }
    }

    /// The share of the remaining way that one iteration covers.
    pub fn rate(&self) -> f64 {
        -libm::expm1(-1.0 / self.tau)
    }

    /// The nearest schedule that a core can hold.
    pub fn quantise(&self) -> DecayState {
        DecayState {
            gain: Gain::saturating_from_num(self.start).into(),
            limit: Gain::saturating_from_num(self.limit),
            rate: Rate::nearest(self.rate()),
        }
    }
}

/// A rate of decay, `(16 + mantissa) / 32 * 2^-exponent`, within 3 % of any from 1/65536 to 1.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Rate(pub u8);

impl Rate {
    /// Width of the mantissa, in the low bits of the code.
    pub const MANTISSA_BITS: u32 = 4;
    /// Width of the exponent, above the mantissa.
    pub const EXPONENT_BITS: u32 = 4;
    /// Width of the code.
    pub const BITS: u32 = Self::MANTISSA_BITS + Self::EXPONENT_BITS;
    /// The mantissa's implied leading one.
    pub const LEADING_ONE: u32 = 1 << Self::MANTISSA_BITS;
    /// Aligns `gain * significand` with a fine gain, before the exponent applies.
    pub const ALIGNMENT: u32 = FineGain::FRAC_NBITS - Gain::FRAC_NBITS - (Self::MANTISSA_BITS + 1);

    fn nearest(rate: f64) -> Self {
        let largest_exponent = (1 << Self::EXPONENT_BITS) - 1;
        let leading_one = f64::from(Self::LEADING_ONE);
        let (mut significand, mut exponent) = (rate * 2.0 * leading_one, 0);
        while significand < leading_one - 0.25 && exponent < largest_exponent {
            (significand, exponent) = (significand * 2.0, exponent + 1);
        }
        let mantissa = (significand.round() - leading_one).clamp(0.0, leading_one - 1.0);
        Self(exponent << Self::MANTISSA_BITS | mantissa as u8)
    }

    fn of(self, gain: Gain) -> FineGain {
        let significand = Self::LEADING_ONE | (u32::from(self.0) % Self::LEADING_ONE);
        let product = (u32::from(gain.to_bits()) * significand) << Self::ALIGNMENT;
        FineGain::from_bits(product >> (self.0 >> Self::MANTISSA_BITS))
    }
}

/// What the exp-decay unit keeps for one row.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct DecayState {
    /// The gain of the next iteration.
    pub gain: FineGain,
    /// The gain that it approaches.
    pub limit: Gain,
    /// The share of the gap that closes in one iteration.
    pub rate: Rate,
}

impl DecayState {
    /// The gain that the lanes use, rounded down.
    pub fn lane_gain(&self) -> Gain {
        Gain::from_num(self.gain)
    }

    /// One iteration. The rate is below 1, so the gain never passes its limit or overflows.
    pub fn advance(&mut self) {
        self.gain += self.rate.of(self.limit.saturating_sub(self.lane_gain()));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_gain_follows_the_exponential() {
        for tau in [0.5, 1.0, 5.0, 24.5, 300.0, 15_000.0] {
            let mut state = GainSchedule { start: 0.0, limit: 3000.0, tau }.quantise();
            for iteration in 1..=(3.0 * tau) as u32 {
                state.advance();
                let exact = 3000.0 * (1.0 - (-f64::from(iteration) / tau).exp());
                let error = state.gain.to_num::<f64>() / exact - 1.0;
                assert!(error.abs() < 0.035, "tau {tau}, iteration {iteration}: {error}");
            }
        }
    }

    #[test]
    fn the_gain_never_passes_its_limit() {
        for code in 0..=u8::MAX {
            let mut state = DecayState { gain: FineGain::ZERO, limit: Gain::MAX, rate: Rate(code) };
            (0..100).for_each(|_| state.advance());
            assert!(state.gain > 0 && state.gain < 4096);
        }
    }
}
