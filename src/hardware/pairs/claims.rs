//! Winner takes all, and the rows that lose.

use super::ports::{Claim, Pair};
use crate::hardware::id_cursor::IdCursor;
use crate::hardware::prelude::*;
use crate::job::pairs::{CROWD_ORDER, FEW_ROWS};

const FEW: i64 = FEW_ROWS as i64;

declare! {
    /// Gives each row the column that it claims, if that is free and no dearer than the exit.
    /// Latency 2.
    ///
    /// A row whose column is taken joins a queue, and waits for its search.
    pub struct Claims(core: &Parameters) {
        about: About = About::of::<Self>().constants(named![FEW, CROWD_ORDER]),
        reset: Reset,
        /// Forgets every claim.
        pub clear: Signal<In, bool>,
        pub rows: Signal<In> = Signal::unsigned(core.count_bits()),
        pub exit: Signal<In> = price(core),
        pub claim: Flow<Claim<In>> = Flow::new(Claim::new(core)),
        /// A cycle after a claim: whether its column is among the stored pairs.
        pub column_taken: Signal<In, bool>,
        pub pair: Flow<Pair<Out>> = Flow::new(Pair::new(core)),
        /// With a pair: its row's price, and whether the row is or will be served at that price.
        pub row_price: Signal<Out> = price(core),
        pub counts: Signal<Out, bool>,
        pub waiting: Signal<Out> = Signal::unsigned(core.count_bits()),
        /// So many have joined the queue that starting prices would pay.
        pub many_wait: Signal<Out, bool>,
        pub next_root: Signal<Out> = row_id(core),
        /// Makes `next_root` the root, and takes it from the queue.
        pub serve: Signal<In, bool>,
        pub root: Signal<Out> = row_id(core),
        cursor: IdCursor = IdCursor::new(core.row_ids()),
        queue: Ram = Ram::new(core.size, core.row_ids().bits()),
        loses: Signal<Wire, bool>,
        /// The most rows that are not many.
        tolerated: Signal<Reg> = Signal::unsigned(core.count_bits().max(bits_for(FEW_ROWS))),
        judging: Signal<Reg, bool>,
        affordable: Signal<Reg, bool>,
        /// One of the last two claims, which are not stored yet, had the same column.
        just_taken: Signal<Reg, bool>,
        column: Signal<Reg> = column_id(core),
        price: Signal<Reg> = price(core),
        after_next: Signal<Reg> = Signal::unsigned(core.index_bits()),
    }
}

impl Logic for Claims {
    #[hdl_gen]
    fn update(&mut self) {
        self.judging.next = !self.reset.val() && self.claim.valid.val();
        self.affordable.next =
            self.claim.possible.val() && self.claim.price.val() <= self.exit.val();
        self.just_taken.next = (self.judging.val()
            && self.affordable.val()
            && self.column.val() == self.claim.column.val())
            || (self.pair.valid.val()
                && self.pair.matched.val()
                && self.pair.column.val() == self.claim.column.val());
        self.column.next = self.claim.column.val();
        self.price.next = self.claim.price.val();

        self.loses.next = self.judging.val()
            && self.affordable.val()
            && (self.column_taken.val() || self.just_taken.val());
        self.cursor.rewind.next = self.clear.val();
        self.cursor.step.next = self.judging.val();
        self.pair.valid.next = !self.reset.val() && self.judging.val();
        self.pair.matched.next = self.affordable.val() && !self.loses.val();
        self.pair.row.next = self.cursor.id.val();
        self.pair.column.next = self.column.val();
        self.counts.next = self.judging.val() && self.affordable.val();
        if self.affordable.val() {
            self.row_price.next = self.price.val();
        } else {
            self.row_price.next = self.exit.val();
        }

        // No row joins the queue once the first is served, so `waiting` is also where the next one
        // goes.
        self.queue.write.next = self.loses.val();
        self.queue.write_address.next = self.waiting.val();
        self.queue.write_data.next = self.cursor.id.val();
        self.queue.read_address.next = self.after_next.val();
        if self.clear.val() {
            self.waiting.next = 0;
            self.after_next.next = 1;
        } else if self.loses.val() {
            self.waiting.next = self.waiting.val() + 1;
        } else if self.serve.val() {
            self.waiting.next = self.waiting.val() - 1;
            self.after_next.next = self.after_next.val() + 1;
        }
        if (self.rows.val() >> CROWD_ORDER) > FEW {
            self.tolerated.next = (self.rows.val() >> CROWD_ORDER) - 1;
        } else {
            self.tolerated.next = FEW;
        }
        self.many_wait.next = !self.clear.val()
            && (self.many_wait.val()
                || (self.loses.val() && self.waiting.val() == self.tolerated.val()));
        if self.serve.val() {
            self.root.next = self.next_root.val();
            self.next_root.next = self.queue.read_data.val();
        } else if self.waiting.val() == 0 {
            self.next_root.next = self.cursor.id.val();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hdl::bench::Bench;
    use crate::spec::samples::core;

    #[test]
    fn the_first_claim_wins_and_the_losers_wait_in_order() {
        let mut bench = Bench::new(Claims::new(&core(8, 2, 8)));
        bench.exit.next = 10;
        bench.pulse(|claims| &mut claims.clear);
        // No pair is stored here, so only the two claims before can have taken a column.
        let claims = [
            Some((5, 11)),
            Some((5, 10)),
            Some((5, 1)),
            Some((5, 2)),
            None,
            Some((6, 3)),
            Some((6, 4)),
        ];
        let drive = |claims: &mut Claims, claim: &Option<(i64, i64)>| {
            (claims.claim.valid.next, claims.claim.possible.next) = (true, claim.is_some());
            (claims.claim.column.next, claims.claim.price.next) = claim.unwrap_or_default();
        };
        let mut outcomes = Vec::new();
        for claim in claims.iter().map(Some).chain([None]) {
            bench.claim.valid.next = false;
            claim.inspect(|claim| drive(&mut bench, claim));
            bench.tick();
            outcomes.extend(
                bench.pair.valid.val().then(|| (bench.pair.matched.val(), bench.row_price.val())),
            );
        }
        let expected =
            [(false, 10), (true, 10), (false, 1), (false, 2), (false, 10), (true, 3), (false, 4)];
        assert_eq!((outcomes.as_slice(), bench.waiting.val()), (expected.as_slice(), 3));
        assert!(bench.many_wait.val());
        for (root, waiting) in [(2, 2), (3, 1), (6, 0)] {
            bench.tick();
            bench.pulse(|claims| &mut claims.serve);
            assert_eq!((bench.root.val(), bench.waiting.val()), (root, waiting));
        }
    }
}
