//! What passes between a packet's framing and its content, and what they make known.

use crate::hardware::prelude::*;
use crate::job::packet::{ABSENT, SEED_BITS, Status, VALUE_BITS};

pub const NO_VALUE: i64 = ABSENT as i64;

bundle! {
    /// What a job's packet said. Costs are minimised, so profits have been inverted.
    pub struct Terms<K>(core: &Parameters) {
        shape: Shape<K> = Shape::new(core),
        maximise: Signal<K, bool>,
        wants_prices: Signal<K, bool>,
        limited: Signal<K, bool>,
        /// What it costs to leave a row unmatched.
        exit: Signal<K> = price(core),
        /// It is square, with no limit and no forbidden pair, so every column will be matched.
        dense_square: Signal<K, bool>,
        /// The status of a bad job, or 0.
        error: Signal<K> = Signal::unsigned(Status::BITS),
        trip: Optional<Trip<K>> = Optional::when(core.can.tours, Trip::new),
    }

    /// What a header says of a tour.
    pub struct Trip<K>() {
        /// The job is one.
        asked: Signal<K, bool>,
        /// The arc back to city 0 costs nothing. So it is with a single city.
        open: Signal<K, bool>,
        symmetric: Signal<K, bool>,
        seed: Signal<K> = Signal::unsigned(SEED_BITS),
        budget: Signal<K> = Signal::unsigned(VALUE_BITS),
    }

    /// As many values of a line as are handled in a cycle.
    pub struct Piece<K>(port: &Port) {
        values: Vec<Signal<K>> = several(port.chunk(), || Signal::unsigned(VALUE_BITS)),
        /// The line's values from the first of these on. Any beyond are padding.
        left: Signal<K> = Signal::unsigned(port.core.count_bits()),
    }

    /// Where a line meets the diagonal: the line's values from there on.
    pub struct Diagonal<K>(core: &Parameters) {
        left: Signal<K> = Signal::unsigned(core.count_bits()),
    }

    /// What the content has shown so far.
    pub struct Findings<K>() {
        out_of_range: Signal<K, bool>,
        any_forbidden: Signal<K, bool>,
    }
}
