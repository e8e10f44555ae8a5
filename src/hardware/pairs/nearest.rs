//! The least of a scan's spans.

use super::ports::{Found, Step};
use crate::hardware::prelude::*;

/// A column's key is whether it is closed, its distance with the sign inverted, and whether it is
/// taken.
pub fn key_bits(core: &Parameters) -> u32 {
    core.price_bits() + 2
}

/// Its tag is its owner, above its place in the span.
pub fn tag_bits(core: &Parameters) -> u32 {
    core.row_ids().bits() + core.column_ids().place_bits()
}

declare! {
    /// Keeps the nearest open column so far, and gives it a cycle after a scan's last span.
    ///
    /// A search starts from its best exit, which comes after a free column and before a taken one.
    pub struct Nearest(core: &Parameters) {
        about: About = About::of::<Self>(),
        reset: Reset,
        pub searching: Signal<In, bool>,
        /// Before the scan's first span.
        pub offers_exit: Signal<In, bool>,
        pub exit: Signal<In> = price(core),
        pub step: Flow<Step<In>> = Flow::new(Step::new(core)),
        pub entry: Entry<In> = Entry::new(key_bits(core), tag_bits(core)),
        pub found: Flow<Found<Out>> = Flow::new(Found::new(core)),
        margin: Signal<Wire> = Signal::signed(key_bits(core) + 1),
        key: Signal<Reg> = Signal::unsigned(key_bits(core)),
        sign: Const = Const::new(1 << (core.price_bits() - 1)),
        place_bits: Const = Const::new(core.column_ids().place_bits().into()),
        place_mask: Const = Const::new(core.column_ids().place_mask()),
    }
}

impl Logic for Nearest {
    #[hdl_gen]
    fn update(&mut self) {
        self.found.valid.next = !self.reset.val() && self.step.valid.val() && self.step.last.val();
        self.found.ends_task.next = self.step.ends_task.val();
        self.margin.next = self.entry.key.val() - self.key.val();
        if self.offers_exit.val() {
            self.key.next =
                (((self.exit.val() ^ self.sign.val()) & (2 * self.sign.val() - 1)) << 1) | 1;
            self.found.distance.next = self.exit.val();
            self.found.exits.next = true;
            self.found.taken.next = false;
        } else if self.step.valid.val()
            && ((self.step.first.val() && !self.searching.val()) || self.margin.val() < 0)
        {
            self.key.next = self.entry.key.val();
            self.found.distance.next = (self.entry.key.val() >> 1) ^ self.sign.val();
            self.found.exits.next = false;
            self.found.taken.next = self.entry.key.val().get_bit(0);
            self.found.column.next = (self.step.span.val() << self.place_bits.val())
                | (self.entry.tag.val() & self.place_mask.val());
            self.found.owner.next = self.entry.tag.val() >> self.place_bits.val();
        }
    }
}
