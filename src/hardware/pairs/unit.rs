//! All that a core needs to solve whole jobs.

use super::claims::Claims;
use super::exits::Exits;
use super::network_driver::NetworkDriver;
use super::path_walker::PathWalker;
use super::ports::*;
use super::price_port::PricePort;
use super::result_writer::ResultWriter;
use super::row_minima::RowMinima;
use super::row_prices::RowPrices;
use super::scan_array::ScanArray;
use super::scanner::Scanner;
use super::sequencer::{Phase, Sequencer};
use super::totals::Totals;
use super::trail::Trail;
use crate::hardware::intake::Intake;
use crate::hardware::memory::CostPort;
use crate::hardware::ports::{BankAccess, CostAccess, Load, ReadBack, Settings, Shape};
use crate::hardware::registers::WORD_BITS;
use crate::hdl::Fixed;
use crate::hdl::parts::{Data, Flow, Stream};
use crate::hdl::prelude::*;
use crate::job::{Plan, Port};

/// Turns each job into its result, with a core's cost memories and its network.
#[derive(LogicBlock, Documented, DocumentedFieldsOpt)]
pub struct JobUnit {
    about: About,
    reset: Reset,
    /// While it rests, this lets a job in.
    pub start: Signal<In, bool>,
    pub busy: Signal<Forward, bool>,
    /// High from before the result's first beat. Only then can a reset take a beat back.
    pub answering: Signal<Forward, bool>,
    pub jobs: Stream<Data<Inward>>,
    pub results: Stream<Data<Forward>>,
    /// The rest join the core.
    pub costs: CostAccess<Forward>,
    pub settings: Settings<Forward>,
    pub load: Load<Forward>,
    pub run: Signal<Forward, bool>,
    pub running: Signal<In, bool>,
    pub read_back: ReadBack<In>,
    loading: Signal<Wire, bool>,
    clear: Signal<Wire, bool>,
    visit: Signal<Wire, bool>,
    search_ends: Signal<Wire, bool>,
    claim: Flow<Claim<Wire>>,
    pair: Flow<Pair<Wire>>,
    sequencer: Sequencer,
    intake: Intake,
    cost_port: CostPort,
    minima: RowMinima,
    claims: Claims,
    /// Only where some job gains by the network. Elsewhere the core gets zeros.
    network: Vec<NetworkDriver>,
    no_settings: Settings<Fixed>,
    no_load: Load<Fixed>,
    price_port: PricePort,
    scanner: Scanner,
    row_prices: RowPrices,
    visited_rows: Trail,
    closed_columns: Trail,
    exits: Exits,
    columns: Wiring<ScanArray>,
    walker: PathWalker,
    totals: Totals,
    writer: ResultWriter,
    unit_mask: Const,
}

impl JobUnit {
    pub fn new(port: &Port) -> Wiring<Self> {
        let core = &port.core;
        Wiring(Self {
            about: About::of::<Self>().variant(port.stream_bits),
            reset: Reset,
            start: Signal::flag(),
            busy: Signal::flag(),
            answering: Signal::flag(),
            jobs: Stream::new(Data::new(port.stream_bits)),
            results: Stream::new(Data::new(WORD_BITS)),
            costs: CostAccess::new(core),
            settings: Settings::new(core),
            load: Load::new(core),
            run: Signal::flag(),
            running: Signal::flag(),
            read_back: ReadBack::new(core),
            loading: Signal::flag(),
            clear: Signal::flag(),
            visit: Signal::flag(),
            search_ends: Signal::flag(),
            claim: Flow::new(Claim::new(core)),
            pair: Flow::new(Pair::new(core)),
            sequencer: Sequencer::new(port),
            intake: Intake::new(port),
            cost_port: CostPort::new(port),
            minima: RowMinima::new(port),
            claims: Claims::new(core),
            network: several(Plan::drivers(core), || NetworkDriver::new(core)),
            no_settings: Settings::new(core),
            no_load: Load::new(core),
            price_port: PricePort::new(core),
            scanner: Scanner::new(core),
            row_prices: RowPrices::new(core),
            visited_rows: Trail::new(core, core.row_ids().bits()),
            closed_columns: Trail::new(core, core.column_ids().bits()),
            exits: Exits::new(core),
            columns: ScanArray::new(core),
            walker: PathWalker::new(core),
            totals: Totals::new(core),
            writer: ResultWriter::new(core),
            unit_mask: Const::new(core.row_ids().place_mask()),
        })
    }
}

