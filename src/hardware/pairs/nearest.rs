//! The least of a scan's spans.

use super::ports::{Found, Lead, Outlook, Step};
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
    /// The best of the other spans is the runner-up, which the next scan is expected to find.
    pub struct Nearest(core: &Parameters) {
        about: About = About::of::<Self>(),
        reset: Reset,
        pub searching: Signal<In, bool>,
        /// A cycle before the scan's first span.
        pub offers_exit: Signal<In, bool>,
        pub exit: Signal<In> = price(core),
        pub step: Flow<Step<In>> = Flow::new(Step::new(core)),
        pub entry: Entry<In> = Entry::new(key_bits(core), tag_bits(core)),
        pub found: Flow<Found<Out>> = Flow::new(Found::new(core)),
        pub outlook: Outlook<Out> = Outlook::new(core),
        offered: Lead<Wire> = Lead::new(core),
        exit_key: Signal<Wire> = Signal::unsigned(key_bits(core)),
        margin: Signal<Wire> = Signal::signed(key_bits(core) + 1),
        second_margin: Signal<Wire> = Signal::signed(key_bits(core) + 1),
        /// The expected column may lie in any span, so here the columns decide a tie.
        expected_margin: Signal<Wire> = Signal::signed(key_bits(core) + core.column_ids().bits() + 1),
        ends_search: Signal<Wire, bool>,
        revises: Signal<Wire, bool>,
        key: Signal<Reg> = Signal::unsigned(key_bits(core)),
        second_key: Signal<Reg> = Signal::unsigned(key_bits(core)),
        second_taken: Signal<Reg, bool>,
        second_column: Signal<Reg> = column_id(core),
        second_owner: Signal<Reg> = row_id(core),
        expected_key: Signal<Reg> = Signal::unsigned(key_bits(core)),
        looks_ahead: Const<bool> = Const::new(core.looks_ahead()),
        column_bits: Const = Const::new(core.column_ids().bits().into()),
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
        self.offered.distance.next = (self.entry.key.val() >> 1) ^ self.sign.val();
        self.offered.column.next = (self.step.span.val() << self.place_bits.val())
            | (self.entry.tag.val() & self.place_mask.val());
        self.offered.owner.next = self.entry.tag.val() >> self.place_bits.val();
        self.exit_key.next =
            (((self.exit.val() ^ self.sign.val()) & (2 * self.sign.val() - 1)) << 1) | 1;
        self.margin.next = self.entry.key.val() - self.key.val();
        self.second_margin.next = self.entry.key.val() - self.second_key.val();
        if self.offers_exit.val() {
            self.key.next = self.exit_key.val();
            self.found.distance.next = self.exit.val();
            self.found.exits.next = true;
            self.found.taken.next = false;
            self.second_key.next = self.exit_key.val();
            self.second_taken.next = false;
        } else if self.step.valid.val()
            && ((self.step.first.val() && !self.searching.val()) || self.margin.val() < 0)
        {
            self.key.next = self.entry.key.val();
            self.found.distance.next = self.offered.distance.val();
            self.found.exits.next = false;
            self.found.taken.next = self.entry.key.val().get_bit(0);
            self.found.column.next = self.offered.column.val();
            self.found.owner.next = self.offered.owner.val();
            self.second_key.next = self.key.val();
            self.second_taken.next = self.found.taken.val();
            self.second_column.next = self.found.column.val();
            self.second_owner.next = self.found.owner.val();
        } else if self.step.valid.val() && self.second_margin.val() < 0 {
            self.second_key.next = self.entry.key.val();
            self.second_taken.next = self.entry.key.val().get_bit(0);
            self.second_column.next = self.offered.column.val();
            self.second_owner.next = self.offered.owner.val();
        }

        // These are compared even where they mean nothing, and a simulator must know the outcome.
        if self.looks_ahead.val() && self.reset.val() {
            self.found.column.next = 0;
            self.second_column.next = 0;
        }

        self.outlook.expected.valid.next = self.looks_ahead.val()
            && !self.reset.val()
            && self.found.valid.val()
            && self.found.taken.val()
            && self.second_taken.val();
        if !self.looks_ahead.val() {
            self.expected_key.next = 0;
            self.outlook.expected.distance.next = 0;
            self.outlook.expected.column.next = 0;
            self.outlook.expected.owner.next = 0;
        } else if self.found.valid.val() {
            self.expected_key.next = self.second_key.val();
            self.outlook.expected.distance.next = (self.second_key.val() >> 1) ^ self.sign.val();
            self.outlook.expected.column.next = self.second_column.val();
            self.outlook.expected.owner.next = self.second_owner.val();
        }
        self.expected_margin.next = ((self.entry.key.val() << self.column_bits.val())
            | self.offered.column.val())
            - ((self.expected_key.val() << self.column_bits.val())
                | self.outlook.expected.column.val());
        self.revises.next =
            self.margin.val() < 0 && (self.step.fresh.val() || self.expected_margin.val() < 0);
        if self.margin.val() < 0 {
            self.ends_search.next = self.step.last.val() && !self.entry.key.val().get_bit(0);
        } else {
            self.ends_search.next = self.step.last.val() && !self.found.taken.val();
        }
        if !self.looks_ahead.val() {
            self.revises.next = self.step.last.val();
        }
        self.outlook.revised.next = false;
        self.outlook.recall.now.next = false;
        if !self.reset.val() && self.searching.val() && self.step.valid.val() {
            self.outlook.revised.next = self.revises.val();
            self.outlook.recall.now.next =
                self.looks_ahead.val() && (self.revises.val() || self.ends_search.val());
            self.outlook.recall.kept_page.next = self.step.page.val();
        }
    }
}
