//! What is chosen when a core is generated, and the sizes that follow from it.

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use super::abilities::Abilities;
use crate::error::check_range;
use crate::hdl::bits_for;
use crate::network::Precision;
use crate::{Error, Result};

/// The grid of lanes. It updates `rows * columns` neurons in a cycle.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Tile {
    pub rows: usize,
    pub columns: usize,
}

impl Tile {
    /// The valid length of either side. Deeper adder trees would break the latency bound.
    pub const SIDE: RangeInclusive<usize> = 1..=128;
    /// The valid number of lanes.
    pub const LANES: RangeInclusive<usize> = 1..=1024;

    pub fn lanes(&self) -> usize {
        self.rows * self.columns
    }
}

impl fmt::Display for Tile {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&format!("{}x{}", self.rows, self.columns))
    }
}

impl FromStr for Tile {
    type Err = String;

    fn from_str(text: &str) -> std::result::Result<Self, String> {
        let side = |side: &str| side.trim().parse().ok().filter(|side| Self::SIDE.contains(side));
        let sides = text.split_once(['x', 'X', '×']);
        let tile = sides
            .and_then(|(rows, columns)| Some(Self { rows: side(rows)?, columns: side(columns)? }));
        tile.filter(|tile| Self::LANES.contains(&tile.lanes())).ok_or_else(|| {
            format!(
                "a tile is RxC, such as 4x8, with each side from 1 to {} and at most {} lanes",
                Self::SIDE.end(),
                Self::LANES.end()
            )
        })
    }
}

impl TryFrom<String> for Tile {
    type Error = String;

    fn try_from(text: String) -> std::result::Result<Self, String> {
        text.parse()
    }
}

impl From<Tile> for String {
    fn from(tile: Tile) -> Self {
        tile.to_string()
    }
}

/// Everything that decides a core's logic.
///
/// Row `i` belongs to tile row `i % tile.rows`, and column `j` to tile column `j % tile.columns`.
/// A *block* is the rows, or the columns, that the tile covers at once.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Parameters {
    /// The most rows, and the most columns, of a problem.
    pub size: usize,
    pub tile: Tile,
    /// The units that update column potentials. With fewer than `tile.columns`, columns take turns.
    pub column_units: usize,
    pub precision: Precision,
    pub can: Abilities,
}

impl Parameters {
    /// The valid values of `size`.
    pub const SIZE: RangeInclusive<usize> = 2..=1024;
    /// The most tile columns that one unit can serve.
    pub const MAX_TURNS: usize = 8;

    /// A core with one unit for each tile column, and no solver.
    pub fn new(size: usize, tile: Tile, precision: Precision) -> Self {
        Self { size, tile, column_units: tile.columns, precision, can: Abilities::NETWORK }
    }

    /// Refuses a core that cannot be built.
    pub fn validate(&self) -> Result<()> {
        check_range("--size", self.size, Self::SIZE)?;
        self.tile.to_string().parse::<Tile>().map_err(Error::Input)?;
        self.precision.validate()?;
        self.can.validate()?;
        let valid = self.valid_column_units();
        if !valid.contains(&self.column_units) {
            return Err(Error::Input(format!(
                "--column-units must be one of {valid:?} for a {} tile, not {}",
                self.tile, self.column_units
            )));
        }
        Ok(())
    }

    /// The numbers of units that share the tile's columns evenly and keep the latency bound.
    pub fn valid_column_units(&self) -> Vec<usize> {
        let divisors =
            (1..=self.tile.columns).filter(|&units| self.tile.columns.is_multiple_of(units));
        let quick = |&column_units: &usize| {
            let core = Self { column_units, ..*self };
            core.turns() <= Self::MAX_TURNS && core.overhead() <= Self::MAX_OVERHEAD
        };
        divisors.filter(quick).collect()
    }

    /// The tile columns that each column unit serves.
    pub fn turns(&self) -> usize {
        self.tile.columns / self.column_units
    }

    /// The depth of a row memory.
    pub fn row_depth(&self) -> usize {
        self.size.div_ceil(self.tile.rows)
    }

    /// The depth of a column memory.
    pub fn column_depth(&self) -> usize {
        self.size.div_ceil(self.tile.columns) * self.turns()
    }

    /// The depth of a lane's cost memory.
    pub fn cost_depth(&self) -> usize {
        self.row_depth() * self.size.div_ceil(self.tile.columns)
    }

    /// The width of a number of rows or columns.
    pub fn count_bits(&self) -> u32 {
        bits_for(self.size)
    }

    /// The width of a column's index.
    pub fn index_bits(&self) -> u32 {
        bits_for(self.size - 1)
    }

    pub fn row_address_bits(&self) -> u32 {
        bits_for(self.row_depth() - 1)
    }

    pub fn column_address_bits(&self) -> u32 {
        bits_for(self.column_depth() - 1)
    }

    pub fn cost_address_bits(&self) -> u32 {
        bits_for(self.cost_depth() - 1)
    }

    /// The width of an address in either a row memory or a column memory.
    pub fn host_address_bits(&self) -> u32 {
        self.row_address_bits().max(self.column_address_bits())
    }

    /// The units on whichever side has more.
    pub fn most_units(&self) -> usize {
        self.tile.rows.max(self.column_units)
    }

    /// The costs that are stored in one cycle: both halves of a beat, if they go to different lanes.
    pub fn costs_per_write(&self) -> usize {
        2 - self.tile.columns % 2
    }
}
