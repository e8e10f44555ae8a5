//! When the solver looks for prices before it searches, and how it runs the network for them.

use super::timing;
use crate::spec::Parameters;

/// Prices are sought if more than this many rows, and at least one in `2^CROWD_ORDER`, are left.
pub const FEW_ROWS: usize = 2;
pub const CROWD_ORDER: u32 = 2;

/// The network's gain is `2^exponent` sixteenths. These bound the exponent.
pub mod network_limits {
    /// A lower gain is for costs so far apart that the search is short anyway. With it a price could
    /// also pass the largest cost.
    pub const LOWEST_EXPONENT: i64 = 10;
    /// The largest gain that a lane holds.
    pub const HIGHEST_EXPONENT: i64 = 15;
    /// A gain of half what the costs call for still helps.
    pub const HIGHEST_WANTED: i64 = HIGHEST_EXPONENT + 1;
    /// A row's potential must start below `2^POTENTIAL_ORDER` sixteenths, which is half its range.
    pub const POTENTIAL_ORDER: i64 = 13;
}

/// Below `2^FIRST_ORDER` rows, column minima do as well as the network.
const FIRST_ORDER: u32 = 6;
/// Fewer iterations give poorer prices than column minima, and more add little.
const ITERATIONS: std::ops::RangeInclusive<u64> = 5..=14;
/// From this many iterations, a run can afford twice the gain, and more momentum.
const LONG_RUN: u32 = 10;
/// From `2^LARGE_ORDER` rows, a run that pays at all pays best if it has this many iterations or more.
const LARGE_ORDER: u32 = 8;
const LARGE_RUN: u32 = 12;

/// The network's run for square jobs of `2^order` rows, or up to twice that.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Plan {
    pub order: u32,
    /// 0 if the network would cost more than it saves.
    pub iterations: u32,
    pub momentum_shift: u32,
    /// The gain's exponent, plus the leading bit of 1.5 times the sum of the rows' gaps.
    pub exponent_bias: i64,
}

impl Plan {
    /// One for each order of size that the core has, from the lowest that can gain.
    pub fn all(core: &Parameters) -> impl Iterator<Item = Self> {
        (FIRST_ORDER..=core.size.ilog2()).map(|order| {
            let side = 1 << order;
            // On uniform costs, it pays to iterate for as long as 4/3 scans of each row would take.
            let worth = 4 * side as u64 * timing::scan(core, side.into()).value() / 3;
            let affordable = (worth / core.cycles_per_iteration(side, side)).min(*ITERATIONS.end());
            let iterations = match affordable as u32 {
                _ if !ITERATIONS.contains(&affordable) => 0,
                count if order >= LARGE_ORDER => count.max(LARGE_RUN),
                count => count,
            };
            let long = u32::from(iterations >= LONG_RUN);
            // A short run gives a typical gap a drive of about 2.
            let exponent_bias = (core.precision.cost_bits + 5 + long + order).into();
            Self { order, iterations, momentum_shift: 1 + long, exponent_bias }
        })
    }

    /// Whether any job gains by the network.
    pub fn any(core: &Parameters) -> bool {
        Self::all(core).any(|plan| plan.iterations > 0)
    }

    /// From the decision to seek prices to the verdict on the network, if the solver ever runs that.
    pub fn verdict_cycles(core: &Parameters) -> usize {
        usize::from(Self::any(core)) * timing::VERDICT_LATENCY
    }

    /// The plan for a square job, if the network can pay there.
    pub fn of(core: &Parameters, side: usize) -> Option<Self> {
        Self::all(core).find(|plan| plan.order == side.ilog2() && plan.iterations > 0)
    }
}
