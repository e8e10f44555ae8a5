//! The state of some rows or columns, and its update.

use super::saturating_adder::SaturatingAdder;
use crate::hardware::prelude::*;
use crate::network::format::{MOMENTUM_BITS, POTENTIAL_BITS, SUM_BITS, Sum};
use crate::spec::latency::Update;

const ONE: i64 = Sum::ONE.to_bits() as i64;
const FRACTION_BITS: u32 = Sum::FRAC_NBITS;
const POTENTIAL_MASK: i64 = (1 << POTENTIAL_BITS) - 1;

declare! {
    /// ```text
    /// momentum  = momentum - (momentum >> momentum_shift) - (min(sum - target, 1) >> step_shift)
    /// potential = potential + momentum
    /// ```
    /// Both saturate. An address comes one cycle before its sum, and the result four cycles after.
    /// A large tile's column banks take the address a cycle earlier.
    pub struct PotentialBank(core: &Parameters, depth: usize, of_columns: bool) {
        {
            let (precision, far) = (core.precision, core.is_widespread());
            // A row bank takes its addresses from its own accumulator, and is never capped.
            let shared = far && of_columns;
            let address_bits = bits_for(depth - 1);
        }
        about: About = About::of::<Self>()
            .variant(format!("{depth}{}", if shared { "_columns" } else { "" }))
            .constants(named![ONE, FRACTION_BITS, POTENTIAL_BITS, POTENTIAL_MASK]),
        reset: Reset,
        pub rule: UpdateRule<In> = UpdateRule::new().relayed(far),
        /// Potentials stop at 0, and a sum below the target is no violation.
        pub capped: Signal<In, bool> = Signal::flag().relayed(shared),
        pub bounds: SumBounds<In> = SumBounds::new().relayed(far),
        /// When it is not valid, the bank reads at the host's address.
        pub update: Slot<In> = Slot::new(address_bits).relayed(shared),
        pub sum: Signal<In> = Signal::unsigned(precision.sum_bits()),
        pub load: Signal<In, bool> = Signal::flag().relayed(far),
        pub host: HostWord<In> = HostWord::new(core).relayed(far),
        /// The potential that was addressed two cycles ago, or three by the host of a large tile.
        pub potential: Signal<Out> = Signal::signed(POTENTIAL_BITS),
        /// Every write to the bank, for the lanes' copy.
        pub write: Flow<PotentialWrite<Out>> = Flow::new(PotentialWrite::new(address_bits)),
        pub alarms: Alarms<Out> = Alarms::new(),
        state: Ram = Ram::new(depth, MOMENTUM_BITS + POTENTIAL_BITS),
        accelerate: SaturatingAdder = SaturatingAdder::difference(MOMENTUM_BITS, SUM_BITS + 1),
        travel: SaturatingAdder = SaturatingAdder::signed(POTENTIAL_BITS, MOMENTUM_BITS),
        aligned_sum: Signal<Wire> = Signal::unsigned(SUM_BITS),
        whole: Signal<Wire> = Signal::unsigned(Sum::INT_NBITS),
        /// The sum is 1 or more above the target.
        crowded: Signal<Wire, bool>,
        excess: Signal<Wire> = Signal::signed(SUM_BITS + 1),
        /// From the sum to its ceiling, and from its floor to it.
        headroom: Signal<Wire> = Signal::signed(SUM_BITS + 2),
        clearance: Signal<Wire> = Signal::signed(SUM_BITS + 2),
        old_momentum: Signal<Wire> = Signal::signed(MOMENTUM_BITS),
        pub updating: Pipeline<Update> = Pipeline::new(address_bits),
        push: Signal<Reg> = Signal::signed(SUM_BITS + 1),
        kept_momentum: Signal<Reg> = Signal::signed(MOMENTUM_BITS),
        old_potential: Signal<Reg> = Signal::signed(POTENTIAL_BITS),
        momentum: Signal<Reg> = Signal::signed(MOMENTUM_BITS),
        new_momentum: Signal<Reg> = Signal::signed(MOMENTUM_BITS),
        activation_shift: Const = Const::new(precision.activation_shift().into()),
        largest_sum: Const = Const::new(precision.largest_sum().to_bits().into()),
    }
}

