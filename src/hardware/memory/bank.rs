//! One lane's share of the matrix.

use crate::hardware::prelude::*;

declare! {
    /// Stores a cost, or reads one. Read latency 2, and a large tile relays the request first.
    pub struct Bank(core: &Parameters) {
        { let far = core.is_widespread(); }
        about: About = About::of::<Self>(),
        pub cost_address: Signal<In> = cost_address(core).relayed(far),
        pub cost_write: Signal<In, bool> = Signal::flag().relayed(far),
        pub cost_data: Signal<In> = cost(core).relayed(far),
        pub cost: Signal<Out> = cost(core),
        /// Where the banks are skewed, each keeps a copy of the skew beside its cost.
        pub skew: Optional<Signal<In>> = Optional::when(core.skew() > 1, || skew(core)),
        pub near_skew: Optional<Signal<Out>> = Optional::when(core.skew() > 1, || skew(core)),
        costs: SinglePortRam = SinglePortRam::new(core.cost_depth(), core.precision.cost_bits),
    }
}

impl Logic for Bank {
    #[hdl_gen]
    fn update(&mut self) {
        self.costs.address.next = self.cost_address.val();
        self.costs.write.next = self.cost_write.val();
        self.costs.write_data.next = self.cost_data.val();
        self.cost.next = self.costs.read_data.val();
        if self.skew.built.val() {
            self.near_skew.next = self.skew.val();
        }
    }
}
