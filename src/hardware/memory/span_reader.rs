//! A span's way out of the skewed banks.

use crate::hardware::prelude::*;

declare! {
    /// Puts a span's costs in order, a cycle after the banks have them.
    pub struct SpanReader(core: &Parameters) -> Wiring {
        {
            let (tile, skew) = (core.tile, core.skew());
            let group_options = (tile.rows / skew).next_power_of_two();
            let options = skew * group_options;
            let option = |unit| Const::count(unit % skew * group_options + unit / skew);
        }
        about: About = About::of::<Self>(),
        /// With the request.
        pub row: Signal<In> = row_id(core),
        pub stored: Vec<Vec<Signal<In>>> =
            several(tile.rows, || several(tile.columns, || cost(core))),
        pub costs: Vec<Signal<Forward>> = several(core.span(), || cost(core)),
        /// A job's request takes a cycle to reach the banks.
        option: Delay<i64> =
            Delay::new(Signal::unsigned(bits_for(options - 1)), 1 + core.cost_stage()),
        /// Each brings one place of a span from whichever tile row has it. The group of rows is
        /// chosen before the turn, so synthesis can share that part among the places of one tile
        /// column.
        place: Vec<Selector> =
            several(core.span(), || Selector::new(options, core.precision.cost_bits)),
        option_of: Vec<Const> = (0..tile.rows).map(option).collect(),
        groups: Const<usize> = Const::new(tile.rows / skew),
        group_options: Const<usize> = Const::new(group_options),
        skew: Const<usize> = Const::new(skew),
        tile_columns: Const<usize> = Const::new(tile.columns),
        unit_mask: Const = Const::new(core.row_ids().place_mask()),
    }
}

impl Logic for SpanReader {
    #[hdl_gen]
    fn update(&mut self) {
        self.option.early.next = 0;
        for unit in 1..self.option_of.len() {
            if (self.row.val() & self.unit_mask.val()) == unsigned_cast(unit) {
                self.option.early.next = self.option_of[unit].val();
            }
        }
        for p in 0..self.place.len() {
            for turn in 0..self.skew.val() {
                for group in 0..self.group_options.val() {
                    self.place[p].options[turn * self.group_options.val() + group].next = self
                        .stored[group % self.groups.val() * self.skew.val()
                        + (turn + p / self.tile_columns.val()) % self.skew.val()]
                        [p % self.tile_columns.val()]
                    .val();
                }
            }
            self.place[p].index.next = self.option.late.val();
            self.costs[p].next = self.place[p].chosen.val();
        }
    }
}
