//! The unit that answers assignments.

use super::matching::Matching;
use super::network_driver::NetworkDriver;
use super::ports::*;
use super::prices::Prices;
use super::result_writer::ResultWriter;
use super::row_minima::RowMinima;
use super::scan_array::ScanArray;
use super::scanner::Scanner;
use super::sequencer::Sequencer;
use crate::hardware::intake::{Marks, Terms};
use crate::hardware::memory::{Chunk, Span};
use crate::hardware::prelude::*;
use crate::job::pairs::Plan;

declare! {
    /// Finds the optimal pairs: claims while the costs load, starting prices, and a search for each
    /// row that is left.
    pub struct PairUnit(port: &Port) -> Wiring {
        { let core = &port.core; }
        about: About = About::of::<Self>().variant(port.stream_bits),
        reset: Reset,
        pub start: Signal<In, bool>,
        pub busy: Signal<Forward, bool>,
        pub answering: Signal<Forward, bool>,
        /// To and from the intake.
        pub open: Signal<Forward, bool>,
        pub chunk: Flow<Chunk<In>> = Flow::new(Chunk::new(port)),
        pub marks: Optional<Flow<Marks<In>>> =
            Optional::when(core.sifts(), || Flow::new(Marks::new(core))),
        pub loaded: Signal<In, bool>,
        pub terms: Terms<In> = Terms::new(core),
        /// To and from the cost banks.
        pub scan: Flow<Span<Forward>> = Flow::new(Span::new(core)),
        pub costs: Vec<Signal<In>> = several(core.span(), || cost(core)),
        /// To and from the network.
        pub control: Control<Forward> = Control::new(core),
        pub running: Signal<In, bool>,
        pub read_back: ReadBack<In> = ReadBack::new(core),
        pub results: Stream<Data<Forward>> = Stream::new(Data::new(WORD_BITS)),
        clear: Signal<Wire, bool>,
        search_ends: Signal<Wire, bool>,
        claim: Flow<Claim<Wire>> = Flow::new(Claim::new(core)),
        sequencer: Sequencer = Sequencer::new(port),
        minima: RowMinima = RowMinima::new(port),
        /// Only where some job gains by the network.
        network: Optional<NetworkDriver> =
            Optional::when(Plan::any(core), || NetworkDriver::new(core)),
        at_rest: Control<Fixed> = Control::new(core),
        matching: Wiring<Matching> = Matching::new(core),
        prices: Wiring<Prices> = Prices::new(core),
        scanner: Scanner = Scanner::new(core),
        columns: Wiring<ScanArray> = ScanArray::new(core),
        writer: ResultWriter = ResultWriter::new(core),
    }
}

