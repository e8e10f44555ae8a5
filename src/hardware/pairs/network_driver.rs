//! What a host would do to get prices from the network.

use super::gain_chooser::GainChooser;
use super::ports::{Claim, Course, Phase, PriceChange, Request, RowQuery};
use crate::hardware::id_cursor::IdCursor;
use crate::hardware::prelude::*;
use crate::job::Ids;
use crate::job::pairs::network_limits::LOWEST_EXPONENT;
use crate::job::pairs::timing;
use crate::network::format::{Gain, POTENTIAL_BITS, Potential};

/// At the lowest gain, the whole range of costs is `2^LOWEST_SCALE` steps of a potential.
const LOWEST_SCALE: u32 = LOWEST_EXPONENT as u32 + Potential::FRAC_NBITS - Gain::FRAC_NBITS;

states! {
    enum Drive {
        Resting,
        /// The gain is not known yet.
        Weighing,
        Judging,
        Gains,
        Potentials,
        Running,
        Reading,
    }
}

states! {
    /// A row's price on its way.
    enum Lookup {
        Asked,
        Stored,
        Price,
    }
}

declare! {
    /// Loads a gain and each row's least cost as its potential, runs the core, and reads the
    /// columns back.
    ///
    /// `price = potential / gain`. What starts at zero is cleared while the job is loaded.
    pub struct NetworkDriver(core: &Parameters) {
        {
            let words = Ids { places: core.column_units, blocks: core.column_depth() };
            let read_latency = timing::potential_latency(core);
        }
        about: About = About::of::<Self>().constants(named![LOWEST_SCALE]),
        reset: Reset,
        pub course: Course<In> = Course::new(),
        pub shape: Shape<In> = Shape::new(core),
        pub claim: Flow<Claim<In>> = Flow::new(Claim::new(core)),
        pub runner_up: Signal<In> = Signal::unsigned(core.precision.cost_bits),
        pub request: Request<In> = Request::new(),
        pub query: RowQuery<Out> = RowQuery::new(core),
        pub control: Control<Out> = Control::new(core),
        pub running: Signal<In, bool>,
        pub read_back: ReadBack<In> = ReadBack::new(core),
        pub price: Flow<PriceChange<Out>> = Flow::new(PriceChange::new(core)),
        chooser: GainChooser = GainChooser::new(core),
        rows: IdCursor = IdCursor::new(core.row_ids()),
        lookups: Pipeline<Lookup> = Pipeline::new(core.row_ids().bits()),
        words: IdCursor = IdCursor::new(words),
        read_unit: Delay<i64> =
            Delay::new(Signal::unsigned(bits_for(words.places - 1)), read_latency),
        read_valid: Delay<bool> = Delay::new(Signal::flag(), read_latency + 1),
        read_last: Delay<bool> = Delay::new(Signal::flag(), read_latency + 1),
        potentials: Selector = Selector::new(words.places, POTENTIAL_BITS),
        columns: IdCursor = IdCursor::new(core.column_ids()),
        loading: Signal<Wire, bool>,
        potential: Signal<Wire> = Signal::signed(POTENTIAL_BITS),
        drive: Signal<Reg, Drive> = Signal::state(),
        left: Signal<Reg> = Signal::unsigned(core.count_bits()),
        address: Signal<Reg> = Signal::unsigned(core.host_address_bits()),
        tile_rows: Const = Const::count(core.tile.rows),
        row_depth: Const = Const::count(core.row_depth()),
        column_depth: Const = Const::count(core.column_depth()),
        cost_bits: Const = Const::new(core.precision.cost_bits.into()),
        cost_mask: Const = Const::new(core.cost_mask()),
        unit_bits: Const = Const::new(core.row_ids().place_bits().into()),
        unit_mask: Const = Const::new(core.row_ids().place_mask()),
        word_bits: Const = Const::new(words.place_bits().into()),
        word_mask: Const = Const::new(words.place_mask()),
    }
}

