//! The stream bundle.

use crate::hdl::prelude::*;

/// Width of a register, and of each word of a stream's beat.
pub const WORD_BITS: u32 = 32;

bundle! {
    /// AXI4-Stream, `bits` wide. A beat passes in each cycle in which `tvalid` and `tready` are both
    /// high, and a source holds its beat until then.
    pub struct Stream<K>(bits: u32) {
        tdata: Words<K> = Words::new(bits, WORD_BITS),
        tvalid: Signal<K, bool> = Signal::flag(),
        tready: Signal<Back<K>, bool> = Signal::flag(),
        tlast: Signal<K, bool> = Signal::flag(),
    }
}
