//! What a sample of the lists says of the costs' scale.

use super::lists::Lists;
use super::prices::lesser;

const SAMPLED_ROWS: usize = 100;

pub struct Texture {
    /// The usual step from a row's least cost to its next higher one. Sentinels do not count.
    pub gap: f64,
    /// If they are whole numbers, what all of their differences are multiples of.
    pub grain: Option<f64>,
}

impl Texture {
    pub fn of(lists: &Lists) -> Self {
        let (mut gaps, mut grain) = (Vec::new(), Some(0.0));
        for row in (0..lists.rows() as u32).step_by(lists.rows().div_ceil(SAMPLED_ROWS)) {
            let costs =
                lists.pairs(row).iter().map(|pair| pair.cost).filter(|cost| cost.is_finite());
            let least = costs.clone().fold(f64::INFINITY, lesser);
            let steps = costs.map(|cost| cost - least).filter(|&step| step > 0.0);
            gaps.extend(steps.clone().reduce(lesser));
            grain = grain.and_then(|grain| steps.clone().try_fold(grain, whole_divisor));
        }
        gaps.sort_unstable_by(f64::total_cmp);
        Self {
            gap: gaps.get(gaps.len() / 2).copied().unwrap_or(1.0),
            grain: grain.filter(|&grain| grain > 0.0),
        }
    }
}

/// Euclid's greatest common divisor, if `other` is whole.
fn whole_divisor(mut one: f64, mut other: f64) -> Option<f64> {
    if other.fract() != 0.0 {
        return None;
    }
    while one != 1.0 && other != 0.0 {
        (one, other) = (other, one % other);
    }
    Some(one)
}
