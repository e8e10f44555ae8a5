//! The order of the tiles in an iteration.

use crate::hardware::prelude::*;

declare! {
    /// Visits one tile in each cycle: down each block of columns, then on to the next.
    ///
    /// The tags of the first tile appear two cycles after `start`. They are stage 0 of the
    /// pipeline.
    pub struct Sweep(core: &Parameters) {
        about: About = About::of::<Self>(),
        reset: Reset,
        pub shape: Shape<In> = Shape::new(core),
        pub start: Signal<In, bool>,
        /// One cycle before a block's first row.
        pub new_block: Signal<Out, bool>,
        /// Whether each tile row is within the problem. All are low between tiles.
        pub row_exists: Vec<Signal<Out, bool>> = several(core.tile.rows, Signal::flag),
        pub tag: TileTag<Out> = TileTag::new(core),
        pub cost_address: Signal<Out> = Signal::unsigned(core.cost_address_bits()),
        /// The tile rows by which this block's costs are skewed.
        pub skew: Signal<Out> = Signal::unsigned(bits_for(core.skew() - 1)),
        pub finished: Signal<Out, bool>,
        issuing: Signal<Reg, bool>,
        /// The block has ended, but the column units have not had all their turns.
        waiting: Signal<Reg, bool>,
        turns_left: Signal<Reg> = Signal::unsigned(bits_for(core.turns() - 1)),
        rows_left: Signal<Reg> = Signal::unsigned(core.count_bits()),
        columns_left: Signal<Reg> = Signal::unsigned(core.count_bits()),
        /// These compare the two counts a cycle ahead, to keep that off the path to every enable.
        in_last_rows: Signal<Reg, bool>,
        at_right: Signal<Reg, bool>,
        row_block: Signal<Reg> = Signal::unsigned(core.row_address_bits()),
        block_address: Signal<Reg> = Signal::unsigned(core.cost_address_bits()),
        block_column: Signal<Reg> = Signal::unsigned(core.index_bits()),
        block_skew: Signal<Reg> = Signal::unsigned(bits_for(core.skew() - 1)),
        at_bottom: Signal<Wire, bool>,
        block_ended: Signal<Wire, bool>,
        next_block: Signal<Wire, bool>,
        tile_rows: Const = Const::count(core.tile.rows),
        tile_columns: Const = Const::count(core.tile.columns),
        row_depth: Const = Const::count(core.row_depth()),
        last_turn: Const = Const::count(core.turns() - 1),
        last_skew: Const = Const::count(core.skew() - 1),
    }
}