impl Logic for PairUnit {
    #[hdl_gen]
    fn update(&mut self) {
        // The sequencer hears from every stage of a job.
        Terms::join(&mut self.terms, &mut self.sequencer.terms);
        Flow::join(&mut self.columns.found, &mut self.sequencer.found);
        self.sequencer.start.next = self.start.val();
        self.sequencer.loaded.next = self.loaded.val();
        self.sequencer.rows_wait.next = self.matching.rows_wait.val();
        self.sequencer.many_wait.next = self.matching.many_wait.val();
        self.sequencer.augmenting.next = self.matching.walking.val() || self.prices.unwinding.val();
        self.sequencer.answered.next = self.writer.done.val();
        self.busy.next = self.sequencer.busy.val();
        self.open.next = self.sequencer.course.open.val();
        self.answering.next = self.sequencer.course.phase.val() == Phase::Answering;

        // Rows claim as they load, and again at the network's prices.
        Flow::join(&mut self.chunk, &mut self.minima.chunk);
        Flow::join(&mut self.minima.claim, &mut self.claim);
        self.prices.query.asking.next = self.sequencer.course.phase.val() == Phase::Answering;
        self.prices.query.row.next = self.writer.asked_row.val();
        self.minima.open.next = self.sequencer.course.open.val();
        if self.network.built.val() {
            Course::join(&mut self.sequencer.course, &mut self.network.course);
            Request::join(&mut self.sequencer.network, &mut self.network.request);
            Shape::join(&mut self.terms.shape, &mut self.network.shape);
            Flow::join(&mut self.minima.claim, &mut self.network.claim);
            Control::join(&mut self.network.control, &mut self.control);
            ReadBack::join(&mut self.read_back, &mut self.network.read_back);
            Flow::join(&mut self.network.price, &mut self.prices.from_network);
            self.network.runner_up.next = self.minima.runner_up.val();
            self.network.running.next = self.running.val();
            self.network.query.price.next = self.prices.query.price.val();
            if self.network.query.asking.val() {
                RowQuery::join(&mut self.network.query, &mut self.prices.query);
            }
            if !self.minima.claim.valid.val() {
                self.claim.valid.next = self.sequencer.course.phase.val() == Phase::Choosing
                    && self.columns.found.valid.val();
                self.claim.possible.next = true;
                self.claim.column.next = self.columns.found.column.val();
                self.claim.price.next = self.columns.found.distance.val();
            }
            self.clear.next = self.sequencer.course.open.val() || self.network.control.run.val();
        } else {
            Control::join(&mut self.at_rest, &mut self.control);
            self.clear.next = self.sequencer.course.open.val();
        }

        // The scan loop: scanner, cost banks, columns, and back.
        Course::join(&mut self.sequencer.course, &mut self.scanner.course);
        Shape::join(&mut self.terms.shape, &mut self.scanner.shape);
        Flow::join(&mut self.scanner.step, &mut self.columns.step);
        Manner::join(&mut self.scanner.manner, &mut self.columns.manner);
        Flow::join(&mut self.columns.found, &mut self.scanner.found);
        Outlook::join(&mut self.columns.outlook, &mut self.scanner.outlook);
        self.scanner.course.order.valid.next =
            self.sequencer.course.order.valid.val() || self.writer.probe.val();
        self.scanner.root.next = self.matching.next_root.val();
        self.scan.valid.next = self.scanner.step.valid.val();
        self.scan.row.next = self.scanner.step.row.val();
        self.scan.base.next = self.scanner.base.val();
        for place in 0..self.costs.len() {
            self.columns.costs[place].next = self.costs[place].val();
        }
        if self.marks.built.val() {
            Flow::join(&mut self.marks, &mut self.columns.marks);
            self.columns.has_marks.next = self.terms.listing.complete.val();
        }
        self.columns.clear.next = self.clear.val();
        self.columns.maximise.next = self.terms.maximise.val();
        self.columns.claimed_column.next = self.claim.column.val();
        self.search_ends.next = self.scanner.manner.searching.val()
            && self.columns.found.valid.val()
            && !self.columns.found.taken.val();

        // What a search finds changes the prices.
        Course::join(&mut self.sequencer.course, &mut self.prices.course);
        Manner::join(&mut self.scanner.manner, &mut self.prices.manner);
        Flow::join(&mut self.columns.priced, &mut self.prices.priced);
        Flow::join(&mut self.columns.found, &mut self.prices.found);
        Flow::join(&mut self.matching.claimed, &mut self.prices.claimed);
        Pricing::join(&mut self.prices.columns, &mut self.columns.pricing);
        self.prices.claimed_price.next = self.matching.claimed_price.val();
        self.prices.exit.next = self.terms.exit.val();
        self.prices.scan_row.next = self.scanner.step.row.val();
        self.prices.scan_level.next = self.scanner.level.val();
        Recall::join(&mut self.columns.outlook.recall, &mut self.prices.recall);
        self.prices.search_ends.next = self.search_ends.val();

        // Claims and paths make the pairs.
        Terms::join(&mut self.terms, &mut self.matching.terms);
        Flow::join(&mut self.claim, &mut self.matching.claim);
        Flow::join(&mut self.columns.found, &mut self.matching.found);
        Flow::join(&mut self.prices.columns.change, &mut self.matching.starting_price);
        Pairing::join(&mut self.matching.columns, &mut self.columns.pairing);
        self.matching.starting_price.valid.next = self.prices.starting.val();
        self.matching.clear.next = self.clear.val();
        self.matching.search_begins.next = self.sequencer.course.order.valid.val()
            && self.sequencer.course.order.task.val() == Task::Search;
        self.matching.search_ends.next = self.search_ends.val();
        self.matching.exit_row.next = self.prices.exit_row.val();

        // The answer.
        Terms::join(&mut self.terms, &mut self.writer.terms);
        Flow::join(&mut self.matching.columns.pair, &mut self.writer.pair);
        Flow::join(&mut self.columns.found, &mut self.writer.found);
        Stream::join(&mut self.writer.stream, &mut self.results);
        self.writer.start.next = self.sequencer.answer.val();
        self.writer.row_price.next = self.prices.query.price.val();
        self.writer.pairs.next = self.matching.pairs.val();
        self.writer.total.next = self.matching.total.val();
    }
}
