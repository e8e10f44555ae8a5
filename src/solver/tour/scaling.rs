//! Distances as the network takes them, and its potentials as prices in units of distance.

use super::arcs::Arcs;
use crate::network::{CostSource, Potentials};

/// Reduced distances are clipped at this many units, so that a huge one cannot crush the rest.
pub const CLIP: f64 = 32.0;

/// Distances less their row and column minima, in units of a typical gap between good arcs.
pub struct Scaling<'a> {
    arcs: &'a Arcs<'a>,
    row_offsets: Vec<f64>,
    column_offsets: Vec<f64>,
    /// A third of the rows' mean third-smallest positive reduced distance.
    pub unit: f64,
}

impl<'a> Scaling<'a> {
    /// Measures the problem.
    pub fn new(arcs: &'a Arcs) -> Self {
        let weights = |from| arcs.allowed(from).map(move |(to, _)| (to, arcs.weight(from, to)));
        let mut row_offsets = Vec::new();
        let mut column_offsets = vec![f64::INFINITY; arcs.cities];
        for from in 0..arcs.cities {
            let least = weights(from).map(|(_, weight)| weight).fold(f64::INFINITY, f64::min);
            row_offsets.push(least);
            for (to, weight) in weights(from) {
                column_offsets[to] = column_offsets[to].min(weight - least);
            }
        }
        let gap = |from: usize| {
            let reduced = weights(from).map(|(to, w)| w - row_offsets[from] - column_offsets[to]);
            let mut positive = Vec::from_iter(reduced.filter(|&reduced| reduced > 0.0));
            let rank = positive.len().checked_sub(1)?.min(2);
            Some(*positive.select_nth_unstable_by(rank, f64::total_cmp).1)
        };
        let mut gaps = Vec::from_iter((0..arcs.cities).filter_map(gap));
        gaps.sort_unstable_by(f64::total_cmp);
        // A mean, but one that a few rows of sentinels cannot sway.
        let unit = gaps.get(gaps.len() / 2).map_or(1.0, |median| {
            gaps.iter().map(|gap| gap.min(8.0 * median)).sum::<f64>() / (3 * gaps.len()) as f64
        });
        Self { arcs, row_offsets, column_offsets, unit: unit.max(f64::MIN_POSITIVE) }
    }

    /// The potentials at this gain in units of distance, with the minima added back.
    pub fn prices(&self, mut potentials: Potentials, gain: f64) -> Potentials {
        let scale = self.unit * CLIP / gain;
        let Potentials { rows, columns } = &mut potentials;
        for (side, offsets) in [(rows, &self.row_offsets), (columns, &self.column_offsets)] {
            side.iter_mut()
                .zip(offsets)
                .for_each(|(value, offset)| *value = offset + scale * *value);
        }
        potentials
    }
}

impl CostSource for Scaling<'_> {
    fn shape(&self) -> (usize, usize) {
        (self.arcs.cities, self.arcs.cities)
    }

    fn fill_row(&self, row: usize, costs: &mut [f32]) {
        costs.fill(f32::INFINITY);
        for (to, distance) in self.arcs.allowed(row) {
            let reduced = distance - self.row_offsets[row] - self.column_offsets[to];
            costs[to] = (reduced / (self.unit * CLIP)).clamp(0.0, 1.0) as f32;
        }
        self.arcs.fixed.onward(row).iter().for_each(|&to| costs[to] = 0.0);
    }
}
