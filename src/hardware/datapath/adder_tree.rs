//! The registered adder tree.

use crate::hardware::prelude::*;

declare! {
    /// `sum` = the exact sum of the unsigned `terms`. Latency `ceil(log2(terms))`.
    ///
    /// The nodes are in heap order: node `k` adds the registered values of nodes `2k + 1` and
    /// `2k + 2`.
    ///
    /// A tree of at least two terms.
    pub struct AdderTree(terms: usize, bits: u32) {
        {
            let leaves = 1 << (tree_latency(terms) - 1);
            let node_bits = |node: usize| Self::sum_bits(terms, bits) - (node + 1).ilog2();
        }
        about: About = About::of::<Self>().variant(format!("{terms}x{bits}")),
        pub terms: Vec<Signal<In>> = several(terms, || Signal::unsigned(bits)),
        pub sum: Signal<Out> = Signal::unsigned(node_bits(0)),
        nodes: Vec<Signal<Wire>> =
            (0..2 * leaves - 1).map(|node| Signal::unsigned(node_bits(node))).collect(),
        /// Every node but the root, one cycle later.
        partials: Vec<Signal<Reg>> =
            (1..2 * leaves - 1).map(|node| Signal::unsigned(node_bits(node))).collect(),
        first_leaf: Const<usize> = Const::new(leaves - 1),
        pairs: Const<usize> = Const::new(terms - leaves),
    }
}

impl AdderTree {
    /// The width of the sum.
    pub fn sum_bits(terms: usize, bits: u32) -> u32 {
        bits + terms.next_power_of_two().ilog2()
    }
}

impl Logic for AdderTree {
    #[hdl_gen]
    fn update(&mut self) {
        for leaf in 0..self.pairs.val() {
            self.nodes[self.first_leaf.val() + leaf].next =
                self.terms[2 * leaf].val() + self.terms[2 * leaf + 1].val();
        }
        // When the count is no power of two, the other leaves only delay one term each.
        for leaf in self.pairs.val()..(self.first_leaf.val() + 1) {
            self.nodes[self.first_leaf.val() + leaf].next =
                self.terms[self.pairs.val() + leaf].val();
        }
        for node in 0..self.first_leaf.val() {
            self.nodes[node].next =
                self.partials[2 * node].val() + self.partials[2 * node + 1].val();
        }
        for node in 1..self.nodes.len() {
            self.partials[node - 1].next = self.nodes[node].val();
        }
        self.sum.next = self.nodes[0].val();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hdl::bench::{Bench, Draw, random, set};

    #[test]
    fn any_number_of_terms_is_summed_exactly_in_a_cycle_for_each_level() {
        let mut dice = random(1);
        for count in (2..=17).chain([127, 128]) {
            let mut inputs = several(20, || several(count, || dice.unsigned(12)));
            inputs.extend([vec![4095; count], vec![0; count]]);
            let sums = Bench::new(AdderTree::new(count, 12)).responses(
                tree_latency(count),
                &inputs,
                |tree, terms| set(&mut tree.terms, terms.clone()),
                |tree| tree.sum.val(),
            );
            let exact: Vec<i64> = inputs.iter().map(|terms| terms.iter().sum()).collect();
            assert_eq!(sums, exact, "{count} terms");
        }
    }
}
