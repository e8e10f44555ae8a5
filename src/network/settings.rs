//! What a host gives the network and gets back, in real units.

use super::format::{Bias, Sum};

/// The network's row and column potentials.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Potentials {
    /// One for each row, in [-1024, 1024).
    pub rows: Vec<f64>,
    /// One for each column, in the same range.
    pub columns: Vec<f64>,
}

/// The paper's "make x equal the winners": one favoured, or shunned, column for a row.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Feedback {
    /// The column, below the column count.
    pub successor: usize,
    /// Added to that neuron's drive, in [-16, 16). Zero turns the feedback off.
    pub bias: f64,
}

impl Feedback {
    /// The nearest bias that a core can hold.
    pub fn quantised_bias(&self) -> Bias {
        Bias::saturating_from_num(self.bias)
    }
}

/// What each row and each column should sum to.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum TargetSum {
    /// An assignment.
    #[default]
    One = 1,
    /// A 2-matching, in which each city of a symmetric tour has two edges.
    Two = 2,
}

impl TargetSum {
    /// The target as a number.
    pub fn sum(self) -> Sum {
        Sum::ONE * self as u16
    }

    /// The sum above which a clamped update stops pushing harder.
    pub fn clamp(self) -> Sum {
        self.sum() + Sum::ONE
    }
}

/// How each column is held to the target sum, which is 1 in these names. Rows always meet it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum ColumnRule {
    /// Exactly 1: square problems.
    #[default]
    ExactlyOne,
    /// At most 1, with potentials capped at 0: wide problems.
    AtMostOne,
    /// As `AtMostOne`, but the last column is free and keeps its potential. Any number of rows can
    /// take it, so it stands for "unmatched".
    AtMostOneButLast,
}

/// The settings of one run.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Dynamics {
    /// The most iterations to run, up to [`Dynamics::MAX_ITERATIONS`].
    pub iterations: u32,
    /// The step is `gamma = 2^-step_shift`.
    pub step_shift: u32,
    /// Momentum keeps `mu = 1 - 2^-momentum_shift` of itself; 0 is the paper's network.
    pub momentum_shift: u32,
    /// The paper's is 1. Ask the engine before a run with 2.
    pub target_sum: TargetSum,
    /// Whether a sum counts as at most 1 above the target. The paper's network has no clamp.
    pub clamp_sums: bool,
    /// The columns' constraint.
    pub column_rule: ColumnRule,
    /// The paper's phi: stop after an iteration in which no constraint is violated by more.
    pub tolerance: Option<f64>,
}

impl Dynamics {
    /// Width of the iteration count.
    pub const ITERATION_BITS: u32 = 20;
    /// The longest run.
    pub const MAX_ITERATIONS: u32 = (1 << Self::ITERATION_BITS) - 1;
    /// Width of `step_shift` and of `momentum_shift`.
    pub const SHIFT_BITS: u32 = 3;
    /// The largest `step_shift` or `momentum_shift`.
    pub const MAX_SHIFT: u32 = (1 << Self::SHIFT_BITS) - 1;

    /// The nearest tolerance that a core can hold.
    pub fn quantised_tolerance(&self) -> Option<Sum> {
        self.tolerance.map(Sum::saturating_from_num)
    }
}

/// How a run ended.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Outcome {
    /// The iterations that ran.
    pub iterations: u32,
    /// Whether the tolerance stopped the run.
    pub converged: bool,
    /// Whether a potential, a momentum or an unclamped sum saturated during the run.
    pub overflow: bool,
}
