//! The network engine: the datapath and its control, without any bus or the costs.

use super::control::{ColumnCursor, Controller, Sweep, TagDelay};
use super::datapath::{
    ColumnAccumulator, ColumnFeed, ExpDecay, LaneTile, PotentialBank, RowAccumulator, RowFeed,
};
use super::memory::TileRead;
use super::prelude::*;

declare! {
    /// Wang's network: feeds, a tile of lanes, accumulators and potential banks, in one loop.
    pub struct Core(core: &Parameters) -> Wiring {
        { let (rows, units) = (core.tile.rows, core.column_units); }
        about: About = About::of::<Self>(),
        reset: Reset,
        pub control: Control<In> = Control::new(core),
        pub banks: TileRead<Forward> = TileRead::new(core),
        pub progress: Progress<Forward> = Progress::new(),
        /// Each unit's words at the load's address of two cycles ago, or three in a large tile.
        pub read_back: ReadBack<Forward> = ReadBack::new(core),
        controller: Controller = Controller::new(core),
        sweep: Sweep = Sweep::new(core),
        row_feed: Vec<RowFeed> = several(rows, || RowFeed::new(core)),
        decay: Vec<ExpDecay> = several(rows, || ExpDecay::new(core)),
        fetch_cursor: ColumnCursor = ColumnCursor::new(core),
        column_feed: Vec<ColumnFeed> = several(units, || ColumnFeed::new(core)),
        pub tile: Wiring<LaneTile> = LaneTile::new(core),
        tags: Wiring<TagDelay> = TagDelay::new(core),
        row_sums: Vec<RowAccumulator> = several(rows, || RowAccumulator::new(core)),
        pub row_bank: Vec<PotentialBank> = several(rows, || PotentialBank::for_rows(core)),
        update_cursor: ColumnCursor = ColumnCursor::new(core),
        column_sums: Vec<ColumnAccumulator> = several(units, || ColumnAccumulator::new(core)),
        pub column_bank: Vec<PotentialBank> = several(units, || PotentialBank::for_columns(core)),
        units: Const<usize> = Const::new(units),
        turns: Const<usize> = Const::new(core.turns()),
    }
}

