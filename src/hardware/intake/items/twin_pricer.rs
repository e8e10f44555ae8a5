//! A second cost of points in each cycle.

use super::point_cost::PointCost;
use super::ports::{Arrival, Item, value};
use super::store::ItemStore;
use crate::hardware::intake::ports::{NO_VALUE, distance};
use crate::hardware::prelude::*;
use crate::job::items::timing::{cost_latency, kind_waits};
use crate::job::items::{POINT_LABEL, POINT_VALUES};

declare! {
    /// Keeps the odd columns' points, and prices the one after an even `column`, in step with the
    /// pricer.
    pub struct TwinPricer(core: &Parameters) -> Wiring {
        { let ([_, wait], depth) = (kind_waits(core), core.column_ids().depth() / 2); }
        about: About = About::of::<Self>().constants(named![NO_VALUE]),
        reset: Reset,
        pub distance: Signal<In> = distance(),
        pub is_tour: Signal<In, bool>,
        pub arrival: Arrival<In> = Arrival::new(core),
        pub column: Signal<In> = column_id(core),
        /// When the stores have read the pair.
        pub row: Item<In> = Item::new(core),
        pub cost: Signal<Forward> = value(),
        columns: ItemStore = ItemStore::new(core, depth, POINT_VALUES),
        points: PointCost = PointCost::new(core),
        wait: Optional<Delay<i64>> = Optional::when(wait > 0, || Delay::new(value(), wait)),
        forbidden: Delay<bool> = Delay::new(Signal::flag(), cost_latency(core) - 1),
        label: Const<usize> = Const::new(POINT_LABEL),
    }
}

impl Logic for TwinPricer {
    #[hdl_gen]
    fn update(&mut self) {
        // An odd column comes after its even one, and takes its place.
        self.columns.write.valid.next = self.arrival.column.valid.val();
        self.columns.write.address.next = self.arrival.column.address.val() >> 1;
        Item::join(&mut self.arrival.item, &mut self.columns.written);
        self.columns.id.next = self.column.val() >> 1;

        Item::join(&mut self.row, &mut self.points.row);
        Item::join(&mut self.columns.item, &mut self.points.column);
        self.points.distance.next = self.distance.val();
        self.forbidden.early.next = (self.row.values[self.label.val()].val()
            == self.columns.item.values[self.label.val()].val())
            == self.is_tour.val();
        self.cost.next = self.points.cost.val();
        if self.wait.built.val() {
            self.wait.early.next = self.points.cost.val();
            self.cost.next = self.wait.late.val();
        }
        if self.forbidden.late.val() {
            self.cost.next = NO_VALUE;
        }
    }
}
