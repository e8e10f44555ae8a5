//! From a pair to its cost.

use super::box_cost::BoxCost;
use super::point_cost::PointCost;
use super::ports::{Arrival, Item, Pick, item_values, value};
use super::store::ItemStore;
use super::twin_pricer::TwinPricer;
use crate::hardware::intake::ports::{Listing, NO_VALUE, Priced};
use crate::hardware::prelude::*;
use crate::job::items::timing::{STORE_LATENCY, cost_latency, kind_waits};
use crate::job::items::{BOX_LABEL, POINT_LABEL};

declare! {
    /// Keeps both lists, and prices a pair in each cycle. Labels that differ forbid it, but in a
    /// tour equal ones do.
    pub struct ItemPricer(core: &Parameters) {
        {
            let before_last = cost_latency(core) - 1;
            let [box_wait, point_wait] =
                kind_waits(core).map(|wait| Optional::when(wait > 0, || Delay::new(value(), wait)));
            let tag = || Delay::new(Signal::flag(), STORE_LATENCY + before_last);
        }
        about: About = About::of::<Self>().constants(named![NO_VALUE]),
        reset: Reset,
        pub listing: Listing<In> = Listing::new(),
        pub is_tour: Signal<In, bool>,
        pub arrival: Arrival<In> = Arrival::new(core),
        pub pick: Flow<Pick<In>> = Flow::new(Pick::new(core)),
        pub priced: Flow<Priced<Out>> = Flow::new(Priced::new(core)),
        pub is_last: Signal<Out, bool>,
        rows: ItemStore = ItemStore::new(core, core.row_ids().depth(), item_values(core)),
        columns: ItemStore = ItemStore::new(core, core.column_ids().depth(), item_values(core)),
        boxes: Optional<BoxCost> = Optional::when(core.can.boxes, || BoxCost::new(core)),
        points: Optional<PointCost> = Optional::when(core.can.points, || PointCost::new(core)),
        twin: Optional<Wiring<TwinPricer>> = Optional::when(core.has_twin_pricer(), || TwinPricer::new(core)),
        box_wait: Optional<Delay<i64>> = box_wait,
        point_wait: Optional<Delay<i64>> = point_wait,
        forbidden: Delay<bool> = Delay::new(Signal::flag(), before_last),
        valid: Delay<bool> = tag(),
        ends_row: Delay<bool> = tag(),
        ends_job: Delay<bool> = tag(),
        column: Delay<i64> = Delay::new(column_id(core), STORE_LATENCY + before_last),
        box_label: Const<usize> = Const::new(BOX_LABEL),
        point_label: Const<usize> = Const::new(POINT_LABEL),
    }
}

impl Logic for ItemPricer {
    #[hdl_gen]
    fn update(&mut self) {
        Slot::join(&mut self.arrival.row, &mut self.rows.write);
        Slot::join(&mut self.arrival.column, &mut self.columns.write);
        Item::join(&mut self.arrival.item, &mut self.rows.written);
        Item::join(&mut self.arrival.item, &mut self.columns.written);
        self.rows.id.next = self.pick.row.val();
        self.columns.id.next = self.pick.column.val();

        if self.points.built.val() {
            Item::join(&mut self.rows.item, &mut self.points.row);
            Item::join(&mut self.columns.item, &mut self.points.column);
            self.points.distance.next = self.listing.distance.val();
            self.forbidden.early.next = (self.rows.item.values[self.point_label.val()].val()
                == self.columns.item.values[self.point_label.val()].val())
                == self.is_tour.val();
            self.priced.value.next = self.points.cost.val();
            if self.point_wait.built.val() {
                self.point_wait.early.next = self.points.cost.val();
                self.priced.value.next = self.point_wait.late.val();
            }
        }
        if self.boxes.built.val() {
            Item::join(&mut self.rows.item, &mut self.boxes.row);
            Item::join(&mut self.columns.item, &mut self.boxes.column);
            if self.box_wait.built.val() {
                self.box_wait.early.next = self.boxes.cost.val();
            }
            if !self.points.built.val() || self.listing.boxes.val() {
                self.forbidden.early.next = self.rows.item.values[self.box_label.val()].val()
                    != self.columns.item.values[self.box_label.val()].val();
                self.priced.value.next = self.boxes.cost.val();
                if self.box_wait.built.val() {
                    self.priced.value.next = self.box_wait.late.val();
                }
            }
        }
        if self.forbidden.late.val() {
            self.priced.value.next = NO_VALUE;
        }

        if self.twin.built.val() {
            Arrival::join(&mut self.arrival, &mut self.twin.arrival);
            Item::join(&mut self.rows.item, &mut self.twin.row);
            self.twin.distance.next = self.listing.distance.val();
            self.twin.is_tour.next = self.is_tour.val();
            self.twin.column.next = self.pick.column.val();
            self.priced.twin.value.next = self.twin.cost.val();
            self.priced.twin.valid.next = self.listing.points.val()
                && self.column.late.val() != self.arrival.column.address.val();
        }

        self.valid.early.next = self.pick.valid.val();
        self.ends_row.early.next = self.pick.end.of_row.val();
        self.ends_job.early.next = self.pick.valid.val() && self.pick.end.of_job.val();
        self.column.early.next = self.pick.column.val();
        self.priced.valid.next = !self.reset.val() && self.valid.late.val();
        self.priced.ends_row.next = self.ends_row.late.val();
        self.priced.column.next = self.column.late.val();
        self.is_last.next = !self.reset.val() && self.ends_job.late.val();
    }
}
