//! How far a bound lets a cost be from the optimum.

/// A bound keeps a margin against rounding, which is below this share of the cost.
const MARGIN: f64 = 1e-11;

/// The most that `cost` can differ from an optimum between it and `bound`, in percent of that
/// optimum. It is 0 if they meet, and infinite if the optimum may be 0.
pub fn percent(cost: f64, bound: f64) -> f64 {
    let (difference, least) = ((cost - bound).abs(), cost.abs().min(bound.abs()));
    match difference <= MARGIN * least {
        true => 0.0,
        false if (cost > 0.0) != (bound > 0.0) => f64::INFINITY,
        false => 100.0 * difference / least,
    }
}
