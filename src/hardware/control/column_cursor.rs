//! Addresses in the column memories.

use crate::hardware::prelude::*;

declare! {
    /// After each `next_block`, names that block's columns: one for every unit in each cycle.
    /// Latency 1.
    pub struct ColumnCursor(core: &Parameters) {
        about: About = About::of::<Self>(),
        /// Returns to the first block.
        pub rewind: Signal<In, bool>,
        pub columns: Signal<In> = Signal::unsigned(core.count_bits()),
        pub next_block: Signal<In, bool>,
        pub slot: Slot<Out> = Slot::new(core.column_address_bits()),
        /// Whether each unit's column is within `columns`.
        pub exists: Vec<Signal<Out, bool>> = several(core.column_units, Signal::flag),
        moving: Signal<Wire, bool>,
        turns_left: Signal<Reg> = Signal::unsigned(bits_for(core.turns() - 1)),
        next_address: Signal<Reg> = Signal::unsigned(core.column_address_bits()),
        /// Falls below zero in the last block and in the fetch that follows it.
        columns_left: Signal<Reg> =
            Signal::signed(bits_for(core.size.max(2 * core.tile.columns)) + 1),
        last_turn: Const = Const::count(core.turns() - 1),
        units: Const = Const::count(core.column_units),
    }
}

impl Logic for ColumnCursor {
    #[hdl_gen]
    fn update(&mut self) {
        self.moving.next = !self.rewind.val()
            && (self.next_block.val() || (self.last_turn.val() != 0 && self.turns_left.val() != 0));
        self.slot.valid.next = self.moving.val();
        self.slot.address.next = self.next_address.val();
        for unit in 0..self.exists.len() {
            self.exists[unit].next =
                self.moving.val() && self.columns_left.val() > unsigned_cast(unit);
        }

        if self.rewind.val() {
            self.next_address.next = 0;
            self.columns_left.next = self.columns.val();
        } else if self.moving.val() {
            self.next_address.next = self.next_address.val() + 1;
            self.columns_left.next = self.columns_left.val() - self.units.val();
        }
        if self.last_turn.val() != 0 {
            if !self.moving.val() {
                self.turns_left.next = 0;
            } else if self.next_block.val() {
                self.turns_left.next = self.last_turn.val();
            } else {
                self.turns_left.next = self.turns_left.val() - 1;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;
    use crate::hdl::bench::{Bench, raised, random};
    use crate::spec::samples::cores;

    fn is_idle(cursor: &ColumnCursor) -> bool {
        !cursor.slot.valid.val() && raised(&cursor.exists).is_empty()
    }

    #[test]
    fn each_block_names_its_columns_in_turns_from_the_next_cycle() {
        let mut dice = random(1);
        for core in cores() {
            let mut bench = Bench::new(ColumnCursor::new(&core));
            let (units, turns) = (core.column_units, core.turns());
            for columns in 0..=core.size {
                bench.columns.next = columns as i64;
                bench.pulse(|cursor| &mut cursor.rewind);
                // The feeds fetch one block beyond the last.
                for address in 0..(columns.div_ceil(core.tile.columns) + 1) * turns {
                    bench.next_block.next = address % turns == 0;
                    bench.tick();
                    bench.next_block.next = false;
                    let within = (0..units).filter(|unit| address * units + unit < columns);
                    assert_eq!(raised(&bench.exists), Vec::from_iter(within), "{columns} columns");
                    assert!(bench.slot.valid.val());
                    if address < core.column_depth() {
                        assert_eq!(bench.slot.address.val(), address as i64);
                    }
                    while (address + 1) % turns == 0 && dice.random() {
                        bench.tick();
                        assert!(is_idle(&bench));
                    }
                }
            }
        }
    }

    #[test]
    fn a_rewind_abandons_the_turns_that_are_left() {
        for core in cores() {
            let mut bench = Bench::new(ColumnCursor::new(&core));
            bench.columns.next = core.size as i64;
            bench.pulse(|cursor| &mut cursor.next_block);
            bench.pulse(|cursor| &mut cursor.rewind);
            assert!(is_idle(&bench));
            bench.tick();
            assert!(is_idle(&bench));
        }
    }
}
