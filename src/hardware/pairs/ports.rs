//! The bundles that join the solver's blocks.

use crate::hardware::ports::Shape;
use crate::hdl::Kind;
use crate::hdl::prelude::*;
use crate::job::Port;
use crate::job::packet::Status;
use crate::spec::Parameters;

states! {
    /// What the scanner is asked to do.
    pub enum Task {
        /// From the next waiting row to a free column or an exit.
        Search,
        /// Scan every row, which leaves each column's least reduced cost as its distance.
        Reduce,
        /// Give each column's distance.
        ReadDistances,
        /// Give each row's cheapest column, net of prices.
        Choose,
        /// Give the next column's price, negated.
        ReadPrice,
    }
}

/// A price or a distance.
pub fn price<K: Kind>(core: &Parameters) -> Signal<K> {
    Signal::signed(core.price_bits())
}

pub fn row_id<K: Kind>(core: &Parameters) -> Signal<K> {
    Signal::unsigned(core.row_ids().bits())
}

pub fn column_id<K: Kind>(core: &Parameters) -> Signal<K> {
    Signal::unsigned(core.column_ids().bits())
}

/// The number of a span in a row.
pub fn span_number<K: Kind>(core: &Parameters) -> Signal<K> {
    Signal::unsigned(core.column_ids().block_bits())
}

bundle! {
    /// What a job's packet said. Costs are minimised, so profits have been inverted.
    pub struct Terms<K>(core: &Parameters) {
        shape: Shape<K> = Shape::new(core),
        maximise: Signal<K, bool> = Signal::flag(),
        wants_prices: Signal<K, bool> = Signal::flag(),
        limited: Signal<K, bool> = Signal::flag(),
        /// What it costs to leave a row unmatched.
        exit: Signal<K> = price(core),
        /// It is square, with no limit and no forbidden pair, so every column will be matched.
        dense_square: Signal<K, bool> = Signal::flag(),
        /// The status of a bad job, or 0.
        error: Signal<K> = Signal::unsigned(Status::BITS),
    }

    /// The costs that are stored in this cycle.
    pub struct Chunk<K>(port: &Port) {
        ends_row: Signal<K, bool> = Signal::flag(),
        row: Signal<K> = row_id(&port.core),
        /// The span of its first cost, that span's address, and the cost's place there in aligned steps.
        span: Signal<K> = span_number(&port.core),
        base: Signal<K> = Signal::unsigned(port.core.cost_address_bits()),
        slot: Signal<K> = Signal::unsigned(bits_for(port.core.span() / port.alignment() - 1)),
        present: Vec<Signal<K, bool>> = several(port.chunk(), Signal::flag),
        allowed: Vec<Signal<K, bool>> = several(port.chunk(), Signal::flag),
        costs: Vec<Signal<K>> =
            several(port.chunk(), || Signal::unsigned(port.core.precision.cost_bits)),
    }

    /// The next row's cheapest column, if it has any. Rows claim in order.
    pub struct Claim<K>(core: &Parameters) {
        possible: Signal<K, bool> = Signal::flag(),
        column: Signal<K> = column_id(core),
        price: Signal<K> = price(core),
    }

    /// A row gets a column, or loses the one that it had.
    pub struct Pair<K>(core: &Parameters) {
        matched: Signal<K, bool> = Signal::flag(),
        row: Signal<K> = row_id(core),
        column: Signal<K> = column_id(core),
    }

    /// An amount is added to a column's price.
    pub struct PriceChange<K>(core: &Parameters) {
        column: Signal<K> = column_id(core),
        amount: Signal<K> = price(core),
    }

    /// Which lanes store their offset as a new price, and for which span.
    pub struct PriceStore<K>(core: &Parameters) {
        /// A cycle earlier: the offsets become 0.
        clearing: Signal<K, bool> = Signal::flag(),
        span: Signal<K> = span_number(core),
        places: Vec<Signal<K, bool>> = several(core.span(), Signal::flag),
    }

    /// An order to the scanner.
    pub struct Order<K>() {
        task: Signal<K, Task> = Signal::state(),
    }

    /// How the present task uses the lanes. It changes only while no scan is on its way.
    pub struct Manner<K>() {
        searching: Signal<K, bool> = Signal::flag(),
        /// Distances are lowered through the scanned row.
        relaxing: Signal<K, bool> = Signal::flag(),
        /// They are stored afterwards.
        keeping: Signal<K, bool> = Signal::flag(),
        /// Only one column takes part.
        probing: Signal<K, bool> = Signal::flag(),
        /// The row's price counts as 0.
        priceless: Signal<K, bool> = Signal::flag(),
    }

    /// One span of a scan.
    pub struct Step<K>(core: &Parameters) {
        first: Signal<K, bool> = Signal::flag(),
        last: Signal<K, bool> = Signal::flag(),
        fresh: Signal<K, bool> = Signal::flag(),
        ends_task: Signal<K, bool> = Signal::flag(),
        span: Signal<K> = span_number(core),
        columns_left: Signal<K> = Signal::unsigned(core.count_bits()),
        row: Signal<K> = row_id(core),
        column: Signal<K> = column_id(core),
    }

    /// The nearest open column after a scan, unless an exit is nearer.
    pub struct Found<K>(core: &Parameters) {
        ends_task: Signal<K, bool> = Signal::flag(),
        exits: Signal<K, bool> = Signal::flag(),
        /// The search goes on from the column's owner.
        taken: Signal<K, bool> = Signal::flag(),
        distance: Signal<K> = price(core),
        column: Signal<K> = column_id(core),
        owner: Signal<K> = row_id(core),
    }
}
