//! The one error type, whose variants decide the exit code.

/// Why an operation gave no result. The message is one line, fit to show to a user.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file, flag or argument is malformed or out of range.
    #[error("{0}")]
    Input(String),
    /// The problem is well formed but has no solution.
    #[error("infeasible: {0}")]
    Infeasible(String),
    /// A check, a tool or a device failed.
    #[error("{0}")]
    Failed(String),
}

impl Error {
    pub(crate) fn undefined_cost(row: usize, column: usize, cost: f64) -> Self {
        Self::Input(format!(
            "the cost at row {row}, column {column} (from 0) is {cost}; use a number, or inf to \
             forbid the pair"
        ))
    }

    pub(crate) fn total_too_large() -> Self {
        Self::Input("the total cost is too large for a 64-bit float".into())
    }
}

/// A result whose error is [`Error`].
pub type Result<T> = std::result::Result<T, Error>;

/// Refuses a value outside `range`, naming the setting and the range.
pub(crate) fn check_range<T>(name: &str, value: T, range: std::ops::RangeInclusive<T>) -> Result<()>
where
    T: PartialOrd + std::fmt::Display,
{
    if range.contains(&value) {
        return Ok(());
    }
    let (low, high) = range.into_inner();
    Err(Error::Input(format!("{name} must be from {low} to {high}, not {value}")))
}
