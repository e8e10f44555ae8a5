//! The way back along an augmenting path.

use super::ports::{Found, Pair};
use crate::hardware::prelude::*;

/// The rows' columns are kept in parts of `2^PART_ORDER`, and a part is chosen a cycle after they are
/// read. A deeper table would be the slowest path of the whole core.
const PART_ORDER: u32 = 6;

states! {
    enum Walk {
        Resting,
        /// The lanes read who reached the column.
        Reading,
        Selecting,
        Pairing,
        /// The row's old column is next.
        Following,
    }
}

declare! {
    /// From the end of a search to its root, gives each column to the row that reached it.
    ///
    /// A step takes four cycles, and leaving a row unmatched takes two.
    pub struct PathWalker(core: &Parameters) {
        {
            let (rows, bits) = (core.row_ids().depth(), core.column_ids().bits());
            let part = || Ram::new(rows.min(1 << PART_ORDER), bits);
        }
        about: About = About::of::<Self>().constants(named![PART_ORDER]),
        reset: Reset,
        pub start: Signal<In, bool>,
        pub found: Flow<Found<In>> = Flow::new(Found::new(core)),
        pub root: Signal<In> = row_id(core),
        pub exit: Signal<In> = price(core),
        pub exit_row: Signal<In> = row_id(core),
        /// Every pair, from the claims and from here.
        pub stored: Flow<Pair<In>> = Flow::new(Pair::new(core)),
        pub column: Signal<Out> = column_id(core),
        /// The row that reached `column`, two cycles later.
        pub predecessor: Signal<In> = row_id(core),
        pub pair: Flow<Pair<Out>> = Flow::new(Pair::new(core)),
        pub busy: Signal<Out, bool>,
        /// What the path adds to the matching.
        pub amount: Signal<Out> = price(core),
        pub new_pair: Signal<Out, bool>,
        parts: Vec<Ram> = several(rows.div_ceil(1 << PART_ORDER), part),
        row: Signal<Wire> = row_id(core),
        walk: Signal<Reg, Walk> = Signal::state(),
        leaving: Signal<Reg, bool>,
    }
}

impl Logic for PathWalker {
    #[hdl_gen]
    fn update(&mut self) {
        if self.leaving.val() {
            self.row.next = self.exit_row.val();
        } else {
            self.row.next = self.predecessor.val();
        }
        for part in 0..self.parts.len() {
            self.parts[part].read_address.next = self.row.val();
            self.parts[part].write.next = self.stored.valid.val()
                && (self.stored.row.val() >> PART_ORDER) == unsigned_cast(part);
            self.parts[part].write_address.next = self.stored.row.val();
            self.parts[part].write_data.next = self.stored.column.val();
        }

        self.pair.valid.next = !self.reset.val() && self.walk.val() == Walk::Pairing;
        self.pair.matched.next = !self.leaving.val();
        self.pair.row.next = self.row.val();
        self.pair.column.next = self.column.val();
        self.new_pair.next = self.start.val() && !self.found.exits.val();
        self.amount.next = 0;
        match self.walk.val() {
            Walk::Resting => {
                self.column.next = self.found.column.val();
                self.leaving.next = self.found.exits.val();
                if self.start.val() {
                    self.busy.next = true;
                    self.amount.next = self.found.distance.val();
                    if self.found.exits.val() {
                        self.walk.next = Walk::Pairing;
                    } else {
                        self.walk.next = Walk::Reading;
                    }
                }
            }
            Walk::Reading => self.walk.next = Walk::Selecting,
            Walk::Selecting => self.walk.next = Walk::Pairing,
            Walk::Pairing => {
                self.leaving.next = false;
                if self.leaving.val() {
                    self.amount.next = -self.exit.val();
                }
                if self.row.val() == self.root.val() {
                    self.busy.next = false;
                    self.walk.next = Walk::Resting;
                } else {
                    self.walk.next = Walk::Following;
                }
            }
            Walk::Following => {
                for part in 0..self.parts.len() {
                    if (self.pair.row.val() >> PART_ORDER) == unsigned_cast(part) {
                        self.column.next = self.parts[part].read_data.val();
                    }
                }
                self.walk.next = Walk::Reading;
            }
        }
        if self.reset.val() {
            self.busy.next = false;
            self.walk.next = Walk::Resting;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hdl::bench::Bench;
    use crate::spec::samples::core;

    #[test]
    fn each_row_on_the_path_takes_the_column_that_it_reached() {
        // Row 0 is the root. Row `r` has column `r`, and row `c - 1` reached column `c`.
        for (exits, cycles, expected) in [
            (false, 12, vec![(2, Some(3)), (1, Some(2)), (0, Some(1))]),
            (true, 10, vec![(2, None), (1, Some(2)), (0, Some(1))]),
        ] {
            let mut bench = Bench::new(PathWalker::new(&core(4, 1, 4)));
            for row in 1..3 {
                (bench.stored.row.next, bench.stored.column.next) = (row, row);
                bench.pulse(|walker| &mut walker.stored.valid);
            }
            (bench.found.exits.next, bench.found.column.next, bench.found.distance.next) =
                (exits, 3, 50);
            (bench.exit_row.next, bench.exit.next) = (2, 40);
            bench.pulse(|walker| &mut walker.start);
            let (mut pairs, mut amount) = (Vec::new(), bench.amount.val());
            for _ in 1..cycles {
                assert!(bench.busy.val());
                bench.predecessor.next = bench.column.val() - 1;
                bench.tick();
                let pair = &bench.pair;
                pairs.extend(
                    pair.valid
                        .val()
                        .then(|| (pair.row.val(), pair.matched.val().then(|| pair.column.val()))),
                );
                amount += bench.amount.val();
            }
            assert_eq!(
                (pairs, amount, bench.busy.val()),
                (expected, if exits { 10 } else { 50 }, false)
            );
        }
    }
}
