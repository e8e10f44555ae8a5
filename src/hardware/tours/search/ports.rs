//! What goes round the search's loop.

use crate::hardware::prelude::*;
use crate::hardware::tours::ports::{gain, index};
use crate::job::tours::tuning::CANDIDATES;

/// A new arc's address in the ring, above which of its ends is the origin.
pub fn root<K: Kind>(core: &Parameters) -> Signal<K> {
    Signal::unsigned(core.ring_bits() + 1)
}

/// A bit for each of a city's candidates but the first.
pub fn further<K: Kind>() -> Signal<K> {
    Signal::unsigned(CANDIDATES as u32 - 1)
}

bundle! {
    /// A move in the making. It breaks an arc, and then up to twice joins its loose city to a
    /// candidate and breaks an arc there. Joining the loose city to the origin closes it.
    pub struct Chain<K>(core: &Parameters) {
        /// The arcs so far. Before the first, `city` is the origin and `origin` its neighbour.
        broken: Signal<K> = Signal::unsigned(2),
        origin: Signal<K> = index(core),
        origin_is_head: Signal<K, bool>,
        /// The loose city, or from the proposer its candidate.
        city: Signal<K> = index(core),
        first_slot: Signal<K> = index(core),
        /// Until there is one, it is the first.
        second_slot: Signal<K> = index(core),
        gain: Signal<K> = gain(core),
        root: Signal<K> = root(core),
    }

    /// What else is known of a chain that has just broken an arc.
    pub struct Break<K>(core: &Parameters) {
        last_slot: Signal<K> = index(core),
        pivot_is_first: Signal<K, bool>,
        /// Closing it would give a route.
        can_close: Signal<K, bool>,
        can_go_on: Signal<K, bool>,
    }
}
