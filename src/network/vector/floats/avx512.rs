//! Eight `f64` in one AVX-512 register.

#![allow(unsafe_code)]

use std::arch::x86_64::*;

use bytemuck::cast;

use super::{FloatWork, Floats, Line, WIDTH};

/// Only [`run`] makes one, so it is a proof of the features.
#[derive(Debug, Clone, Copy)]
struct Avx512;

#[target_feature(enable = "avx512bw,avx512dq,avx512vl")]
pub fn run<W: FloatWork>(work: W) -> W::Output {
    work.run(Avx512)
}

/// Runs intrinsics that touch no memory.
macro_rules! on_registers {
    ($intrinsics:expr) => {
        // SAFETY: `self` proves the features.
        unsafe { $intrinsics }
    };
}

/// One bit for each of the first `count` lanes.
#[inline(always)]
fn first_lanes(count: usize) -> u8 {
    ((1u32 << count.min(WIDTH)) - 1) as u8
}

impl Floats for Avx512 {
    type Vector = __m512d;

    #[inline(always)]
    fn vector(self, values: [f64; WIDTH]) -> __m512d {
        cast(values)
    }

    #[inline(always)]
    fn line(self, vector: __m512d) -> Line {
        cast(vector)
    }

    #[inline(always)]
    fn splat(self, value: f64) -> __m512d {
        on_registers!(_mm512_set1_pd(value))
    }

    #[inline(always)]
    fn widen(self, values: &[f32; WIDTH]) -> __m512d {
        on_registers!(_mm512_cvtps_pd(cast(*values)))
    }

    #[inline(always)]
    fn part(self, values: &[f64], fill: f64) -> __m512d {
        // SAFETY: `self` proves the features, and the mask keeps the load within `values`.
        unsafe {
            _mm512_mask_loadu_pd(self.splat(fill), first_lanes(values.len()), values.as_ptr())
        }
    }

    #[inline(always)]
    fn widen_part(self, values: &[f32], fill: f32) -> __m512d {
        let mask = first_lanes(values.len());
        // SAFETY: as above.
        unsafe {
            _mm512_cvtps_pd(_mm256_mask_loadu_ps(_mm256_set1_ps(fill), mask, values.as_ptr()))
        }
    }

    #[inline(always)]
    fn add(self, a: __m512d, b: __m512d) -> __m512d {
        on_registers!(_mm512_add_pd(a, b))
    }

    #[inline(always)]
    fn sub(self, a: __m512d, b: __m512d) -> __m512d {
        on_registers!(_mm512_sub_pd(a, b))
    }

    #[inline(always)]
    fn mul(self, a: __m512d, b: __m512d) -> __m512d {
        on_registers!(_mm512_mul_pd(a, b))
    }

    #[inline(always)]
    fn min(self, a: __m512d, b: __m512d) -> __m512d {
        on_registers!(_mm512_min_pd(a, b))
    }

    #[inline(always)]
    fn max(self, a: __m512d, b: __m512d) -> __m512d {
        on_registers!(_mm512_max_pd(a, b))
    }

    #[inline(always)]
    fn if_less(self, a: __m512d, b: __m512d, [less, other]: [__m512d; 2]) -> __m512d {
        on_registers!(_mm512_mask_blend_pd(_mm512_cmp_pd_mask::<_CMP_LT_OQ>(a, b), other, less))
    }

    #[inline(always)]
    fn at_most(self, a: __m512d, b: __m512d) -> u8 {
        on_registers!(_mm512_cmp_pd_mask::<_CMP_LE_OQ>(a, b))
    }

    #[inline(always)]
    fn least(self, all: __m512d) -> __m512d {
        let halves = self.min(all, on_registers!(_mm512_shuffle_f64x2::<0b01_00_11_10>(all, all)));
        let pairs = self.min(halves, on_registers!(_mm512_permutex_pd::<0b01_00_11_10>(halves)));
        self.min(pairs, on_registers!(_mm512_permute_pd::<0b0101_0101>(pairs)))
    }
}
