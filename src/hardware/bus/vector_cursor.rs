//! Where each element of a streamed vector belongs.

use crate::hardware::prelude::*;

declare! {
    /// Counts through a vector: element `i` is at address `i / units` of unit `i % units`.
    pub struct VectorCursor(core: &Parameters) {
        about: About = About::of::<Self>(),
        /// Holds the cursor at the first element.
        pub rewind: Signal<In, bool>,
        /// The vector has an element for each column, and not for each row.
        pub of_columns: Signal<In, bool>,
        pub shape: Shape<In> = Shape::new(core),
        pub step: Signal<In, bool>,
        /// One-hot.
        pub unit: Vec<Signal<Out, bool>> = several(core.most_units(), Signal::flag),
        pub address: Signal<Out> = Signal::unsigned(core.host_address_bits()),
        pub at_end: Signal<Out, bool>,
        length: Signal<Wire> = Signal::unsigned(core.count_bits()),
        at_last_unit: Signal<Wire, bool>,
        remaining: Signal<Reg> = Signal::unsigned(core.count_bits()),
        last_row_unit: Const<usize> = Const::new(core.tile.rows - 1),
        last_column_unit: Const<usize> = Const::new(core.column_units - 1),
    }
}

impl Logic for VectorCursor {
    #[hdl_gen]
    fn update(&mut self) {
        if self.of_columns.val() {
            self.length.next = self.shape.columns.val();
            self.at_last_unit.next = self.unit[self.last_column_unit.val()].val();
        } else {
            self.length.next = self.shape.rows.val();
            self.at_last_unit.next = self.unit[self.last_row_unit.val()].val();
        }

        if self.rewind.val() {
            for place in 0..self.unit.len() {
                self.unit[place].next = place == 0;
            }
            self.address.next = 0;
            self.remaining.next = self.length.val();
            self.at_end.next = self.length.val() == 1;
        } else if self.step.val() {
            self.unit[0].next = self.at_last_unit.val();
            for place in 1..self.unit.len() {
                self.unit[place].next = self.unit[place - 1].val() && !self.at_last_unit.val();
            }
            self.address.next = self.address.val() + unsigned_cast(self.at_last_unit.val());
            self.remaining.next = self.remaining.val() - 1;
            self.at_end.next = self.remaining.val() == 2;
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;
    use crate::hdl::bench::{Bench, raised, random};
    use crate::spec::samples::cores;

    #[test]
    fn elements_are_dealt_to_the_units_in_turn_and_only_the_last_is_the_end() {
        let mut dice = random(1);
        for core in cores() {
            let mut bench = Bench::new(VectorCursor::new(&core));
            for (rows, of_columns) in (1..=core.size).flat_map(|rows| [(rows, false), (rows, true)])
            {
                let columns = core.size + 1 - rows;
                let (length, units) =
                    if of_columns { (columns, core.column_units) } else { (rows, core.tile.rows) };
                (bench.shape.rows.next, bench.shape.columns.next) = (rows as i64, columns as i64);
                // A rewind wins over a step.
                (bench.of_columns.next, bench.step.next) = (of_columns, dice.random());
                bench.pulse(|cursor| &mut cursor.rewind);
                let mut element = 0;
                while element < length {
                    assert_eq!(raised(&bench.unit), [element % units]);
                    assert_eq!(bench.address.val() as usize, element / units);
                    assert_eq!(bench.at_end.val(), element == length - 1);
                    bench.step.next = dice.random_bool(0.7);
                    element += usize::from(bench.step.next);
                    bench.tick();
                }
            }
        }
    }
}
