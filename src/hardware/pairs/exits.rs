//! The cheapest way to end a search with a row unmatched.

use crate::hardware::prelude::*;

declare! {
    /// `distance` = the least `base + exit` of a search's rows so far, and `row` the first that has
    /// it. Latency 2.
    pub struct Exits(core: &Parameters) {
        about: About = About::of::<Self>(),
        pub new_task: Signal<In, bool>,
        pub exit: Signal<In> = price(core),
        pub visit: Signal<In, bool>,
        pub visited_row: Signal<In> = row_id(core),
        pub base: Signal<In> = price(core),
        pub distance: Signal<Out> = price(core),
        pub row: Signal<Out> = row_id(core),
        margin: Signal<Wire> = Signal::signed(core.price_bits() + 1),
        offered: Signal<Reg, bool>,
        offer: Signal<Reg> = price(core),
        offering_row: Signal<Reg> = row_id(core),
        has_one: Signal<Reg, bool>,
    }
}

impl Logic for Exits {
    #[hdl_gen]
    fn update(&mut self) {
        self.offered.next = self.visit.val();
        self.offer.next = self.base.val() + self.exit.val();
        self.offering_row.next = self.visited_row.val();
        self.margin.next = self.offer.val() - self.distance.val();
        if self.offered.val() && (!self.has_one.val() || self.margin.val() < 0) {
            self.distance.next = self.offer.val();
            self.row.next = self.offering_row.val();
        }
        self.has_one.next = !self.new_task.val() && (self.has_one.val() || self.offered.val());
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hdl::bench::Bench;
    use crate::spec::samples::core;

    #[test]
    fn the_first_cheapest_exit_of_a_search_is_kept() {
        let mut bench = Bench::new(Exits::new(&core(8, 2, 2)));
        bench.exit.next = 100;
        for (bases, expected) in [([-3, -9, -9, 0], (91, 1)), ([7, 8, 9, 5], (105, 3))] {
            bench.pulse(|exits| &mut exits.new_task);
            for (base, row) in bases.into_iter().zip(0..) {
                (bench.base.next, bench.visited_row.next) = (base, row);
                bench.pulse(|exits| &mut exits.visit);
            }
            bench.base.next = -50;
            for _ in 0..3 {
                bench.tick();
                assert_eq!((bench.distance.val(), bench.row.val()), expected);
            }
        }
    }
}