impl PotentialBank {
    pub fn for_rows(core: &Parameters) -> Self {
        Self::new(core, core.row_depth(), false)
    }

    pub fn for_columns(core: &Parameters) -> Self {
        Self::new(core, core.column_depth(), true)
    }
}

impl Logic for PotentialBank {
    #[hdl_gen]
    fn update(&mut self) {
        if self.update.valid.val() {
            self.state.read_address.next = self.update.address.val();
        } else {
            self.state.read_address.next = self.host.address.val();
        }
        Slot::join(&mut self.update, &mut self.updating.entering);

        self.aligned_sum.next = self.sum.val() << self.activation_shift.val();
        self.whole.next = self.aligned_sum.val() >> FRACTION_BITS;
        // Bit by bit, so that it needs no carry chain.
        self.crowded.next = (self.whole.val() >> 2) != 0
            || (self.whole.val().get_bit(1)
                && (self.whole.val().get_bit(0) || !self.rule.doubled.val()));
        if self.rule.clamp_sums.val() && self.crowded.val() {
            self.excess.next = ONE;
        } else {
            self.excess.next =
                self.aligned_sum.val() - (ONE << unsigned_cast(self.rule.doubled.val()));
        }
        self.old_momentum.next = self.state.read_data.val() >> POTENTIAL_BITS;
        self.push.next = self.excess.val() >> self.rule.step_shift.val();
        self.kept_momentum.next =
            self.old_momentum.val() - (self.old_momentum.val() >> self.rule.momentum_shift.val());
        self.potential.next = self.state.read_data.val();
        self.headroom.next = self.bounds.ceiling.val() - self.aligned_sum.val();
        self.clearance.next = self.aligned_sum.val() - self.bounds.floor.val();
        self.alarms.violation.next = self.updating.at[Update::Sum].valid.val()
            && (self.headroom.val() < 0 || (!self.capped.val() && self.clearance.val() < 0));

        self.accelerate.left.next = self.kept_momentum.val();
        self.accelerate.right.next = self.push.val();
        self.old_potential.next = self.potential.val();

        self.travel.left.next = self.old_potential.val();
        self.travel.right.next = self.accelerate.result.val();
        self.momentum.next = self.accelerate.result.val();

        self.write.valid.next = self.load.val() || self.updating.at[Update::Potential].valid.val();
        if self.load.val() {
            self.write.address.next = self.host.address.val();
            self.write.potential.next = self.host.data.val();
            self.new_momentum.next = 0;
        } else if self.capped.val() && self.travel.result.val() >= 0 {
            self.write.address.next = self.updating.at[Update::Potential].address.val();
            self.write.potential.next = 0;
            self.new_momentum.next = 0;
        } else {
            self.write.address.next = self.updating.at[Update::Potential].address.val();
            self.write.potential.next = self.travel.result.val();
            self.new_momentum.next = self.momentum.val();
        }
        self.alarms.overflow.next = !self.reset.val()
            && ((self.updating.at[Update::Sum].valid.val()
                && !self.rule.clamp_sums.val()
                && self.aligned_sum.val() == self.largest_sum.val())
                || (self.updating.at[Update::Momentum].valid.val()
                    && self.accelerate.overflow.val())
                || (self.updating.at[Update::Potential].valid.val() && self.travel.overflow.val()));

        self.state.write.next = self.write.valid.val();
        self.state.write_address.next = self.write.address.val();
        self.state.write_data.next = (self.new_momentum.val() << POTENTIAL_BITS)
            | (self.write.potential.val() & POTENTIAL_MASK);
    }
}

#[cfg(test)]
mod tests;
