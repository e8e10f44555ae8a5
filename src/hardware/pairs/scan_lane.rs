//! One column's arithmetic in a scan.

use super::ports::{paged_depth, paged_span};
use crate::hardware::prelude::*;

bundle! {
    /// What all lanes get alike, each at the stage that needs it.
    pub struct Shared<K>(core: &Parameters) {
        price_read: Signal<K> = span_number(core),
        price_write: Signal<K> = span_number(core),
        clearing: Signal<K, bool>,
        base: Signal<K> = price(core),
        costless: Signal<K, bool>,
        forbidden: Signal<K> = Signal::unsigned(core.precision.cost_bits),
        distance_read: Signal<K> = paged_span(core),
        fresh: Signal<K, bool>,
        stores_distance: Signal<K, bool>,
        distance_write: Signal<K> = paged_span(core),
    }
}

declare! {
    /// `distance = min(distance, base - price + cost)`, for one column of each span. `timing::Scan`
    /// has the stages.
    ///
    /// It keeps prices negated, so storing `offset = base - price` lowers a price by `base`.
    pub struct ScanLane(core: &Parameters) {
        about: About = About::of::<Self>(),
        pub shared: Shared<In> = Shared::new(core),
        pub stores_price: Signal<In, bool>,
        /// These two come at `Scan::Offset`.
        pub cost: Signal<In> = Signal::unsigned(core.precision.cost_bits),
        pub relaxes: Signal<In, bool>,
        /// At `Scan::Candidate`.
        pub closes: Signal<In, bool>,
        pub distance: Signal<Out> = price(core),
        pub closed: Signal<Out, bool>,
        pub improved: Signal<Out, bool>,
        prices: Ram = Ram::new(core.column_ids().blocks, core.price_bits()),
        /// Each distance, above whether it is closed.
        distances: Ram = Ram::new(paged_depth(core), core.price_bits() + 1),
        old_distance: Signal<Wire> = price(core),
        negated_price: Signal<Wire> = price(core),
        counted_cost: Signal<Wire> = Signal::unsigned(core.precision.cost_bits),
        margin: Signal<Wire> = Signal::signed(core.price_bits() + 1),
        improves: Signal<Wire, bool>,
        offset: Signal<Reg> = price(core),
        candidate: Signal<Reg> = price(core),
        usable: Signal<Reg, bool>,
        unreached: Const = Const::new((1 << (core.price_bits() - 1)) - 1),
    }
}

impl Logic for ScanLane {
    #[hdl_gen]
    fn update(&mut self) {
        self.prices.read_address.next = self.shared.price_read.val();
        self.negated_price.next = self.prices.read_data.val();
        if self.shared.clearing.val() {
            self.offset.next = 0;
        } else {
            self.offset.next = self.shared.base.val() + self.negated_price.val();
        }
        self.prices.write.next = self.stores_price.val();
        self.prices.write_address.next = self.shared.price_write.val();
        self.prices.write_data.next = self.offset.val();

        self.counted_cost.next = self.cost.val();
        if self.shared.costless.val() {
            self.counted_cost.next = 0;
        }
        self.candidate.next = self.offset.val() + self.counted_cost.val();
        self.usable.next = self.relaxes.val()
            && (self.shared.costless.val() || self.cost.val() != self.shared.forbidden.val());

        self.distances.read_address.next = self.shared.distance_read.val();
        self.old_distance.next = self.distances.read_data.val() >> 1;
        self.margin.next = self.candidate.val() - self.old_distance.val();
        self.improves.next =
            self.usable.val() && (self.shared.fresh.val() || self.margin.val() < 0);
        self.improved.next = self.improves.val();
        if self.improves.val() {
            self.distance.next = self.candidate.val();
        } else if self.shared.fresh.val() {
            self.distance.next = self.unreached.val();
        } else {
            self.distance.next = self.old_distance.val();
        }
        self.closed.next = self.closes.val()
            || (!self.shared.fresh.val() && self.distances.read_data.val().get_bit(0));
        self.distances.write.next = self.shared.stores_distance.val();
        self.distances.write_address.next = self.shared.distance_write.val();
        self.distances.write_data.next =
            (self.distance.val() << 1) | unsigned_cast(self.closed.val());
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hdl::bench::Bench;
    use crate::spec::samples::core;

    /// Holds the inputs until they have passed every stage, and stores the distance.
    fn scan(bench: &mut Bench<ScanLane>, base: i64, cost: i64, fresh: bool) -> (i64, bool) {
        (bench.shared.base.next, bench.cost.next, bench.shared.fresh.next) = (base, cost, fresh);
        bench.run(6);
        let result = (bench.distance.val(), bench.improved.val());
        bench.pulse(|lane| &mut lane.shared.stores_distance);
        result
    }

    fn lower_price(bench: &mut Bench<ScanLane>, amount: i64) {
        bench.shared.base.next = amount;
        bench.run(2);
        bench.pulse(|lane| &mut lane.stores_price);
    }

    #[test]
    fn a_distance_only_falls_and_counts_each_change_of_the_price() {
        let mut bench = Bench::new(ScanLane::new(&core(4, 1, 2)));
        (bench.relaxes.next, bench.shared.forbidden.next) = (true, 99);
        lower_price(&mut bench, 7);
        let unreached = bench.unreached.val();
        assert_eq!(scan(&mut bench, 0, 99, true), (unreached, false));
        assert_eq!(scan(&mut bench, -2, 20, false), (25, true));
        assert_eq!(scan(&mut bench, 3, 15, false), (25, false));
        assert_eq!(scan(&mut bench, 3, 14, false), (24, true));

        lower_price(&mut bench, 6);
        assert_eq!(scan(&mut bench, 0, 50, true), (50 + 7 + 6, true));
        bench.shared.clearing.next = true;
        lower_price(&mut bench, 6);
        bench.shared.clearing.next = false;
        assert_eq!(scan(&mut bench, 0, 50, true), (50, true));
    }
}
