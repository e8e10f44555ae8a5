//! All that makes costs of boxes and points.

use super::gatherer::Gatherer;
use super::picker::Picker;
use super::ports::{Arrival, Bounds};
use super::pricer::ItemPricer;
use super::sieve::Sieve;
use super::walker::Walker;
use super::windows::Windows;
use crate::hardware::intake::ports::{Listing, Marks, Piece, Priced, Terms, line_count};
use crate::hardware::prelude::*;

declare! {
    /// Keeps a job's items, marks the pairs that can be within its limit, and prices those row by
    /// row.
    pub struct ItemUnit(port: &Port) -> Wiring {
        { let core = &port.core; }
        about: About = About::of::<Self>().variant(port.stream_bits),
        reset: Reset,
        pub open: Signal<In, bool>,
        pub terms: Terms<In> = Terms::new(core),
        pub piece: Flow<Piece<In>> = Flow::new(Piece::new(port)),
        pub lines_left: Signal<In> = line_count(core),
        /// The packet has ended, and is good.
        pub listed: Signal<In, bool>,
        pub marks: Optional<Flow<Marks<Forward>>> =
            Optional::when(core.sifts(), || Flow::new(Marks::new(core))),
        pub priced: Flow<Priced<Forward>> = Flow::new(Priced::new(core)),
        /// With the job's last cost.
        pub is_last: Signal<Forward, bool>,
        has_twin: Const<bool> = Const::new(core.has_twin_pricer()),
        is_tour: Signal<Wire, bool>,
        gatherer: Gatherer = Gatherer::new(port),
        windows: Optional<Windows> = Optional::when(core.sifts(), || Windows::new(core)),
        walker: Walker = Walker::new(core),
        sieve: Sieve = Sieve::new(core),
        picker: Picker = Picker::new(core),
        pricer: ItemPricer = ItemPricer::new(core),
    }
}

impl Logic for ItemUnit {
    #[hdl_gen]
    fn update(&mut self) {
        self.is_tour.next = false;
        if self.terms.trip.built.val() {
            self.is_tour.next = self.terms.trip.asked.val();
        }
        Flow::join(&mut self.piece, &mut self.gatherer.piece);
        self.gatherer.open.next = self.open.val();
        self.gatherer.is_tour.next = self.is_tour.val();
        self.gatherer.columns.next = self.terms.shape.columns.val();
        self.gatherer.lines_left.next = self.lines_left.val();

        self.walker.listed.next = self.listed.val();
        self.walker.rows.next = self.terms.shape.rows.val();
        self.walker.last_column.next = self.gatherer.arrival.column.address.val();
        self.walker.crowded.next = self.picker.crowded.val();
        Slot::join(&mut self.gatherer.arrival.column, &mut self.sieve.column);
        Flow::join(&mut self.walker.group, &mut self.sieve.group);
        if self.windows.built.val() {
            Terms::join(&mut self.terms, &mut self.windows.terms);
            Arrival::join(&mut self.gatherer.arrival, &mut self.windows.arrival);
            Bounds::join(&mut self.windows.bounds, &mut self.sieve.bounds);
            Bounds::join(&mut self.windows.window, &mut self.sieve.window);
            Flow::join(&mut self.sieve.marks, &mut self.marks);
            self.windows.is_tour.next = self.is_tour.val();
            self.windows.row.next = self.walker.group.row.val();
        }

        if self.has_twin.val() {
            self.sieve.in_twos.next = self.terms.listing.points.val();
        }

        Flow::join(&mut self.sieve.batch, &mut self.picker.batch);
        self.picker.open.next = self.open.val();
        Listing::join(&mut self.terms.listing, &mut self.pricer.listing);
        Arrival::join(&mut self.gatherer.arrival, &mut self.pricer.arrival);
        Flow::join(&mut self.picker.pick, &mut self.pricer.pick);
        Flow::join(&mut self.pricer.priced, &mut self.priced);
        self.pricer.is_tour.next = self.is_tour.val();
        self.is_last.next = self.pricer.is_last.val();
    }
}