impl Logic for NetworkDriver {
    #[hdl_gen]
    fn update(&mut self) {
        self.chooser.open.next = self.course.open.val();
        self.chooser.runner_up.next = self.runner_up.val();
        Shape::join(&mut self.shape, &mut self.chooser.shape);
        Flow::join(&mut self.claim, &mut self.chooser.claim);
        Shape::join(&mut self.shape, &mut self.control.settings.shape);
        self.control.settings.stop.iterations.next = self.chooser.iterations.val();
        self.control.settings.stop.early.next = false;
        self.control.settings.stop.tolerance.next = 0;
        self.control.settings.update.step_shift.next = 0;
        self.control.settings.update.momentum_shift.next = self.chooser.momentum_shift.val();
        self.control.settings.update.clamp_sums.next = true;
        self.control.settings.update.doubled.next = false;
        self.control.settings.cap_columns.next = false;
        self.control.settings.free_column.next = false;

        self.request.declined.next = false;
        self.control.run.next = false;
        self.left.next = self.left.val() - 1;
        self.address.next = self.address.val() + 1;
        match self.drive.val() {
            Drive::Resting => {
                if self.request.start.val() {
                    self.drive.next = Drive::Weighing;
                }
            }
            Drive::Weighing => self.drive.next = Drive::Judging,
            Drive::Judging => {
                self.left.next = self.shape.rows.val();
                self.address.next = 0;
                if self.chooser.usable.val() {
                    self.drive.next = Drive::Gains;
                } else {
                    self.request.declined.next = !self.reset.val();
                    self.drive.next = Drive::Resting;
                }
            }
            Drive::Gains => {
                if self.left.val() > self.tile_rows.val() {
                    self.left.next = self.left.val() - self.tile_rows.val();
                } else {
                    self.left.next = self.shape.rows.val();
                    self.drive.next = Drive::Potentials;
                }
            }
            Drive::Potentials => {
                if self.left.val() == 1 {
                    self.control.run.next = !self.reset.val();
                    self.drive.next = Drive::Running;
                }
            }
            Drive::Running => {
                self.left.next = self.shape.columns.val();
                if !self.control.run.val() && !self.running.val() {
                    self.drive.next = Drive::Reading;
                }
            }
            Drive::Reading => {
                if self.left.val() == 1 {
                    self.drive.next = Drive::Resting;
                }
            }
        }
        if self.course.open.val() {
            self.address.next = 0;
        }
        if self.reset.val() {
            self.drive.next = Drive::Resting;
        }

        self.rows.rewind.next = self.drive.val() != Drive::Potentials;
        self.rows.step.next = true;
        self.query.asking.next = self.drive.val() == Drive::Potentials;
        self.query.row.next = self.rows.id.val();
        self.lookups.entering.valid.next = self.drive.val() == Drive::Potentials;
        self.lookups.entering.address.next = self.rows.id.val();
        self.words.rewind.next = self.drive.val() != Drive::Reading;
        self.words.step.next = true;

        self.loading.next = self.course.phase.val() == Phase::Loading && !self.course.open.val();
        self.control.load.schedule.next =
            self.loading.val() && self.address.val() < self.row_depth.val();
        self.control.load.feedback.next =
            self.loading.val() && self.address.val() < self.row_depth.val();
        self.control.load.column_potential.next =
            self.loading.val() && self.address.val() < self.column_depth.val();
        self.control.load.gain.next = self.drive.val() == Drive::Gains;
        self.control.load.row_potential.next = self.lookups.at[Lookup::Price].valid.val();
        for unit in 0..self.control.load.unit.len() {
            self.control.load.unit[unit].next = !self.lookups.at[Lookup::Price].valid.val()
                || (self.lookups.at[Lookup::Price].address.val() & self.unit_mask.val())
                    == unsigned_cast(unit);
        }
        self.control.load.word.address.next = self.address.val();
        self.control.load.word.data.next = 0;
        if self.lookups.at[Lookup::Price].valid.val() {
            self.control.load.word.address.next =
                self.lookups.at[Lookup::Price].address.val() >> self.unit_bits.val();
            self.control.load.word.data.next = (((self.query.price.val() & self.cost_mask.val())
                << LOWEST_SCALE)
                << self.chooser.doublings.val())
                >> self.cost_bits.val();
        } else if self.drive.val() == Drive::Gains {
            self.control.load.word.data.next = (1 << LOWEST_SCALE) << self.chooser.doublings.val();
        } else if self.drive.val() == Drive::Reading {
            self.control.load.word.address.next = self.words.id.val() >> self.word_bits.val();
        }

        self.read_unit.early.next = self.words.id.val() & self.word_mask.val();
        self.read_valid.early.next = self.drive.val() == Drive::Reading;
        self.read_last.early.next = self.left.val() == 1;
        self.potentials.index.next = self.read_unit.late.val();
        for unit in 0..self.potentials.options.len() {
            self.potentials.options[unit].next = self.read_back.column_potential[unit].val();
        }
        self.potential.next = self.potentials.chosen.val();
        self.columns.rewind.next = !self.read_valid.late.val();
        self.columns.step.next = true;
        self.price.valid.next = !self.reset.val() && self.read_valid.late.val();
        self.price.column.next = self.columns.id.val();
        self.price.amount.next = ((self.potential.val() << self.cost_bits.val()) >> LOWEST_SCALE)
            >> self.chooser.doublings.val();
        self.request.finished.next =
            !self.reset.val() && self.read_valid.late.val() && self.read_last.late.val();
    }
}
