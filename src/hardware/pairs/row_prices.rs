//! The rows' prices.

use super::ports::{Found, Manner, Pair, PriceChange, RowQuery};
use super::trail::Mark;
use crate::hardware::prelude::*;

declare! {
    /// Gives each scan `base = level - price`, where the level is the distance at which its row was
    /// reached.
    ///
    /// After a search each row that it scanned gets `price = last level - base`, one in each cycle.
    pub struct RowPrices(core: &Parameters) {
        about: About = About::of::<Self>(),
        reset: Reset,
        pub manner: Manner<In> = Manner::new(),
        pub found: Flow<Found<In>> = Flow::new(Found::new(core)),
        pub search_ends: Signal<In, bool>,
        pub claimed: Flow<Pair<In>> = Flow::new(Pair::new(core)),
        pub claimed_price: Signal<In> = price(core),
        pub scan_row: Signal<In> = row_id(core).relayed(core.is_widespread()),
        pub scan_level: Signal<In> = price(core).relayed(core.is_widespread()),
        pub query: RowQuery<In> = RowQuery::new(core),
        /// Between scans, a change of a column's price reaches the lanes as a base too, negated.
        pub change: Flow<PriceChange<In>> = Flow::new(PriceChange::new(core)),
        /// Three cycles after its row, or one after a change.
        pub base: Signal<Out> = price(core),
        /// After a search, each row that it scanned, with its base.
        pub visited: Flow<Mark<In>> = Flow::new(Mark::new(core, core.row_ids().bits())),
        /// The last search's last level.
        pub settled: Signal<Out> = price(core),
        prices: Ram = Ram::new(core.row_ids().depth(), core.price_bits()),
        minuend: Signal<Wire> = price(core),
        subtrahend: Signal<Wire> = price(core),
        level: Signal<Reg> = price(core),
        write: Signal<Reg, bool>,
        write_row: Signal<Reg> = row_id(core),
        write_price: Signal<Reg> = price(core),
    }
}

impl Logic for RowPrices {
    #[hdl_gen]
    fn update(&mut self) {
        if self.query.asking.val() {
            self.prices.read_address.next = self.query.row.val();
        } else {
            self.prices.read_address.next = self.scan_row.val();
        }
        self.query.price.next = self.prices.read_data.val();
        self.minuend.next = 0;
        self.subtrahend.next = 0;
        if self.change.valid.val() {
            self.subtrahend.next = self.change.amount.val();
        } else if !self.manner.priceless.val() {
            self.minuend.next = self.level.val();
            self.subtrahend.next = self.query.price.val();
        }
        self.base.next = self.minuend.val() - self.subtrahend.val();
        self.level.next = self.scan_level.val();
        if self.search_ends.val() {
            self.settled.next = self.found.distance.val();
        }

        self.write.next =
            !self.reset.val() && (self.claimed.valid.val() || self.visited.valid.val());
        if self.claimed.valid.val() {
            self.write_row.next = self.claimed.row.val();
            self.write_price.next = self.claimed_price.val();
        } else {
            self.write_row.next = self.visited.id.val();
            self.write_price.next = self.settled.val() - self.visited.distance.val();
        }
        self.prices.write.next = self.write.val();
        self.prices.write_address.next = self.write_row.val();
        self.prices.write_data.next = self.write_price.val();
    }
}
