//! The AXI4-Lite registers.

use super::axi_lite::{AxiLite, OKAY};
use super::command::{Command, Framing};
use crate::hardware::prelude::*;
use crate::hardware::registers::*;

declare! {
    /// The registers behind AXI4-Lite. Every access completes, whatever the core is doing.
    ///
    /// A write takes effect in the cycle after its handshake, as its response is offered.
    pub struct RegisterFile(core: &Parameters) {
        about: About = About::of::<Self>()
            .constants(named![OKAY, ALL_STROBES, MAGIC, INTERFACE_VERSION, COMMAND_BITS])
            .constants(names()),
        reset: Reset,
        pub bus: AxiLite<In> = AxiLite::new(),
        pub irq: Signal<Out, bool>,
        /// The loader, the unloader or the solver is at work.
        pub streaming: Signal<In, bool>,
        pub answering: Signal<In, bool>,
        pub framing: Framing<In> = Framing::new(),
        pub progress: Progress<In> = Progress::new(),
        pub command: Command<Out> = Command::new(),
        pub settings: Settings<Out> = Settings::new(core),
        /// A master holds its write until it is taken, so it is decoded a cycle ahead.
        target: Signal<Reg> = Signal::unsigned(ADDRESS_BITS),
        whole_word: Signal<Reg, bool>,
        /// A write with no strobes is legal, and does nothing. Width converters send it.
        no_bytes: Signal<Reg, bool>,
        valid_count: Signal<Reg, bool>,
        valid_command: Signal<Reg, bool>,
        write_address: Signal<Wire> = Signal::unsigned(ADDRESS_BITS),
        read_address: Signal<Wire> = Signal::unsigned(ADDRESS_BITS),
        count: Signal<Wire> = Signal::unsigned(core.count_bits()),
        code: Signal<Wire> = Signal::unsigned(COMMAND_BITS),
        /// The address and the data of a write are taken together.
        taking_write: Signal<Wire, bool>,
        writing: Signal<Wire, bool>,
        aborting: Signal<Wire, bool>,
        busy: Signal<Reg, bool>,
        solving: Signal<Reg, bool>,
        done: Signal<Reg, bool>,
        bad_size: Signal<Reg, bool>,
        short_stream: Signal<Reg, bool>,
        long_stream: Signal<Reg, bool>,
        busy_write: Signal<Reg, bool>,
        bad_write: Signal<Reg, bool>,
        irq_on_done: Signal<Reg, bool>,
        irq_on_error: Signal<Reg, bool>,
        size: Const = Const::count(core.size),
        count_bits: Const = Const::new(core.count_bits().into()),
        geometry_word: Const = Const::new(geometry_word(core).into()),
        build_word: Const = Const::new(build_word(core).into()),
        features_word: Const = Const::new(features_word(core).into()),
        has_solver: Const<bool> = Const::new(core.can.takes_jobs()),
    }
}

