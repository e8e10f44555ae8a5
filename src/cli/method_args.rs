//! The flags that choose a method and its budget.

use crate::solver::Method;
use crate::solver::dispatch::SolveOptions;
use crate::solver::paper::{LambdaRule, PaperSettings, TauRule};
use crate::solver::tour::Polish;
use crate::{Error, Result};

#[derive(clap::ValueEnum, Debug, Clone, Copy, Default, PartialEq)]
enum MethodName {
    /// Scaled costs, momentum and one gain for all rows
    #[default]
    Tuned,
    /// The method of Siqueira, Scheer and Steiner, as published
    Paper,
}

#[derive(clap::Args, Debug, Default)]
#[command(next_help_heading = "Method")]
pub struct MethodArgs {
    /// How the host drives the network
    #[arg(long, value_enum, default_value_t)]
    method: MethodName,
    /// The local search that follows each route of a tour
    #[arg(long, value_enum, default_value_t)]
    polish: Polish,
    /// The network's iterations: in all for an assignment, the most in one run for a tour, where 0 is off [default: by size]
    #[arg(long, value_name = "N")]
    iterations: Option<u32>,
    /// The most routes to build for a tour: the paper's r_max [default: by size]
    #[arg(long, visible_alias = "r-max", value_name = "N")]
    routes: Option<u32>,
    /// Stop once the bound shows a tour to be within this many percent of the optimum
    #[arg(long, value_name = "PERCENT", default_value_t)]
    gap: f64,
    /// Seeds every random choice
    #[arg(long, value_name = "N", default_value_t)]
    seed: u64,
    #[command(flatten)]
    paper: PaperArgs,
}

#[derive(clap::Args, Debug, Default, PartialEq)]
#[command(next_help_heading = "With --method paper")]
struct PaperArgs {
    /// What lambda is eta divided by, as a name or an equation's number [default: row-deviation]
    #[arg(long, value_name = "RULE")]
    lambda_rule: Option<LambdaRule>,
    /// How tau is chosen, as a name or an equation's number [default: row-decay]
    #[arg(long, value_name = "RULE")]
    tau_rule: Option<TauRule>,
    /// The constant of rule (18) or (19), or the time t of (21) [default: 2000, 300, 1500; for
    /// tours t is 50]
    #[arg(long, value_name = "T")]
    tau: Option<f64>,
    /// The weight of the constraints, 0.01 to 100 [default: 1]
    #[arg(long)]
    eta: Option<f64>,
    /// The slope of the sigmoid, 0.01 to 100 [default: 0.5]
    #[arg(long)]
    beta: Option<f64>,
    /// A run ends once every row and column sum is this close to 1, 0 to 2 [default: 0.05]
    #[arg(long)]
    phi: Option<f64>,
    /// Solve an assignment by the network alone, with no finish; rules (14) and (18) by default
    #[arg(long)]
    pure: bool,
}

impl MethodArgs {
    /// The options that these flags set, with defaults for the rest.
    pub fn options(&self) -> Result<SolveOptions> {
        Ok(self.with_method(self.method()?))
    }

    /// The paper's settings and the options, whatever `--method` says.
    pub fn paper_options(&self) -> Result<(PaperSettings, SolveOptions)> {
        let settings = self.paper.settings()?;
        Ok((settings, self.with_method(Method::Paper(settings))))
    }

    fn with_method(&self, method: Method) -> SolveOptions {
        let Self { polish, iterations, routes, gap, seed, .. } = *self;
        SolveOptions { method, polish, iterations, routes, gap, seed, ..SolveOptions::default() }
    }

    fn method(&self) -> Result<Method> {
        match self.method {
            MethodName::Paper => self.paper.settings().map(Method::Paper),
            MethodName::Tuned if self.paper == PaperArgs::default() => Ok(Method::Tuned),
            MethodName::Tuned => Err(Error::Input(
                "--lambda-rule, --tau-rule, --tau, --eta, --beta, --phi and --pure need --method paper"
                    .into(),
            )),
        }
    }
}

impl PaperArgs {
    fn settings(&self) -> Result<PaperSettings> {
        let default =
            if self.pure { PaperSettings::pure_network() } else { PaperSettings::default() };
        let settings = PaperSettings {
            lambda_rule: self.lambda_rule.unwrap_or(default.lambda_rule),
            tau_rule: self.tau_rule.unwrap_or(default.tau_rule),
            tau: self.tau,
            eta: self.eta.unwrap_or(default.eta),
            beta: self.beta.unwrap_or(default.beta),
            phi: self.phi.unwrap_or(default.phi),
            pure: self.pure,
        };
        settings.validate().map(|()| settings)
    }
}
