//! PLL settings.

use crate::flow::board::Family;
use crate::hardware::link::BAUD;
use crate::{Error, Result};

/// How far the UART's rate may be from the host's. Half a bit in ten is the sum that both can bear.
const BAUD_ERROR: f64 = 0.02;

/// A PLL's dividers, and the frequency that they give.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Clock {
    pub mhz: f64,
    pub input_divider: u32,
    pub multiplier: u32,
    pub output_divider: u32,
}

impl Clock {
    /// The slowest clock of at least `mhz` that suits both the PLL and the UART.
    pub fn at_least(family: Family, mhz: f64) -> Result<Self> {
        let usable = |clock: &Self| {
            let baud = clock.mhz * 1e6 / clock.bit_cycles() as f64;
            clock.mhz >= mhz - 1e-9 && (baud / f64::from(BAUD) - 1.0).abs() <= BAUD_ERROR
        };
        let slowest =
            Self::all(family).filter(usable).min_by(|one, other| one.mhz.total_cmp(&other.mhz));
        slowest
            .ok_or_else(|| Error::Input(format!("the board's PLL cannot reach --clock-mhz {mhz}")))
    }

    /// The fastest usable clock that is no faster than `mhz`.
    pub fn at_most(family: Family, mhz: f64) -> Option<Self> {
        let lowest = *crate::flow::config::CLOCK_MHZ.start() as u32;
        let whole = (lowest..=mhz as u32).rev();
        whole
            .filter_map(|asked| Self::at_least(family, asked.into()).ok())
            .find(|clock| clock.mhz <= mhz)
    }

    /// Every setting that keeps the PLL's oscillator in its range, from the boards' own clocks.
    fn all(family: Family) -> impl Iterator<Item = Self> {
        let (input_mhz, input_dividers, multipliers, oscillator_mhz) = match family {
            Family::Ice40 => (12.0, 1..=1, 1..=127, 533.0..=1066.0),
            Family::Ecp5 => (25.0, 1..=8, 1..=80, 400.0..=800.0),
            Family::Xilinx7 => (100.0, 1..=5, 2..=64, 800.0..=1600.0),
        };
        let ratios = input_dividers.flat_map(move |divider| {
            multipliers.clone().map(move |multiplier| (divider, multiplier))
        });
        let settings =
            ratios.flat_map(|ratio| (1..=64u32).map(move |output_divider| (ratio, output_divider)));
        settings.filter_map(move |((input_divider, multiplier), output_divider)| {
            let locked_mhz = input_mhz * f64::from(multiplier) / f64::from(input_divider);
            // The ECP5's loop closes after the output divider, and the others' before it.
            let (oscillator, mhz) = match family {
                Family::Ecp5 => (locked_mhz * f64::from(output_divider), locked_mhz),
                _ => (locked_mhz, locked_mhz / f64::from(output_divider)),
            };
            let dividable = family != Family::Ice40 || output_divider.is_power_of_two();
            (dividable && oscillator_mhz.contains(&oscillator)).then_some(Self {
                mhz,
                input_divider,
                multiplier,
                output_divider,
            })
        })
    }

    /// The cycles in one bit of the UART.
    pub fn bit_cycles(&self) -> usize {
        (self.mhz * 1e6 / f64::from(BAUD)).round() as usize
    }
}
