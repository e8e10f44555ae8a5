//! The loops over a row of `f64` that take most of the host's time, shaped to be vectorised.
//!
//! They only add, subtract and compare, so every instruction set gives the same bits.

use crate::network::vector::Kernel;

/// Enough independent minima to hide the latency of a comparison.
const LANES: usize = 16;

/// The smaller of two numbers in one instruction, which `f64::min` is not because of NaN.
#[inline(always)]
pub fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

#[inline(always)]
fn least(values: &[f64]) -> f64 {
    let (chunks, rest) = values.as_chunks::<LANES>();
    let mut lanes = [f64::INFINITY; LANES];
    for chunk in chunks {
        lanes = std::array::from_fn(|lane| lesser(lanes[lane], chunk[lane]));
    }
    let halves: [f64; 8] = std::array::from_fn(|lane| lesser(lanes[lane], lanes[lane + 8]));
    let quarters: [f64; 4] = std::array::from_fn(|lane| lesser(halves[lane], halves[lane + 4]));
    quarters.iter().chain(rest).copied().fold(f64::INFINITY, lesser)
}

/// The least value, or infinity if there is none.
pub fn minimum(kernel: Kernel, values: &[f64]) -> f64 {
    kernel.vectorise(
        #[inline(always)]
        move || least(values),
    )
}

/// Sets `net` to the costs less the prices, and gives the least of them.
pub fn net_costs(kernel: Kernel, costs: &[f64], prices: &[f64], net: &mut [f64]) -> f64 {
    kernel.vectorise(
        #[inline(always)]
        move || {
            for ((net, cost), price) in net.iter_mut().zip(costs).zip(prices) {
                *net = cost - price;
            }
            least(net)
        },
    )
}

/// Lowers each of `minima` to the cost less `offset`, where that is smaller.
pub fn lower_minima(kernel: Kernel, costs: &[f64], offset: f64, minima: &mut [f64]) {
    kernel.vectorise(
        #[inline(always)]
        move || {
            minima.iter_mut().zip(costs).for_each(|(low, cost)| *low = lesser(*low, cost - offset))
        },
    );
}

/// The first place from `start` on whose value is at most `ceiling`.
pub fn find(kernel: Kernel, values: &[f64], start: usize, ceiling: f64) -> Option<usize> {
    kernel.vectorise(
        #[inline(always)]
        move || {
            let mut start = start;
            for chunk in values[start..].as_chunks::<LANES>().0 {
                if chunk.iter().fold(false, |found, &value| found | (value <= ceiling)) {
                    break;
                }
                start += LANES;
            }
            values[start..].iter().position(|&value| value <= ceiling).map(|place| start + place)
        },
    )
}

/// The places whose values are at most `ceiling`, in order.
pub fn find_all(kernel: Kernel, values: &[f64], ceiling: f64) -> impl Iterator<Item = usize> {
    let mut start = 0;
    std::iter::from_fn(move || {
        find(kernel, values, start, ceiling).inspect(|place| start = place + 1)
    })
}
