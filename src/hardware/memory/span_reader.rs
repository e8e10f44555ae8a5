//! A span's way out of the skewed banks.

use crate::hardware::ports::{cost, row_id};
use crate::hdl::parts::{Delay, Selector};
use crate::hdl::prelude::*;
use crate::spec::Parameters;

/// Puts a span's costs in order, a cycle after the banks have them.
#[derive(LogicBlock, Documented, DocumentedFieldsOpt)]
pub struct SpanReader {
    about: About,
    /// With the request.
    pub row: Signal<In>,
    pub stored: Vec<Vec<Signal<In>>>,
    pub costs: Vec<Signal<Forward>>,
    option: Delay<i64>,
    /// Each brings one place of a span from whichever tile row has it. The group of rows is chosen
    /// before the turn, so synthesis can share that part among the places of one tile column.
    place: Vec<Selector>,
    option_of: Vec<Const>,
    groups: Const<usize>,
    group_options: Const<usize>,
    skew: Const<usize>,
    tile_columns: Const<usize>,
    unit_mask: Const,
}

impl SpanReader {
    pub fn new(core: &Parameters) -> Wiring<Self> {
        let (tile, skew) = (core.tile, core.skew());
        let group_options = (tile.rows / skew).next_power_of_two();
        let options = skew * group_options;
        let option = |unit| Const::count(unit % skew * group_options + unit / skew);
        Wiring(Self {
            about: About::of::<Self>(),
            row: row_id(core),
            stored: several(tile.rows, || several(tile.columns, || cost(core))),
            costs: several(core.span(), || cost(core)),
            // A job's request takes a cycle to reach the banks.
            option: Delay::new(Signal::unsigned(bits_for(options - 1)), 1 + core.cost_stage()),
            place: several(core.span(), || Selector::new(options, core.precision.cost_bits)),
            option_of: (0..tile.rows).map(option).collect(),
            groups: Const::new(tile.rows / skew),
            group_options: Const::new(group_options),
            skew: Const::new(skew),
            tile_columns: Const::new(tile.columns),
            unit_mask: Const::new(core.row_ids().place_mask()),
        })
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
