//! What passes between a packet's framing and its content, and what they make known.

use crate::hardware::prelude::*;
use crate::job::items::BOX_VALUES;
use crate::job::packet::{ABSENT, FLAG_DISTANCE, FLAG_TOUR, SEED_BITS, Status, VALUE_BITS};

pub const NO_VALUE: i64 = ABSENT as i64;

/// The lines of a packet: a matrix's rows, or both lists' items.
pub fn line_count<K: Kind>(core: &Parameters) -> Signal<K> {
    Signal::unsigned(core.count_bits() + u32::from(core.sifts()))
}

/// The most values in a line.
pub fn longest_line(core: &Parameters) -> usize {
    if core.can.takes_items() { core.size.max(BOX_VALUES) } else { core.size }
}

pub fn distance<K: Kind>() -> Signal<K> {
    Signal::unsigned(FLAG_TOUR - FLAG_DISTANCE)
}

pub fn group_number<K: Kind>(core: &Parameters) -> Signal<K> {
    Signal::unsigned(bits_for(core.sieve_groups() - 1))
}

/// A bit for each column of a group.
pub fn lane_marks<K: Kind>(core: &Parameters) -> Signal<K> {
    Signal::unsigned(core.sieve_lanes() as u32)
}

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
        listing: Optional<Listing<K>> = Optional::when(core.can.takes_items(), Listing::new),
    }

    /// What a header says of items.
    pub struct Listing<K>() {
        boxes: Signal<K, bool>,
        points: Signal<K, bool>,
        distance: Signal<K> = distance(),
        /// They have all come, and the core makes its own costs.
        complete: Signal<K, bool>,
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
        left: Signal<K> = Signal::unsigned(bits_for(longest_line(&port.core))),
    }

    /// Where a line meets the diagonal: the line's values from there on.
    pub struct Diagonal<K>(core: &Parameters) {
        left: Signal<K> = Signal::unsigned(core.count_bits()),
    }

    /// The pairs of a group that are priced. The others count as forbidden.
    pub struct Marks<K>(core: &Parameters) {
        row: Signal<K> = row_id(core),
        group: Signal<K> = group_number(core),
        lanes: Signal<K> = lane_marks(core),
    }

    /// A cost that the core has made, as a packet would have it. Each row has one or more.
    pub struct Priced<K>(core: &Parameters) {
        column: Signal<K> = column_id(core),
        value: Signal<K> = Signal::unsigned(VALUE_BITS),
        ends_row: Signal<K, bool>,
        /// The next column's, where this one is even.
        twin: Optional<Flow<Twin<K>>> =
            Optional::when(core.has_twin_pricer(), || Flow::new(Twin::new())),
    }

    /// A second cost in the same cycle.
    pub struct Twin<K>() {
        value: Signal<K> = Signal::unsigned(VALUE_BITS),
    }

    /// What the content has shown so far.
    pub struct Findings<K>() {
        out_of_range: Signal<K, bool>,
        any_forbidden: Signal<K, bool>,
    }
}
