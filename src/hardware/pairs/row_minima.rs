//! Each row's least cost, found while it is loaded.

use super::ports::Claim;
use crate::hardware::memory::Chunk;
use crate::hardware::prelude::*;

declare! {
    /// Claims the first of each row's cheapest columns, a cycle after its last chunk has passed the
    /// tree.
    pub struct RowMinima(port: &Port) {
        {
            let core = &port.core;
            let (cost_bits, ids) = (core.precision.cost_bits, core.column_ids());
        }
        about: About = About::of::<Self>().variant(port.stream_bits),
        reset: Reset,
        pub open: Signal<In, bool>,
        pub chunk: Flow<Chunk<In>> = Flow::new(Chunk::new(port)),
        pub claim: Flow<Claim<Out>> = Flow::new(Claim::new(core)),
        /// With a claim: the least cost of the row's second best chunk.
        pub runner_up: Signal<Out> = Signal::unsigned(cost_bits),
        tree: MinimumTree = MinimumTree::new(port.chunk(), cost_bits + 1, ids.bits()),
        valid: Delay<bool> = Delay::new(Signal::flag(), minimum_latency(port.chunk())),
        ends_row: Delay<bool> = Delay::new(Signal::flag(), minimum_latency(port.chunk())),
        place: Vec<Signal<Wire>> =
            several(port.chunk(), || Signal::unsigned(bits_for(2 * ids.places - 1))),
        allowed: Signal<Wire, bool>,
        cost: Signal<Wire> = Signal::unsigned(cost_bits),
        over_least: Signal<Wire> = Signal::signed(cost_bits + 1),
        over_runner_up: Signal<Wire> = Signal::signed(cost_bits + 1),
        starts_row: Signal<Reg, bool>,
        cost_bits: Const = Const::new(cost_bits.into()),
        cost_mask: Const = Const::new(core.cost_mask()),
        alignment_bits: Const = Const::new(port.alignment().ilog2().into()),
        can_straddle: Const<bool> = Const::new(port.alignment() < port.chunk()),
        span: Const = Const::count(ids.places),
        place_bits: Const = Const::new(ids.place_bits().into()),
    }
}

impl Logic for RowMinima {
    #[hdl_gen]
    fn update(&mut self) {
        for k in 0..self.place.len() {
            self.place[k].next =
                (self.chunk.slot.val() << self.alignment_bits.val()) + unsigned_cast(k);
            self.tree.entries[k].key.next = (unsigned_cast(!self.chunk.allowed[k].val())
                << self.cost_bits.val())
                | self.chunk.costs[k].val();
            if self.can_straddle.val() && self.place[k].val() >= self.span.val() {
                self.tree.entries[k].tag.next =
                    ((self.chunk.span.val() + 1) << self.place_bits.val()) + self.place[k].val()
                        - self.span.val();
            } else {
                self.tree.entries[k].tag.next =
                    (self.chunk.span.val() << self.place_bits.val()) | self.place[k].val();
            }
        }
        self.valid.early.next = self.chunk.valid.val();
        self.ends_row.early.next = self.chunk.ends_row.val();

        self.allowed.next = !self.tree.least.key.val().get_bit(self.cost_bits.val());
        self.cost.next = self.tree.least.key.val();
        self.over_least.next = self.cost.val() - self.claim.price.val();
        self.over_runner_up.next = self.cost.val() - self.runner_up.val();
        self.claim.valid.next =
            !self.reset.val() && self.valid.late.val() && self.ends_row.late.val();
        if self.valid.late.val() {
            self.starts_row.next = self.ends_row.late.val();
            if self.starts_row.val()
                || (self.allowed.val() && (!self.claim.possible.val() || self.over_least.val() < 0))
            {
                self.claim.possible.next = self.allowed.val();
                self.claim.column.next = self.tree.least.tag.val();
                self.claim.price.next = self.cost.val();
            }
            if self.starts_row.val() {
                self.runner_up.next = self.cost_mask.val();
            } else if self.over_least.val() < 0 {
                self.runner_up.next = self.claim.price.val();
            } else if self.over_runner_up.val() < 0 {
                self.runner_up.next = self.cost.val();
            }
        }
        if self.open.val() {
            self.starts_row.next = true;
        }
    }
}
