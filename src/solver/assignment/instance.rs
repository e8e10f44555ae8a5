//! Any user's matrix in one standard form, and the way back to the user's terms.

use std::borrow::Cow;

use ndarray::{Array2, ArrayBase, ArrayView2, Ix2, ViewRepr};

use super::matching::{Matching, pairs};
use super::{Assignment, AssignmentOptions};
use crate::network::ColumnRule;
use crate::network::vector::Kernel;
use crate::quoting::quoted;
use crate::solver::scaling::Rows;
use crate::solver::scan;
use crate::{Error, Result};

/// A matrix with a cost beyond this is scaled down, so that no price or path can overflow.
const HUGE: f64 = f64::MAX * SHRINK;
/// A power of two, so that scaling rounds no cost above 1e-295.
const SHRINK: f64 = 1.0 / (1u64 << 40) as f64;

/// A problem in standard form: minimise, with no more rows than columns, and match every row.
///
/// Under a cost limit, every pair that is dearer or forbidden costs the limit instead, and to
/// choose such a pair is to leave its row unmatched. A matching lists each row's column.
#[derive(Debug)]
pub struct Instance<'a> {
    /// The user's costs, transposed if they were tall.
    /// Unlike the alias `ArrayView2`, the type as spelt here lets its lifetime shrink.
    original: ArrayBase<ViewRepr<&'a f64>, Ix2, f64>,
    costs: Cow<'a, [f64]>,
    transposed: bool,
    /// The names of the standard form's rows.
    labels: Option<&'a [String]>,
    /// 1 to minimise and -1 to maximise.
    sign: f64,
    /// What the signed costs were multiplied by.
    scale: f64,
    /// The user's limit with the sign applied, or infinity.
    signed_limit: f64,
    limit: Option<f64>,
    /// The instruction set for scans of the costs.
    pub kernel: Kernel,
}

/// The cost limit as a minimiser sees it: infinity if there is none.
pub fn signed_limit(options: &AssignmentOptions) -> f64 {
    options.cost_limit.map_or(f64::INFINITY, |limit| options.sign() * limit)
}

/// The same, unless it is no number that a cost can be compared with.
pub fn checked_limit(options: &AssignmentOptions) -> Result<f64> {
    let signed = signed_limit(options);
    if signed.is_nan() || signed == f64::NEG_INFINITY {
        let limit = options.sign() * signed;
        return Err(Error::Input(format!("--cost-limit must be a finite number, not {limit}")));
    }
    Ok(signed)
}

impl<'a> Instance<'a> {
    /// Checks the costs and the limit. A row-major matrix in standard form is not copied.
    pub fn new(costs: ArrayView2<'a, f64>, options: &AssignmentOptions<'a>) -> Result<Self> {
        let signed_limit = checked_limit(options)?;
        let transposed = costs.nrows() > costs.ncols();
        let original = if transposed { costs.reversed_axes() } else { costs };
        let mut instance = Self {
            original,
            costs: original.to_slice().map_or_else(|| row_major(original).into(), Cow::from),
            transposed,
            labels: options.labels[usize::from(transposed)],
            sign: options.sign(),
            scale: 1.0,
            signed_limit,
            limit: None,
            kernel: Kernel::fastest(),
        };
        if options.maximize || signed_limit.is_finite() {
            let sign = instance.sign;
            for cost in instance.costs.to_mut() {
                let forbidden = sign * *cost > signed_limit || *cost == f64::INFINITY;
                *cost = if forbidden { f64::INFINITY } else { sign * *cost };
            }
        }
        if instance.has_extremes() {
            instance.refuse_undefined()?;
            instance.scale = SHRINK;
            instance.costs.to_mut().iter_mut().for_each(|cost| *cost *= SHRINK);
        }
        if signed_limit.is_finite() {
            instance.apply_limit();
        }
        Ok(instance)
    }

    fn has_extremes(&self) -> bool {
        let ordinary = |cost: f64| (cost.abs() <= HUGE) | (cost == f64::INFINITY);
        self.kernel.vectorise(
            #[inline(always)]
            || self.costs.iter().fold(false, |found, &cost| found | !ordinary(cost)),
        )
    }

    fn refuse_undefined(&self) -> Result<()> {
        let undefined = |cost: &f64| cost.is_nan() || *cost == f64::NEG_INFINITY;
        let Some(place) = self.costs.iter().position(undefined) else { return Ok(()) };
        let (row, column) = self.orient(place / self.columns(), place % self.columns());
        Err(Error::undefined_cost(row, column, self.costs[place]))
    }

