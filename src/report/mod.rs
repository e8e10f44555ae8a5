//! Solutions as people and programs read them: text, JSON, files and pictures.

mod answer;
pub mod export;
#[cfg(feature = "cli")]
pub mod plot;
pub mod trace;

pub use answer::{Answer, Deadline, JobCycles};

use crate::solver::tour::TourSolution;

/// A number without the noise that adding floats leaves in the last digits.
pub fn figure(value: f64) -> String {
    const EXACT_INTEGERS: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;
    let is_exact = value.fract() == 0.0 && value.abs() <= EXACT_INTEGERS;
    let value = if is_exact { value } else { format!("{value:.13e}").parse().unwrap_or(value) };
    match value.abs() {
        0.0 => "0".into(),
        1e-5..1e16 => value.to_string(),
        _ => format!("{value:e}"),
    }
}

/// Each city of a closed tour with the next.
fn legs(TourSolution { tour, open, .. }: &TourSolution) -> impl Iterator<Item = (usize, usize)> {
    let onward = tour.iter().skip(1).chain(tour.first().filter(|_| !open));
    tour.iter().copied().zip(onward.copied())
}

/// A count and its noun.
fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

#[cfg(test)]
mod tests {
    use super::figure;

    #[test]
    fn figures_drop_noise_and_keep_substance() {
        assert_eq!(figure(0.1 + 0.2), "0.3");
        assert_eq!(figure(1e9 + 0.08), "1000000000.08");
        assert_eq!(figure(9007199254740991.0), "9007199254740991");
        assert_eq!(figure(-0.0), "0");
        assert_eq!(figure(-2.5e-300), "-2.5e-300");
    }
}
