//! The number of pairs, and the sum of their costs.

use crate::hardware::prelude::*;

declare! {
    /// Adds up what each claim, search and starting price adds to the matching's cost. Latency 2.
    ///
    /// The sum may wrap on the way, but ends within its width.
    pub struct Totals(core: &Parameters) {
        about: About = About::of::<Self>(),
        pub clear: Signal<In, bool>,
        pub maximise: Signal<In, bool>,
        /// 0 in a cycle with nothing to add.
        pub amount: Signal<In> = price(core),
        pub new_pair: Signal<In, bool>,
        /// Its latency is 1.
        pub pairs: Signal<Out> = Signal::unsigned(core.count_bits()),
        /// In the job's own terms.
        pub total: Signal<Out> = Signal::unsigned(core.total_bits()),
        sum: Signal<Reg> = Signal::unsigned(core.total_bits()),
        /// The sum of the pairs' profits and their inverses.
        ceiling: Signal<Reg> = Signal::unsigned(core.total_bits()),
        cost_mask: Const = Const::new(core.cost_mask()),
    }
}

impl Logic for Totals {
    #[hdl_gen]
    fn update(&mut self) {
        self.sum.next = self.sum.val() + self.amount.val();
        if self.new_pair.val() {
            self.pairs.next = self.pairs.val() + 1;
            self.ceiling.next = self.ceiling.val() + self.cost_mask.val();
        }
        if self.maximise.val() {
            self.total.next = self.ceiling.val() - self.sum.val();
        } else {
            self.total.next = self.sum.val();
        }
        if self.clear.val() {
            self.sum.next = 0;
            self.pairs.next = 0;
            self.ceiling.next = 0;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hdl::bench::Bench;
    use crate::spec::samples::core;

    #[test]
    fn the_total_is_the_costs_or_the_profits_of_the_pairs() {
        let core = core(8, 2, 2);
        let mut bench = Bench::new(Totals::new(&core));
        for (maximise, expected) in [(false, 45), (true, 2 * core.cost_mask() - 45)] {
            bench.maximise.next = maximise;
            bench.pulse(|totals| &mut totals.clear);
            let exit = core.prohibitive_cost();
            for (amount, new_pair) in
                [(30, true), (exit + 5, false), (-exit, false), (10, true), (0, false)]
            {
                (bench.amount.next, bench.new_pair.next) = (amount, new_pair);
                bench.tick();
            }
            assert_eq!((bench.pairs.val(), bench.total.val()), (2, expected));
        }
    }
}
