//! Every change of a column's price.

use super::ports::{Found, PriceChange, PriceStore};
use super::trail::Mark;
use crate::hardware::prelude::*;
use crate::job::pairs::Plan;

declare! {
    /// Clears the prices while a job is loaded, then adds those of the network or the minima, and
    /// after a search lowers each column that it closed by `last level - distance`. Latency 1.
    ///
    /// The lanes add a change with the adder that they have for scans, and store the sum two cycles
    /// later.
    pub struct PricePort(core: &Parameters) {
        { let ids = core.column_ids(); }
        about: About = About::of::<Self>(),
        reset: Reset,
        pub open: Signal<In, bool>,
        pub loading: Signal<In, bool>,
        pub from_network: Optional<Flow<PriceChange<In>>> =
            Optional::when(Plan::any(core), || Flow::new(PriceChange::new(core))),
        /// Each distance that is found is a price.
        pub from_distances: Signal<In, bool>,
        pub found: Flow<Found<In>> = Flow::new(Found::new(core)),
        pub closed: Flow<Mark<In>> = Flow::new(Mark::new(core, ids.bits())),
        pub settled: Signal<In> = price(core),
        pub change: Flow<PriceChange<Out>> = Flow::new(PriceChange::new(core)),
        /// The change is a starting price.
        pub counts: Signal<Out, bool>,
        pub store: PriceStore<Out> = PriceStore::new(core),
        starts: Signal<Wire, bool>,
        /// The change clears its column's whole span.
        clears: Signal<Reg, bool>,
        adding: Signal<Reg, bool>,
        added_column: Signal<Reg> = Signal::unsigned(ids.bits()),
        span: Signal<Reg> = span_number(core),
        last_span: Const = Const::count(ids.blocks - 1),
        place_bits: Const = Const::new(ids.place_bits().into()),
        place_mask: Const = Const::new(ids.place_mask()),
    }
}

impl Logic for PricePort {
    #[hdl_gen]
    fn update(&mut self) {
        if self.open.val() || self.span.val() == self.last_span.val() {
            self.span.next = 0;
        } else {
            self.span.next = self.span.val() + 1;
        }
        self.clears.next = !self.reset.val() && self.loading.val() && !self.open.val();
        self.starts.next = self.from_distances.val() && self.found.valid.val();
        if self.from_distances.val() {
            self.change.column.next = self.found.column.val();
            self.change.amount.next = self.found.distance.val();
        } else {
            self.change.column.next = self.closed.id.val();
            self.change.amount.next = self.closed.distance.val() - self.settled.val();
        }
        if self.from_network.built.val() && self.from_network.valid.val() {
            self.starts.next = true;
            self.change.column.next = self.from_network.column.val();
            self.change.amount.next = self.from_network.amount.val();
        }
        self.counts.next = self.starts.val();
        self.change.valid.next =
            !self.reset.val() && (self.starts.val() || self.closed.valid.val());
        if self.loading.val() {
            self.change.column.next = self.span.val() << self.place_bits.val();
        }

        self.adding.next = !self.reset.val() && self.change.valid.val();
        self.added_column.next = self.change.column.val();
        self.store.clearing.next = self.clears.val();
        self.store.span.next = self.added_column.val() >> self.place_bits.val();
        for place in 0..self.store.places.len() {
            self.store.places[place].next = self.store.clearing.val()
                || (self.adding.val()
                    && (self.added_column.val() & self.place_mask.val()) == unsigned_cast(place));
        }
    }
}
