//! Eight `f64` in an array, for the compiler to vectorise as it can.

use std::array::from_fn;

use super::{Floats, Line, WIDTH};

type Lanes = [f64; WIDTH];

#[derive(Debug, Clone, Copy)]
pub struct Portable;

impl Floats for Portable {
    type Vector = Lanes;

    #[inline(always)]
    fn vector(self, values: Lanes) -> Lanes {
        values
    }

    #[inline(always)]
    fn line(self, vector: Lanes) -> Line {
        Line(vector)
    }

    #[inline(always)]
    fn widen(self, values: &[f32; WIDTH]) -> Lanes {
        from_fn(|lane| values[lane].into())
    }

    #[inline(always)]
    fn part(self, values: &[f64], fill: f64) -> Lanes {
        from_fn(|lane| *values.get(lane).unwrap_or(&fill))
    }

    #[inline(always)]
    fn widen_part(self, values: &[f32], fill: f32) -> Lanes {
        from_fn(|lane| f64::from(*values.get(lane).unwrap_or(&fill)))
    }

    #[inline(always)]
    fn add(self, a: Lanes, b: Lanes) -> Lanes {
        from_fn(|lane| a[lane] + b[lane])
    }

    #[inline(always)]
    fn sub(self, a: Lanes, b: Lanes) -> Lanes {
        from_fn(|lane| a[lane] - b[lane])
    }

    #[inline(always)]
    fn mul(self, a: Lanes, b: Lanes) -> Lanes {
        from_fn(|lane| a[lane] * b[lane])
    }

    #[inline(always)]
    fn min(self, a: Lanes, b: Lanes) -> Lanes {
        self.if_less(a, b, [a, b])
    }

    #[inline(always)]
    fn max(self, a: Lanes, b: Lanes) -> Lanes {
        self.if_less(b, a, [a, b])
    }

    #[inline(always)]
    fn if_less(self, a: Lanes, b: Lanes, [less, other]: [Lanes; 2]) -> Lanes {
        from_fn(|lane| if a[lane] < b[lane] { less[lane] } else { other[lane] })
    }

    #[inline(always)]
    fn at_most(self, a: Lanes, b: Lanes) -> u8 {
        (0..WIDTH).fold(0, |bits, lane| bits | u8::from(a[lane] <= b[lane]) << lane)
    }

    #[inline(always)]
    fn least(self, all: Lanes) -> Lanes {
        let halves = self.min(all, from_fn(|lane| all[lane ^ 4]));
        let pairs = self.min(halves, from_fn(|lane| halves[lane ^ 2]));
        self.splat(if pairs[0] < pairs[1] { pairs[0] } else { pairs[1] })
    }
}
