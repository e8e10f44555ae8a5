//! Non-negative least squares of relative error, held near a prior.

/// How far a right estimate may be from Yosys's count, and a right weight from its prior. Their
/// ratio sets how much evidence it takes to move a weight.
const COUNT_SPREAD: f64 = 0.02;
const PRIOR_SPREAD: f64 = 0.5;

const SETTLED: f64 = 1e-10;
const MOST_SWEEPS: usize = 1_000_000;

/// The weights for which each sample's counts sum most nearly to its total, which is positive.
/// A term that `is_held` keeps its prior.
pub fn solve(
    samples: &[(Vec<f64>, f64)],
    priors: &[f64],
    is_held: impl Fn(usize) -> bool,
) -> Vec<f64> {
    let stiffness = (COUNT_SPREAD / PRIOR_SPREAD).powi(2);
    // The unknowns are factors on the priors. A term's share is its prior's part of a total.
    let shares = |(term, prior): (usize, &f64)| {
        Vec::from_iter(samples.iter().map(|(counts, total)| counts[term] * prior / total))
    };
    let shares = Vec::from_iter(priors.iter().enumerate().map(shares));
    let dot = |one: &[f64], other: &[f64]| one.iter().zip(other).map(|(a, b)| a * b).sum::<f64>();
    let mut factors = vec![1.0; priors.len()];
    let mut errors =
        Vec::from_iter(samples.iter().map(|(counts, total)| dot(counts, priors) / total - 1.0));

    // The problem is strictly convex, so descent along one factor at a time finds its minimum.
    for _ in 0..MOST_SWEEPS {
        let mut longest_step = 0.0f64;
        let free = factors.iter_mut().zip(&shares).enumerate().filter(|&(term, _)| !is_held(term));
        for (_, (factor, shares)) in free {
            let slope = dot(shares, &errors) + stiffness * (*factor - 1.0);
            let step = (-slope / (dot(shares, shares) + stiffness)).max(-*factor);
            *factor += step;
            errors.iter_mut().zip(shares).for_each(|(error, share)| *error += step * share);
            longest_step = longest_step.max(step.abs());
        }
        if longest_step < SETTLED {
            break;
        }
    }
    factors.iter().zip(priors).map(|(factor, prior)| factor * prior).collect()
}

#[cfg(test)]
mod tests {
    use super::solve;

    #[test]
    fn the_error_is_relative() {
        // Least absolute squares would give 2.
        let samples = [(vec![1.0], 1.0), (vec![1000.0], 2000.0)];
        assert!((solve(&samples, &[1.0], |_| false)[0] - 1.2).abs() < 0.001);
    }

    #[test]
    fn no_weight_is_negative() {
        // 10 and -5 would fit exactly.
        let weights =
            solve(&[(vec![1.0, 0.0], 10.0), (vec![1.0, 1.0], 5.0)], &[5.0, 5.0], |_| false);
        assert!((weights[0] - 6.0).abs() < 0.01 && weights[1] == 0.0, "{weights:?}");
    }

    #[test]
    fn the_free_terms_make_up_for_a_held_one() {
        let weights = solve(&[(vec![1.0, 1.0], 30.0)], &[10.0, 10.0], |term| term == 0);
        assert!(weights[0] == 10.0 && (weights[1] - 20.0).abs() < 0.2, "{weights:?}");
    }

    #[test]
    fn the_prior_decides_what_the_samples_leave_open() {
        // The first two terms always come together, the third never comes, and the last is free.
        let samples = [1.0, 2.0, 5.0].map(|count| (vec![count, count, 0.0, 1.0], 30.0 * count));
        let weights = solve(&samples, &[10.0, 10.0, 7.0, 0.0], |_| false);
        for (weight, expected) in weights.iter().zip([15.0, 15.0, 7.0, 0.0]) {
            assert!((weight - expected).abs() < 0.02, "{weights:?}");
        }
    }
}
