//! The state of some rows or columns, and its update.

use super::saturating_adder::SaturatingAdder;
use crate::hardware::Parameters;
use crate::hardware::hdl::prelude::*;
use crate::hardware::pipeline::UPDATE_LATENCY;
use crate::hardware::primitive::Ram;
use crate::network::Dynamics;
use crate::network::format::{self, MOMENTUM_BITS, POTENTIAL_BITS, SUM_BITS, Sum};

const ONE: i64 = Sum::ONE.to_bits() as i64;
const SUM_CLAMP: i64 = format::SUM_CLAMP.to_bits() as i64;
const CLAMP_BITS: u32 = SUM_CLAMP.ilog2();
const _: () = assert!(SUM_CLAMP == 1 << CLAMP_BITS);
const POTENTIAL_MASK: i64 = (1 << POTENTIAL_BITS) - 1;

/// ```text
/// momentum  = momentum - (momentum >> momentum_shift) - ((min(sum, 2) - 1) >> step_shift)
/// potential = potential + momentum
/// ```
/// Both saturate. An address comes one cycle before its sum, and the result four cycles after.
#[derive(LogicBlock, Documented, DocumentedFieldsOpt)]
pub struct PotentialBank {
    about: About,
    pub reset: Signal<In, bool>,
    pub step_shift: Signal<In>,
    pub momentum_shift: Signal<In>,
    pub clamp_sums: Signal<In, bool>,
    /// Potentials stop at 0, and a sum below 1 is no violation.
    pub capped: Signal<In, bool>,
    /// The range of sums that are within the tolerance.
    pub sum_ceiling: Signal<In>,
    pub sum_floor: Signal<In>,
    /// When low, the bank reads at `host_address`.
    pub update: Signal<In, bool>,
    pub address: Signal<In>,
    pub sum: Signal<In>,
    pub load: Signal<In, bool>,
    pub host_address: Signal<In>,
    pub host_potential: Signal<In>,
    /// The potential that was addressed two cycles ago.
    pub potential: Signal<Out>,
    /// Every write to the bank, for the lanes' copy.
    pub write: Signal<Out, bool>,
    pub write_address: Signal<Out>,
    pub new_potential: Signal<Out>,
    pub violation: Signal<Out, bool>,
    pub overflow: Signal<Out, bool>,
    state: Ram,
    accelerate: SaturatingAdder,
    travel: SaturatingAdder,
    aligned_sum: Signal<Wire>,
    excess: Signal<Wire>,
    old_momentum: Signal<Wire>,
    /// Stage 0 is the cycle of the sum.
    pub updating: Vec<Signal<Reg, bool>>,
    pub addresses: Vec<Signal<Reg>>,
    push: Signal<Reg>,
    kept_momentum: Signal<Reg>,
    old_potential: Signal<Reg>,
    momentum: Signal<Reg>,
    new_momentum: Signal<Reg>,
    activation_shift: Const,
    largest_sum: Const,
}

impl PotentialBank {
    /// Width of `sum_ceiling` and `sum_floor`.
    pub const BOUND_BITS: u32 = SUM_BITS + 1;

    pub fn for_rows(core: &Parameters) -> Self {
        Self::new(core, core.row_depth(), false)
    }

    pub fn for_columns(core: &Parameters) -> Self {
        Self::new(core, core.column_depth(), true)
    }

