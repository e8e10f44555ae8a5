//! What follows an operation through the stages of a block.

use heck::ToSnakeCase;

use crate::hdl::prelude::*;
use crate::hdl::{PerStage, Value};

bundle! {
    /// Whether there is an operation in this cycle, and the word of memory that it concerns.
    pub struct Slot<K>(address_bits: u32) {
        valid: Signal<K, bool>,
        address: Signal<K> = Signal::unsigned(address_bits),
    }
}

declare! {
    /// Moves a slot on by one stage in each cycle. The first stage has it a cycle after it enters.
    ///
    /// A reset cancels all that are on their way.
    pub struct Pipeline<Stage: Value>(address_bits: u32) {
        { let stages = Stage::VARIANTS[0].split("::").next().unwrap_or_default().to_snake_case(); }
        about: About = About::of::<Self>().variant(format!("{stages}_{address_bits}")),
        reset: Reset,
        pub entering: Slot<In> = Slot::new(address_bits),
        pub at: PerStage<Stage, Slot<Out>> = PerStage::new(|| Slot::new(address_bits)),
    }
}

impl<Stage: Value> Logic for Pipeline<Stage> {
    #[hdl_gen]
    fn update(&mut self) {
        self.at[0].valid.next = !self.reset.val() && self.entering.valid.val();
        self.at[0].address.next = self.entering.address.val();
        for stage in 1..self.at.len() {
            self.at[stage].valid.next = !self.reset.val() && self.at[stage - 1].valid.val();
            self.at[stage].address.next = self.at[stage - 1].address.val();
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;
    use crate::hdl::bench::{Bench, Draw, random, stages};

    states! {
        enum Wash {
            Soaked,
            Rinsed,
            Dried,
        }
    }

    #[test]
    fn a_slot_reaches_one_stage_in_each_cycle_unless_a_reset_meets_it() {
        let (mut bench, mut dice) = (Bench::new(Pipeline::<Wash>::new(6)), random(1));
        for at in stages(several(200, || (dice.random(), dice.unsigned(6), dice.random_bool(0.1))))
        {
            (bench.entering.valid.next, bench.entering.address.next, bench.reset.next) = at[0];
            for (stage, cycles) in [(Wash::Soaked, 1), (Wash::Rinsed, 2), (Wash::Dried, 3)] {
                let (slot, (valid, address, _)) = (&bench.at[stage], at[cycles]);
                let cancelled = at[1..=cycles].iter().any(|&(.., reset)| reset);
                assert_eq!((slot.valid.val(), slot.address.val()), (valid && !cancelled, address));
            }
            bench.tick();
        }
    }
}
