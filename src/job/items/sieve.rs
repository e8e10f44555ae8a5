//! Which pairs a core prices. The others would cost more than the limit, so no answer has them.
//!
//! Each row has a *window*, and a column passes if it reaches that on both axes. A *group* is the
//! columns whose ids differ only in their low bits, and is tested in one cycle.

use super::costs::of_iou;
use super::lists::*;
use crate::spec::Parameters;

/// A row's groups at the core's size, unless a span is wider.
const USUAL_GROUPS: usize = 8;
const MOST_LANES: usize = 32;
/// With fewer lanes, a second pricer of points would be a large part of the core.
const LANES_FOR_TWIN: usize = 16;
/// A box's window is the box, less at each side a half, a quarter or an eighth of its extent.
pub const MOST_HALVINGS: u32 = 3;

impl Parameters {
    /// Whether some jobs have a limit and items.
    pub fn sifts(&self) -> bool {
        self.can.pairs && self.can.takes_items()
    }

    /// Whether a *twin* prices the next column's point beside each even one's. Without a limit, the
    /// costs are otherwise a third of a job.
    pub fn has_twin_pricer(&self) -> bool {
        let has_room = self.tile.lanes() >= LANES_FOR_TWIN && self.span().is_multiple_of(2);
        self.can.pairs && self.can.points && has_room
    }

    /// The pipelines that make costs of points.
    pub fn point_pricers(&self) -> usize {
        usize::from(self.can.points) + usize::from(self.has_twin_pricer())
    }

    /// The ids in a group. It is a power of two.
    pub fn sieve_lanes(&self) -> usize {
        let for_speed = if self.sifts() { self.size.next_power_of_two() / USUAL_GROUPS } else { 0 };
        for_speed.max(self.span().next_power_of_two()).min(MOST_LANES)
    }

    /// The groups in a row.
    pub fn sieve_groups(&self) -> usize {
        self.column_ids().depth().div_ceil(self.sieve_lanes())
    }

    /// No box costs less whose overlap is within `2^-halvings` of the row's extent on some axis.
    pub fn least_cost_outside(&self, halvings: u32) -> u16 {
        of_iou(self, 1 << (self.iou_bits() - halvings), u16::MAX)
    }
}

/// How far a row's window lies within the row on one axis, or `None` if every column passes.
fn margin(core: &Parameters, kind: ItemKind, limit: u16, extent: i64) -> Option<i64> {
    match kind {
        ItemKind::Boxes if limit >= core.largest_cost() => None,
        ItemKind::Boxes => {
            let halvings = (1..=MOST_HALVINGS).find(|&by| limit < core.least_cost_outside(by));
            Some(halvings.map_or(0, |halvings| extent >> halvings))
        }
        ItemKind::Points(Distance::Squared) => {
            Some(1 - (1 << (u16::BITS - limit.leading_zeros()).div_ceil(2)))
        }
        ItemKind::Points(_) => Some(-i64::from(limit)),
    }
}

impl ItemKind {
    /// The neighbouring columns that are priced in one cycle.
    pub fn priced_at_once(self, core: &Parameters) -> usize {
        if self == Self::Boxes { 1 } else { core.point_pricers() }
    }
}

impl Items {
    /// Whether a pair is priced in a job that minimises within `limit`.
    pub fn passes(&self, core: &Parameters, limit: u16, row: usize, column: usize) -> bool {
        let to_high = if self.kind == ItemKind::Boxes { PLANE } else { 0 };
        (0..PLANE).all(|axis| {
            let [(low, high), (other_low, other_high)] = [self.rows[row], self.columns[column]]
                .map(|item| (i64::from(item[axis]), i64::from(item[axis + to_high])));
            margin(core, self.kind, limit, (high - low).max(0))
                .is_none_or(|margin| other_high >= low + margin && other_low <= high - margin)
        })
    }

    /// For each row, the cycles that the pairs which pass take in each of its groups.
    pub fn sift(&self, core: &Parameters, limit: Option<u16>) -> Vec<Vec<usize>> {
        let group = |column| core.column_ids().of(column) / core.sieve_lanes();
        let at_once = self.kind.priced_at_once(core);
        let counts = |row| {
            let passes = |column| limit.is_none_or(|limit| self.passes(core, limit, row, column));
            let mut counts = Vec::new();
            for column in (0..self.columns.len()).step_by(at_once) {
                let mut together = (column..self.columns.len()).take(at_once);
                counts.resize(group(column) + 1, 0);
                counts[group(column)] += usize::from(together.any(passes));
            }
            counts
        };
        (0..self.rows.len()).map(counts).collect()
    }
}
