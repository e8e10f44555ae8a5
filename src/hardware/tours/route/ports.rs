//! What passes between the blocks that keep the routes.

use crate::hardware::prelude::*;
use crate::hardware::tours::ports::index;
use crate::job::tours::tuning::CUTS;

/// The store has three banks for routes, and the last for a move on its way into the route.
pub const BANK_BITS: u32 = 2;
pub const SCRATCH: i64 = 3;

bundle! {
    /// The slots at which the route is cut, from the highest, each once.
    pub struct Cuts<K>(core: &Parameters) {
        slots: Vec<Signal<K>> = several(CUTS, || index(core)),
        filled: Vec<Signal<K, bool>> = several(CUTS, Signal::flag),
        lowest: Signal<K> = index(core),
    }

    /// The bank that is read, and the one with the route that is being polished.
    pub struct Banks<K>() {
        source: Signal<K> = Signal::unsigned(BANK_BITS),
        work: Signal<K> = Signal::unsigned(BANK_BITS),
    }
}