impl Logic for RegisterFile {
    #[hdl_gen]
    fn update(&mut self) {
        self.write_address.next = (self.bus.awaddr.val() >> 2) << 2;
        self.read_address.next = (self.bus.araddr.val() >> 2) << 2;
        self.count.next = self.bus.wdata.val();
        self.code.next = self.bus.wdata.val();
        self.writing.next = self.bus.awready.val() && self.whole_word.val();
        self.aborting.next =
            self.target.val() == COMMAND && self.valid_command.val() && self.code.val() == ABORT;

        self.taking_write.next = !self.reset.val()
            && self.bus.awvalid.val()
            && self.bus.wvalid.val()
            && !self.bus.awready.val()
            && !self.bus.bvalid.val();
        self.bus.awready.next = self.taking_write.val();
        self.bus.wready.next = self.taking_write.val();
        self.bus.bresp.next = OKAY;
        self.bus.rresp.next = OKAY;
        self.bus.bvalid.next =
            self.bus.awready.val() || (self.bus.bvalid.val() && !self.bus.bready.val());
        self.bus.arready.next =
            self.bus.arvalid.val() && !self.bus.arready.val() && !self.bus.rvalid.val();
        self.bus.rvalid.next =
            self.bus.arready.val() || (self.bus.rvalid.val() && !self.bus.rready.val());
        self.target.next = self.write_address.val();
        self.whole_word.next = self.bus.wstrb.val() == ALL_STROBES;
        self.no_bytes.next = self.bus.wstrb.val() == 0;
        self.valid_count.next = (self.bus.wdata.val() >> self.count_bits.val()) == 0
            && self.count.val() != 0
            && self.count.val() <= self.size.val();
        self.valid_command.next = (self.bus.wdata.val() >> COMMAND_BITS) == 0
            && self.code.val() != 0
            && (self.code.val() <= ABORT || (self.has_solver.val() && self.code.val() == SOLVE));

        self.solving.next = self.has_solver.val()
            && !self.reset.val()
            && self.busy.val()
            && !self.answering.val()
            && (self.solving.val() || self.command.solve.val());
        self.command.load.next = false;
        self.command.run.next = false;
        self.command.read.next = false;
        self.command.solve.next = false;
        self.command.abort.next = self.writing.val() && self.aborting.val();
        if self.bus.awready.val() && !self.whole_word.val() && !self.no_bytes.val() {
            self.bad_write.next = true;
        }
        if self.writing.val() {
            match self.target.val() {
                STATUS => {
                    self.done.next = self.done.val() && !self.bus.wdata.val().get_bit(STATUS_DONE);
                    self.bad_size.next =
                        self.bad_size.val() && !self.bus.wdata.val().get_bit(STATUS_BAD_SIZE);
                    self.short_stream.next = self.short_stream.val()
                        && !self.bus.wdata.val().get_bit(STATUS_SHORT_STREAM);
                    self.long_stream.next =
                        self.long_stream.val() && !self.bus.wdata.val().get_bit(STATUS_LONG_STREAM);
                    self.busy_write.next =
                        self.busy_write.val() && !self.bus.wdata.val().get_bit(STATUS_BUSY_WRITE);
                    self.bad_write.next =
                        self.bad_write.val() && !self.bus.wdata.val().get_bit(STATUS_BAD_WRITE);
                }
                IRQ_ENABLE => {
                    self.irq_on_done.next = self.bus.wdata.val().get_bit(IRQ_ENABLE_DONE);
                    self.irq_on_error.next = self.bus.wdata.val().get_bit(IRQ_ENABLE_ERROR);
                }
                _ => {
                    self.busy_write.next =
                        self.busy_write.val() || (self.busy.val() && !self.aborting.val());
                }
            }
        }
        if self.writing.val() && !self.busy.val() {
            match self.target.val() {
                COMMAND => {
                    self.done.next = false;
                    self.command.code.next = self.code.val();
                    if !self.valid_command.val() {
                        self.bad_write.next = true;
                    } else if self.code.val() == ABORT {
                        self.busy.next = true;
                    } else if self.has_solver.val() && self.code.val() == SOLVE {
                        self.busy.next = true;
                        self.command.solve.next = true;
                    } else if self.settings.shape.rows.val() == 0
                        || self.settings.shape.columns.val() == 0
                    {
                        self.bad_size.next = true;
                    } else {
                        self.busy.next = true;
                        self.command.load.next = self.code.val() < RUN;
                        self.command.run.next = self.code.val() == RUN;
                        self.command.read.next = self.code.val() > RUN;
                    }
                }
                ROWS => {
                    if self.valid_count.val() {
                        self.settings.shape.rows.next = self.count.val();
                    } else {
                        self.settings.shape.rows.next = 0;
                        self.bad_size.next = true;
                    }
                }
                COLUMNS => {
                    if self.valid_count.val() {
                        self.settings.shape.columns.next = self.count.val();
                    } else {
                        self.settings.shape.columns.next = 0;
                        self.bad_size.next = true;
                    }
                }
                ITERATIONS => {
                    self.settings.stop.iterations.next = self.bus.wdata.val() >> ITERATIONS_LIMIT;
                }
                DYNAMICS => {
                    self.settings.update.step_shift.next =
                        self.bus.wdata.val() >> DYNAMICS_STEP_SHIFT;
                    self.settings.update.momentum_shift.next =
                        self.bus.wdata.val() >> DYNAMICS_MOMENTUM_SHIFT;
                    self.settings.update.clamp_sums.next =
                        self.bus.wdata.val().get_bit(DYNAMICS_CLAMP_SUMS);
                    self.settings.cap_columns.next =
                        self.bus.wdata.val().get_bit(DYNAMICS_CAP_COLUMNS);
                    self.settings.free_column.next =
                        self.bus.wdata.val().get_bit(DYNAMICS_FREE_COLUMN);
                    self.settings.stop.early.next =
                        self.bus.wdata.val().get_bit(DYNAMICS_STOP_EARLY);
                }
                TOLERANCE => {
                    self.settings.stop.tolerance.next = self.bus.wdata.val() >> TOLERANCE_PHI;
                }
                TARGET_SUM => self.settings.update.doubled.next = self.bus.wdata.val().get_bit(1),
                _ => {}
            }
        }

        // These follow the write, so that an event wins over a clear in the same cycle.
        if self.busy.val()
            && !(self.streaming.val()
                || self.progress.busy.val()
                || self.command.load.val()
                || self.command.run.val()
                || self.command.read.val()
                || self.command.solve.val())
        {
            self.busy.next = false;
            self.done.next = true;
        }
        if self.framing.too_short.val() {
            self.short_stream.next = true;
        }
        if self.framing.too_long.val() {
            self.long_stream.next = true;
        }
        self.framing.discard.next = self.bad_size.val()
            || self.short_stream.val()
            || self.long_stream.val()
            || self.busy_write.val()
            || self.bad_write.val();
        self.irq.next = (self.irq_on_done.val() && self.done.val())
            || (self.irq_on_error.val() && self.framing.discard.val());

        if self.bus.arready.val() {
            match self.read_address.val() {
                ID => self.bus.rdata.next = MAGIC,
                VERSION => self.bus.rdata.next = INTERFACE_VERSION,
                GEOMETRY => self.bus.rdata.next = self.geometry_word.val(),
                BUILD => self.bus.rdata.next = self.build_word.val(),
                FEATURES => self.bus.rdata.next = self.features_word.val(),
                JOB => {
                    self.bus.rdata.next = (unsigned_cast(self.solving.val()) << JOB_SOLVING)
                        | (unsigned_cast(self.answering.val()) << JOB_ANSWERING);
                }
                STATUS => {
                    self.bus.rdata.next = (unsigned_cast(self.busy.val()) << STATUS_BUSY)
                        | (unsigned_cast(self.done.val()) << STATUS_DONE)
                        | (unsigned_cast(self.progress.converged.val()) << STATUS_CONVERGED)
                        | (unsigned_cast(self.progress.overflow.val()) << STATUS_OVERFLOW)
                        | (unsigned_cast(self.bad_size.val()) << STATUS_BAD_SIZE)
                        | (unsigned_cast(self.short_stream.val()) << STATUS_SHORT_STREAM)
                        | (unsigned_cast(self.long_stream.val()) << STATUS_LONG_STREAM)
                        | (unsigned_cast(self.busy_write.val()) << STATUS_BUSY_WRITE)
                        | (unsigned_cast(self.bad_write.val()) << STATUS_BAD_WRITE);
                }
                IRQ_ENABLE => {
                    self.bus.rdata.next = (unsigned_cast(self.irq_on_done.val())
                        << IRQ_ENABLE_DONE)
                        | (unsigned_cast(self.irq_on_error.val()) << IRQ_ENABLE_ERROR);
                }
                ROWS => self.bus.rdata.next = self.settings.shape.rows.val(),
                COLUMNS => self.bus.rdata.next = self.settings.shape.columns.val(),
                ITERATIONS => {
                    self.bus.rdata.next = self.settings.stop.iterations.val() << ITERATIONS_LIMIT
                }
                DYNAMICS => {
                    self.bus.rdata.next = (self.settings.update.step_shift.val()
                        << DYNAMICS_STEP_SHIFT)
                        | (self.settings.update.momentum_shift.val() << DYNAMICS_MOMENTUM_SHIFT)
                        | (unsigned_cast(self.settings.update.clamp_sums.val())
                            << DYNAMICS_CLAMP_SUMS)
                        | (unsigned_cast(self.settings.cap_columns.val()) << DYNAMICS_CAP_COLUMNS)
                        | (unsigned_cast(self.settings.free_column.val()) << DYNAMICS_FREE_COLUMN)
                        | (unsigned_cast(self.settings.stop.early.val()) << DYNAMICS_STOP_EARLY);
                }
                TOLERANCE => {
                    self.bus.rdata.next = self.settings.stop.tolerance.val() << TOLERANCE_PHI
                }
                TARGET_SUM => {
                    self.bus.rdata.next = (unsigned_cast(self.settings.update.doubled.val()) << 1)
                        | unsigned_cast(!self.settings.update.doubled.val());
                }
                ITERATIONS_DONE => self.bus.rdata.next = self.progress.iterations.val(),
                CYCLES => self.bus.rdata.next = self.progress.cycles.val(),
                _ => self.bus.rdata.next = 0,
            }
        }

        if self.reset.val() {
            self.bus.bvalid.next = false;
            self.bus.arready.next = false;
            self.bus.rvalid.next = false;
            self.irq.next = false;
            self.command.load.next = false;
            self.command.run.next = false;
            self.command.read.next = false;
            self.command.solve.next = false;
            self.command.abort.next = false;
            self.framing.discard.next = false;
            self.busy.next = false;
            self.done.next = false;
            self.bad_size.next = false;
            self.short_stream.next = false;
            self.long_stream.next = false;
            self.busy_write.next = false;
            self.bad_write.next = false;
            self.irq_on_done.next = false;
            self.irq_on_error.next = false;
            self.settings.shape.rows.next = 0;
            self.settings.shape.columns.next = 0;
            self.settings.stop.iterations.next = 0;
            self.settings.update.step_shift.next = 0;
            self.settings.update.momentum_shift.next = 0;
            self.settings.update.clamp_sums.next = false;
            self.settings.update.doubled.next = false;
            self.settings.cap_columns.next = false;
            self.settings.free_column.next = false;
            self.settings.stop.early.next = false;
            self.settings.stop.tolerance.next = 0;
        }
    }
}

#[cfg(test)]
mod tests;
