//! The AVX-512 kernel: 32 neurons a vector, and one permute for each 64 entries of the table.

use std::arch::x86_64::*;

use bytemuck::must_cast;

use super::avx2;
use super::band::{Band, Tables};
use super::tiles::{LANES, STRIP_ROWS};
use crate::network::format::FORBIDDEN;

/// The entries that one two-source permute reaches.
const PAGE_ENTRIES: usize = 2 * LANES;

#[target_feature(enable = "avx512bw,avx512dq,avx512vl")]
pub fn sweep(tables: &Tables, band: Band) {
    match usize::from(tables.last_index) / PAGE_ENTRIES {
        0 => sweep_pages::<1>(tables, band),
        1 => sweep_pages::<2>(tables, band),
        _ => sweep_pages::<4>(tables, band),
    }
}

#[target_feature(enable = "avx512bw,avx512dq,avx512vl")]
fn sweep_pages<const PAGES: usize>(tables: &Tables, band: Band) {
    let halves = tables.entries.as_chunks::<LANES>().0;
    let mut pages = [[splat(0); 2]; PAGES];
    for (vector, &half) in pages.as_flattened_mut().iter_mut().zip(halves) {
        *vector = must_cast(half);
    }
    // The remainder tells the compiler that no lane is shifted out, which saves it a mask.
    let shift = splat(tables.index_shift % u16::BITS as u16);
    let last_index = splat(tables.last_index);

    let strips = band.tiles.chunks_exact(band.levels.len().max(1));
    let rows = band.gains.iter().zip(band.deficits).zip(band.row_sums);
    for (strip, ((gains, deficits), row_sums)) in strips.zip(rows) {
        let mut totals = [splat(0); STRIP_ROWS];
        for ((tile, level), sums) in strip.iter().zip(band.levels).zip(&mut *band.column_sums) {
            let mut column_total = must_cast(*sums);
            for row in 0..STRIP_ROWS {
                let costs = must_cast(tile[row]);
                let allowed = _mm512_cmpneq_epu16_mask(costs, splat(FORBIDDEN.to_bits()));
                let reach = _mm512_subs_epu16(must_cast(*level), splat(deficits[row]));
                let height = _mm512_subs_epu16(reach, _mm512_mulhi_epu16(costs, splat(gains[row])));
                let index = _mm512_srlv_epi16(height, shift);
                let index = _mm512_maskz_min_epu16(allowed, index, last_index);
                let activations = look_up(&pages, index);
                totals[row] = _mm512_adds_epu16(totals[row], activations);
                column_total = _mm512_adds_epu16(column_total, activations);
            }
            *sums = must_cast(column_total);
        }
        *row_sums =
            avx2::sum_lanes([fold(totals[0]), fold(totals[1]), fold(totals[2]), fold(totals[3])]);
    }
}

#[inline]
#[target_feature(enable = "avx512bw")]
fn look_up<const PAGES: usize>(pages: &[[__m512i; 2]; PAGES], index: __m512i) -> __m512i {
    let mut entries = _mm512_permutex2var_epi16(pages[0][0], index, pages[0][1]);
    for (number, &[low, high]) in pages.iter().enumerate().skip(1) {
        let reached = _mm512_cmpge_epu16_mask(index, splat((number * PAGE_ENTRIES) as u16));
        let found = _mm512_permutex2var_epi16(low, index, high);
        entries = _mm512_mask_blend_epi16(reached, entries, found);
    }
    entries
}

#[inline]
#[target_feature(enable = "avx512bw")]
fn fold(vector: __m512i) -> __m256i {
    _mm256_adds_epu16(_mm512_castsi512_si256(vector), _mm512_extracti64x4_epi64::<1>(vector))
}

#[inline]
#[target_feature(enable = "avx512bw")]
fn splat(value: u16) -> __m512i {
    _mm512_set1_epi16(value as i16)
}
