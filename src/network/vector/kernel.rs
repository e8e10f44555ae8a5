//! The choice of instruction set, made at run time, and what every kernel is given.

#![allow(unsafe_code)]

use std::sync::LazyLock;

use super::floats::{self, FloatWork};
use super::portable;
use super::tiles::{Block, LANES, STRIP_ROWS, Tile};
#[cfg(target_arch = "x86_64")]
use super::{avx2, avx512};
use crate::network::Precision;
use crate::network::format::COST_CODE_BITS;
use crate::network::sigmoid::SigmoidTable;

const LARGEST_TABLE: usize = Precision::ROM_SIZES[Precision::ROM_SIZES.len() - 1];

/// The sigmoid table in the layouts that the kernels look it up in.
#[derive(Debug, Clone)]
pub struct Tables {
    /// The entries, padded with zeros.
    pub entries: [u16; LARGEST_TABLE],
    /// The same for byte shuffles.
    #[cfg(target_arch = "x86_64")]
    pub pages: Vec<avx2::Page>,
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
            #[cfg(target_arch = "x86_64")]
            pages: avx2::pages(&entries[..size]),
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

/// An instruction set that this processor is known to have.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Kernel(InstructionSet);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum InstructionSet {
    #[cfg(target_arch = "x86_64")]
    Avx512,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    Portable,
}

impl Kernel {
    /// The kernels that this processor can run, the fastest first.
    pub fn available() -> impl Iterator<Item = Self> {
        let candidates = [
            #[cfg(target_arch = "x86_64")]
            (InstructionSet::Avx512, avx512::detected()),
            #[cfg(target_arch = "x86_64")]
            (InstructionSet::Avx2, avx2::detected()),
            (InstructionSet::Portable, true),
        ];
        candidates.into_iter().filter_map(|(set, present)| present.then_some(Self(set)))
    }

    /// The fastest kernel of this processor, unless `WANGNET_KERNEL` names another that it has.
    pub fn fastest() -> Self {
        static CHOICE: LazyLock<Kernel> = LazyLock::new(|| {
            let wanted = std::env::var("WANGNET_KERNEL").unwrap_or_default();
            let named = Kernel::available().find(|it| it.name().eq_ignore_ascii_case(&wanted));
            named.or(Kernel::available().next()).unwrap_or(Kernel(InstructionSet::Portable))
        });
        *CHOICE
    }

    /// What to call it in a report.
    pub fn name(self) -> &'static str {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx512 => "AVX-512",
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx2 => "AVX2",
            InstructionSet::Portable => "portable",
        }
    }

    /// Runs plain Rust compiled for this instruction set. Only code that is inlined gains from it,
    /// so mark the closure and what it calls `#[inline(always)]`, and `move` numbers into it so
    /// that stores cannot alias them. Results do not change.
    #[inline(always)]
    pub fn vectorise<T>(self, work: impl FnOnce() -> T) -> T {
        match self.0 {
            // SAFETY: only `available` makes this variant, after detecting its features.
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx512 => unsafe { avx512::vectorise(work) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx2 => unsafe { avx2::vectorise(work) },
            InstructionSet::Portable => work(),
        }
    }

    /// Runs `work` on this instruction set's vectors of floats.
    pub fn with_floats<W: FloatWork>(self, work: W) -> W::Output {
        match self.0 {
            // SAFETY: only `available` makes this variant, after detecting its features.
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx512 => unsafe { floats::avx512::run(work) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx2 => unsafe { floats::avx2::run(work) },
            InstructionSet::Portable => work.run(floats::portable::Portable),
        }
    }

    #[inline]
    pub(super) fn sweep(self, tables: &Tables, band: Band) {
        match self.0 {
            // SAFETY: only `available` makes this variant, after detecting its features.
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx512 => unsafe { avx512::sweep(tables, band) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx2 => unsafe { avx2::sweep(tables, band) },
            InstructionSet::Portable => portable::sweep(tables, band),
        }
    }
}
