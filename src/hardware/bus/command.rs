//! What the register file asks of the streams, and what it hears back.

use crate::hardware::prelude::*;
use crate::hardware::registers::COMMAND_BITS;

bundle! {
    /// The latest command. One of the flags is high for a cycle when it starts.
    pub struct Command<K>() {
        code: Signal<K> = Signal::unsigned(COMMAND_BITS),
        load: Signal<K, bool>,
        run: Signal<K, bool>,
        read: Signal<K, bool>,
        solve: Signal<K, bool>,
        abort: Signal<K, bool>,
    }

    /// Packets of the wrong length.
    pub struct Framing<K>() {
        too_short: Signal<K, bool>,
        too_long: Signal<K, bool>,
        /// While idle, accept beats and drop them, so that a refused packet cannot block its
        /// sender.
        discard: Signal<Back<K>, bool>,
    }
}
