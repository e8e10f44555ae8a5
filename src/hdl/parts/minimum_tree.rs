//! The registered minimum tree.

use crate::hdl::prelude::*;

/// The registered levels of an adder tree. One input needs no tree.
pub fn tree_latency(inputs: usize) -> usize {
    inputs.next_power_of_two().ilog2() as usize
}

/// The registered levels of a minimum tree.
pub fn minimum_latency(inputs: usize) -> usize {
    tree_latency(inputs).max(1)
}

bundle! {
    /// Something that competes by its key.
    pub struct Entry<K>(key_bits: u32, tag_bits: u32) {
        key: Signal<K> = Signal::unsigned(key_bits),
        tag: Signal<K> = Signal::unsigned(tag_bits),
    }
}

declare! {
    /// `least` = the first entry with the least key. Latency `ceil(log2(entries))`, and at least 1.
    ///
    /// The nodes are in heap order, as in an adder tree.
    pub struct MinimumTree(entries: usize, key_bits: u32, tag_bits: u32) {
        { let leaves = 1 << (minimum_latency(entries) - 1); }
        about: About = About::of::<Self>().variant(format!("{entries}x{key_bits}_{tag_bits}")),
        pub entries: Vec<Entry<In>> = several(entries, || Entry::new(key_bits, tag_bits)),
        pub least: Entry<Out> = Entry::new(key_bits, tag_bits),
        nodes: Vec<Entry<Wire>> = several(2 * leaves - 1, || Entry::new(key_bits, tag_bits)),
        /// Each node compares by a difference's sign. For `<`, Yosys may also build a test for
        /// equality.
        margins: Vec<Signal<Wire>> = several(entries - 1, || Signal::signed(key_bits + 1)),
        /// Every node but the root, one cycle later.
        winners: Vec<Entry<Reg>> = several(2 * leaves - 2, || Entry::new(key_bits, tag_bits)),
        first_leaf: Const<usize> = Const::new(leaves - 1),
        pairs: Const<usize> = Const::new(entries - leaves),
    }
}

impl Logic for MinimumTree {
    #[hdl_gen]
    fn update(&mut self) {
        for leaf in 0..self.pairs.val() {
            self.margins[self.first_leaf.val() + leaf].next =
                self.entries[2 * leaf + 1].key.val() - self.entries[2 * leaf].key.val();
            if self.margins[self.first_leaf.val() + leaf].val() < 0 {
                Entry::join(
                    &mut self.entries[2 * leaf + 1],
                    &mut self.nodes[self.first_leaf.val() + leaf],
                );
            } else {
                Entry::join(
                    &mut self.entries[2 * leaf],
                    &mut self.nodes[self.first_leaf.val() + leaf],
                );
            }
        }
        for leaf in self.pairs.val()..(self.first_leaf.val() + 1) {
            Entry::join(
                &mut self.entries[self.pairs.val() + leaf],
                &mut self.nodes[self.first_leaf.val() + leaf],
            );
        }
        for node in 0..self.first_leaf.val() {
            self.margins[node].next =
                self.winners[2 * node + 1].key.val() - self.winners[2 * node].key.val();
            if self.margins[node].val() < 0 {
                Entry::join(&mut self.winners[2 * node + 1], &mut self.nodes[node]);
            } else {
                Entry::join(&mut self.winners[2 * node], &mut self.nodes[node]);
            }
        }
        for node in 1..self.nodes.len() {
            Entry::join(&mut self.nodes[node], &mut self.winners[node - 1]);
        }
        Entry::join(&mut self.nodes[0], &mut self.least);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hdl::bench::{Bench, Draw, random};

    #[test]
    fn the_first_least_key_wins_on_time() {
        let mut dice = random(0);
        for (entries, bits) in [(1, 5), (2, 1), (3, 2), (7, 2), (8, 28), (12, 3)] {
            let rounds = several(200, || several(entries, || dice.unsigned(bits)));
            let drive = |tree: &mut OwnReset<MinimumTree>, keys: &Vec<i64>| {
                for ((entry, &key), place) in tree.entries.iter_mut().zip(keys).zip(0..) {
                    (entry.key.next, entry.tag.next) = (key, place);
                }
            };
            let least = |tree: &MinimumTree| Some((tree.least.key.val(), tree.least.tag.val()));
            let mut bench = Bench::new(MinimumTree::new(entries, bits, 4));
            let found = bench.responses(minimum_latency(entries), &rounds, drive, least);
            assert!(
                found.into_iter().eq(rounds.iter().map(|keys| keys.iter().copied().zip(0..).min()))
            );
        }
    }
}
