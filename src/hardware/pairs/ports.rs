//! The bundles that join the blocks of the assignment's unit.

use crate::hardware::prelude::*;

/// A search keeps two *pages* of what its scans change. Each scan reads one and writes the other, so
/// one that was begun on a wrong guess spoils nothing. A core that does not look ahead stays on page 0.
pub const PAGES: usize = 2;

/// The words of a lane's memory that has each page.
pub fn paged_depth(core: &Parameters) -> usize {
    core.column_ids().blocks * if core.looks_ahead() { PAGES } else { 1 }
}

/// A span's number, above a page if there are two.
pub fn paged_span<K: Kind>(core: &Parameters) -> Signal<K> {
    Signal::unsigned(bits_for(paged_depth(core) - 1))
}

states! {
    pub enum Phase {
        Resting,
        Loading,
        Deciding,
        /// The network is judged, and may run.
        Pricing,
        /// Without it, the columns' minima are found and become their prices.
        Reducing,
        Repricing,
        /// After it, every row claims again.
        Choosing,
        Searching,
        Answering,
    }
}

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

bundle! {
    /// The next row's cheapest column, if it has any. Rows claim in order.
    pub struct Claim<K>(core: &Parameters) {
        possible: Signal<K, bool>,
        column: Signal<K> = column_id(core),
        price: Signal<K> = price(core),
    }

    /// A row gets a column, or loses the one that it had.
    pub struct Pair<K>(core: &Parameters) {
        matched: Signal<K, bool>,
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
        clearing: Signal<K, bool>,
        span: Signal<K> = span_number(core),
        places: Vec<Signal<K, bool>> = several(core.span(), Signal::flag),
    }

    /// How the prices reach the columns.
    pub struct Pricing<K>(core: &Parameters) {
        /// Its amount comes a cycle later, as a base.
        change: Flow<PriceChange<K>> = Flow::new(PriceChange::new(core)),
        store: PriceStore<K> = PriceStore::new(core),
        /// A scan's level less its row's price.
        base: Signal<K> = price(core),
        /// The distance of a search's nearest exit, on each page.
        exits: Vec<Signal<K>> = several(PAGES, || price(core)),
    }

    /// What the matching tells the columns, and asks them.
    pub struct Pairing<K>(core: &Parameters) {
        pair: Flow<Pair<K>> = Flow::new(Pair::new(core)),
        /// A cycle after a claim: whether its column is among the stored pairs.
        claim_lost: Signal<Back<K>, bool>,
        walked: Signal<K> = column_id(core),
        /// The row that reached that column, two cycles later.
        predecessor: Signal<Back<K>> = row_id(core),
    }

    /// Between scans, a row's price can be read. Latency 2.
    pub struct RowQuery<K>(core: &Parameters) {
        asking: Signal<K, bool>,
        row: Signal<K> = row_id(core),
        price: Signal<Back<K>> = price(core),
    }

    /// The sequencer asks for the network's prices.
    pub struct Request<K>() {
        start: Signal<K, bool>,
        /// One of these answers each start. `finished` comes with the last price.
        declined: Signal<Back<K>, bool>,
        finished: Signal<Back<K>, bool>,
    }

    /// Where the job is.
    pub struct Course<K>() {
        /// One cycle at its start.
        open: Signal<K, bool>,
        phase: Signal<K, Phase> = Signal::state(),
        order: Flow<Order<K>> = Flow::new(Order::new()),
    }

    /// An order to the scanner.
    pub struct Order<K>() {
        task: Signal<K, Task> = Signal::state(),
    }

    /// How the present task uses the lanes. It changes only while no scan is on its way.
    pub struct Manner<K>() {
        searching: Signal<K, bool>,
        /// Distances are lowered through the scanned row.
        relaxing: Signal<K, bool>,
        /// They are stored afterwards.
        keeping: Signal<K, bool>,
        /// Only one column takes part.
        probing: Signal<K, bool>,
        /// The row's price counts as 0.
        priceless: Signal<K, bool>,
    }

    /// One span of a scan.
    pub struct Step<K>(core: &Parameters) {
        first: Signal<K, bool>,
        last: Signal<K, bool>,
        fresh: Signal<K, bool>,
        /// The one that it writes.
        page: Signal<K, bool>,
        ends_task: Signal<K, bool>,
        span: Signal<K> = span_number(core),
        columns_left: Signal<K> = Signal::unsigned(core.count_bits()),
        row: Signal<K> = row_id(core),
        column: Signal<K> = column_id(core),
    }

    /// A taken column, from whose owner a search may go on.
    pub struct Lead<K>(core: &Parameters) {
        distance: Signal<K> = price(core),
        column: Signal<K> = column_id(core),
        owner: Signal<K> = row_id(core),
    }

    /// The scan that was begun ahead of its turn is wrong, or is not needed.
    pub struct Recall<K>() {
        now: Signal<K, bool>,
        /// The page of the scan whose turn it is. It stays after a search.
        kept_page: Signal<K, bool>,
    }

    /// What is known of a search's next scan before the present one has ended.
    pub struct Outlook<K>(core: &Parameters) {
        /// The runner-up of the scan before, a cycle after that has ended.
        expected: Flow<Lead<K>> = Flow::new(Lead::new(core)),
        /// A column has come before that, and is in `Found`.
        revised: Signal<K, bool>,
        recall: Recall<K> = Recall::new(),
    }

    /// The nearest open column after a scan, unless an exit is nearer. Until then, the nearest so far.
    pub struct Found<K>(core: &Parameters) {
        ends_task: Signal<K, bool>,
        exits: Signal<K, bool>,
        /// The search goes on from the column's owner.
        taken: Signal<K, bool>,
        distance: Signal<K> = price(core),
        column: Signal<K> = column_id(core),
        owner: Signal<K> = row_id(core),
    }
}
