//! Eight `f64` at a time, for loops that a compiler does not vectorise by itself.
//!
//! Every operation is exact or correctly rounded, so each instruction set gives the same numbers.

use std::array::from_fn;

use bytemuck::{Pod, Zeroable, must_cast};
use ndarray::{ArrayView2, CowArray, Ix2};
use pulp::Simd;

/// The numbers in a line.
pub const WIDTH: usize = 8;

/// A vector that fills one cache line.
#[derive(Debug, Clone, Copy, Pod, Zeroable)]
#[repr(C, align(64))]
pub struct Line(pub [f64; WIDTH]);

impl Line {
    #[inline(always)]
    pub const fn splat(value: f64) -> Self {
        Self([value; WIDTH])
    }
}

/// The line of an expression, in which the named lines stand for each of their registers in turn.
macro_rules! by_register {
    (|$($line:ident),+| $expression:expr) => {{
        let mut result = Self::Registers::zeroed();
        for place in 0..WIDTH / Self::F64_LANES {
            $(let $line = must_cast::<Line, Self::Registers>($line).as_ref()[place];)+
            result.as_mut()[place] = $expression;
        }
        must_cast(result)
    }};
}

/// An instruction set. Only code that is inlined into [`FloatWork::run`] can use its instructions.
pub trait Floats: Simd {
    /// Those that hold a line.
    type Registers: Pod + AsRef<[Self::f64s]> + AsMut<[Self::f64s]>;

    /// One bit for each lane of a register in which a comparison held.
    fn bits(self, mask: Self::m64s) -> u8;

    #[inline(always)]
    fn add(self, a: Line, b: Line) -> Line {
        by_register!(|a, b| self.add_f64s(a, b))
    }

    #[inline(always)]
    fn sub(self, a: Line, b: Line) -> Line {
        by_register!(|a, b| self.sub_f64s(a, b))
    }

    #[inline(always)]
    fn mul(self, a: Line, b: Line) -> Line {
        by_register!(|a, b| self.mul_f64s(a, b))
    }

    /// `less` where `a` is less than `b`, and `other` elsewhere.
    #[inline(always)]
    fn if_less(self, a: Line, b: Line, [less, other]: [Line; 2]) -> Line {
        by_register!(|a, b, less, other| self.select_f64s(self.less_than_f64s(a, b), less, other))
    }

    /// `a` where it is less, and `b` elsewhere.
    #[inline(always)]
    fn min(self, a: Line, b: Line) -> Line {
        by_register!(|a, b| self.min_f64s(a, b))
    }

    /// `a` where it is greater, and `b` elsewhere.
    #[inline(always)]
    fn max(self, a: Line, b: Line) -> Line {
        by_register!(|a, b| self.max_f64s(a, b))
    }

    /// One bit for each lane in which `a` is at most `b`.
    #[inline(always)]
    fn at_most(self, a: Line, b: Line) -> u8 {
        let (a, b, mut bits): (Self::Registers, Self::Registers, _) =
            (must_cast(a), must_cast(b), 0);
        for place in 0..WIDTH / Self::F64_LANES {
            let mask = self.less_than_or_equal_f64s(a.as_ref()[place], b.as_ref()[place]);
            bits |= self.bits(mask) << (place * Self::F64_LANES);
        }
        bits
    }

    /// The least of all lanes.
    #[inline(always)]
    fn least(self, all: Line) -> f64 {
        let halves = self.min(all, Line(from_fn(|lane| all.0[lane ^ 4])));
        let pairs = self.min(halves, Line(from_fn(|lane| halves.0[lane ^ 2])));
        self.min(pairs, Line(from_fn(|lane| pairs.0[lane ^ 1]))).0[0]
    }
}

impl Floats for pulp::Scalar512b {
    type Registers = [pulp::f64x8; 1];

    #[inline(always)]
    fn bits(self, mask: pulp::m64x8) -> u8 {
        let lanes: [u64; WIDTH] = must_cast(mask);
        (0..WIDTH).fold(0, |bits, lane| bits | u8::from(lanes[lane] != 0) << lane)
    }

    // `pulp` takes `f64::min` and `f64::max` here, which are slower and treat NaN otherwise.
    #[inline(always)]
    fn min(self, a: Line, b: Line) -> Line {
        self.if_less(a, b, [a, b])
    }

    #[inline(always)]
    fn max(self, a: Line, b: Line) -> Line {
        self.if_less(b, a, [a, b])
    }
}

#[cfg(target_arch = "x86_64")]
impl Floats for pulp::x86::V3 {
    type Registers = [pulp::f64x4; 2];

    #[inline(always)]
    fn bits(self, mask: pulp::m64x4) -> u8 {
        self.avx._mm256_movemask_pd(must_cast(mask)) as u8
    }
}

#[cfg(target_arch = "x86_64")]
impl Floats for pulp::x86::V4 {
    type Registers = [pulp::f64x8; 1];

    #[inline(always)]
    fn bits(self, mask: pulp::b8) -> u8 {
        mask.0
    }
}

/// Work for [`Kernel::with_floats`](super::Kernel::with_floats). Mark `run` and all that it calls
/// `#[inline(always)]`.
pub trait FloatWork {
    type Output;

    fn run<F: Floats>(self, floats: F) -> Self::Output;
}

/// A number that lines are loaded from.
pub trait Element: Pod + Into<f64> + Send + Sync {
    fn widened(matrix: ArrayView2<'_, Self>) -> CowArray<'_, f64, Ix2>;
}

impl Element for f64 {
    fn widened(matrix: ArrayView2<'_, f64>) -> CowArray<'_, f64, Ix2> {
        matrix.into()
    }
}

impl Element for f32 {
    fn widened(matrix: ArrayView2<'_, f32>) -> CowArray<'_, f64, Ix2> {
        matrix.mapv(f64::from).into()
    }
}