    fn apply_limit(&mut self) {
        // A limit above the cost of any augmenting path only asks for as many pairs as possible.
        // A higher one would change nothing, but round the real costs away.
        let finite = self.costs.iter().filter(|cost| cost.is_finite());
        let largest = -finite.fold(0.0, |low, cost| scan::lesser(low, -cost.abs()));
        let enough = if largest > 0.0 { largest * (2 * self.rows() + 1) as f64 } else { 1.0 };
        let limit = (self.signed_limit * self.scale).clamp(-enough, enough);
        self.costs.to_mut().iter_mut().for_each(|cost| *cost = scan::lesser(*cost, limit));
        self.limit = Some(limit);
    }

    /// The number of rows, which may be 0.
    pub fn rows(&self) -> usize {
        self.original.nrows()
    }

    /// The number of columns, at least the number of rows.
    pub fn columns(&self) -> usize {
        self.original.ncols()
    }

    /// All the costs. Infinity forbids a pair.
    pub fn matrix(&self) -> ArrayView2<'_, f64> {
        ArrayView2::from_shape(self.original.dim(), &self.costs).expect("they are row-major")
    }

    /// One row's costs.
    pub fn row(&self, row: usize) -> &[f64] {
        &self.costs[row * self.columns()..][..self.columns()]
    }

    /// What an unmatched row costs, if rows may stay unmatched.
    pub fn limit(&self) -> Option<f64> {
        self.limit
    }

    /// The constraint on the network's columns. Under a limit it has one more, for "unmatched".
    pub fn column_rule(&self) -> ColumnRule {
        match self.limit {
            Some(_) => ColumnRule::AtMostOneButLast,
            None if self.rows() < self.columns() => ColumnRule::AtMostOne,
            None => ColumnRule::ExactlyOne,
        }
    }

    /// The cost of a matching in standard form.
    pub fn total(&self, matching: &[usize]) -> f64 {
        matching.iter().enumerate().map(|(row, &column)| self.row(row)[column]).sum()
    }

    /// The error for `row` and `rivals` other rows that have only `rivals` columns between them.
    pub fn infeasible(&self, row: usize, rivals: usize) -> Error {
        let (side, other) = if self.transposed { ("column", "row") } else { ("row", "column") };
        let name = self.labels.map_or(format!("{row} (from 0)"), |labels| quoted(&labels[row]));
        Error::Infeasible(match rivals {
            0 => format!("every pair in {side} {name} is forbidden"),
            _ => format!(
                "{} {side}s, among them {side} {name}, are allowed only {rivals} {other}{} between \
                 them",
                rivals + 1,
                if rivals == 1 { "" } else { "s" }
            ),
        })
    }

    /// A matching in the user's terms, with its counters at zero. `bound` is in standard form, or
    /// `None` if the matching is proved optimal.
    pub fn answer(&self, matching: &[usize], bound: Option<f64>) -> Result<Assignment> {
        let (allowed, mut answer) = (self.allowed(matching), Assignment::default());
        let partners = allowed.partners(self.transposed);
        let entries =
            pairs(partners[0]).map(|(row, column)| self.original[self.orient(row, column)]);
        answer.record(partners, entries.fold(0.0, |total, entry| total + entry))?;
        if let Some(bound) = bound {
            let forfeit = self.limit.unwrap_or(0.0) * (self.rows() - answer.pairs.len()) as f64;
            let signed = (bound - forfeit - 2.0 * f64::EPSILON * forfeit.abs()) / self.scale;
            answer.bound = self.sign * signed.clamp(f64::MIN, self.sign * answer.cost);
        }
        Ok(answer)
    }

    /// A matching without the pairs that only stand for an unmatched row.
    pub fn allowed(&self, matching: &[usize]) -> Matching {
        let mut allowed = Matching::default();
        allowed.reset(self.rows(), self.columns());
        for (row, column) in pairs(matching).filter(|&pair| self.allows(pair)) {
            allowed.pair(row, column);
        }
        allowed.match_idle(0..self.rows(), |pair| self.allows(pair));
        allowed
    }

    /// Whether a pair of the standard form is neither forbidden nor beyond the limit.
    pub fn allows(&self, pair: (usize, usize)) -> bool {
        self.original[pair].is_finite() && self.sign * self.original[pair] <= self.signed_limit
    }

    /// Goes from the standard form's orientation to the user's, or back.
    pub fn orient<T>(&self, row: T, column: T) -> (T, T) {
        if self.transposed { (column, row) } else { (row, column) }
    }
}

impl Rows for Instance<'_> {
    fn shape(&self) -> (usize, usize) {
        self.original.dim()
    }

    fn costs(&self, row: usize) -> Cow<'_, [f64]> {
        self.row(row).into()
    }

    fn limit(&self) -> Option<f64> {
        self.limit
    }
}

fn row_major(costs: ArrayView2<f64>) -> Vec<f64> {
    let mut copy = Array2::zeros(costs.dim());
    copy.assign(&costs);
    copy.into_raw_vec_and_offset().0
}
