//! The cycles from a job's last item to its last cost. A matrix would have ended in cycle 0.

use super::lists::Items;
use crate::spec::{Formula, Parameters};

/// The first group, for which the last row's window may be needed.
pub const FIRST_GROUP: usize = 4;
/// From a group to the count of the queue that has it.
pub const SIEVE_LATENCY: usize = 6;
/// The queue of groups has `2^QUEUE_ORDER` places. The sieve waits while it is half full, and sees
/// that count this late.
pub const QUEUE_ORDER: u32 = 5;
const CROWDED_LATENCY: usize = 2;
/// From taking a group from the queue to its first pair, and from a pair to its items.
const PICK_LATENCY: usize = 3;
pub const STORE_LATENCY: usize = 2;
/// The stages before and after a quotient, and before and after a root.
pub const BOX_STAGES: [usize; 2] = [3, 3];
const POINT_STAGES: [usize; 2] = [5, 1];

/// A cycle for the operands, and one for each bit of the quotient.
pub fn division_latency(core: &Parameters) -> usize {
    core.iou_bits() as usize + 2
}

/// The cycles to a cost of boxes and to one of points, where the core takes them.
fn kind_latencies(core: &Parameters) -> [Option<usize>; 2] {
    // A cycle for the operand, one for each bit of the root, and one to round.
    let root_latency = core.precision.cost_bits as usize + 2;
    [
        core.can.boxes.then_some(BOX_STAGES[0] + division_latency(core) + BOX_STAGES[1]),
        core.can.points.then_some(POINT_STAGES[0] + root_latency + POINT_STAGES[1]),
    ]
}

/// From two items to their cost. The quicker kind waits for the slower.
pub fn cost_latency(core: &Parameters) -> usize {
    kind_latencies(core).into_iter().flatten().max().unwrap_or(0) + 1
}

/// The cycles that a cost of boxes waits for that, and one of points.
pub fn kind_waits(core: &Parameters) -> [usize; 2] {
    kind_latencies(core).map(|latency| latency.map_or(0, |own| cost_latency(core) - 1 - own))
}

/// From when the next group could be taken from the queue, to the last cost's chunk.
fn tail(core: &Parameters) -> usize {
    PICK_LATENCY + STORE_LATENCY + cost_latency(core)
}

/// The cycles if all `pairs` pairs pass, one by one. With fewer, or in twos, it is sooner.
pub fn most_costing(core: &Parameters, pairs: Formula) -> Formula {
    pairs + (FIRST_GROUP + SIEVE_LATENCY + 1 + tail(core))
}

/// The cycles of a job that minimises within `limit`, or else of one that prices every pair.
pub fn costing(core: &Parameters, items: &Items, limit: Option<u16>) -> usize {
    if items.rows.is_empty() || items.columns.is_empty() {
        return 0;
    }
    // The cycles from which each group counts as queued, and as taken.
    let (mut queued, mut taken) = (Vec::new(), Vec::new());
    let (mut cycle, mut free) = (FIRST_GROUP, 0);
    for row in items.sift(core, limit) {
        for (group, &pairs) in row.iter().enumerate() {
            let seen = |events: &[usize], cycle: usize| {
                events.partition_point(|&event| event + CROWDED_LATENCY <= cycle)
            };
            while seen(&queued, cycle) - seen(&taken, cycle) >= 1 << (QUEUE_ORDER - 1) {
                cycle += 1;
            }
            // A row's last group ends its claim, so that has a pair priced even if none passes.
            if pairs > 0 || group + 1 == row.len() {
                let take = free.max(cycle + SIEVE_LATENCY + 1);
                queued.push(cycle + SIEVE_LATENCY);
                taken.push(take + 1);
                free = take + pairs.max(1);
            }
            cycle += 1;
        }
    }
    free + tail(core)
}
