//! The scan lanes and their minimum tree.

use super::mark_store::MarkStore;
use super::nearest::{Nearest, key_bits, tag_bits};
use super::occupancy::Occupancy;
use super::ports::*;
use super::scan_lane::{ScanLane, Shared};
use super::step_line::StepLine;
use crate::hardware::intake::Marks;
use crate::hardware::prelude::*;
use crate::job::pairs::timing::Scan;

declare! {
    /// All that is known of the columns: prices, distances, owners and predecessors. It turns a
    /// scan's spans into its nearest column.
    pub struct ScanArray(core: &Parameters) -> Wiring {
        {
            let span = core.span();
            let rows = |depth| Ram::new(depth, core.row_ids().bits());
        }
        about: About = About::of::<Self>(),
        reset: Reset,
        /// Frees every column.
        pub clear: Signal<In, bool>,
        pub maximise: Signal<In, bool>,
        /// Where a job has items: which costs are stored, and that they all have been.
        pub marks: Optional<Flow<Marks<In>>> =
            Optional::when(core.sifts(), || Flow::new(Marks::new(core))),
        pub has_marks: Optional<Signal<In, bool>> = Optional::when(core.sifts(), Signal::flag),
        pub manner: Manner<In> = Manner::new(),
        pub step: Flow<Step<In>> = Flow::new(Step::new(core)),
        /// The step whose row's base is due, and whose costs are due a cycle later.
        pub priced: Flow<Step<Forward>> = Flow::new(Step::new(core)),
        pub costs: Vec<Signal<In>> = several(span, || Signal::unsigned(core.precision.cost_bits)),
        pub found: Flow<Found<Forward>> = Flow::new(Found::new(core)),
        pub outlook: Outlook<Forward> = Outlook::new(core),
        pub pricing: Pricing<In> = Pricing::new(core),
        pub pairing: Pairing<Inward> = Pairing::new(core),
        pub claimed_column: Signal<In> = column_id(core),
        shared: Shared<Wire> = Shared::new(core),
        predecessor_read: Signal<Wire> = paged_span(core),
        steps: StepLine = StepLine::new(core),
        mark_store: Optional<MarkStore> = Optional::when(core.sifts(), || MarkStore::new(core)),
        lanes: Vec<ScanLane> = several(span, || ScanLane::new(core)),
        occupancy: Occupancy = Occupancy::new(core),
        owners: Vec<Ram> = several(span, || rows(core.column_ids().blocks)),
        predecessors: Vec<Ram> = several(span, || rows(paged_depth(core))),
        walked: Selector = Selector::new(span, core.row_ids().bits()),
        tree: MinimumTree = MinimumTree::new(span, key_bits(core), tag_bits(core)),
        nearest: Nearest = Nearest::new(core),
        looks_ahead: Const<bool> = Const::new(core.looks_ahead()),
        after_tree: Const<usize> = Const::new(Scan::VARIANTS.len() + minimum_latency(span) - 1),
        cost_mask: Const = Const::new(core.cost_mask()),
        price_bits: Const = Const::new(core.price_bits().into()),
        sign: Const = Const::new(1 << (core.price_bits() - 1)),
        place_bits: Const = Const::new(core.column_ids().place_bits().into()),
        place_mask: Const = Const::new(core.column_ids().place_mask()),
    }
}

