//! Column sums across the blocks of rows.

use super::adder_tree::AdderTree;
use super::saturating_adder::SaturatingAdder;
use crate::hardware::prelude::*;

declare! {
    /// `sum += part`, saturating, for each tile column that one unit serves.
    ///
    /// The finished sums leave one a cycle, starting two cycles after the last parts. In a large
    /// tile `ends` comes a cycle before its parts.
    pub struct ColumnAccumulator(core: &Parameters) {
        {
            let sum_bits = core.precision.sum_bits();
            let part_bits = AdderTree::sum_bits(core.tile.rows, core.precision.activation_bits);
            let far = core.is_widespread();
        }
        about: About = About::of::<Self>(),
        pub ends: Ends<In> = Ends::new().relayed(far),
        pub part: Vec<Signal<In>> = several(core.turns(), || Signal::unsigned(part_bits)),
        pub sum: Signal<Out> = Signal::unsigned(sum_bits),
        adder: Vec<SaturatingAdder> =
            several(core.turns(), || SaturatingAdder::unsigned(sum_bits, part_bits)),
        finished: Signal<Reg, bool>,
        /// The sums that wait for their turn.
        waiting: Vec<Signal<Reg>> = several(core.turns() - 1, || Signal::unsigned(sum_bits)),
    }
}

impl Logic for ColumnAccumulator {
    #[hdl_gen]
    fn update(&mut self) {
        for turn in 0..self.adder.len() {
            if self.ends.first.val() {
                self.adder[turn].left.next = 0;
            } else {
                self.adder[turn].left.next = self.adder[turn].result.val();
            }
            self.adder[turn].right.next = self.part[turn].val();
        }
        self.finished.next = self.ends.last.val();

        if self.finished.val() {
            self.sum.next = self.adder[0].result.val();
            for turn in 1..self.adder.len() {
                self.waiting[turn - 1].next = self.adder[turn].result.val();
            }
        } else {
            for head in 0..self.waiting.len().min(1) {
                self.sum.next = self.waiting[head].val();
            }
            for place in 1..self.waiting.len() {
                self.waiting[place - 1].next = self.waiting[place].val();
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;
    use crate::hdl::bench::{Bench, Draw, random, set, stages};
    use crate::spec::samples::cores;

    type Columns = [i64; Parameters::MAX_TURNS];

    #[derive(Clone, Copy, Default)]
    struct Parts {
        first: bool,
        last: bool,
        values: Columns,
        /// The exact sums so far.
        sums: Columns,
    }

    /// One block of columns, after the idle cycles that the previous block's turns need.
    fn column_block(dice: &mut impl Rng, turns: usize, bits: u32) -> Vec<Parts> {
        let height = 1 + dice.unsigned(5) as usize;
        let mut cycles = vec![Parts::default(); turns.saturating_sub(height)];
        let mut sums = Columns::default();
        for row in 1..=height {
            let values: Columns = std::array::from_fn(|_| dice.unsigned(bits));
            sums = std::array::from_fn(|turn| sums[turn] + values[turn]);
            cycles.push(Parts { first: row == 1, last: row == height, values, sums });
        }
        cycles
    }

    #[test]
    fn saturated_sums_leave_in_turn_from_two_cycles_after_their_last_parts() {
        let mut dice = random(1);
        for core in cores() {
            let mut bench = Bench::new(ColumnAccumulator::new(&core));
            let (bits, largest) = (bench.part[0].width(), (1 << core.precision.sum_bits()) - 1);
            for at in stages(several(40, || column_block(&mut dice, core.turns(), bits)).concat()) {
                (bench.ends.first.next, bench.ends.last.next) = (at[0].first, at[0].last);
                let at = &at[core.relay_latency()..];
                set(&mut bench.part, at[0].values);
                for turn in (0..core.turns()).filter(|turn| at[2 + turn].last) {
                    assert_eq!(
                        bench.sum.val(),
                        at[2 + turn].sums[turn].min(largest),
                        "turn {turn}"
                    );
                }
                bench.tick();
            }
        }
    }
}
