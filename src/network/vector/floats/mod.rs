//! Eight `f64` at a time, for loops that a compiler does not vectorise by itself.
//!
//! Every operation is exact or correctly rounded, so each instruction set gives the same numbers.

#[cfg(target_arch = "x86_64")]
pub(super) mod avx2;
#[cfg(target_arch = "x86_64")]
pub(super) mod avx512;
pub(super) mod portable;

use bytemuck::{Pod, Zeroable};
use ndarray::{ArrayView2, CowArray, Ix2};

/// The numbers in a vector.
pub const WIDTH: usize = 8;

/// A vector in memory, within one cache line.
#[derive(Debug, Clone, Copy, Pod, Zeroable)]
#[repr(C, align(64))]
pub struct Line(pub [f64; WIDTH]);

impl Line {
    pub const fn splat(value: f64) -> Self {
        Self([value; WIDTH])
    }
}

/// An instruction set. To hold one is proof that the processor has it.
///
/// Only code that is inlined into [`FloatWork::run`] can use its instructions.
pub trait Floats: Copy {
    type Vector: Copy;

    fn vector(self, values: [f64; WIDTH]) -> Self::Vector;
    fn line(self, vector: Self::Vector) -> Line;
    fn widen(self, values: &[f32; WIDTH]) -> Self::Vector;
    /// Fewer than [`WIDTH`] values, and then `fill`.
    fn part(self, values: &[f64], fill: f64) -> Self::Vector;
    /// The same for `f32`.
    fn widen_part(self, values: &[f32], fill: f32) -> Self::Vector;

    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn mul(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `a` where it is less, and `b` elsewhere.
    fn min(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `a` where it is greater, and `b` elsewhere.
    fn max(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `choices[0]` where `a` is less than `b`, and `choices[1]` elsewhere.
    fn if_less(self, a: Self::Vector, b: Self::Vector, choices: [Self::Vector; 2]) -> Self::Vector;
    /// One bit for each lane in which `a` is at most `b`.
    fn at_most(self, a: Self::Vector, b: Self::Vector) -> u8;
    /// The least of all lanes, in every lane.
    fn least(self, vector: Self::Vector) -> Self::Vector;

    #[inline(always)]
    fn splat(self, value: f64) -> Self::Vector {
        self.vector([value; WIDTH])
    }

    #[inline(always)]
    fn first(self, vector: Self::Vector) -> f64 {
        self.line(vector).0[0]
    }
}

/// Work for [`Kernel::with_floats`](super::Kernel::with_floats). Mark `run` and all that it calls
/// `#[inline(always)]`.
pub trait FloatWork {
    type Output;

    fn run<F: Floats>(self, floats: F) -> Self::Output;
}

/// A number that vectors are loaded from.
pub trait Element: Pod + Into<f64> + Send + Sync {
    fn widened(matrix: ArrayView2<'_, Self>) -> CowArray<'_, f64, Ix2>;
    fn load<F: Floats>(floats: F, values: &[Self; WIDTH]) -> F::Vector;
    /// At least one value and fewer than [`WIDTH`]. The other lanes repeat the first.
    fn load_part<F: Floats>(floats: F, values: &[Self]) -> F::Vector;
}

impl Element for f64 {
    fn widened(matrix: ArrayView2<'_, f64>) -> CowArray<'_, f64, Ix2> {
        matrix.into()
    }

    #[inline(always)]
    fn load<F: Floats>(floats: F, values: &[f64; WIDTH]) -> F::Vector {
        floats.vector(*values)
    }

    #[inline(always)]
    fn load_part<F: Floats>(floats: F, values: &[f64]) -> F::Vector {
        floats.part(values, values[0])
    }
}

impl Element for f32 {
    fn widened(matrix: ArrayView2<'_, f32>) -> CowArray<'_, f64, Ix2> {
        matrix.mapv(f64::from).into()
    }

    #[inline(always)]
    fn load<F: Floats>(floats: F, values: &[f32; WIDTH]) -> F::Vector {
        floats.widen(values)
    }

    #[inline(always)]
    fn load_part<F: Floats>(floats: F, values: &[f32]) -> F::Vector {
        floats.widen_part(values, values[0])
    }
}
