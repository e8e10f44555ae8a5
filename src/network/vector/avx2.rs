//! The AVX2 kernel. It has no 16-bit permute, so two vectors of indices are packed into bytes and
//! the table's low and high bytes are looked up 16 entries at a time.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::band::{Band, CHAIN_PAGES, PAGE_ENTRIES, Page, Tables};
use super::tiles::{Block, STRIP_ROWS};
use crate::network::format::FORBIDDEN;

#[target_feature(enable = "avx2")]
pub fn sweep(tables: &Tables, band: Band) {
    match tables.pages.len() {
        1 => sweep_pages::<1>(tables, band),
        2 => sweep_pages::<2>(tables, band),
        4 => sweep_pages::<4>(tables, band),
        8 => sweep_pages::<8>(tables, band),
        _ => sweep_pages::<16>(tables, band),
    }
}

#[target_feature(enable = "avx2")]
fn sweep_pages<const PAGES: usize>(tables: &Tables, band: Band) {
    let pages: &[Page; PAGES] = tables.pages[..].try_into().expect("`sweep` counted the pages");
    let shift = _mm_cvtsi32_si128(tables.index_shift.into());
    let indices = |costs, level, gain: u16, deficit: u16| {
        let reach = _mm256_subs_epu16(level, splat(deficit));
        let height = _mm256_subs_epu16(reach, _mm256_mulhi_epu16(costs, splat(gain)));
        let index = _mm256_min_epu16(_mm256_srl_epi16(height, shift), splat(tables.last_index));
        _mm256_andnot_si256(_mm256_cmpeq_epi16(costs, splat(FORBIDDEN.to_bits())), index)
    };

    for (strip, row_sums) in band.row_sums.iter_mut().enumerate() {
        let tiles = &band.tiles[strip * band.levels.len()..];
        let (gains, deficits) = (band.gains[strip], band.deficits[strip]);
        let mut totals = [splat(0); STRIP_ROWS];
        for ((tile, levels), sums) in tiles.iter().zip(band.levels).zip(&mut *band.column_sums) {
            let (levels, mut column_totals) = (halves(levels), halves(sums));
            for (row, total) in totals.iter_mut().enumerate() {
                let costs = halves(&tile[row]);
                let left = indices(costs[0], levels[0], gains[row], deficits[row]);
                let right = indices(costs[1], levels[1], gains[row], deficits[row]);
                let found = look_up(pages, _mm256_packus_epi16(left, right));
                for (column_total, activations) in column_totals.iter_mut().zip(found) {
                    *column_total = _mm256_adds_epu16(*column_total, activations);
                    *total = _mm256_adds_epu16(*total, activations);
                }
            }
            sums.0 = cast(column_totals);
        }
        *row_sums = sum_lanes(totals);
    }
}

/// The entries for 32 packed indices. Interleaving the bytes undoes the order that packing made.
#[inline]
#[target_feature(enable = "avx2")]
fn look_up<const PAGES: usize>(pages: &[Page; PAGES], indices: __m256i) -> [__m256i; 2] {
    let mut bytes = [splat(0); 2];
    for (chain, pages) in pages.chunks(CHAIN_PAGES).enumerate() {
        // Flipping the top bit silences the other chain's indices; saturation keeps them negative.
        let first = (chain * CHAIN_PAGES * PAGE_ENTRIES) as i8;
        let mut offsets = _mm256_xor_si256(indices, _mm256_set1_epi8(first));
        for page in pages {
            for (byte, &table) in bytes.iter_mut().zip(page) {
                *byte = _mm256_xor_si256(*byte, _mm256_shuffle_epi8(cast(table), offsets));
            }
            offsets = _mm256_subs_epi8(offsets, _mm256_set1_epi8(PAGE_ENTRIES as i8));
        }
    }
    [_mm256_unpacklo_epi8(bytes[0], bytes[1]), _mm256_unpackhi_epi8(bytes[0], bytes[1])]
}

/// The saturating sum of each vector's lanes. Interleaving lets the four share their additions.
#[inline]
#[target_feature(enable = "avx2")]
pub fn sum_lanes(rows: [__m256i; STRIP_ROWS]) -> [u16; STRIP_ROWS] {
    let pair = |a, b| _mm256_adds_epu16(_mm256_unpacklo_epi16(a, b), _mm256_unpackhi_epi16(a, b));
    let (a, b) = (pair(rows[0], rows[1]), pair(rows[2], rows[3]));
    let fours = _mm256_adds_epu16(_mm256_unpacklo_epi32(a, b), _mm256_unpackhi_epi32(a, b));
    let twos = _mm_adds_epu16(_mm256_castsi256_si128(fours), _mm256_extracti128_si256::<1>(fours));
    cast(_mm_cvtsi128_si64(_mm_adds_epu16(twos, _mm_unpackhi_epi64(twos, twos))))
}

#[inline]
#[target_feature(enable = "avx2")]
fn splat(value: u16) -> __m256i {
    _mm256_set1_epi16(value as i16)
}

#[inline(always)]
fn halves(block: &Block) -> [__m256i; 2] {
    cast(block.0)
}
