//! What every kernel is given: a band of rows, and the sigmoid table.

use super::tiles::{Block, LANES, STRIP_ROWS, Tile};
use crate::network::Precision;
use crate::network::format::COST_CODE_BITS;
use crate::network::sigmoid::SigmoidTable;

const LARGEST_TABLE: usize = Precision::ROM_SIZES[Precision::ROM_SIZES.len() - 1];

/// The entries that one byte shuffle reaches.
pub const PAGE_ENTRIES: usize = 16;
/// A shuffle gives zero for a byte with its top bit set, so a chain of pages ends at index 127.
pub const CHAIN_PAGES: usize = 8;

/// The low and the high bytes of 16 entries, repeated for each half of a vector.
pub type Page = [[u8; 32]; 2];

/// The sigmoid table in the layouts that the kernels look it up in.
#[derive(Debug, Clone)]
pub struct Tables {
    /// The entries, padded with zeros.
    pub entries: [u16; LARGEST_TABLE],
    /// The same for byte shuffles.
    pub pages: Vec<Page>,
    /// The index of the last real entry.
    pub last_index: u16,
    /// The low bits of a drive that do not reach the index.
    pub index_shift: u16,
}

impl Tables {
    /// Lays out `table`.
    pub fn new(table: &SigmoidTable) -> Self {
        let mut entries = [0; LARGEST_TABLE];
        entries.iter_mut().zip(table.entries()).for_each(|(bits, entry)| *bits = entry.to_bits());
        let size = table.entries().len();
        Self {
            entries,
            pages: pages(&entries[..size]),
            last_index: (size - 1) as u16,
            index_shift: table.index_shift() as u16,
        }
    }

    /// The entry for a drive this far above the table's lower edge.
    #[inline(always)]
    pub fn index(&self, height: u16) -> u8 {
        (height >> self.index_shift).min(self.last_index) as u8
    }
}

/// Splits a table into pages, each XORed with the one before it in its chain. An index selects
/// from its own page and all earlier ones, and their XOR is its entry, so no blend is needed.
fn pages(entries: &[u16]) -> Vec<Page> {
    let difference = |index: usize| {
        let chained = index % (CHAIN_PAGES * PAGE_ENTRIES) >= PAGE_ENTRIES;
        entries[index] ^ if chained { entries[index - PAGE_ENTRIES] } else { 0 }
    };
    let page = |start: usize| {
        [0, 1].map(|byte| {
            let entry = |lane: usize| difference(start + lane % PAGE_ENTRIES).to_le_bytes()[byte];
            std::array::from_fn(entry)
        })
    };
    (0..entries.len()).step_by(PAGE_ENTRIES).map(page).collect()
}

/// How far a neuron's drive is above the table's lower edge, or 0 if it is below.
#[inline(always)]
pub fn height(level: u16, deficit: u16, gain: u16, cost: u16) -> u16 {
    let weight = ((u32::from(gain) * u32::from(cost)) >> COST_CODE_BITS) as u16;
    level.saturating_sub(deficit).saturating_sub(weight)
}

/// Whole strips of rows. A kernel sets their row sums and adds to the column sums.
pub struct Band<'a> {
    pub tiles: &'a [Tile],
    pub gains: &'a [[u16; STRIP_ROWS]],
    pub deficits: &'a [[u16; STRIP_ROWS]],
    pub levels: &'a [Block],
    pub row_sums: &'a mut [[u16; STRIP_ROWS]],
    pub column_sums: &'a mut [Block],
}

impl Band<'_> {
    /// The neurons in the band, padding included.
    pub fn neurons(&self) -> usize {
        self.tiles.len() * STRIP_ROWS * LANES
    }
}
