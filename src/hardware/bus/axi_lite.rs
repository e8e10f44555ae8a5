//! The register bus.

use crate::hardware::prelude::*;
use crate::hardware::registers::{ADDRESS_BITS, WORD_BITS};

/// The response of every access.
pub const OKAY: i64 = 0;
const RESPONSE_BITS: u32 = 2;

bundle! {
    /// AXI4-Lite, from the master to the slave.
    pub struct AxiLite<K>() {
        awaddr: Signal<K> = Signal::unsigned(ADDRESS_BITS),
        awvalid: Signal<K, bool>,
        awready: Signal<Back<K>, bool>,
        wdata: Signal<K> = Signal::unsigned(WORD_BITS),
        wstrb: Signal<K> = Signal::unsigned(WORD_BITS / u8::BITS),
        wvalid: Signal<K, bool>,
        wready: Signal<Back<K>, bool>,
        bresp: Signal<Back<K>> = Signal::unsigned(RESPONSE_BITS),
        bvalid: Signal<Back<K>, bool>,
        bready: Signal<K, bool>,
        araddr: Signal<K> = Signal::unsigned(ADDRESS_BITS),
        arvalid: Signal<K, bool>,
        arready: Signal<Back<K>, bool>,
        rdata: Signal<Back<K>> = Signal::unsigned(WORD_BITS),
        rresp: Signal<Back<K>> = Signal::unsigned(RESPONSE_BITS),
        rvalid: Signal<Back<K>, bool>,
        rready: Signal<K, bool>,
    }
}
