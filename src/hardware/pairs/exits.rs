//! The cheapest way to end a search with a row unmatched.

use super::ports::{PAGES, Step};
use crate::hardware::prelude::*;

declare! {
    /// On a visit's page, `distances` = the least `base + exit` of its search's rows so far. Latency 2.
    pub struct Exits(core: &Parameters) {
        about: About = About::of::<Self>(),
        pub exit: Signal<In> = price(core),
        /// The first step of a search's scan.
        pub visit: Flow<Step<In>> = Flow::new(Step::new(core)),
        pub base: Signal<In> = price(core),
        pub distances: Vec<Signal<Out>> = several(PAGES, || price(core)),
        pub kept_page: Signal<In, bool>,
        /// A cycle later, the first row that has that page's distance.
        pub row: Signal<Out> = row_id(core),
        known: Signal<Wire> = price(core),
        known_row: Signal<Wire> = row_id(core),
        margin: Signal<Wire> = Signal::signed(core.price_bits() + 1),
        offered: Signal<Reg, bool>,
        offer: Signal<Reg> = price(core),
        offering_row: Signal<Reg> = row_id(core),
        is_first: Signal<Reg, bool>,
        offered_page: Signal<Reg, bool>,
        looks_ahead: Const<bool> = Const::new(core.looks_ahead()),
        rows: Vec<Signal<Reg>> = several(PAGES, || row_id(core)),
    }
}

impl Logic for Exits {
    #[hdl_gen]
    fn update(&mut self) {
        self.offered.next = self.visit.valid.val();
        self.offer.next = self.base.val() + self.exit.val();
        self.offering_row.next = self.visit.row.val();
        self.is_first.next = self.visit.fresh.val();
        self.offered_page.next = self.visit.page.val();

        if self.offered_page.val() {
            self.known.next = self.distances[0].val();
            self.known_row.next = self.rows[0].val();
        } else {
            self.known.next = self.distances[1].val();
            self.known_row.next = self.rows[1].val();
        }
        if !self.looks_ahead.val() {
            self.known.next = self.distances[0].val();
            self.known_row.next = self.rows[0].val();
        }
        self.margin.next = self.offer.val() - self.known.val();
        for page in 0..self.rows.len() {
            if self.offered.val() && unsigned_cast(self.offered_page.val()) == unsigned_cast(page) {
                if self.is_first.val() || self.margin.val() < 0 {
                    self.distances[page].next = self.offer.val();
                    self.rows[page].next = self.offering_row.val();
                } else {
                    self.distances[page].next = self.known.val();
                    self.rows[page].next = self.known_row.val();
                }
            }
        }
        if self.kept_page.val() {
            self.row.next = self.rows[1].val();
        } else {
            self.row.next = self.rows[0].val();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hdl::bench::Bench;
    use crate::spec::samples::core;

    #[test]
    fn the_first_cheapest_exit_is_kept_and_a_visit_to_the_same_page_replaces_the_last() {
        let mut bench = Bench::new(Exits::new(&core(16, 1, 8)));
        bench.exit.next = 100;
        let searches = [
            ([(-3, 0), (-9, 1), (-9, 0), (0, 1)], (91, 1)),
            ([(7, 1), (-50, 0), (8, 0), (9, 1)], (107, 0)),
        ];
        for (visits, expected) in searches {
            for ((base, page), row) in visits.into_iter().zip(0..) {
                (bench.base.next, bench.visit.row.next) = (base, row);
                (bench.visit.fresh.next, bench.visit.page.next) = (row == 0, page == 1);
                bench.pulse(|exits| &mut exits.visit.valid);
            }
            (bench.base.next, bench.kept_page.next) = (-50, true);
            bench.run(3);
            assert_eq!((bench.distances[1].val(), bench.row.val()), expected);
        }
    }
}