impl Logic for ScanArray {
    #[hdl_gen]
    fn update(&mut self) {
        Manner::join(&mut self.manner, &mut self.steps.manner);
        Flow::join(&mut self.step, &mut self.steps.entering);
        Recall::join(&mut self.nearest.outlook.recall, &mut self.steps.recall);
        // The line would see this step's page a cycle late, if it is relayed.
        if self.nearest.outlook.recall.now.val()
            && self.step.page.val() != self.nearest.outlook.recall.kept_page.val()
        {
            self.steps.entering.valid.next = false;
        }
        Flow::join(&mut self.steps.at[Scan::Price], &mut self.priced);
        if self.marks.built.val() {
            Flow::join(&mut self.marks, &mut self.mark_store.marks);
            self.mark_store.ignored.next = !self.has_marks.val() || self.manner.probing.val();
            self.mark_store.row.next = self.steps.at[Scan::Banks].row.val();
            self.mark_store.span.next = self.steps.at[Scan::Banks].span.val();
            for place in 0..self.lanes.len() {
                self.steps.marked[place].next = self.mark_store.marked[place].val();
            }
        }

        if self.pricing.change.valid.val() {
            self.shared.price_read.next = self.pricing.change.column.val() >> self.place_bits.val();
        } else {
            self.shared.price_read.next = self.steps.at[Scan::Costs].span.val();
        }
        self.shared.clearing.next = self.pricing.store.clearing.val();
        self.shared.price_write.next = self.pricing.store.span.val();
        self.shared.base.next = self.pricing.base.val();
        self.shared.costless.next = self.manner.probing.val();
        if self.maximise.val() {
            self.shared.forbidden.next = 0;
        } else {
            self.shared.forbidden.next = self.cost_mask.val();
        }
        self.shared.distance_read.next = (self.steps.at[Scan::Offset].span.val() << 1)
            | unsigned_cast(self.steps.at[Scan::Offset].page.val() != self.manner.searching.val());
        self.shared.fresh.next = self.steps.at[Scan::Candidate].fresh.val();
        self.shared.stores_distance.next =
            self.manner.keeping.val() && self.steps.at[Scan::Distance].valid.val();
        self.shared.distance_write.next = (self.steps.at[Scan::Distance].span.val() << 1)
            | unsigned_cast(self.steps.at[Scan::Distance].page.val());
        if self.steps.at[Scan::Candidate].valid.val() {
            self.predecessor_read.next = (self.steps.at[Scan::Candidate].span.val() << 1)
                | unsigned_cast(!self.steps.at[Scan::Candidate].page.val());
        } else {
            self.predecessor_read.next = ((self.pairing.walked.val() >> self.place_bits.val())
                << 1)
                | unsigned_cast(self.nearest.outlook.recall.kept_page.val());
        }
        if !self.looks_ahead.val() {
            self.shared.distance_read.next = self.steps.at[Scan::Offset].span.val();
            self.shared.distance_write.next = self.steps.at[Scan::Distance].span.val();
            self.predecessor_read.next = self.pairing.walked.val() >> self.place_bits.val();
        }

        self.occupancy.clear.next = self.clear.val();
        Flow::join(&mut self.pairing.pair, &mut self.occupancy.pair);
        self.occupancy.column.next = self.claimed_column.val();
        self.pairing.claim_lost.next = false;
        for word in 0..self.occupancy.column_taken.len() {
            if self.occupancy.column_taken[word].val() {
                self.pairing.claim_lost.next = true;
            }
        }
        self.occupancy.span.next = self.steps.at[Scan::Candidate].span.val();

        for place in 0..self.lanes.len() {
            Shared::join(&mut self.shared, &mut self.lanes[place].shared);
            self.lanes[place].stores_price.next = self.pricing.store.places[place].val();
            self.lanes[place].cost.next = self.costs[place].val();
            self.lanes[place].relaxes.next = self.steps.relaxes[place].val();
            self.lanes[place].closes.next = self.steps.closes[place].val();

            self.owners[place].write.next = self.pairing.pair.valid.val()
                && self.pairing.pair.matched.val()
                && (self.pairing.pair.column.val() & self.place_mask.val()) == unsigned_cast(place);
            self.owners[place].write_address.next =
                self.pairing.pair.column.val() >> self.place_bits.val();
            self.owners[place].write_data.next = self.pairing.pair.row.val();
            self.owners[place].read_address.next = self.steps.at[Scan::Candidate].span.val();

            self.predecessors[place].read_address.next = self.predecessor_read.val();
            self.predecessors[place].write.next = self.shared.stores_distance.val();
            self.predecessors[place].write_address.next = self.shared.distance_write.val();
            if self.lanes[place].improved.val() {
                self.predecessors[place].write_data.next = self.steps.at[Scan::Distance].row.val();
            } else {
                self.predecessors[place].write_data.next = self.predecessors[place].read_data.val();
            }
            if !self.looks_ahead.val() {
                self.predecessors[place].write.next =
                    self.shared.stores_distance.val() && self.lanes[place].improved.val();
                self.predecessors[place].write_data.next = self.step.row.val();
            }
            self.walked.options[place].next = self.predecessors[place].read_data.val();

            self.tree.entries[place].key.next = (unsigned_cast(self.lanes[place].closed.val())
                << (self.price_bits.val() + 1))
                | (((self.lanes[place].distance.val() ^ self.sign.val())
                    & (2 * self.sign.val() - 1))
                    << 1)
                | unsigned_cast(
                    self.manner.searching.val() && self.occupancy.span_taken[place].val(),
                );
            self.tree.entries[place].tag.next = (self.owners[place].read_data.val()
                << self.place_bits.val())
                | unsigned_cast(place);
        }
        self.walked.index.next = self.pairing.walked.val() & self.place_mask.val();
        self.pairing.predecessor.next = self.walked.chosen.val();

        self.nearest.searching.next = self.manner.searching.val();
        if self.steps.at[self.after_tree.val() - 1].page.val() {
            self.nearest.exit.next = self.pricing.exits[1].val();
        } else {
            self.nearest.exit.next = self.pricing.exits[0].val();
        }
        self.nearest.offers_exit.next = self.manner.searching.val()
            && self.steps.at[self.after_tree.val() - 1].valid.val()
            && self.steps.at[self.after_tree.val() - 1].first.val();
        Flow::join(&mut self.steps.at[self.after_tree.val()], &mut self.nearest.step);
        Entry::join(&mut self.tree.least, &mut self.nearest.entry);
        Flow::join(&mut self.nearest.found, &mut self.found);
        Outlook::join(&mut self.nearest.outlook, &mut self.outlook);
    }
}
