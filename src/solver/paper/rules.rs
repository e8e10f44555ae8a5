//! Rules (14) to (21): each row's lambda and tau, from the statistics of the costs.

use ndarray::Array2;

use super::{LambdaRule, PaperSettings, TauRule};
use crate::network::GainSchedule;
use crate::network::format::Gain;

/// Rule (21) leaves `k` open. Here it is `-eta / VANISHED`.
const VANISHED: f64 = 100.0;

/// Of the allowed costs in a row, or in the whole matrix.
#[derive(Debug, Clone, Copy)]
struct Statistics {
    largest: f64,
    mean: f64,
    deviation: f64,
}

impl Statistics {
    fn of<'a>(costs: impl Iterator<Item = &'a f32> + Clone) -> Self {
        let allowed = costs.filter(|cost| cost.is_finite()).map(|&cost| f64::from(cost));
        let count = allowed.clone().count().max(1) as f64;
        let mean = allowed.clone().sum::<f64>() / count;
        let squares: f64 = allowed.clone().map(|cost| (cost - mean) * (cost - mean)).sum();
        Self { largest: allowed.fold(0.0, f64::max), mean, deviation: (squares / count).sqrt() }
    }

    /// The rules divide by these, so a zero gives way to the value in `fallback`.
    fn or(self, fallback: Self) -> Self {
        let nonzero = |value: f64, other: f64| if value > 0.0 { value } else { other };
        Self {
            largest: nonzero(self.largest, fallback.largest),
            mean: nonzero(self.mean, fallback.mean),
            deviation: nonzero(self.deviation, fallback.deviation),
        }
    }
}

/// A row's cost term in equation (8), `lambda * c * exp(-t / tau)`, for costs divided by `c_max`.
#[derive(Debug, Clone, Copy)]
pub struct CostTerm {
    pub lambda: f64,
    pub tau: f64,
}

impl CostTerm {
    /// The gain that Euler steps add up to. Beyond the largest gain it levels off sooner instead.
    pub fn schedule(&self, settings: &PaperSettings) -> GainSchedule {
        let first_step = settings.beta * settings.step() * self.lambda;
        let unit = GainSchedule { start: 0.0, limit: 1.0, tau: self.tau / settings.step() };
        let wanted = first_step / unit.rate();
        let limit = wanted.min(Gain::MAX.to_num());
        GainSchedule { limit, tau: unit.tau * limit / wanted, ..unit }
    }
}

/// Each row's term, for `costs` that were divided by their largest, `c_max`.
pub fn cost_terms(costs: &Array2<f32>, c_max: f64, settings: &PaperSettings) -> Vec<CostTerm> {
    let all =
        Statistics::of(costs.iter()).or(Statistics { largest: 1.0, mean: 1.0, deviation: 1.0 });
    let term = |row: Statistics| {
        let divisor = match settings.lambda_rule {
            LambdaRule::Max => all.largest,
            LambdaRule::Deviation => all.deviation,
            LambdaRule::RowDeviation => row.deviation,
            LambdaRule::RowMax => row.largest,
        };
        let tau = match settings.tau_rule {
            TauRule::Long | TauRule::Short => settings.time(),
            TauRule::RowMean => (c_max * row.mean * row.deviation / all.mean).clamp(1e-9, 1e9),
            TauRule::RowDecay => settings.time() / libm::log(VANISHED * all.largest / divisor),
        };
        CostTerm { lambda: settings.eta / divisor, tau }
    };
    costs.rows().into_iter().map(|row| term(Statistics::of(row.iter()).or(all))).collect()
}
