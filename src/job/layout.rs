//! The solver's sizes.
//!
//! A *scan* reads one row of the costs, a *span* of columns in each cycle. A tile row alone would give
//! a span of only `tile.columns`, so the banks are skewed: in each group of `skew` tile rows, each
//! further block of a matrix row lies one tile row lower.

use super::packet::{VALUE_BITS, values_per_beat};
use crate::hdl::bits_for;
use crate::hdl::parts::WORD_BITS;
use crate::spec::Parameters;

/// A span has at least this many columns where the tile allows, and a quarter of the lanes up to four
/// times as many. Beyond that a scan's latency outweighs its length.
const USUAL_SPAN: usize = 8;

/// Rows or columns as the solver names them: a block's number, above the place in that block.
///
/// That needs no division where a block's length is no power of two.
#[derive(Debug, Clone, Copy)]
pub struct Ids {
    /// The length of a block.
    pub places: usize,
    pub blocks: usize,
}

impl Ids {
    /// The low bits that hold the place.
    pub fn place_bits(self) -> u32 {
        self.places.next_power_of_two().ilog2()
    }

    pub fn place_mask(self) -> i64 {
        (1 << self.place_bits()) - 1
    }

    pub fn block_bits(self) -> u32 {
        bits_for(self.blocks - 1)
    }

    /// The id of the one with this index.
    pub fn of(self, index: usize) -> usize {
        (index / self.places) << self.place_bits() | (index % self.places)
    }

    /// The depth of a memory with a word for each.
    pub fn depth(self) -> usize {
        ((self.blocks - 1) << self.place_bits()) + self.places
    }

    pub fn bits(self) -> u32 {
        bits_for(self.depth() - 1)
    }
}

impl Parameters {
    /// The tile rows that one row of the matrix is spread over.
    pub fn skew(&self) -> usize {
        let Some(stream_bits) = self.can.stream_bits() else { return 1 };
        let for_speed = (self.tile.lanes() / 4).clamp(USUAL_SPAN, 4 * USUAL_SPAN).min(self.size);
        let wanted = for_speed.max(values_per_beat(stream_bits));
        let mut divisors = (1..self.tile.rows).filter(|&skew| self.tile.rows.is_multiple_of(skew));
        divisors.find(|skew| skew * self.tile.columns >= wanted).unwrap_or(self.tile.rows)
    }

    /// The columns that a scan covers in a cycle.
    pub fn span(&self) -> usize {
        self.skew() * self.tile.columns
    }

    /// Whether a search begins each scan before the last one's result. With a narrow span that would
    /// gain little, and the smallest parts have no room for it.
    pub fn looks_ahead(&self) -> bool {
        (USUAL_SPAN..self.size).contains(&self.span())
    }

    /// From a span's first cost address to the next one's.
    pub fn span_stride(&self) -> usize {
        self.skew() * self.row_depth()
    }

    pub fn row_ids(&self) -> Ids {
        Ids { places: self.tile.rows, blocks: self.row_depth() }
    }

    pub fn column_ids(&self) -> Ids {
        Ids { places: self.span(), blocks: self.size.div_ceil(self.span()) }
    }

    /// All ones in a stored cost.
    pub fn cost_mask(&self) -> i64 {
        (1 << self.precision.cost_bits) - 1
    }

    /// The largest cost of a job. One code is kept for forbidden pairs.
    pub fn largest_cost(&self) -> u16 {
        (self.cost_mask() - 1) as u16
    }

    /// What an unmatched row costs in a job with no limit: more than any matching.
    pub fn prohibitive_cost(&self) -> i64 {
        1 << self.total_bits()
    }

    /// Width of a price or a distance, with its sign. `docs/solver.md` shows that none overflows.
    pub fn price_bits(&self) -> u32 {
        self.total_bits().max(VALUE_BITS) + 3
    }

    /// Width of the sum of a matching's costs.
    pub fn total_bits(&self) -> u32 {
        self.precision.cost_bits + self.index_bits()
    }
}

/// A core with a solver, and the stream by which jobs reach it. `NAME_solver` has the core's own
/// width, and `NAME` always 32 bits.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Port {
    /// It takes jobs.
    pub core: Parameters,
    /// The width of a beat.
    pub stream_bits: u32,
}

impl Port {
    /// The stream of `NAME_solver`, if the core has a solver.
    pub fn of_solver(core: &Parameters) -> Option<Self> {
        core.can.stream_bits().map(|stream_bits| Self { core: *core, stream_bits })
    }

    /// The stream of `NAME`, if the core has a solver.
    pub fn of_bus(core: &Parameters) -> Option<Self> {
        core.can.stream_bits().map(|_| Self { core: *core, stream_bits: WORD_BITS })
    }

    /// The streams of `NAME_solver` and of `NAME`.
    pub fn both(core: &Parameters) -> Option<(Self, Self)> {
        Self::of_solver(core).zip(Self::of_bus(core))
    }

    /// The costs that are stored in a cycle: a whole beat, if the tile has that many lanes.
    pub fn chunk(&self) -> usize {
        values_per_beat(self.stream_bits).min(1 << self.core.span().ilog2())
    }

    /// One for each of its chunks.
    pub fn cycles_per_beat(&self) -> usize {
        values_per_beat(self.stream_bits) / self.chunk()
    }

    /// A chunk starts at a multiple of this in its span.
    pub fn alignment(&self) -> usize {
        self.chunk().min(1 << self.core.span().trailing_zeros())
    }
}
