//! The boards, their parts and the cores that suit them.

use crate::hardware::Tile;

/// Up to this depth, distributed RAM is smaller than a block RAM, and faster.
pub const DEEPEST_DISTRIBUTED: usize = 64;

#[derive(
    Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum, serde::Serialize, serde::Deserialize,
)]
pub enum Board {
    #[serde(rename = "icebreaker")]
    Icebreaker,
    #[serde(rename = "ulx3s-25f")]
    #[value(name = "ulx3s-25f")]
    Ulx3s25f,
    #[serde(rename = "ulx3s-85f")]
    #[value(name = "ulx3s-85f")]
    Ulx3s85f,
    #[serde(rename = "arty-a7-35")]
    #[value(name = "arty-a7-35")]
    ArtyA7,
}

/// A line of parts that share primitives and tools.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Family {
    Ice40,
    Ecp5,
    Xilinx7,
}

impl Board {
    pub fn family(self) -> Family {
        match self {
            Self::Icebreaker => Family::Ice40,
            Self::Ulx3s25f | Self::Ulx3s85f => Family::Ecp5,
            Self::ArtyA7 => Family::Xilinx7,
        }
    }

    pub fn default_size(self) -> usize {
        match self {
            Self::Icebreaker => 64,
            Self::Ulx3s25f | Self::ArtyA7 => 128,
            Self::Ulx3s85f => 256,
        }
    }

    pub fn default_tile(self, size: usize) -> Tile {
        let (rows, columns) = match self {
            // Larger matrices need the four single-port RAMs, which feed one lane each.
            Self::Icebreaker if size > self.default_size() => (1, 4),
            Self::Icebreaker => (1, 8),
            Self::Ulx3s25f => (4, 4),
            Self::Ulx3s85f => (8, 16),
            Self::ArtyA7 => (4, 8),
        };
        Tile { rows, columns }
    }

    /// The clock that the default cores are known, or for the Arty expected, to reach.
    pub fn default_clock_mhz(self) -> f64 {
        match self {
            Self::Icebreaker => 36.0,
            Self::Ulx3s25f => 110.0,
            Self::Ulx3s85f => 90.0,
            Self::ArtyA7 => 100.0,
        }
    }
}

impl std::fmt::Display for Board {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let value = clap::ValueEnum::to_possible_value(self).expect("no board is hidden");
        formatter.pad(value.get_name())
    }
}
