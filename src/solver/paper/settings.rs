//! The paper's parameters, with this project's values for those that it leaves open.

use crate::Result;
use crate::error::check_range;
use crate::network::Dynamics;

/// What lambda is eta divided by.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum LambdaRule {
    /// (14): the largest cost
    #[cfg_attr(feature = "cli", value(alias = "14"))]
    Max,
    /// (15): the standard deviation of all costs
    #[cfg_attr(feature = "cli", value(alias = "15"))]
    Deviation,
    /// (16): each row's standard deviation
    #[default]
    #[cfg_attr(feature = "cli", value(alias = "16"))]
    RowDeviation,
    /// (17): each row's largest cost
    #[cfg_attr(feature = "cli", value(alias = "17"))]
    RowMax,
}

/// How tau is chosen.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum TauRule {
    /// (18): a constant from 1000 to 15000
    #[cfg_attr(feature = "cli", value(alias = "18"))]
    Long,
    /// (19): a constant from 5 to 300
    #[cfg_attr(feature = "cli", value(alias = "19"))]
    Short,
    /// (20): each row's mean times its standard deviation, over the mean of all costs
    #[cfg_attr(feature = "cli", value(alias = "20"))]
    RowMean,
    /// (21): each row's cost term has all but vanished at time t
    #[default]
    #[cfg_attr(feature = "cli", value(alias = "21"))]
    RowDecay,
}

/// The parameters of equation (8) and of the winner-takes-all loop.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct PaperSettings {
    /// One of (14) to (17).
    pub lambda_rule: LambdaRule,
    /// One of (18) to (21).
    pub tau_rule: TauRule,
    /// The constant of (18) or (19), or the time t of (21).
    pub tau: Option<f64>,
    /// The weight of the constraints.
    pub eta: f64,
    /// The slope of the sigmoid.
    pub beta: f64,
    /// A run ends once no row or column sum is further than this from 1.
    pub phi: f64,
    /// Whether to run the network alone, without winner-takes-all. Only for assignments.
    pub pure: bool,
}

impl Default for PaperSettings {
    fn default() -> Self {
        Self {
            lambda_rule: LambdaRule::default(),
            tau_rule: TauRule::default(),
            tau: None,
            eta: 1.0,
            beta: 0.5,
            phi: 0.05,
            pure: false,
        }
    }
}

impl PaperSettings {
    /// The last column of Tables 1 to 3: rules (14) and (18), with no winner-takes-all.
    pub fn pure_network() -> Self {
        Self {
            lambda_rule: LambdaRule::Max,
            tau_rule: TauRule::Long,
            pure: true,
            ..Self::default()
        }
    }

    /// Refuses values outside the paper's ranges, or that no core could follow.
    pub fn validate(&self) -> Result<()> {
        check_range("--eta", self.eta, 0.01..=100.0)?;
        check_range("--beta", self.beta, 0.01..=100.0)?;
        check_range("--phi", self.phi, 0.0..=2.0)?;
        let (name, range) = match self.tau_rule {
            TauRule::Long => ("--tau of rule (18)", 1000.0..=15_000.0),
            TauRule::Short => ("--tau of rule (19)", 5.0..=300.0),
            TauRule::RowDecay => ("--tau of rule (21)", 1.0..=100_000.0),
            TauRule::RowMean if self.tau.is_none() => return Ok(()),
            TauRule::RowMean => return Err(crate::Error::Input("rule (20) takes no --tau".into())),
        };
        check_range(name, self.time(), range)
    }

    /// The value of `tau`, or the rule's default.
    pub(super) fn time(&self) -> f64 {
        self.tau.unwrap_or(match self.tau_rule {
            TauRule::Long => 2000.0,
            TauRule::Short | TauRule::RowMean => 300.0,
            TauRule::RowDecay => 1500.0,
        })
    }

    /// `gamma = beta * h * eta` is `2^-step_shift`: at most 1/2, where Euler's method is stable,
    /// and with `h` at most 1 if a core can shift that far.
    pub(super) fn step_shift(&self) -> u32 {
        let fits = |&shift: &u32| self.beta * self.eta * f64::from(1 << shift) >= 1.0;
        (1..Dynamics::MAX_SHIFT).find(fits).unwrap_or(Dynamics::MAX_SHIFT)
    }

    /// The Euler step `h`.
    pub(super) fn step(&self) -> f64 {
        1.0 / (self.beta * self.eta * f64::from(1 << self.step_shift()))
    }
}
