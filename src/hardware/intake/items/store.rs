//! One list of items.

use super::ports::Item;
use crate::hardware::prelude::*;
use crate::job::packet::VALUE_BITS;

declare! {
    /// Keeps the rows' items, or the columns', up to so many values of each. Read latency 2.
    pub struct ItemStore(core: &Parameters, depth: usize, values: usize) {
        about: About = About::of::<Self>().variant(format!("{depth}x{values}")).constants(named![VALUE_BITS]),
        pub write: Slot<In> = Slot::new(bits_for(depth - 1)),
        pub written: Item<In> = Item::new(core),
        pub id: Signal<In> = Signal::unsigned(bits_for(depth - 1)),
        pub item: Item<Out> = Item::new(core),
        /// Two values fit a block RAM's word.
        words: Vec<Ram> = several(values / 2, || Ram::new(depth, 2 * VALUE_BITS)),
    }
}

impl Logic for ItemStore {
    #[hdl_gen]
    fn update(&mut self) {
        for value in 0..self.item.values.len() {
            self.item.values[value].next = 0;
        }
        for word in 0..self.words.len() {
            self.words[word].write.next = self.write.valid.val();
            self.words[word].write_address.next = self.write.address.val();
            self.words[word].write_data.next = (self.written.values[2 * word + 1].val()
                << VALUE_BITS)
                | self.written.values[2 * word].val();
            self.words[word].read_address.next = self.id.val();
            self.item.values[2 * word].next = self.words[word].read_data.val();
            self.item.values[2 * word + 1].next = self.words[word].read_data.val() >> VALUE_BITS;
        }
    }
}
