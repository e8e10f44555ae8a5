//! The registered multiplexer.

use crate::hdl::prelude::*;

declare! {
    /// `chosen = options[index]`, by a balanced tree. Latency 1.
    pub struct Selector(options: usize, bits: u32) {
        {
            let leaves = options.next_power_of_two();
            let bit = |node: usize| {
                Const::new(i64::from(leaves.ilog2()) - 1 - i64::from(node.max(1).ilog2()))
            };
        }
        about: About = About::of::<Self>().variant(format!("{options}x{bits}")),
        pub options: Vec<Signal<In>> = several(options, || Signal::unsigned(bits)),
        pub index: Signal<In> = Signal::unsigned(bits_for(options - 1)),
        pub chosen: Signal<Out> = Signal::unsigned(bits),
        /// In heap order from 1. The leaves are the options, and then the last again.
        nodes: Vec<Signal<Wire>> = several(2 * leaves, || Signal::unsigned(bits)),
        leaves: Const<usize> = Const::new(leaves),
        last: Const<usize> = Const::new(options - 1),
        /// The bit of the index that each node looks at.
        bit: Vec<Const> = (0..leaves).map(bit).collect(),
    }
}

impl Logic for Selector {
    #[hdl_gen]
    fn update(&mut self) {
        for leaf in 0..self.options.len() {
            self.nodes[self.leaves.val() + leaf].next = self.options[leaf].val();
        }
        for leaf in self.options.len()..self.leaves.val() {
            self.nodes[self.leaves.val() + leaf].next = self.options[self.last.val()].val();
        }
        for back in 1..self.leaves.val() {
            if self.index.val().get_bit(self.bit[self.leaves.val() - back].val()) {
                self.nodes[self.leaves.val() - back].next =
                    self.nodes[2 * (self.leaves.val() - back) + 1].val();
            } else {
                self.nodes[self.leaves.val() - back].next =
                    self.nodes[2 * (self.leaves.val() - back)].val();
            }
        }
        self.chosen.next = self.nodes[1].val();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hdl::bench::{Bench, set};

    #[test]
    fn each_index_gives_its_option_a_cycle_later() {
        for options in [1, 2, 3, 6, 16] {
            let mut bench = Bench::new(Selector::new(options, 7));
            set(&mut bench.options, 100..);
            for index in 0..options as i64 {
                bench.index.next = index;
                bench.tick();
                assert_eq!(bench.chosen.val(), 100 + index);
            }
        }
    }
}
