//! A job's way into the skewed banks.

use super::port::{Chunk, Span};
use crate::hardware::prelude::*;

bundle! {
    /// A read or a write of the banks. Each group of `skew` tile rows gets it alike.
    pub struct BankAccess<K>(core: &Parameters) {
        active: Signal<K, bool>,
        address: Vec<Signal<K>> = several(core.span(), || cost_address(core)),
        data: Vec<Signal<K>> = several(core.span(), || cost(core)),
        /// One for each bank, row by row.
        write: Vec<Signal<K, bool>> = several(core.tile.lanes(), Signal::flag),
    }
}

declare! {
    /// Stores a chunk, or addresses a span for a scan. Latency 1.
    ///
    /// A *place* counts a span's columns in order. The banks have them turned by the row's own tile
    /// row.
    pub struct SpanAccess(port: &Port) {
        {
            let (core, alignment) = (&port.core, port.alignment());
            let (span, address_bits, sources) =
                (core.span(), core.cost_address_bits(), port.chunk() / alignment);
            let magnifies = core.magnification() > 0;
            let slots = |place: usize| {
                let slot =
                    |source| (place / alignment + span / alignment - source) % (span / alignment);
                (0..sources).map(slot).map(Const::count).collect()
            };
        }
        about: About = About::of::<Self>().variant(port.stream_bits),
        reset: Reset,
        pub chunk: Flow<Chunk<In>> = Flow::new(Chunk::new(port)),
        pub scan: Flow<Span<In>> = Flow::new(Span::new(core)),
        pub banks: BankAccess<Out> = BankAccess::new(core),
        /// This only passes through a register, on its way to every lane.
        pub magnify: Optional<Signal<In, bool>> = Optional::when(magnifies, Signal::flag),
        pub magnified: Optional<Signal<Out, bool>> = Optional::when(magnifies, Signal::flag),
        row: Signal<Wire> = row_id(core),
        base: Signal<Wire> = Signal::unsigned(address_bits),
        start: Signal<Wire> = Signal::unsigned(address_bits),
        turn: Signal<Wire> = Signal::unsigned(bits_for(core.skew() - 1)),
        /// For each place: whether it gets a cost, that cost, and its address from `start`.
        stores: Vec<Signal<Wire, bool>> = several(span, Signal::flag),
        cost: Vec<Signal<Wire>> = several(span, || cost(core)),
        offset: Vec<Signal<Wire>> = several(span, || Signal::unsigned(address_bits)),
        turned_offset: Vec<Signal<Wire>> = several(span, || Signal::unsigned(address_bits)),
        span: Const<usize> = Const::new(span),
        skew: Const<usize> = Const::new(core.skew()),
        tile_columns: Const<usize> = Const::new(core.tile.columns),
        alignment: Const<usize> = Const::new(port.alignment()),
        /// For each place, and each cost of a chunk that can land there: the chunk's slot then.
        slot_for: Vec<Vec<Const>> = (0..span).map(slots).collect(),
        sources: Const<usize> = Const::new(sources),
        turn_of: Vec<Const> =
            (0..core.tile.rows).map(|unit| Const::count(unit % core.skew())).collect(),
        block_offset: Vec<Const> =
            (0..core.skew()).map(|block| Const::count(block * core.row_depth())).collect(),
        span_stride: Const = Const::count(core.span_stride()),
        unit_bits: Const = Const::new(core.row_ids().place_bits().into()),
        unit_mask: Const = Const::new(core.row_ids().place_mask()),
    }
}

impl Logic for SpanAccess {
    #[hdl_gen]
    fn update(&mut self) {
        if self.chunk.valid.val() {
            self.row.next = self.chunk.at.row.val();
            self.base.next = self.chunk.at.base.val();
        } else {
            self.row.next = self.scan.row.val();
            self.base.next = self.scan.base.val();
        }
        self.start.next = self.base.val() + (self.row.val() >> self.unit_bits.val());
        self.turn.next = 0;
        for unit in 0..self.turn_of.len() {
            if self.turn_of[unit].val() != 0
                && (self.row.val() & self.unit_mask.val()) == unsigned_cast(unit)
            {
                self.turn.next = self.turn_of[unit].val();
            }
        }

        for place in 0..self.span.val() {
            self.stores[place].next = false;
            self.cost[place].next = self.chunk.costs[place % self.alignment.val()].val();
            self.offset[place].next = self.block_offset[place / self.tile_columns.val()].val();
            for source in 0..self.sources.val() {
                if self.chunk.valid.val()
                    && self.chunk.slot.val() == self.slot_for[place][source].val()
                {
                    self.stores[place].next = !self.reset.val()
                        && self.chunk.present
                            [place % self.alignment.val() + source * self.alignment.val()]
                        .val();
                    self.cost[place].next = self.chunk.costs
                        [place % self.alignment.val() + source * self.alignment.val()]
                    .val();
                    // This chunk began in the span before.
                    if place < source * self.alignment.val() {
                        self.offset[place].next =
                            self.block_offset[place / self.tile_columns.val()].val()
                                + self.span_stride.val();
                    }
                }
            }
        }

        if self.magnify.built.val() {
            self.magnified.next = self.magnify.val();
        }
        self.banks.active.next =
            !self.reset.val() && (self.chunk.valid.val() || self.scan.valid.val());
        for bank in 0..self.span.val() {
            self.banks.data[bank].next = self.cost[bank].val();
            self.turned_offset[bank].next = self.offset[bank].val();
            for rows in 1..self.skew.val() {
                if self.turn.val() == unsigned_cast(rows) {
                    self.banks.data[bank].next = self.cost[(bank + self.span.val()
                        - rows * self.tile_columns.val())
                        % self.span.val()]
                    .val();
                    self.turned_offset[bank].next = self.offset[(bank + self.span.val()
                        - rows * self.tile_columns.val())
                        % self.span.val()]
                    .val();
                }
            }
            self.banks.address[bank].next = self.start.val() + self.turned_offset[bank].val();
        }
        for lane in 0..self.banks.write.len() {
            self.banks.write[lane].next = false;
        }
        for unit in 0..self.turn_of.len() {
            if (self.row.val() & self.unit_mask.val()) == unsigned_cast(unit) {
                for place in 0..self.span.val() {
                    self.banks.write[unit / self.skew.val() * self.span.val()
                        + (place + unit * self.tile_columns.val()) % self.span.val()]
                    .next = self.stores[place].val();
                }
            }
        }
    }
}
