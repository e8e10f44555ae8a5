//! The cost of any arc.

use super::ports::{CityPrice, Course, Phase, Query, net_cost};
use crate::hardware::prelude::*;
use crate::job::tours::timing;

declare! {
    /// Picks an arc's cost from its span, and subtracts the prices. It takes a query in each cycle.
    ///
    /// A forbidden arc costs more than any route without one.
    pub struct Pricer(core: &Parameters) {
        {
            let (price_bits, cost_bits) = (core.city_price_bits(), core.precision.cost_bits);
            let stages = timing::arc_latency(core) - 1;
        }
        about: About = About::of::<Self>(),
        reset: Reset,
        pub course: Course<In> = Course::new(core),
        pub price: Flow<CityPrice<In>> = Flow::new(CityPrice::new(core)),
        pub query: Flow<Query<In>> = Flow::new(Query::new(core)),
        /// From the locator, and later from the banks.
        pub place: Signal<In> = Signal::unsigned(bits_for(core.span() - 1)),
        pub costs: Vec<Signal<In>> = several(core.span(), || cost(core)),
        /// The query again, and its answer.
        pub arc: Flow<Query<Out>> = Flow::new(Query::new(core)),
        pub arc_cost: Signal<Out> = net_cost(core),
        late_place: Delay<i64> =
            Delay::new(Signal::unsigned(bits_for(core.span() - 1)), core.cost_stage() + 2),
        stored: Selector = Selector::new(core.span(), cost_bits),
        leaving: Ram = Ram::new(core.size, price_bits),
        entering: Ram = Ram::new(core.size, price_bits),
        gross: Signal<Wire> = Signal::unsigned(core.total_bits() + 1),
        waiting: Vec<Flow<Query<Reg>>> = several(stages, || Flow::new(Query::new(core))),
        leaving_price: Signal<Reg> = Signal::signed(price_bits),
        entering_price: Signal<Reg> = Signal::signed(price_bits),
        priceless: Signal<Reg, bool>,
        prices: Signal<Reg> = Signal::signed(price_bits + 1),
        last: Const<usize> = Const::new(stages - 1),
        /// Memory, register and sum bring the prices to the last stage.
        lookup: Const<usize> = Const::new(stages - 4),
        cost_mask: Const = Const::new(core.cost_mask()),
        prohibitive: Const = Const::new(core.prohibitive_cost()),
    }
}

impl Logic for Pricer {
    #[hdl_gen]
    fn update(&mut self) {
        Flow::join(&mut self.query, &mut self.waiting[0]);
        for stage in 1..self.waiting.len() {
            self.waiting[stage].from.next = self.waiting[stage - 1].from.val();
            self.waiting[stage].to.next = self.waiting[stage - 1].to.val();
            self.waiting[stage].free.next = self.waiting[stage - 1].free.val();
            self.waiting[stage].purpose.next = self.waiting[stage - 1].purpose.val();
            self.waiting[stage].last.next = self.waiting[stage - 1].last.val();
            self.waiting[stage].valid.next =
                !self.reset.val() && self.waiting[stage - 1].valid.val();
        }
        self.waiting[0].valid.next = !self.reset.val() && self.query.valid.val();

        self.leaving.write.next = self.price.valid.val() && !self.price.entering.val();
        self.leaving.write_address.next = self.price.city.val();
        self.leaving.write_data.next = self.price.amount.val();
        self.leaving.read_address.next = self.waiting[self.lookup.val()].from.val();
        self.leaving_price.next = self.leaving.read_data.val();
        self.entering.write.next = self.price.valid.val() && self.price.entering.val();
        self.entering.write_address.next = self.price.city.val();
        self.entering.write_data.next = self.price.amount.val();
        self.entering.read_address.next = self.waiting[self.lookup.val()].to.val();
        self.entering_price.next = self.entering.read_data.val();
        self.priceless.next = self.course.phase.val() == Phase::Sampling
            || self.course.phase.val() == Phase::Measuring;
        if self.priceless.val() {
            self.prices.next = 0;
        } else {
            self.prices.next = self.leaving_price.val() + self.entering_price.val();
        }

        self.late_place.early.next = self.place.val();
        self.stored.index.next = self.late_place.late.val();
        for column in 0..self.costs.len() {
            self.stored.options[column].next = self.costs[column].val();
        }
        if self.waiting[self.last.val()].free.val() {
            self.gross.next = 0;
        } else if self.stored.chosen.val() == self.cost_mask.val() {
            self.gross.next = self.prohibitive.val();
        } else {
            self.gross.next = self.stored.chosen.val();
        }
        Flow::join(&mut self.waiting[self.last.val()], &mut self.arc);
        self.arc.valid.next = !self.reset.val() && self.waiting[self.last.val()].valid.val();
        self.arc_cost.next = self.gross.val() - self.prices.val();
    }
}
