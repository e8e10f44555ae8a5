//! What rows and columns are worth.

use super::exits::Exits;
use super::ports::{
    Course, Found, Manner, Pair, Phase, PriceChange, PriceStore, Pricing, Recall, RowQuery, Step,
};
use super::price_port::PricePort;
use super::row_prices::RowPrices;
use super::trail::Trail;
use crate::hardware::prelude::*;
use crate::job::pairs::Plan;

declare! {
    /// Keeps the rows' prices, follows each search, and at its end changes the prices of all that
    /// it passed.
    pub struct Prices(core: &Parameters) -> Wiring {
        about: About = About::of::<Self>(),
        reset: Reset,
        pub course: Course<In> = Course::new(),
        pub exit: Signal<In> = price(core),
        pub claimed: Flow<Pair<In>> = Flow::new(Pair::new(core)),
        pub claimed_price: Signal<In> = price(core),
        pub from_network: Optional<Flow<PriceChange<In>>> =
            Optional::when(Plan::any(core), || Flow::new(PriceChange::new(core))),
        pub query: RowQuery<Inward> = RowQuery::new(core),
        pub manner: Manner<In> = Manner::new(),
        /// The row and the level that a scan begins with, and the step whose row's base is due.
        pub scan_row: Signal<In> = row_id(core),
        pub scan_level: Signal<In> = price(core),
        pub priced: Flow<Step<In>> = Flow::new(Step::new(core)),
        pub found: Flow<Found<In>> = Flow::new(Found::new(core)),
        pub recall: Recall<In> = Recall::new(),
        pub search_ends: Signal<In, bool>,
        pub columns: Pricing<Forward> = Pricing::new(core),
        /// The change of a column's price is its starting price.
        pub starting: Signal<Forward, bool>,
        pub exit_row: Signal<Forward> = row_id(core),
        pub unwinding: Signal<Forward, bool>,
        visit: Signal<Wire, bool>,
        rows: RowPrices = RowPrices::new(core),
        exits: Exits = Exits::new(core),
        visited_rows: Trail = Trail::new(core, core.row_ids().bits()),
        closed_columns: Trail = Trail::new(core, core.column_ids().bits()),
        port: PricePort = PricePort::new(core),
    }
}

impl Logic for Prices {
    #[hdl_gen]
    fn update(&mut self) {
        // Each scan gets its row's base, and a search the nearest exit of its rows.
        self.visit.next =
            self.manner.searching.val() && self.priced.valid.val() && self.priced.first.val();
        Manner::join(&mut self.manner, &mut self.rows.manner);
        Flow::join(&mut self.found, &mut self.rows.found);
        Flow::join(&mut self.claimed, &mut self.rows.claimed);
        RowQuery::join(&mut self.query, &mut self.rows.query);
        self.rows.claimed_price.next = self.claimed_price.val();
        self.rows.search_ends.next = self.search_ends.val();
        self.rows.scan_row.next = self.scan_row.val();
        self.rows.scan_level.next = self.scan_level.val();
        Flow::join(&mut self.priced, &mut self.exits.visit);
        self.exits.exit.next = self.exit.val();
        self.exits.visit.valid.next = self.visit.val();
        self.exits.kept_page.next = self.recall.kept_page.val();
        self.exits.base.next = self.rows.base.val();
        self.columns.base.next = self.rows.base.val();
        for page in 0..self.columns.exits.len() {
            self.columns.exits[page].next = self.exits.distances[page].val();
        }
        self.exit_row.next = self.exits.row.val();

        // A search leaves two trails, and at its end they change the prices.
        self.visited_rows.pushed.valid.next = self.visit.val();
        self.visited_rows.pushed.id.next = self.priced.row.val();
        self.visited_rows.pushed.distance.next = self.rows.base.val();
        self.visited_rows.page.next = self.priced.page.val();
        Recall::join(&mut self.recall, &mut self.visited_rows.recall);
        self.visited_rows.unwind.next = self.search_ends.val();
        self.closed_columns.pushed.valid.next = self.found.valid.val() && self.found.taken.val();
        self.closed_columns.pushed.id.next = self.found.column.val();
        self.closed_columns.pushed.distance.next = self.found.distance.val();
        self.closed_columns.page.next = false;
        self.closed_columns.recall.now.next = false;
        self.closed_columns.recall.kept_page.next = false;
        self.closed_columns.unwind.next = self.search_ends.val();
        Flow::join(&mut self.visited_rows.popped, &mut self.rows.visited);
        Flow::join(&mut self.closed_columns.popped, &mut self.port.closed);
        self.unwinding.next = self.visited_rows.busy.val();

        // Starting prices come from the network, or from the columns' minima.
        if self.from_network.built.val() {
            Flow::join(&mut self.from_network, &mut self.port.from_network);
        }
        Flow::join(&mut self.found, &mut self.port.found);
        Flow::join(&mut self.port.change, &mut self.rows.change);
        Flow::join(&mut self.port.change, &mut self.columns.change);
        PriceStore::join(&mut self.port.store, &mut self.columns.store);
        self.port.open.next = self.course.open.val();
        self.port.loading.next = self.course.phase.val() == Phase::Loading;
        self.port.from_distances.next = self.course.phase.val() == Phase::Repricing;
        self.port.settled.next = self.rows.settled.val();
        self.starting.next = self.port.counts.val();
    }
}
