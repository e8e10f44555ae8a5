//! Row sums across the blocks of columns.

use super::adder_tree::AdderTree;
use super::saturating_adder::SaturatingAdder;
use crate::hardware::prelude::*;

declare! {
    /// `sum[row] += part`, saturating, for a new row in each cycle.
    ///
    /// A row's tags come one cycle before its part. Its finished sum leaves two cycles after the
    /// part, and one after `finishing`. In a large tile all tags but `exists` come a cycle earlier.
    pub struct RowAccumulator(core: &Parameters) {
        {
            let (address_bits, sum_bits) = (core.row_address_bits(), core.precision.sum_bits());
            let part_bits = AdderTree::sum_bits(core.tile.columns, core.precision.activation_bits);
            let far = core.is_widespread();
        }
        about: About = About::of::<Self>(),
        reset: Reset,
        /// Each row has an `exists` of its own, which need not come from afar.
        pub tag: RowTag<In> = RowTag { exists: Signal::flag(), ..RowTag::new(core).relayed(far) },
        pub part: Signal<In> = Signal::unsigned(part_bits),
        pub finishing: Slot<Out> = Slot::new(address_bits),
        pub sum: Signal<Out> = Signal::unsigned(sum_bits),
        /// With one block of columns, every part is its row's first.
        sums: Optional<Ram> =
            Optional::when(core.size > core.tile.columns, || Ram::new(core.row_depth(), sum_bits)),
        adder: SaturatingAdder = SaturatingAdder::unsigned(sum_bits, part_bits),
        adding: Signal<Reg, bool>,
        adding_address: Signal<Reg> = Signal::unsigned(address_bits),
        adding_first: Signal<Reg, bool>,
        adding_last: Signal<Reg, bool>,
        storing: Signal<Reg, bool>,
        /// With few rows, a row returns before its sum has reached the memory.
        seen_one_ago: Signal<Reg, bool>,
        seen_two_ago: Signal<Reg, bool>,
    }
}

impl Logic for RowAccumulator {
    #[hdl_gen]
    fn update(&mut self) {
        self.adding.next = !self.reset.val() && self.tag.exists.val();
        self.adding_address.next = self.tag.address.val();
        self.adding_first.next = self.tag.ends.first.val();
        self.adding_last.next = self.tag.ends.last.val();
        self.seen_one_ago.next =
            self.adding.val() && self.adding_address.val() == self.tag.address.val();
        self.seen_two_ago.next =
            self.storing.val() && self.finishing.address.val() == self.tag.address.val();

        if !self.sums.built.val() || self.adding_first.val() {
            self.adder.left.next = 0;
        } else if self.seen_one_ago.val() {
            self.adder.left.next = self.adder.result.val();
        } else if self.seen_two_ago.val() {
            self.adder.left.next = self.sum.val();
        } else {
            self.adder.left.next = self.sums.read_data.val();
        }
        self.adder.right.next = self.part.val();
        self.storing.next = self.adding.val();
        self.finishing.valid.next =
            !self.reset.val() && self.adding.val() && self.adding_last.val();
        self.finishing.address.next = self.adding_address.val();

        if self.sums.built.val() {
            self.sums.read_address.next = self.tag.address.val();
            self.sums.write.next = self.storing.val();
            self.sums.write_address.next = self.finishing.address.val();
            self.sums.write_data.next = self.adder.result.val();
        }
        self.sum.next = self.adder.result.val();
    }
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;
    use crate::hdl::bench::{Bench, Draw, random, stages};
    use crate::spec::samples::cores;

    #[derive(Clone, Copy, Default)]
    struct Part {
        exists: bool,
        address: i64,
        first: bool,
        last: bool,
        value: i64,
        /// The row's sum, if this part finishes it.
        finished: Option<i64>,
    }

    #[test]
    fn each_row_gets_its_saturated_sum_however_soon_it_returns() {
        let mut dice = random(1);
        for core in cores() {
            let mut bench = Bench::new(RowAccumulator::new(&core));
            let (largest, relay) = ((1 << core.precision.sum_bits()) - 1, core.relay_latency());
            let mut sums = vec![0; core.row_depth()];
            let parts = several(600, || {
                let (row, value) =
                    (dice.random_range(0..sums.len()), dice.unsigned(bench.part.width()));
                let [exists, first, last] = [0.8, 0.1, 0.5].map(|chance| dice.random_bool(chance));
                if exists {
                    sums[row] = if first { value } else { (sums[row] + value).min(largest) };
                }
                let finished = (exists && last).then_some(sums[row]);
                Part { exists, address: row as i64, first, last, value, finished }
            });
            for at in stages(parts) {
                bench.tag.address.next = at[0].address;
                (bench.tag.ends.first.next, bench.tag.ends.last.next) = (at[0].first, at[0].last);
                // The other inputs are the row's own, and are not relayed.
                let at = &at[relay..];
                bench.tag.exists.next = at[0].exists;
                bench.part.next = at[1].value;

                let finishing = bench.finishing.valid.val().then(|| bench.finishing.address.val());
                assert_eq!(finishing, at[2].finished.map(|_| at[2].address));
                if let Some(sum) = at[3].finished {
                    assert_eq!(bench.sum.val(), sum);
                }
                bench.tick();
            }
        }
    }

    #[test]
    fn a_reset_cancels_both_rows_that_are_on_their_way() {
        for core in cores() {
            let mut bench = Bench::new(RowAccumulator::new(&core));
            (bench.tag.exists.next, bench.tag.ends.last.next) = (true, true);
            bench.run(3);
            let finishing = bench.responses(
                1,
                &[false, true, false, false],
                |rows, &reset| rows.reset.next = reset,
                |rows| rows.finishing.valid.val(),
            );
            assert_eq!(finishing, [true, false, false, true]);
        }
    }
}
