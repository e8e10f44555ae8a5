//! What can be asked of the cost banks.

use crate::hardware::prelude::*;

bundle! {
    /// One request is served in each cycle: a job's, or else the host's, or else the network's.
    pub struct CostPort<K>(core: &Parameters, jobs: Option<&Port>) {
        tile: TileRead<K> = TileRead::new(core),
        host: Flow<HostCosts<K>> = Flow::new(HostCosts::new(core)),
        job: Optional<JobAccess<K>> = jobs.map(JobAccess::new).into(),
    }

    /// The network reads a cost for each lane.
    pub struct TileRead<K>(core: &Parameters) {
        address: Signal<K> = cost_address(core),
        /// The tile rows by which this block of columns is skewed.
        skew: Signal<K> = skew(core),
        /// Two cycles later, or three in a large tile.
        costs: Vec<Vec<Signal<Back<K>>>> =
            several(core.tile.rows, || several(core.tile.columns, || cost(core))),
    }

    /// The host stores the next costs of a row.
    pub struct HostCosts<K>(core: &Parameters) {
        address: Signal<K> = cost_address(core),
        /// A bank stores a cost when both its tile row and its tile column are selected.
        row: Vec<Signal<K, bool>> = several(core.tile.rows, Signal::flag),
        column: Vec<Signal<K, bool>> = several(core.tile.columns, Signal::flag),
        /// The tile columns take these in turn.
        costs: Vec<Signal<K>> = several(core.costs_per_write(), || cost(core)),
    }

    /// A job stores its matrix, and reads it by rows.
    pub struct JobAccess<K>(port: &Port) {
        chunk: Flow<Chunk<K>> = Flow::new(Chunk::new(port)),
        scan: Flow<Span<K>> = Flow::new(Span::new(&port.core)),
        /// The span's costs in order, four cycles later, or five in a large tile.
        costs: Vec<Signal<Back<K>>> = several(port.core.span(), || cost(&port.core)),
        /// The lanes see only the costs' low bits, at the top, and larger costs as forbidden.
        magnify: Optional<Signal<K, bool>> =
            Optional::when(port.core.magnification() > 0, Signal::flag),
    }

    /// The costs that are stored in this cycle.
    pub struct Chunk<K>(port: &Port) {
        ends_row: Signal<K, bool>,
        /// The span of its first cost, that span's number, and the cost's place there in aligned
        /// steps.
        at: Span<K> = Span::new(&port.core),
        span: Signal<K> = span_number(&port.core),
        slot: Signal<K> = Signal::unsigned(bits_for(port.core.span() / port.alignment() - 1)),
        present: Vec<Signal<K, bool>> = several(port.chunk(), Signal::flag),
        allowed: Vec<Signal<K, bool>> = several(port.chunk(), Signal::flag),
        costs: Vec<Signal<K>> = several(port.chunk(), || cost(&port.core)),
    }

    /// The columns of one row that can be read in a cycle.
    pub struct Span<K>(core: &Parameters) {
        row: Signal<K> = row_id(core),
        /// Their address in row 0.
        base: Signal<K> = cost_address(core),
    }
}
