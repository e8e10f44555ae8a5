//! A chain's next candidate.

use super::ports::Chain;
use crate::hardware::prelude::*;
use crate::hardware::tours::ports::{Listed, net_cost, rank};
use crate::job::tours::tuning::CANDIDATES;

const RANK_BITS: u32 = CANDIDATES.ilog2();

declare! {
    /// Puts a candidate in the loose city's place, and gives the cost of joining them. Latency 2.
    pub struct Proposer(core: &Parameters) {
        about: About = About::of::<Self>().constants(named![RANK_BITS]),
        reset: Reset,
        pub listed: Flow<Listed<In>> = Flow::new(Listed::new(core)),
        pub step: Flow<Chain<In>> = Flow::new(Chain::new(core)),
        pub rank: Signal<In> = rank(),
        pub proposal: Flow<Chain<Out>> = Flow::new(Chain::new(core)),
        pub cost: Signal<Out> = net_cost(core),
        lists: Ram = Ram::new(core.size * CANDIDATES, core.arc_bits() + core.index_bits()),
        asked: Flow<Chain<Reg>> = Flow::new(Chain::new(core)),
        index_bits: Const = Const::new(core.index_bits().into()),
    }
}

impl Logic for Proposer {
    #[hdl_gen]
    fn update(&mut self) {
        self.lists.write.next = self.listed.valid.val();
        self.lists.write_address.next =
            (self.listed.from.val() << RANK_BITS) | self.listed.rank.val();
        self.lists.write_data.next = (self.listed.candidate.cost.val() << self.index_bits.val())
            | self.listed.candidate.city.val();
        self.lists.read_address.next = (self.step.city.val() << RANK_BITS) | self.rank.val();

        Flow::join(&mut self.step, &mut self.asked);
        Flow::join(&mut self.asked, &mut self.proposal);
        self.cost.next = 0;
        if self.asked.broken.val() != 0 {
            self.proposal.city.next = self.lists.read_data.val();
            self.cost.next = self.lists.read_data.val() >> self.index_bits.val();
        }
        if self.reset.val() {
            self.asked.valid.next = false;
            self.proposal.valid.next = false;
        }
    }
}