impl Logic for Sweep {
    #[hdl_gen]
    fn update(&mut self) {
        self.at_bottom.next = self.issuing.val() && self.in_last_rows.val();

        self.block_ended.next = (self.at_bottom.val() && !self.at_right.val())
            || (self.last_turn.val() != 0 && self.waiting.val());
        self.next_block.next =
            self.block_ended.val() && (self.last_turn.val() == 0 || self.turns_left.val() == 0);

        for row in 0..self.row_exists.len() {
            self.row_exists[row].next = !self.reset.val()
                && self.issuing.val()
                && self.rows_left.val() > unsigned_cast(row);
        }
        self.tag.row_address.next = self.row_block.val();
        self.cost_address.next = self.block_address.val() + self.row_block.val();
        self.tag.column_base.next = self.block_column.val();
        self.tag.first_row.next = self.new_block.val();
        self.tag.last_row.next = !self.reset.val() && self.at_bottom.val();
        self.tag.first_column.next = self.block_column.val() == 0;
        self.tag.last_column.next = self.at_right.val();
        self.finished.next = !self.reset.val() && self.at_bottom.val() && self.at_right.val();

        self.new_block.next = !self.reset.val() && (self.start.val() || self.next_block.val());
        self.issuing.next = !self.reset.val()
            && (self.start.val()
                || self.next_block.val()
                || (self.issuing.val() && !self.at_bottom.val()));
        if self.issuing.val() && !self.at_bottom.val() {
            self.rows_left.next = self.rows_left.val() - self.tile_rows.val();
            self.in_last_rows.next = self.rows_left.val() <= 2 * self.tile_rows.val();
            self.row_block.next = self.row_block.val() + 1;
        } else {
            self.rows_left.next = self.shape.rows.val();
            self.in_last_rows.next = self.shape.rows.val() <= self.tile_rows.val();
            self.row_block.next = 0;
        }
        if self.start.val() {
            self.columns_left.next = self.shape.columns.val();
            self.at_right.next = self.shape.columns.val() <= self.tile_columns.val();
            self.block_address.next = 0;
            self.block_column.next = 0;
        } else if self.next_block.val() {
            self.columns_left.next = self.columns_left.val() - self.tile_columns.val();
            self.at_right.next = self.columns_left.val() <= 2 * self.tile_columns.val();
            self.block_address.next = self.block_address.val() + self.row_depth.val();
            self.block_column.next = self.block_column.val() + self.tile_columns.val();
        }

        if self.last_skew.val() == 0 {
            self.skew.next = 0;
        } else {
            self.skew.next = self.block_skew.val();
            if self.start.val()
                || (self.next_block.val() && self.block_skew.val() == self.last_skew.val())
            {
                self.block_skew.next = 0;
            } else if self.next_block.val() {
                self.block_skew.next = self.block_skew.val() + 1;
            }
        }

        if self.last_turn.val() != 0 {
            self.waiting.next =
                !self.reset.val() && self.block_ended.val() && !self.next_block.val();
            if self.start.val() || self.next_block.val() {
                self.turns_left.next = self.last_turn.val();
            } else if self.turns_left.val() != 0 {
                self.turns_left.next = self.turns_left.val() - 1;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hdl::bench::{Bench, raised, stages};
    use crate::spec::samples::cores;

    /// The row block and the column block of each cycle, or nothing while the columns take turns.
    fn order(core: &Parameters, rows: usize, columns: usize) -> Vec<Option<(usize, usize)>> {
        let height = rows.div_ceil(core.tile.rows);
        let column_block = |across| Vec::from_iter((0..height).map(|down| Some((down, across))));
        let blocks = Vec::from_iter((0..columns.div_ceil(core.tile.columns)).map(column_block));
        blocks.join(&vec![None; core.turns().saturating_sub(height)][..])
    }

    fn start(bench: &mut Bench<Sweep>, rows: usize, columns: usize) {
        (bench.shape.rows.next, bench.shape.columns.next) = (rows as i64, columns as i64);
        bench.pulse(|sweep| &mut sweep.start);
    }

    /// Whether nothing that causes a write is high.
    fn is_quiet(sweep: &Sweep) -> bool {
        raised(&sweep.row_exists).is_empty() && !sweep.tag.last_row.val() && !sweep.finished.val()
    }

    fn assert_sweeps(bench: &mut Bench<Sweep>, core: &Parameters, rows: usize, columns: usize) {
        let (tiles, tile) = (order(core, rows, columns), core.tile);
        assert_eq!(
            (tiles.len() + core.overhead()) as u64,
            core.cycles_per_iteration(rows, columns)
        );
        start(bench, rows, columns);
        for at in stages(tiles) {
            let (tag, place) = (&bench.tag, format!("{:?} of {rows}x{columns}", at[1]));
            assert_eq!(bench.new_block.val(), matches!(at[0], Some((0, _))), "{place}");
            assert_eq!(tag.first_row.val(), matches!(at[1], Some((0, _))), "{place}");
            if let Some((down, across)) = at[1] {
                let (top, left) = (down * tile.rows, across * tile.columns);
                let (bottom, right) = (top + tile.rows >= rows, left + tile.columns >= columns);
                let numbers = [&tag.row_address, &tag.column_base, &bench.cost_address];
                let flags = [&tag.last_row, &tag.first_column, &tag.last_column, &bench.finished];
                let expected = [down, left, across * core.row_depth() + down];
                assert_eq!(numbers.map(|number| number.val() as usize), expected, "{place}");
                assert_eq!(
                    flags.map(Signal::val),
                    [bottom, left == 0, right, bottom && right],
                    "{place}"
                );
                assert_eq!(raised(&bench.row_exists), Vec::from_iter(0..tile.rows.min(rows - top)));
            } else {
                assert!(is_quiet(bench), "{place}");
            }
            bench.tick();
        }
    }

    #[test]
    fn every_shape_is_swept_down_each_block_of_columns_from_two_cycles_after_the_start() {
        for core in cores() {
            let mut bench = Bench::new(Sweep::new(&core));
            for rows in 1..=core.size {
                (1..=core.size).for_each(|columns| assert_sweeps(&mut bench, &core, rows, columns));
            }
        }
    }

    #[test]
    fn a_reset_in_any_cycle_ends_the_sweep_and_leaves_no_trace_in_the_next() {
        for core in cores() {
            let mut bench = Bench::new(Sweep::new(&core));
            let (rows, columns) = (core.tile.rows + 1, core.size);
            for cycles in 0..order(&core, rows, columns).len() {
                start(&mut bench, rows, columns);
                bench.run(cycles);
                bench.pulse(|sweep| &mut sweep.reset);
                for _ in 0..=core.turns() {
                    assert!(is_quiet(&bench) && !bench.new_block.val(), "after {cycles} cycles");
                    bench.tick();
                }
                assert_sweeps(&mut bench, &core, rows, columns);
            }
        }
    }
}
