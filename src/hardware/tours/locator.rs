//! Where an arc's cost lies in the banks.

use super::ports::{Query, index};
use crate::hardware::memory::Span;
use crate::hardware::prelude::*;
use crate::job::tours::timing;

/// `value / divisor` is `value * reciprocal >> shift` for every city.
fn reciprocal(core: &Parameters, divisor: usize) -> (Const, Const) {
    let shift = core.index_bits() + divisor.next_power_of_two().ilog2();
    (Const::count((1usize << shift).div_ceil(divisor)), Const::new(shift.into()))
}

declare! {
    /// Asks for the span that holds an arc. Latency 1, or 2 where that takes a division.
    pub struct Locator(core: &Parameters) {
        { let (by_rows, by_span) = (reciprocal(core, core.tile.rows), reciprocal(core, core.span())); }
        about: About = About::of::<Self>(),
        reset: Reset,
        pub query: Flow<Query<In>> = Flow::new(Query::new(core)),
        pub scan: Flow<Span<Out>> = Flow::new(Span::new(core)),
        /// The arc's place in that span.
        pub place: Signal<Out> = Signal::unsigned(bits_for(core.span() - 1)),
        asked: Flow<Query<Reg>> = Flow::new(Query::new(core)),
        row_block: Signal<Reg> = index(core),
        span_number: Signal<Reg> = index(core),
        divides: Const<bool> = Const::new(timing::divides(core)),
        tile_rows: Const = Const::count(core.tile.rows),
        row_reciprocal: Const = by_rows.0,
        row_shift: Const = by_rows.1,
        unit_bits: Const = Const::new(core.row_ids().place_bits().into()),
        span: Const = Const::count(core.span()),
        span_reciprocal: Const = by_span.0,
        span_shift: Const = by_span.1,
        place_bits: Const = Const::new(core.column_ids().place_bits().into()),
        span_stride: Const = Const::count(core.span_stride()),
    }
}

impl Logic for Locator {
    #[hdl_gen]
    fn update(&mut self) {
        if self.divides.val() {
            Flow::join(&mut self.query, &mut self.asked);
            self.asked.valid.next = !self.reset.val() && self.query.valid.val();
            self.row_block.next =
                (self.query.from.val() * self.row_reciprocal.val()) >> self.row_shift.val();
            self.span_number.next =
                (self.query.to.val() * self.span_reciprocal.val()) >> self.span_shift.val();

            self.scan.valid.next = !self.reset.val() && self.asked.valid.val();
            self.scan.row.next = self.asked.from.val()
                + self.row_block.val() * ((1 << self.unit_bits.val()) - self.tile_rows.val());
            self.scan.base.next = self.span_number.val() * self.span_stride.val();
            self.place.next = self.asked.to.val() - self.span_number.val() * self.span.val();
        } else {
            self.scan.valid.next = !self.reset.val() && self.query.valid.val();
            self.scan.row.next = self.query.from.val();
            self.scan.base.next =
                (self.query.to.val() >> self.place_bits.val()) * self.span_stride.val();
            self.place.next = self.query.to.val() & (self.span.val() - 1);
        }
    }
}
