//! The boards, their parts and the cores that suit them.

use crate::spec::{Abilities, Tile};

/// Up to this depth, distributed RAM is smaller than a block RAM, and faster.
pub const DEEPEST_DISTRIBUTED: usize = 64;

#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum Board {
    #[serde(rename = "icebreaker")]
    Icebreaker,
    #[serde(rename = "ulx3s-25f")]
    #[cfg_attr(feature = "cli", value(name = "ulx3s-25f"))]
    Ulx3s25f,
    #[serde(rename = "ulx3s-85f")]
    #[cfg_attr(feature = "cli", value(name = "ulx3s-85f"))]
    Ulx3s85f,
    #[serde(rename = "arty-a7-35")]
    #[cfg_attr(feature = "cli", value(name = "arty-a7-35"))]
    ArtyA7,
    #[serde(rename = "tangnano-20k")]
    #[cfg_attr(feature = "cli", value(name = "tangnano-20k"))]
    TangNano20k,
}

/// A line of parts that share primitives and tools.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Family {
    Ice40,
    Ecp5,
    Xilinx7,
    Gowin,
}

impl Board {
    pub fn family(self) -> Family {
        match self {
            Self::Icebreaker => Family::Ice40,
            Self::Ulx3s25f | Self::Ulx3s85f => Family::Ecp5,
            Self::ArtyA7 => Family::Xilinx7,
            Self::TangNano20k => Family::Gowin,
        }
    }

    /// Whether its default core answers tours too, and still reaches its clock.
    pub fn has_room_for_tours(self) -> bool {
        self == Self::TangNano20k
    }

    pub fn default_size(self) -> usize {
        match self {
            Self::Icebreaker | Self::TangNano20k => 64,
            Self::Ulx3s25f | Self::ArtyA7 => 128,
            Self::Ulx3s85f => 256,
        }
    }

    pub fn default_tile(self, size: usize, can: Abilities) -> Tile {
        let (rows, columns) = match self {
            // Larger matrices need the four single-port RAMs, which feed one lane each.
            Self::Icebreaker if size > self.default_size() => (1, 4),
            Self::Icebreaker => (1, 8),
            // A job with a limit never runs the network, so the sieve gets the room of some lanes.
            Self::Ulx3s25f if can.pairs && can.takes_items() => (1, 8),
            Self::Ulx3s85f if can.pairs && can.takes_items() && size <= self.default_size() => {
                (2, 16)
            }
            Self::Ulx3s25f => (4, 4),
            // A tour's search reads one cost in each cycle, so further lanes would gain it little.
            Self::Ulx3s85f if can.tours && !can.pairs => (4, 8),
            // Beside a solver, 128 lanes are too crowded to route. A wide tile scans a row soonest.
            Self::Ulx3s85f if can.pairs && size <= self.default_size() => (2, 32),
            Self::Ulx3s85f if can.pairs => (4, 16),
            Self::Ulx3s85f => (8, 16),
            Self::ArtyA7 => (4, 8),
            Self::TangNano20k => (1, 8),
        };
        Tile { rows, columns }
    }

    /// The clock that the default cores are known, or for the Arty expected, to reach.
    pub fn default_clock_mhz(self, can: Abilities) -> f64 {
        match self {
            Self::Icebreaker => 36.0,
            Self::Ulx3s25f if can.tours || can.takes_items() => 100.0,
            Self::Ulx3s25f => 110.0,
            Self::Ulx3s85f => 90.0,
            Self::ArtyA7 => 100.0,
            Self::TangNano20k => 81.0,
        }
    }
}

impl Board {
    pub const ALL: [Self; 5] =
        [Self::Icebreaker, Self::Ulx3s25f, Self::Ulx3s85f, Self::ArtyA7, Self::TangNano20k];

    /// All the names, for a message.
    pub fn names() -> String {
        Self::ALL.map(|board| board.to_string()).join(", ")
    }
}

impl std::fmt::Display for Board {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        serde::Serialize::serialize(self, formatter)
    }
}

impl std::str::FromStr for Board {
    type Err = crate::Error;

    fn from_str(name: &str) -> crate::Result<Self> {
        let board =
            Self::ALL.into_iter().find(|board| board.to_string().eq_ignore_ascii_case(name));
        let fault = || format!("--board must be one of {}, not {name:?}", Self::names());
        board.ok_or_else(|| crate::Error::Input(fault()))
    }
}