impl Logic for Core {
    #[hdl_gen]
    fn update(&mut self) {
        // Control: the controller starts each sweep, and the sweep's tags steer all else.
        StopRule::join(&mut self.control.settings.stop, &mut self.controller.stop);
        self.controller.doubled.next = self.control.settings.update.doubled.val();
        Progress::join(&mut self.controller.progress, &mut self.progress);
        Shape::join(&mut self.control.settings.shape, &mut self.sweep.shape);
        TileTag::join(&mut self.sweep.tag, &mut self.tags.tag);
        self.controller.run.next = self.control.run.val();
        self.controller.sweep_finished.next = self.sweep.finished.val();
        self.sweep.start.next = self.controller.start_sweep.val();
        self.banks.address.next = self.sweep.cost_address.val();
        self.banks.skew.next = self.sweep.skew.val();

        // Rows: feed and gain, tile, accumulator, bank, and back to the feed.
        for r in 0..self.row_bank.len() {
            TileTag::join(&mut self.sweep.tag, &mut self.row_feed[r].tag);
            TileTag::join(&mut self.sweep.tag, &mut self.decay[r].tag);
            self.row_feed[r].exists.next = self.sweep.row_exists[r].val();
            self.decay[r].exists.next = self.sweep.row_exists[r].val();
            self.tags.row_exists[r].next = self.sweep.row_exists[r].val();

            RowOperands::join(&mut self.row_feed[r].operands, &mut self.tile.row[r]);
            for c in 0..self.tile.column.len() {
                self.tile.costs[r][c].next = self.banks.costs[r][c].val();
            }
            self.tile.gain[r].next = self.decay[r].gain.val();
            RowTag::join(&mut self.tags.rows[r], &mut self.row_sums[r].tag);
            self.row_sums[r].part.next = self.tile.row_part[r].val();
            Slot::join(&mut self.row_sums[r].finishing, &mut self.row_bank[r].update);
            self.row_bank[r].sum.next = self.row_sums[r].sum.val();
            Flow::join(&mut self.row_bank[r].write, &mut self.row_feed[r].write);

            UpdateRule::join(&mut self.control.settings.update, &mut self.row_bank[r].rule);
            SumBounds::join(&mut self.controller.bounds, &mut self.row_bank[r].bounds);
            Alarms::join(&mut self.row_bank[r].alarms, &mut self.controller.rows[r]);
            self.row_bank[r].capped.next = false;
        }

        // Columns: the same loop, with a cursor for the feeds and another for the banks.
        self.fetch_cursor.rewind.next = self.controller.rewind_fetch.val();
        self.fetch_cursor.columns.next = self.control.settings.shape.columns.val();
        self.fetch_cursor.next_block.next =
            self.controller.first_fetch.val() || self.sweep.new_block.val();
        self.update_cursor.rewind.next = self.reset.val() || self.controller.start_sweep.val();
        self.update_cursor.columns.next = self.control.settings.shape.columns.val()
            - unsigned_cast(self.control.settings.free_column.val());
        self.update_cursor.next_block.next = self.tags.columns.last.val();
        for u in 0..self.units.val() {
            Slot::join(&mut self.fetch_cursor.slot, &mut self.column_feed[u].fetch);
            self.column_feed[u].exists.next = self.fetch_cursor.exists[u].val();
            self.column_feed[u].advance.next = self.sweep.tag.first_row.val();
            for turn in 0..self.turns.val() {
                ColumnOperands::join(
                    &mut self.column_feed[u].operands[turn],
                    &mut self.tile.column[turn * self.units.val() + u],
                );
                self.column_sums[u].part[turn].next =
                    self.tile.column_part[turn * self.units.val() + u].val();
            }
            Ends::join(&mut self.tags.columns, &mut self.column_sums[u].ends);
            self.column_bank[u].update.valid.next = self.update_cursor.exists[u].val();
            self.column_bank[u].update.address.next = self.update_cursor.slot.address.val();
            self.column_bank[u].sum.next = self.column_sums[u].sum.val();
            Flow::join(&mut self.column_bank[u].write, &mut self.column_feed[u].write);

            UpdateRule::join(&mut self.control.settings.update, &mut self.column_bank[u].rule);
            SumBounds::join(&mut self.controller.bounds, &mut self.column_bank[u].bounds);
            Alarms::join(&mut self.column_bank[u].alarms, &mut self.controller.columns[u]);
            self.column_bank[u].capped.next = self.control.settings.cap_columns.val();
        }

        // The host: every unit sees its word, and the selected one stores it.
        for r in 0..self.row_bank.len() {
            HostWord::join(&mut self.control.load.word, &mut self.row_feed[r].host);
            HostWord::join(&mut self.control.load.word, &mut self.decay[r].host);
            HostWord::join(&mut self.control.load.word, &mut self.row_bank[r].host);
            self.row_feed[r].load.next =
                self.control.load.feedback.val() && self.control.load.unit[r].val();
            self.decay[r].load_gain.next =
                self.control.load.gain.val() && self.control.load.unit[r].val();
            self.decay[r].load_schedule.next =
                self.control.load.schedule.val() && self.control.load.unit[r].val();
            self.row_bank[r].load.next =
                self.control.load.row_potential.val() && self.control.load.unit[r].val();
            self.read_back.gain[r].next = self.decay[r].gain.val();
            self.read_back.row_potential[r].next = self.row_bank[r].potential.val();
        }
        for u in 0..self.units.val() {
            HostWord::join(&mut self.control.load.word, &mut self.column_bank[u].host);
            self.column_bank[u].load.next =
                self.control.load.column_potential.val() && self.control.load.unit[u].val();
            self.read_back.column_potential[u].next = self.column_bank[u].potential.val();
        }
    }
}
