//! The cheapest way to end a search with a row unmatched.

use crate::hardware::ports::{price, row_id};
use crate::hdl::prelude::*;
use crate::spec::Parameters;

/// `distance` = the least `base + exit` of a search's rows so far, and `row` the first that has it. Latency 2.
#[derive(LogicBlock, Documented, DocumentedFieldsOpt)]
pub struct Exits {
    about: About,
    pub new_task: Signal<In, bool>,
    pub exit: Signal<In>,
    pub visit: Signal<In, bool>,
    pub visited_row: Signal<In>,
    pub base: Signal<In>,
    pub distance: Signal<Out>,
    pub row: Signal<Out>,
    margin: Signal<Wire>,
    offered: Signal<Reg, bool>,
    offer: Signal<Reg>,
    offering_row: Signal<Reg>,
    has_one: Signal<Reg, bool>,
}

impl Exits {
    pub fn new(core: &Parameters) -> Self {
        Self {
            about: About::of::<Self>(),
            new_task: Signal::flag(),
            exit: price(core),
            visit: Signal::flag(),
            visited_row: row_id(core),
            base: price(core),
            distance: price(core),
            row: row_id(core),
            margin: Signal::signed(core.price_bits() + 1),
            offered: Signal::flag(),
            offer: price(core),
            offering_row: row_id(core),
            has_one: Signal::flag(),
        }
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
