//! Eight `f64` in two AVX2 registers.

#![allow(unsafe_code)]

use std::arch::x86_64::*;

use bytemuck::cast;

use super::{FloatWork, Floats, Line, WIDTH};

type Halves = [__m256d; 2];

/// Only [`run`] makes one, so it is a proof of the feature.
#[derive(Debug, Clone, Copy)]
struct Avx2;

#[target_feature(enable = "avx2")]
pub fn run<W: FloatWork>(work: W) -> W::Output {
    work.run(Avx2)
}

impl Avx2 {
    #[inline(always)]
    fn widen_register(self, values: __m256) -> Halves {
        // SAFETY: `self` proves the feature.
        unsafe {
            [
                _mm256_cvtps_pd(_mm256_castps256_ps128(values)),
                _mm256_cvtps_pd(_mm256_extractf128_ps::<1>(values)),
            ]
        }
    }
}

/// Runs intrinsics that touch no memory, with `$half` as 0 and as 1.
macro_rules! each_half {
    (|$half:ident| $intrinsics:expr) => {
        // SAFETY: `self` proves the feature.
        unsafe {
            let $half = 0;
            let low = $intrinsics;
            let $half = 1;
            [low, $intrinsics]
        }
    };
}

impl Floats for Avx2 {
    type Vector = Halves;

    #[inline(always)]
    fn vector(self, values: [f64; WIDTH]) -> Halves {
        cast(values)
    }

    #[inline(always)]
    fn line(self, vector: Halves) -> Line {
        cast(vector)
    }

    #[inline(always)]
    fn splat(self, value: f64) -> Halves {
        each_half!(|_half| _mm256_set1_pd(value))
    }

    #[inline(always)]
    fn widen(self, values: &[f32; WIDTH]) -> Halves {
        let values: [__m128; 2] = cast(*values);
        each_half!(|half| _mm256_cvtps_pd(values[half]))
    }

    #[inline(always)]
    fn part(self, values: &[f64], fill: f64) -> Halves {
        let (fill, lanes): (_, [__m256i; 2]) =
            (self.splat(fill), cast([0i64, 1, 2, 3, 4, 5, 6, 7]));
        let count = values.len() as i64;
        let masks = each_half!(|half| _mm256_cmpgt_epi64(_mm256_set1_epi64x(count), lanes[half]));
        let upper = values.as_ptr().wrapping_add(WIDTH / 2);
        // SAFETY: `self` proves the feature, and the masks keep the loads within `values`.
        let loaded = unsafe {
            [_mm256_maskload_pd(values.as_ptr(), masks[0]), _mm256_maskload_pd(upper, masks[1])]
        };
        each_half!(|half| _mm256_blendv_pd(fill[half], loaded[half], cast(masks[half])))
    }

    #[inline(always)]
    fn widen_part(self, values: &[f32], fill: f32) -> Halves {
        let (count, lanes) = (values.len().min(WIDTH) as i32, cast([0, 1, 2, 3, 4, 5, 6, 7]));
        // SAFETY: as above.
        self.widen_register(unsafe {
            let mask = _mm256_cmpgt_epi32(_mm256_set1_epi32(count), lanes);
            let loaded = _mm256_maskload_ps(values.as_ptr(), mask);
            _mm256_blendv_ps(_mm256_set1_ps(fill), loaded, cast(mask))
        })
    }

    #[inline(always)]
    fn add(self, a: Halves, b: Halves) -> Halves {
        each_half!(|half| _mm256_add_pd(a[half], b[half]))
    }

    #[inline(always)]
    fn sub(self, a: Halves, b: Halves) -> Halves {
        each_half!(|half| _mm256_sub_pd(a[half], b[half]))
    }

    #[inline(always)]
    fn mul(self, a: Halves, b: Halves) -> Halves {
        each_half!(|half| _mm256_mul_pd(a[half], b[half]))
    }

    #[inline(always)]
    fn min(self, a: Halves, b: Halves) -> Halves {
        each_half!(|half| _mm256_min_pd(a[half], b[half]))
    }

    #[inline(always)]
    fn max(self, a: Halves, b: Halves) -> Halves {
        each_half!(|half| _mm256_max_pd(a[half], b[half]))
    }

    #[inline(always)]
    fn if_less(self, a: Halves, b: Halves, [less, other]: [Halves; 2]) -> Halves {
        let masks = each_half!(|half| _mm256_cmp_pd::<_CMP_LT_OQ>(a[half], b[half]));
        each_half!(|half| _mm256_blendv_pd(other[half], less[half], masks[half]))
    }

    #[inline(always)]
    fn at_most(self, a: Halves, b: Halves) -> u8 {
        let [low, high] =
            each_half!(|half| _mm256_movemask_pd(_mm256_cmp_pd::<_CMP_LE_OQ>(a[half], b[half])));
        (low | high << (WIDTH / 2)) as u8
    }

    #[inline(always)]
    fn least(self, [low, high]: Halves) -> Halves {
        // SAFETY: `self` proves the feature.
        unsafe {
            let fours = _mm256_min_pd(low, high);
            let pairs = _mm256_min_pd(fours, _mm256_permute2f128_pd::<1>(fours, fours));
            [_mm256_min_pd(pairs, _mm256_permute_pd::<0b0101>(pairs)); 2]
        }
    }
}
