//! One neuron's arithmetic.

use crate::hardware::prelude::*;
use crate::network::format::GAIN_BITS;
use crate::network::sigmoid::SigmoidTable;

/// Holds two terms less a weighted cost, exactly.
const DRIVE_BITS: u32 = TERM_BITS + 2;
const _: () = assert!(GAIN_BITS <= TERM_BITS);

declare! {
    /// `drive = row term + column term - gain * cost`, as an index into the sigmoid ROM.
    ///
    /// Latency 3, or 4 in a large tile, which relays the operands.
    /// A forbidden or absent pair gets index 0.
    pub struct Lane(core: &Parameters) {
        {
            let cost_bits = core.precision.cost_bits;
            let index_bits = core.precision.rom_size.ilog2();
            let index_shift = SigmoidTable::new(core.precision).index_shift();
            let far = core.is_widespread();
        }
        about: About = About::of::<Self>(),
        pub cost: Signal<In> = Signal::unsigned(cost_bits),
        /// The row and the column are both within the problem.
        pub present: Signal<In, bool>,
        pub gain: Signal<In> = Signal::unsigned(GAIN_BITS).relayed(far),
        pub row_term: Signal<In> = Signal::signed(TERM_BITS),
        /// Replaces `row_term` when `is_successor`.
        pub biased_row_term: Signal<In> = Signal::signed(TERM_BITS),
        pub is_successor: Signal<In, bool>,
        pub column_term: Signal<In> = Signal::signed(TERM_BITS).relayed(far),
        pub index: Signal<Out> = Signal::unsigned(index_bits),
        chosen_row_term: Signal<Wire> = Signal::signed(TERM_BITS),
        permitted: Signal<Wire, bool>,
        /// In a large tile these wait a cycle, beside the relayed gain and column term.
        late_cost: Signal<Reg> = Signal::unsigned(cost_bits),
        late_row_term: Signal<Reg> = Signal::signed(TERM_BITS),
        late_permitted: Signal<Reg, bool>,
        weighted_cost: Signal<Reg> = Signal::unsigned(GAIN_BITS + cost_bits),
        /// In a small tile both are inverted, which makes the subtraction an addition. An iCE40's
        /// adder can invert its result for nothing, but not an operand. Larger parts are the other
        /// way round.
        potentials: Signal<Reg> = Signal::signed(TERM_BITS + 1),
        difference: Signal<Reg> = Signal::signed(DRIVE_BITS),
        /// Measured from the ROM's lower edge, so that the clamp needs no comparator.
        drive: Signal<Wire> = Signal::signed(DRIVE_BITS),
        allowed_at_product: Signal<Reg, bool>,
        allowed_at_drive: Signal<Reg, bool>,
        widespread: Const<bool> = Const::new(core.is_widespread()),
        forbidden: Const = Const::new((1 << cost_bits) - 1),
        cost_bits: Const = Const::new(cost_bits.into()),
        index_shift: Const = Const::new(index_shift.into()),
        span_bits: Const = Const::new((index_shift + index_bits).into()),
        last_index: Const = Const::count(core.precision.rom_size - 1),
    }
}

impl Logic for Lane {
    #[hdl_gen]
    fn update(&mut self) {
        if self.is_successor.val() {
            self.chosen_row_term.next = self.biased_row_term.val();
        } else {
            self.chosen_row_term.next = self.row_term.val();
        }
        self.permitted.next = self.present.val() && self.cost.val() != self.forbidden.val();
        if self.widespread.val() {
            self.late_cost.next = self.cost.val();
            self.late_row_term.next = self.chosen_row_term.val();
            self.late_permitted.next = self.permitted.val();
            self.weighted_cost.next = self.gain.val() * self.late_cost.val();
            self.potentials.next = self.late_row_term.val() + self.column_term.val();
            self.allowed_at_product.next = self.late_permitted.val();
            self.difference.next =
                self.potentials.val() - (self.weighted_cost.val() >> self.cost_bits.val());
            self.drive.next = self.difference.val();
        } else {
            self.weighted_cost.next = self.gain.val() * self.cost.val();
            self.potentials.next = !(self.chosen_row_term.val() + self.column_term.val());
            self.allowed_at_product.next = self.permitted.val();
            self.difference.next =
                self.potentials.val() + (self.weighted_cost.val() >> self.cost_bits.val());
            self.drive.next = !self.difference.val();
        }
        self.allowed_at_drive.next = self.allowed_at_product.val();

        if !self.allowed_at_drive.val() || self.drive.val() < 0 {
            self.index.next = 0;
        } else if (self.drive.val() >> self.span_bits.val()) != 0 {
            self.index.next = self.last_index.val();
        } else {
            self.index.next = self.drive.val() >> self.index_shift.val();
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;
    use crate::hdl::bench::{Bench, Draw, random, stages};
    use crate::hdl::parts::tree_latency;
    use crate::spec::samples::cores;

    /// The ROM spans 16 units of drive, and a drive has 4 fractional bits.
    const SPAN: i64 = 256;

    #[derive(Debug, Clone, Copy, Default)]
    struct Neuron {
        cost: i64,
        present: bool,
        gain: i64,
        /// Without and with the bias.
        row_terms: [i64; 2],
        is_successor: bool,
        column_term: i64,
    }

    impl Neuron {
        fn random(dice: &mut impl Rng, cost_bits: u32) -> Self {
            let mut neuron = Self {
                cost: dice.unsigned(cost_bits),
                present: dice.random_bool(0.9),
                gain: dice.unsigned(GAIN_BITS),
                row_terms: [dice.signed(TERM_BITS), dice.signed(TERM_BITS)],
                is_successor: dice.random(),
                column_term: dice.signed(TERM_BITS),
            };
            // Left to chance, nearly every drive would be beyond the ROM.
            if dice.random_bool(0.7) {
                let aim = [-1, 0, SPAN - 1, SPAN, dice.random_range(0..SPAN)]
                    [dice.random_range(0..8).min(4)];
                let term = neuron.column_term + aim - neuron.drive(1 << cost_bits);
                neuron.column_term = term.clamp(-1 << (TERM_BITS - 1), (1 << (TERM_BITS - 1)) - 1);
            }
            neuron
        }

        fn drive(&self, levels: i64) -> i64 {
            self.row_terms[usize::from(self.is_successor)] + self.column_term
                - self.gain * self.cost / levels
        }
    }

    #[test]
    fn the_index_is_the_clamped_drive_or_zero_for_a_forbidden_or_absent_pair() {
        let mut dice = random(1);
        for core in cores() {
            let (levels, entries) = (1 << core.precision.cost_bits, core.precision.rom_size as i64);
            let mut bench = Bench::new(Lane::new(&core));
            // The ROM and a tree follow the lane.
            let latency =
                core.row_part_stage() - core.cost_stage() - tree_latency(core.tile.columns) - 1;
            for at in stages(several(600, || Neuron::random(&mut dice, core.precision.cost_bits))) {
                let (operands, leaving) = (at[0], at[latency]);
                bench.cost.next = operands.cost;
                bench.present.next = operands.present;
                bench.gain.next = operands.gain;
                [bench.row_term.next, bench.biased_row_term.next] = operands.row_terms;
                bench.is_successor.next = operands.is_successor;
                bench.column_term.next = operands.column_term;

                let allowed = leaving.present && leaving.cost != levels - 1;
                let index = (leaving.drive(levels) * entries / SPAN).clamp(0, entries - 1);
                assert_eq!(bench.index.val(), if allowed { index } else { 0 }, "{leaving:?}");
                bench.tick();
            }
        }
    }
}
