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

/// What each column must sum to. Rows always sum to 1.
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
    /// Whether a sum above 2 counts as 2. The paper's network has no clamp.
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
