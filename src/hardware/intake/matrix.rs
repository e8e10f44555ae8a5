//! A packet's content, where that is a matrix.

use super::ports::{Diagonal, Findings, NO_VALUE, Piece};
use crate::hardware::id_cursor::IdCursor;
use crate::hardware::memory::Chunk;
use crate::hardware::prelude::*;

declare! {
    /// Checks each piece of a row, and gives it its place in the cost banks. Latency 1.
    pub struct Matrix(port: &Port) {
        { let (core, slots) = (&port.core, port.core.span() / port.alignment()); }
        about: About = About::of::<Self>().variant(port.stream_bits).constants(named![NO_VALUE]),
        reset: Reset,
        pub open: Signal<In, bool>,
        /// Profits are stored inverted.
        pub maximise: Signal<In, bool>,
        pub piece: Flow<Piece<In>> = Flow::new(Piece::new(port)),
        /// A tour's diagonal is stored as forbidden, whatever it holds.
        pub diagonal: Optional<Flow<Diagonal<In>>> =
            Optional::when(core.can.tours, || Flow::new(Diagonal::new(core))),
        pub chunk: Flow<Chunk<Out>> = Flow::new(Chunk::new(port)),
        pub findings: Findings<Out> = Findings::new(),
        rows: IdCursor = IdCursor::new(core.row_ids()),
        row_ends: Signal<Wire, bool>,
        on_diagonal: Vec<Signal<Wire, bool>> = several(port.chunk(), Signal::flag),
        /// Where the next chunk goes.
        span: Signal<Reg> = span_number(core),
        base: Signal<Reg> = cost_address(core),
        slot: Signal<Reg> = Signal::unsigned(bits_for(slots - 1)),
        chunk_values: Const<usize> = Const::new(port.chunk()),
        cost_mask: Const = Const::new(core.cost_mask()),
        slots: Const = Const::count(slots),
        slot_step: Const = Const::count(port.chunk() / port.alignment()),
        span_stride: Const = Const::count(core.span_stride()),
    }
}

impl Logic for Matrix {
    #[hdl_gen]
    fn update(&mut self) {
        self.row_ends.next = self.piece.valid.val()
            && self.piece.left.val() <= unsigned_cast(self.chunk_values.val());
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
            self.on_diagonal[place].next = false;
            if self.diagonal.built.val() {
                self.on_diagonal[place].next = self.diagonal.valid.val()
                    && self.piece.left.val() - self.diagonal.left.val() == unsigned_cast(place);
            }
            self.chunk.present[place].next = false;
            self.chunk.allowed[place].next = false;
            self.chunk.costs[place].next = 0;
            if self.piece.valid.val() && self.piece.left.val() > unsigned_cast(place) {
                self.chunk.present[place].next = true;
                self.chunk.allowed[place].next = self.piece.values[place].val() != NO_VALUE;
                if self.maximise.val() {
                    self.chunk.costs[place].next =
                        self.piece.values[place].val() ^ self.cost_mask.val();
                } else {
                    self.chunk.costs[place].next = self.piece.values[place].val();
                }
                if self.on_diagonal[place].val() {
                    self.chunk.costs[place].next = self.cost_mask.val();
                } else if self.piece.values[place].val() == NO_VALUE {
                    self.findings.any_forbidden.next = true;
                } else if self.piece.values[place].val() >= self.cost_mask.val() {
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