impl Logic for JobUnit {
    #[hdl_gen]
    fn update(&mut self) {
        // The sequencer hears from every stage of a job.
        self.loading.next = self.sequencer.phase.val() == Phase::Loading;
        self.clear.next = self.sequencer.open.val();
        Terms::join(&mut self.intake.terms, &mut self.sequencer.terms);
        Flow::join(&mut self.columns.found, &mut self.sequencer.found);
        self.sequencer.start.next = self.start.val();
        self.sequencer.loaded.next = self.intake.ended.val();
        self.sequencer.rows_wait.next = self.claims.waiting.val() != 0;
        self.sequencer.many_wait.next = self.claims.many_wait.val();
        self.sequencer.augmenting.next = self.walker.busy.val() || self.visited_rows.busy.val();
        self.sequencer.answered.next = self.writer.done.val();
        self.busy.next = self.sequencer.busy.val();
        self.answering.next = self.sequencer.phase.val() == Phase::Answering;

        // Loading: each chunk goes to the memories, and towards its row's claim.
        Stream::join(&mut self.jobs, &mut self.intake.stream);
        Flow::join(&mut self.intake.chunk, &mut self.cost_port.chunk);
        Flow::join(&mut self.intake.chunk, &mut self.minima.chunk);
        BankAccess::join(&mut self.cost_port.banks, &mut self.costs.banks);

        // Pairs come from the claims, and later from the paths.
        Flow::join(&mut self.minima.claim, &mut self.claim);
        for _k in 0..self.network.len() {
            if !self.minima.claim.valid.val() {
                self.claim.valid.next =
                    self.sequencer.phase.val() == Phase::Choosing && self.columns.found.valid.val();
                self.claim.possible.next = true;
                self.claim.column.next = self.columns.found.column.val();
                self.claim.price.next = self.columns.found.distance.val();
            }
        }
        Flow::join(&mut self.claim, &mut self.claims.claim);
        self.columns.claimed_column.next = self.claim.column.val();
        self.claims.column_taken.next = self.columns.claimed_column_taken.val();
        self.claims.rows.next = self.intake.terms.shape.rows.val();
        self.claims.exit.next = self.intake.terms.exit.val();
        self.claims.serve.next =
            self.sequencer.order.valid.val() && self.sequencer.order.task.val() == Task::Search;
        if self.claims.pair.valid.val() {
            Flow::join(&mut self.claims.pair, &mut self.pair);
        } else {
            Flow::join(&mut self.walker.pair, &mut self.pair);
        }
        Flow::join(&mut self.pair, &mut self.columns.pair);
        Flow::join(&mut self.pair, &mut self.walker.stored);
        Flow::join(&mut self.pair, &mut self.writer.pair);
        Flow::join(&mut self.claims.pair, &mut self.row_prices.claimed);
        self.row_prices.claimed_price.next = self.claims.row_price.val();

        // Starting prices come from the network, or from the columns' minima.
        self.row_prices.asking.next = self.sequencer.phase.val() == Phase::Answering;
        self.row_prices.asked_row.next = self.writer.asked_row.val();
        for k in 0..self.network.len() {
            Shape::join(&mut self.intake.terms.shape, &mut self.network[k].shape);
            Flow::join(&mut self.minima.claim, &mut self.network[k].claim);
            Settings::join(&mut self.network[k].settings, &mut self.settings);
            Load::join(&mut self.network[k].load, &mut self.load);
            ReadBack::join(&mut self.read_back, &mut self.network[k].read_back);
            Flow::join(&mut self.network[k].price, &mut self.price_port.from_network[k]);
            self.network[k].open.next = self.sequencer.open.val();
            self.network[k].loading.next = self.loading.val() && !self.sequencer.open.val();
            self.network[k].start.next = self.sequencer.seek_prices[k].val();
            self.network[k].runner_up.next = self.minima.runner_up.val();
            self.network[k].row_price.next = self.row_prices.price.val();
            self.network[k].running.next = self.running.val();
            self.run.next = self.network[k].run.val();
            self.clear.next = self.sequencer.open.val() || self.network[k].run.val();
            self.sequencer.declined[k].next = self.network[k].declined.val();
            self.sequencer.priced[k].next = self.network[k].finished.val();
            if self.network[k].asking.val() {
                self.row_prices.asking.next = true;
                self.row_prices.asked_row.next = self.network[k].asked_row.val();
            }
        }
        for _k in self.network.len()..1 {
            Settings::join(&mut self.no_settings, &mut self.settings);
            Load::join(&mut self.no_load, &mut self.load);
            self.run.next = false;
        }
        Flow::join(&mut self.columns.found, &mut self.price_port.found);
        Flow::join(&mut self.price_port.change, &mut self.columns.change);
        Flow::join(&mut self.price_port.change, &mut self.row_prices.change);
        PriceStore::join(&mut self.price_port.store, &mut self.columns.store);
        self.price_port.from_distances.next = self.sequencer.phase.val() == Phase::Repricing;

        // The scan loop: scanner, memories, columns, and back.
        Flow::join(&mut self.sequencer.order, &mut self.scanner.order);
        self.scanner.order.valid.next = self.sequencer.order.valid.val() || self.writer.probe.val();
        Shape::join(&mut self.intake.terms.shape, &mut self.scanner.shape);
        Flow::join(&mut self.scanner.step, &mut self.columns.step);
        Manner::join(&mut self.scanner.manner, &mut self.columns.manner);
        Flow::join(&mut self.columns.found, &mut self.scanner.found);
        self.scanner.root.next = self.claims.next_root.val();
        self.cost_port.scanning.next = self.scanner.step.valid.val();
        self.cost_port.scan_row.next = self.scanner.step.row.val();
        self.cost_port.scan_base.next = self.scanner.base.val();
        self.costs.unit.next = self.columns.priced.row.val() & self.unit_mask.val();
        for place in 0..self.costs.span.len() {
            self.columns.costs[place].next = self.costs.span[place].val();
        }
        self.columns.maximise.next = self.intake.terms.maximise.val();

        // Beside it, the rows' prices and exits.
        self.visit.next = self.scanner.manner.searching.val()
            && self.columns.priced.valid.val()
            && self.columns.priced.first.val();
        self.search_ends.next = self.scanner.manner.searching.val()
            && self.columns.found.valid.val()
            && !self.columns.found.taken.val();
        Manner::join(&mut self.scanner.manner, &mut self.row_prices.manner);
        Flow::join(&mut self.columns.found, &mut self.row_prices.found);
        self.row_prices.new_task.next = self.sequencer.order.valid.val();
        self.row_prices.search_ends.next = self.search_ends.val();
        self.row_prices.scan_row.next = self.scanner.step.row.val();
        self.exits.new_task.next = self.sequencer.order.valid.val();
        self.exits.exit.next = self.intake.terms.exit.val();
        self.exits.visit.next = self.visit.val();
        self.exits.visited_row.next = self.columns.priced.row.val();
        self.exits.base.next = self.row_prices.base.val();
        self.columns.base.next = self.row_prices.base.val();
        self.columns.exit.next = self.exits.distance.val();

        // A search leaves two trails, and at its end they change the prices.
        self.visited_rows.pushed.valid.next = self.visit.val();
        self.visited_rows.pushed.id.next = self.columns.priced.row.val();
        self.visited_rows.pushed.distance.next = self.row_prices.base.val();
        self.visited_rows.unwind.next = self.search_ends.val();
        Flow::join(&mut self.visited_rows.popped, &mut self.row_prices.visited);
        self.closed_columns.pushed.valid.next =
            self.columns.found.valid.val() && self.columns.found.taken.val();
        self.closed_columns.pushed.id.next = self.columns.found.column.val();
        self.closed_columns.pushed.distance.next = self.columns.found.distance.val();
        self.closed_columns.unwind.next = self.search_ends.val();
        Flow::join(&mut self.closed_columns.popped, &mut self.price_port.closed);
        self.price_port.settled.next = self.row_prices.settled.val();

        // Meanwhile its path changes the pairs.
        Flow::join(&mut self.columns.found, &mut self.walker.found);
        self.walker.start.next = self.search_ends.val();
        self.walker.root.next = self.claims.root.val();
        self.walker.exit.next = self.intake.terms.exit.val();
        self.walker.exit_row.next = self.exits.row.val();
        self.columns.walked_column.next = self.walker.column.val();
        self.walker.predecessor.next = self.columns.predecessor.val();

        // The answer. The cost grows by each row's first price, each path's length and each starting price.
        if self.claims.counts.val() {
            self.totals.amount.next = self.claims.row_price.val();
        } else if self.price_port.counts.val() {
            self.totals.amount.next = self.price_port.change.amount.val();
        } else {
            self.totals.amount.next = self.walker.amount.val();
        }
        self.totals.new_pair.next = self.walker.new_pair.val()
            || (self.claims.pair.valid.val() && self.claims.pair.matched.val());
        self.totals.maximise.next = self.intake.terms.maximise.val();
        Terms::join(&mut self.intake.terms, &mut self.writer.terms);
        Flow::join(&mut self.columns.found, &mut self.writer.found);
        Stream::join(&mut self.writer.stream, &mut self.results);
        self.writer.start.next = self.sequencer.answer.val();
        self.writer.pairs.next = self.totals.pairs.val();
        self.writer.total.next = self.totals.total.val();
        self.writer.row_price.next = self.row_prices.price.val();

        // A reset stops whatever moves, and the start of a job clears whatever stays.
        self.intake.open.next = self.sequencer.open.val();
        self.minima.open.next = self.sequencer.open.val();
        self.price_port.open.next = self.sequencer.open.val();
        self.scanner.open.next = self.sequencer.open.val();
        self.claims.clear.next = self.clear.val();
        self.columns.clear.next = self.clear.val();
        self.totals.clear.next = self.clear.val();
        self.price_port.loading.next = self.loading.val();
    }
}