    fn new(core: &Parameters, depth: usize, of_columns: bool) -> Self {
        let (precision, far) = (core.precision, core.is_widespread());
        // A row bank takes its addresses from its own accumulator, and is never capped.
        let shared = far && of_columns;
        let address_bits = bits_for(depth - 1);
        Self {
            about: About::of::<Self>()
                .variant(format!("{depth}{}", if shared { "_columns" } else { "" }))
                .constants(named![ONE, SUM_CLAMP, CLAMP_BITS, POTENTIAL_BITS, POTENTIAL_MASK]),
            reset: Signal::flag(),
            step_shift: Signal::unsigned(Dynamics::SHIFT_BITS).relayed(far),
            momentum_shift: Signal::unsigned(Dynamics::SHIFT_BITS).relayed(far),
            clamp_sums: Signal::flag().relayed(far),
            capped: Signal::flag().relayed(shared),
            sum_ceiling: Signal::unsigned(Self::BOUND_BITS).relayed(far),
            sum_floor: Signal::signed(Self::BOUND_BITS).relayed(far),
            update: Signal::flag().relayed(shared),
            address: Signal::unsigned(address_bits).relayed(shared),
            sum: Signal::unsigned(precision.sum_bits()),
            load: Signal::flag().relayed(far),
            host_address: Signal::unsigned(address_bits).relayed(far),
            host_potential: Signal::signed(POTENTIAL_BITS).relayed(far),
            potential: Signal::signed(POTENTIAL_BITS),
            write: Signal::flag(),
            write_address: Signal::unsigned(address_bits),
            new_potential: Signal::signed(POTENTIAL_BITS),
            violation: Signal::flag(),
            overflow: Signal::flag(),
            state: Ram::new(depth, MOMENTUM_BITS + POTENTIAL_BITS),
            accelerate: SaturatingAdder::difference(MOMENTUM_BITS, SUM_BITS + 1),
            travel: SaturatingAdder::signed(POTENTIAL_BITS, MOMENTUM_BITS),
            aligned_sum: Signal::unsigned(SUM_BITS),
            excess: Signal::signed(SUM_BITS + 1),
            old_momentum: Signal::signed(MOMENTUM_BITS),
            updating: several(UPDATE_LATENCY, Signal::flag),
            addresses: several(UPDATE_LATENCY, || Signal::unsigned(address_bits)),
            push: Signal::signed(SUM_BITS + 1),
            kept_momentum: Signal::signed(MOMENTUM_BITS),
            old_potential: Signal::signed(POTENTIAL_BITS),
            momentum: Signal::signed(MOMENTUM_BITS),
            new_momentum: Signal::signed(MOMENTUM_BITS),
            activation_shift: Const::new(precision.activation_shift().into()),
            largest_sum: Const::new(precision.largest_sum().to_bits().into()),
        }
    }
}

impl Logic for PotentialBank {
    #[hdl_gen]
    fn update(&mut self) {
        if self.update.val() {
            self.state.read_address.next = self.address.val();
        } else {
            self.state.read_address.next = self.host_address.val();
        }
        self.updating[0].next = !self.reset.val() && self.update.val();
        self.addresses[0].next = self.address.val();
        for stage in 1..UPDATE_LATENCY {
            self.updating[stage].next = !self.reset.val() && self.updating[stage - 1].val();
            self.addresses[stage].next = self.addresses[stage - 1].val();
        }

        self.aligned_sum.next = self.sum.val() << self.activation_shift.val();
        // The clamp is a power of two, so this needs no comparator.
        if self.clamp_sums.val() && (self.aligned_sum.val() >> CLAMP_BITS) != 0 {
            self.excess.next = SUM_CLAMP - ONE;
        } else {
            self.excess.next = self.aligned_sum.val() - ONE;
        }
        self.old_momentum.next = self.state.read_data.val() >> POTENTIAL_BITS;
        self.push.next = self.excess.val() >> self.step_shift.val();
        self.kept_momentum.next =
            self.old_momentum.val() - (self.old_momentum.val() >> self.momentum_shift.val());
        self.potential.next = self.state.read_data.val();
        self.violation.next = self.updating[0].val()
            && (self.aligned_sum.val() > self.sum_ceiling.val()
                || (!self.capped.val() && self.aligned_sum.val() < self.sum_floor.val()));

        self.accelerate.left.next = self.kept_momentum.val();
        self.accelerate.right.next = self.push.val();
        self.old_potential.next = self.potential.val();

        self.travel.left.next = self.old_potential.val();
        self.travel.right.next = self.accelerate.result.val();
        self.momentum.next = self.accelerate.result.val();

        self.write.next = self.load.val() || self.updating[3].val();
        if self.load.val() {
            self.write_address.next = self.host_address.val();
            self.new_potential.next = self.host_potential.val();
            self.new_momentum.next = 0;
        } else if self.capped.val() && self.travel.result.val() >= 0 {
            self.write_address.next = self.addresses[3].val();
            self.new_potential.next = 0;
            self.new_momentum.next = 0;
        } else {
            self.write_address.next = self.addresses[3].val();
            self.new_potential.next = self.travel.result.val();
            self.new_momentum.next = self.momentum.val();
        }
        self.overflow.next = !self.reset.val()
            && ((self.updating[0].val()
                && !self.clamp_sums.val()
                && self.aligned_sum.val() == self.largest_sum.val())
                || (self.updating[2].val() && self.accelerate.overflow.val())
                || (self.updating[3].val() && self.travel.overflow.val()));

        self.state.write.next = self.write.val();
        self.state.write_address.next = self.write_address.val();
        self.state.write_data.next = (self.new_momentum.val() << POTENTIAL_BITS)
            | (self.new_potential.val() & POTENTIAL_MASK);
    }
}
