//! The tags' way round the lanes.

use crate::hardware::prelude::*;

declare! {
    /// Holds a tile's tags while it passes through the lanes and trees, until the accumulators need
    /// them.
    pub struct TagDelay(core: &Parameters) -> Wiring {
        {
            // A row accumulator takes its tags early, to read its memory. It relays those that it
            // shares.
            let own_delay = core.row_part_stage() - 1;
            let row_delay = own_delay - core.relay_latency();
            let column_delay = core.column_part_stage() - core.relay_latency();
        }
        about: About = About::of::<Self>(),
        reset: Reset,
        pub tag: TileTag<In> = TileTag::new(core),
        pub row_exists: Vec<Signal<In, bool>> = several(core.tile.rows, Signal::flag),
        pub rows: Vec<RowTag<Forward>> = several(core.tile.rows, || RowTag::new(core)),
        pub columns: Ends<Forward> = Ends::new(),
        address: Delay<i64> = Delay::new(Signal::unsigned(core.row_address_bits()), row_delay),
        exists: Vec<Delay<bool>> =
            several(core.tile.rows, || Delay::new(Signal::flag(), own_delay)),
        first_column: Delay<bool> = Delay::new(Signal::flag(), row_delay),
        last_column: Delay<bool> = Delay::new(Signal::flag(), row_delay),
        first_row: Delay<bool> = Delay::new(Signal::flag(), column_delay),
        last_row: Delay<bool> = Delay::new(Signal::flag(), column_delay),
    }
}

impl Logic for TagDelay {
    #[hdl_gen]
    fn update(&mut self) {
        self.address.early.next = self.tag.row_address.val();
        self.first_column.early.next = self.tag.first_column.val();
        self.last_column.early.next = self.tag.last_column.val();
        for row in 0..self.rows.len() {
            self.exists[row].early.next = self.row_exists[row].val();
            self.rows[row].exists.next = self.exists[row].late.val();
            self.rows[row].address.next = self.address.late.val();
            self.rows[row].ends.first.next = self.first_column.late.val();
            self.rows[row].ends.last.next = self.last_column.late.val();
        }

        self.first_row.early.next = self.tag.first_row.val();
        self.columns.first.next = self.first_row.late.val();
        self.last_row.early.next = self.tag.last_row.val();
        self.columns.last.next = self.last_row.late.val();
    }
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;
    use crate::hdl::bench::{Bench, Draw, random, set, stages};
    use crate::spec::samples::cores;

    #[derive(Clone, Copy, Default)]
    struct Cycle {
        reset: bool,
        address: i64,
        exists: [bool; 4],
        /// Whether the tile is the first of its row, and whether it is the last.
        across: [bool; 2],
        /// The same of its column.
        down: [bool; 2],
    }

    fn read(ends: &Ends<Forward>) -> [bool; 2] {
        [ends.first.val(), ends.last.val()]
    }

    #[test]
    fn tags_meet_their_parts_and_a_reset_drops_their_flags() {
        let mut dice = random(1);
        for core in cores() {
            let mut bench = Bench::new(TagDelay::new(&core));
            // A row's tags come a cycle before its part, and relayed tags a cycle earlier again.
            let own = core.row_part_stage() - 1;
            let (shared, columns) =
                (own - core.relay_latency(), core.column_part_stage() - core.relay_latency());
            let cycles = several(200, || Cycle {
                reset: dice.random_bool(0.03),
                address: dice.unsigned(core.row_address_bits()),
                exists: dice.random(),
                across: dice.random(),
                down: dice.random(),
            });
            for at in stages(cycles) {
                (bench.reset.next, bench.tag.row_address.next) = (at[0].reset, at[0].address);
                [bench.tag.first_column.next, bench.tag.last_column.next] = at[0].across;
                [bench.tag.first_row.next, bench.tag.last_row.next] = at[0].down;
                set(&mut bench.row_exists, at[0].exists);

                let survives = |stage: usize| at[1..=stage].iter().all(|cycle| !cycle.reset);
                for (row, tag) in bench.rows.iter().enumerate() {
                    assert_eq!(tag.exists.val(), at[own].exists[row] && survives(own));
                    assert_eq!(tag.address.val(), at[shared].address);
                    assert_eq!(
                        read(&tag.ends),
                        at[shared].across.map(|end| end && survives(shared))
                    );
                }
                assert_eq!(
                    read(&bench.columns),
                    at[columns].down.map(|end| end && survives(columns))
                );
                bench.tick();
            }
        }
    }
}
