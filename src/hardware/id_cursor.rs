//! Counting through rows or columns.

use super::prelude::*;
use crate::job::Ids;

declare! {
    /// Steps through the ids of the rows, or of the columns. Latency 1.
    pub struct IdCursor(ids: Ids) {
        about: About = About::of::<Self>().variant(format!("{}x{}", ids.blocks, ids.places)),
        pub rewind: Signal<In, bool>,
        pub step: Signal<In, bool>,
        pub id: Signal<Out> = Signal::unsigned(ids.bits()),
        /// What `id` will be after a step.
        pub following: Signal<Out> = Signal::unsigned(ids.bits()),
        place_mask: Const = Const::new(ids.place_mask()),
        last_place: Const = Const::count(ids.places - 1),
    }
}

impl Logic for IdCursor {
    #[hdl_gen]
    fn update(&mut self) {
        if self.rewind.val() {
            self.id.next = 0;
            self.following.next = 1;
        } else if self.step.val() {
            self.id.next = self.following.val();
            if self.last_place.val() != self.place_mask.val()
                && (self.following.val() & self.place_mask.val()) == self.last_place.val()
            {
                self.following.next = (self.following.val() | self.place_mask.val()) + 1;
            } else {
                self.following.next = self.following.val() + 1;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hdl::bench::Bench;

    #[test]
    fn an_id_is_a_block_above_a_place() {
        for places in [1, 2, 3, 5, 8] {
            let ids = Ids { places, blocks: 3 };
            let mut bench = Bench::new(IdCursor::new(ids));
            bench.pulse(|cursor| &mut cursor.rewind);
            for index in 0..3 * places {
                let expected = ((index / places) << ids.place_bits()) | (index % places);
                bench.tick();
                assert_eq!(bench.id.val(), expected as i64);
                bench.pulse(|cursor| &mut cursor.step);
            }
        }
    }
}
