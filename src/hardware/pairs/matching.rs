//! Who is paired with whom.

use super::claims::Claims;
use super::path_walker::PathWalker;
use super::ports::{Claim, Found, Pair, Pairing, PriceChange};
use super::totals::Totals;
use crate::hardware::intake::Terms;
use crate::hardware::prelude::*;

declare! {
    /// Makes pairs, first from the rows' claims and then along each search's path, and keeps their
    /// cost.
    pub struct Matching(core: &Parameters) -> Wiring {
        about: About = About::of::<Self>(),
        reset: Reset,
        /// Forgets every pair.
        pub clear: Signal<In, bool>,
        pub terms: Terms<In> = Terms::new(core),
        pub claim: Flow<Claim<In>> = Flow::new(Claim::new(core)),
        /// What became of a claim, and its row's price.
        pub claimed: Flow<Pair<Forward>> = Flow::new(Pair::new(core)),
        pub claimed_price: Signal<Forward> = price(core),
        pub columns: Pairing<Forward> = Pairing::new(core),
        /// Of the rows whose claims were lost.
        pub rows_wait: Signal<Forward, bool>,
        pub many_wait: Signal<Forward, bool>,
        pub next_root: Signal<Forward> = row_id(core),
        pub search_begins: Signal<In, bool>,
        /// With a search's last find, and the row that has its nearest exit.
        pub search_ends: Signal<In, bool>,
        pub found: Flow<Found<In>> = Flow::new(Found::new(core)),
        pub exit_row: Signal<In> = row_id(core),
        pub walking: Signal<Forward, bool>,
        pub starting_price: Flow<PriceChange<In>> = Flow::new(PriceChange::new(core)),
        pub pairs: Signal<Forward> = Signal::unsigned(core.count_bits()),
        pub total: Signal<Forward> = Signal::unsigned(core.total_bits()),
        pair: Flow<Pair<Wire>> = Flow::new(Pair::new(core)),
        claims: Claims = Claims::new(core),
        walker: PathWalker = PathWalker::new(core),
        totals: Totals = Totals::new(core),
    }
}

impl Logic for Matching {
    #[hdl_gen]
    fn update(&mut self) {
        Flow::join(&mut self.claim, &mut self.claims.claim);
        Flow::join(&mut self.claims.pair, &mut self.claimed);
        self.claims.clear.next = self.clear.val();
        self.claims.rows.next = self.terms.shape.rows.val();
        self.claims.exit.next = self.terms.exit.val();
        self.claims.column_taken.next = self.columns.claim_lost.val();
        self.claims.serve.next = self.search_begins.val();
        self.claimed_price.next = self.claims.row_price.val();
        self.rows_wait.next = self.claims.waiting.val() != 0;
        self.many_wait.next = self.claims.many_wait.val();
        self.next_root.next = self.claims.next_root.val();

        Flow::join(&mut self.found, &mut self.walker.found);
        self.walker.start.next = self.search_ends.val();
        self.walker.root.next = self.claims.root.val();
        self.walker.exit.next = self.terms.exit.val();
        self.walker.exit_row.next = self.exit_row.val();
        self.walker.predecessor.next = self.columns.predecessor.val();
        self.columns.walked.next = self.walker.column.val();
        self.walking.next = self.walker.busy.val();

        if self.claims.pair.valid.val() {
            Flow::join(&mut self.claims.pair, &mut self.pair);
        } else {
            Flow::join(&mut self.walker.pair, &mut self.pair);
        }
        Flow::join(&mut self.pair, &mut self.columns.pair);
        Flow::join(&mut self.pair, &mut self.walker.stored);

        // The cost grows by each row's first price, each starting price and each path's length.
        if self.claims.counts.val() {
            self.totals.amount.next = self.claims.row_price.val();
        } else if self.starting_price.valid.val() {
            self.totals.amount.next = self.starting_price.amount.val();
        } else {
            self.totals.amount.next = self.walker.amount.val();
        }
        self.totals.new_pair.next = self.walker.new_pair.val()
            || (self.claims.pair.valid.val() && self.claims.pair.matched.val());
        self.totals.clear.next = self.clear.val();
        self.totals.maximise.next = self.terms.maximise.val();
        self.pairs.next = self.totals.pairs.val();
        self.total.next = self.totals.total.val();
    }
}
