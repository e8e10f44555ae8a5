//! What follows a span through the scan lanes.

use super::ports::{Manner, Recall, Step};
use crate::hardware::prelude::*;
use crate::hdl::PerStage;
use crate::job::pairs::timing::Scan;

declare! {
    /// Moves each step through the stages of a lane, and on through those of the minimum tree.
    /// A recall drops those of the other page.
    pub struct StepLine(core: &Parameters) {
        { let far = core.is_widespread(); }
        about: About = About::of::<Self>(),
        reset: Reset,
        pub manner: Manner<In> = Manner::new(),
        pub recall: Recall<In> = Recall::new(),
        pub entering: Flow<Step<In>> = Flow::new(Step::new(core).relayed(far)),
        /// At `Scan::Price`: whether each lane's cost was stored.
        pub marked: Vec<Signal<In, bool>> = several(if core.sifts() { core.span() } else { 0 }, Signal::flag),
        pub at: PerStage<Scan, Flow<Step<Out>>> =
            PerStage::with_more(minimum_latency(core.span()), || Flow::new(Step::new(core))),
        /// With a span's offsets: whether each lane's column is relaxed.
        pub relaxes: Vec<Signal<Out, bool>> = several(core.span(), Signal::flag),
        /// With its candidates: whether each lane's column is left out from now on.
        pub closes: Vec<Signal<Out, bool>> = several(core.span(), Signal::flag),
        /// A relay would not forget this at a reset.
        entered: Signal<Reg, bool>,
        widespread: Const<bool> = Const::new(far),
        place_bits: Const = Const::new(core.column_ids().place_bits().into()),
        place_mask: Const = Const::new(core.column_ids().place_mask()),
    }
}

impl Logic for StepLine {
    #[hdl_gen]
    fn update(&mut self) {
        Flow::join(&mut self.entering, &mut self.at[0]);
        if self.widespread.val() {
            self.entered.next = !self.reset.val() && self.entering.valid.val();
            self.at[0].valid.next = !self.reset.val() && self.entered.val();
        } else {
            self.at[0].valid.next = !self.reset.val() && self.entering.valid.val();
        }
        if self.recall.now.val() && self.entering.page.val() != self.recall.kept_page.val() {
            self.at[0].valid.next = false;
        }
        for stage in 1..self.at.len() {
            self.at[stage].valid.next = !self.reset.val()
                && self.at[stage - 1].valid.val()
                && !(self.recall.now.val()
                    && self.at[stage - 1].page.val() != self.recall.kept_page.val());
            self.at[stage].page.next = self.at[stage - 1].page.val();
            self.at[stage].first.next = self.at[stage - 1].first.val();
            self.at[stage].last.next = self.at[stage - 1].last.val();
            self.at[stage].fresh.next = self.at[stage - 1].fresh.val();
            self.at[stage].ends_task.next = self.at[stage - 1].ends_task.val();
            self.at[stage].span.next = self.at[stage - 1].span.val();
            self.at[stage].columns_left.next = self.at[stage - 1].columns_left.val();
            self.at[stage].row.next = self.at[stage - 1].row.val();
            self.at[stage].column.next = self.at[stage - 1].column.val();
        }

        for place in 0..self.relaxes.len() {
            self.relaxes[place].next = self.manner.relaxing.val()
                && self.at[Scan::Price].valid.val()
                && self.at[Scan::Price].columns_left.val() > unsigned_cast(place);
            if self.manner.probing.val() {
                self.closes[place].next = (self.at[Scan::Offset].column.val()
                    & self.place_mask.val())
                    != unsigned_cast(place);
            } else {
                self.closes[place].next = self.manner.searching.val()
                    && !self.at[Scan::Offset].fresh.val()
                    && self.at[Scan::Offset].column.val()
                        == ((self.at[Scan::Offset].span.val() << self.place_bits.val())
                            | unsigned_cast(place));
            }
        }
        for place in 0..self.marked.len() {
            if !self.marked[place].val() {
                self.relaxes[place].next = false;
            }
        }
    }
}
