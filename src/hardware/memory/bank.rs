//! One lane's share of the matrix.

use crate::hardware::ports::{cost, cost_address, skew};
use crate::hdl::parts::SinglePortRam;
use crate::hdl::prelude::*;
use crate::spec::Parameters;

/// Stores a cost, or reads one. Read latency 2, and a large tile relays the request first.
#[derive(LogicBlock, Documented, DocumentedFieldsOpt)]
pub struct Bank {
    about: About,
    pub cost_address: Signal<In>,
    pub cost_write: Signal<In, bool>,
    pub cost_data: Signal<In>,
    pub cost: Signal<Out>,
    /// Where the banks are skewed, each keeps a copy of the skew beside its cost.
    pub skew: Optional<Signal<In>>,
    pub near_skew: Optional<Signal<Out>>,
    costs: SinglePortRam,
}

impl Bank {
    pub fn new(core: &Parameters) -> Self {
        let far = core.is_widespread();
        Self {
            about: About::of::<Self>(),
            cost_address: cost_address(core).relayed(far),
            cost_write: Signal::flag().relayed(far),
            cost_data: cost(core).relayed(far),
            cost: cost(core),
            skew: Optional::when(core.skew() > 1, || skew(core)),
            near_skew: Optional::when(core.skew() > 1, || skew(core)),
            costs: SinglePortRam::new(core.cost_depth(), core.precision.cost_bits),
        }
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
