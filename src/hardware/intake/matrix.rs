//! The matrix, whether a packet brings it or the core makes it.

use super::ports::{Diagonal, Findings, NO_VALUE, Piece, Priced};
use crate::hardware::id_cursor::IdCursor;
use crate::hardware::memory::Chunk;
use crate::hardware::prelude::*;
use crate::job::packet::VALUE_BITS;

declare! {
    /// Checks each piece of a row, or each cost of items, and gives it its place in the cost banks.
    /// Latency 1.
    pub struct Matrix(port: &Port) {
        {
            let (core, slots) = (&port.core, port.core.span() / port.alignment());
            let stride_bits = bits_for(core.span_stride()) as usize;
            let sums = if core.can.takes_items() { stride_bits + 1 } else { 0 };
        }
        about: About = About::of::<Self>().variant(port.stream_bits).constants(named![NO_VALUE]),
        reset: Reset,
        pub open: Signal<In, bool>,
        /// Profits are stored inverted.
        pub maximise: Signal<In, bool>,
        pub piece: Flow<Piece<In>> = Flow::new(Piece::new(port)),
        /// A tour's diagonal is stored as forbidden, whatever it holds.
        pub diagonal: Optional<Flow<Diagonal<In>>> =
            Optional::when(core.can.tours, || Flow::new(Diagonal::new(core))),
        pub priced: Optional<Flow<Priced<In>>> =
            Optional::when(core.can.takes_items(), || Flow::new(Priced::new(core))),
        pub chunk: Flow<Chunk<Out>> = Flow::new(Chunk::new(port)),
        pub findings: Findings<Out> = Findings::new(),
        rows: IdCursor = IdCursor::new(core.row_ids()),
        row_ends: Signal<Wire, bool>,
        present: Vec<Signal<Wire, bool>> = several(port.chunk(), Signal::flag),
        values: Vec<Signal<Wire>> = several(port.chunk(), || Signal::unsigned(VALUE_BITS)),
        /// A priced cost's base, summed over the stride's bits, since a product would take a DSP.
        priced_base: Vec<Signal<Wire>> = several(sums, || cost_address(core)),
        on_diagonal: Vec<Signal<Wire, bool>> = several(port.chunk(), Signal::flag),
        /// Where the next chunk goes.
        span: Signal<Reg> = span_number(core),
        base: Signal<Reg> = cost_address(core),
        slot: Signal<Reg> = Signal::unsigned(bits_for(slots - 1)),
        chunk_values: Const<usize> = Const::new(port.chunk()),
        couples: Const<usize> = Const::new(usize::from(core.has_twin_pricer()) * port.chunk() / 2),
        cost_mask: Const = Const::new(core.cost_mask()),
        slots: Const = Const::count(slots),
        slot_step: Const = Const::count(port.chunk() / port.alignment()),
        span_stride: Const = Const::count(core.span_stride()),
        place_bits: Const = Const::new(core.column_ids().place_bits().into()),
        place_mask: Const = Const::new(core.column_ids().place_mask()),
        alignment_bits: Const = Const::new(port.alignment().ilog2().into()),
        stride_bits: Const<usize> = Const::new(stride_bits),
    }
}

impl Logic for Matrix {
    #[hdl_gen]
    fn update(&mut self) {
        self.row_ends.next = self.piece.valid.val()
            && self.piece.left.val() <= unsigned_cast(self.chunk_values.val());
        if self.priced.built.val() && self.priced.valid.val() {
            self.row_ends.next = self.priced.ends_row.val();
        }
        self.rows.rewind.next = self.open.val();
        self.rows.step.next = self.row_ends.val();
        if self.open.val() || self.row_ends.val() {
            self.span.next = 0;
            self.base.next = 0;
            self.slot.next = 0;
        } else if self.piece.valid.val()
            && self.slot.val() >= self.slots.val() - self.slot_step.val()
        {
            self.span.next = self.span.val() + 1;
            self.base.next = self.base.val() + self.span_stride.val();
            self.slot.next = self.slot.val() - (self.slots.val() - self.slot_step.val());
        } else if self.piece.valid.val() {
            self.slot.next = self.slot.val() + self.slot_step.val();
        }

        self.chunk.valid.next = !self.reset.val() && self.piece.valid.val();
        self.chunk.ends_row.next = self.row_ends.val();
        self.chunk.at.row.next = self.rows.id.val();
        self.chunk.at.base.next = self.base.val();
        self.chunk.span.next = self.span.val();
        self.chunk.slot.next = self.slot.val();
        for place in 0..self.chunk_values.val() {
            self.present[place].next =
                self.piece.valid.val() && self.piece.left.val() > unsigned_cast(place);
            self.values[place].next = self.piece.values[place].val();
        }
        if self.priced.built.val() {
            self.priced_base[0].next = 0;
            for bit in 0..self.stride_bits.val() {
                self.priced_base[bit + 1].next = self.priced_base[bit].val();
                if self.span_stride.val().get_bit(bit) {
                    self.priced_base[bit + 1].next = self.priced_base[bit].val()
                        + ((self.priced.column.val() >> self.place_bits.val()) << bit);
                }
            }
        }
        if self.priced.built.val() && self.priced.valid.val() {
            self.chunk.valid.next = !self.reset.val();
            self.chunk.at.base.next = self.priced_base[self.stride_bits.val()].val();
            self.chunk.span.next = self.priced.column.val() >> self.place_bits.val();
            self.chunk.slot.next =
                (self.priced.column.val() & self.place_mask.val()) >> self.alignment_bits.val();
            for place in 0..self.chunk_values.val() {
                self.present[place].next = (self.priced.column.val()
                    & ((1 << self.alignment_bits.val()) - 1))
                    == unsigned_cast(place);
                self.values[place].next = self.priced.value.val();
            }
            for couple in 0..self.couples.val() {
                if self.priced.twin.valid.val() {
                    self.present[2 * couple + 1].next = (self.priced.column.val()
                        & ((1 << self.alignment_bits.val()) - 1))
                        == 2 * unsigned_cast(couple);
                    self.values[2 * couple + 1].next = self.priced.twin.value.val();
                }
            }
        }

        for place in 0..self.chunk_values.val() {
            self.on_diagonal[place].next = false;
            if self.diagonal.built.val() {
                self.on_diagonal[place].next = self.diagonal.valid.val()
                    && self.piece.left.val() - self.diagonal.left.val() == unsigned_cast(place);
            }
            self.chunk.present[place].next = false;
            self.chunk.allowed[place].next = false;
            self.chunk.costs[place].next = 0;
            if self.present[place].val() {
                self.chunk.present[place].next = true;
                self.chunk.allowed[place].next = self.values[place].val() != NO_VALUE;
                if self.maximise.val() {
                    self.chunk.costs[place].next = self.values[place].val() ^ self.cost_mask.val();
                } else {
                    self.chunk.costs[place].next = self.values[place].val();
                }
                if self.on_diagonal[place].val() {
                    self.chunk.costs[place].next = self.cost_mask.val();
                } else if self.values[place].val() == NO_VALUE {
                    self.findings.any_forbidden.next = true;
                } else if self.values[place].val() >= self.cost_mask.val() {
                    self.findings.out_of_range.next = true;
                }
            }
        }
        if self.open.val() {
            self.findings.out_of_range.next = false;
            self.findings.any_forbidden.next = false;
        }
    }
}
