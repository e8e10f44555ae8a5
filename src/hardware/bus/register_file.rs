//! The AXI4-Lite registers.

use crate::hardware::Parameters;
use crate::hardware::hdl::prelude::*;
use crate::hardware::registers::*;
use crate::network::Dynamics;
use crate::network::format::SUM_BITS;

/// The registers behind AXI4-Lite. Every access completes, whatever the core is doing.
///
/// A write takes effect in the cycle after its handshake, as its response is offered.
#[derive(LogicBlock, Documented, DocumentedFieldsOpt)]
pub struct RegisterFile {
    about: About,
    pub reset: Signal<In, bool>,
    pub awaddr: Signal<In>,
    pub awvalid: Signal<In, bool>,
    pub wdata: Signal<In>,
    pub wstrb: Signal<In>,
    pub wvalid: Signal<In, bool>,
    /// AWREADY and WREADY: the address and the data are taken together.
    pub write_ready: Signal<Out, bool>,
    pub bvalid: Signal<Out, bool>,
    pub bready: Signal<In, bool>,
    pub araddr: Signal<In>,
    pub arvalid: Signal<In, bool>,
    pub arready: Signal<Out, bool>,
    pub rdata: Signal<Out>,
    pub rvalid: Signal<Out, bool>,
    pub rready: Signal<In, bool>,
    pub irq: Signal<Out, bool>,
    /// The loader, the unloader or the core is at work.
    pub working: Signal<In, bool>,
    pub too_short: Signal<In, bool>,
    pub too_long: Signal<In, bool>,
    pub converged: Signal<In, bool>,
    pub overflow: Signal<In, bool>,
    pub iterations_done: Signal<In>,
    pub cycles: Signal<In>,
    pub command: Signal<Out>,
    pub start_load: Signal<Out, bool>,
    pub start_run: Signal<Out, bool>,
    pub start_read: Signal<Out, bool>,
    pub abort: Signal<Out, bool>,
    pub any_error: Signal<Out, bool>,
    pub rows: Signal<Out>,
    pub columns: Signal<Out>,
    pub iterations: Signal<Out>,
    pub step_shift: Signal<Out>,
    pub momentum_shift: Signal<Out>,
    pub clamp_sums: Signal<Out, bool>,
    pub cap_columns: Signal<Out, bool>,
    pub free_column: Signal<Out, bool>,
    pub stop_early: Signal<Out, bool>,
    pub tolerance: Signal<Out>,
    /// A master holds its write until it is taken, so it is decoded a cycle ahead.
    target: Signal<Reg>,
    whole_word: Signal<Reg, bool>,
    valid_count: Signal<Reg, bool>,
    valid_command: Signal<Reg, bool>,
    write_address: Signal<Wire>,
    read_address: Signal<Wire>,
    count: Signal<Wire>,
    code: Signal<Wire>,
    writing: Signal<Wire, bool>,
    aborting: Signal<Wire, bool>,
    busy: Signal<Reg, bool>,
    done: Signal<Reg, bool>,
    bad_size: Signal<Reg, bool>,
    short_stream: Signal<Reg, bool>,
    long_stream: Signal<Reg, bool>,
    busy_write: Signal<Reg, bool>,
    bad_write: Signal<Reg, bool>,
    irq_on_done: Signal<Reg, bool>,
    irq_on_error: Signal<Reg, bool>,
    size: Const,
    count_bits: Const,
    geometry_word: Const,
    build_word: Const,
}

impl RegisterFile {
    pub fn new(core: &Parameters) -> Self {
        Self {
            about: About::of::<Self>()
                .constants(named![ALL_STROBES, MAGIC, INTERFACE_VERSION, COMMAND_BITS])
                .constants(names()),
            reset: Signal::flag(),
            awaddr: Signal::unsigned(ADDRESS_BITS),
            awvalid: Signal::flag(),
            wdata: Signal::unsigned(WORD_BITS),
            wstrb: Signal::unsigned(WORD_BITS / 8),
            wvalid: Signal::flag(),
            write_ready: Signal::flag(),
            bvalid: Signal::flag(),
            bready: Signal::flag(),
            araddr: Signal::unsigned(ADDRESS_BITS),
            arvalid: Signal::flag(),
            arready: Signal::flag(),
            rdata: Signal::unsigned(WORD_BITS),
            rvalid: Signal::flag(),
            rready: Signal::flag(),
            irq: Signal::flag(),
            working: Signal::flag(),
            too_short: Signal::flag(),
            too_long: Signal::flag(),
            converged: Signal::flag(),
            overflow: Signal::flag(),
            iterations_done: Signal::unsigned(Dynamics::ITERATION_BITS),
            cycles: Signal::unsigned(WORD_BITS),
            command: Signal::unsigned(COMMAND_BITS),
            start_load: Signal::flag(),
            start_run: Signal::flag(),
            start_read: Signal::flag(),
            abort: Signal::flag(),
            any_error: Signal::flag(),
            rows: Signal::unsigned(core.count_bits()),
            columns: Signal::unsigned(core.count_bits()),
            iterations: Signal::unsigned(Dynamics::ITERATION_BITS),
            step_shift: Signal::unsigned(Dynamics::SHIFT_BITS),
            momentum_shift: Signal::unsigned(Dynamics::SHIFT_BITS),
            clamp_sums: Signal::flag(),
            cap_columns: Signal::flag(),
            free_column: Signal::flag(),
            stop_early: Signal::flag(),
            tolerance: Signal::unsigned(SUM_BITS),
            target: Signal::unsigned(ADDRESS_BITS),
            whole_word: Signal::flag(),
            valid_count: Signal::flag(),
            valid_command: Signal::flag(),
            write_address: Signal::unsigned(ADDRESS_BITS),
            read_address: Signal::unsigned(ADDRESS_BITS),
            count: Signal::unsigned(core.count_bits()),
            code: Signal::unsigned(COMMAND_BITS),
            writing: Signal::flag(),
            aborting: Signal::flag(),
            busy: Signal::flag(),
            done: Signal::flag(),
            bad_size: Signal::flag(),
            short_stream: Signal::flag(),
            long_stream: Signal::flag(),
            busy_write: Signal::flag(),
            bad_write: Signal::flag(),
            irq_on_done: Signal::flag(),
            irq_on_error: Signal::flag(),
            size: Const::count(core.size),
            count_bits: Const::new(core.count_bits().into()),
            geometry_word: Const::new(geometry_word(core).into()),
            build_word: Const::new(build_word(core).into()),
        }
    }
}

impl Logic for RegisterFile {
    #[hdl_gen]
    fn update(&mut self) {
        self.write_address.next = (self.awaddr.val() >> 2) << 2;
        self.read_address.next = (self.araddr.val() >> 2) << 2;
        self.count.next = self.wdata.val();
        self.code.next = self.wdata.val();
        self.writing.next = self.write_ready.val() && self.whole_word.val();
        self.aborting.next =
            self.target.val() == COMMAND && self.valid_command.val() && self.code.val() == ABORT;

        self.write_ready.next = self.awvalid.val()
            && self.wvalid.val()
            && !self.write_ready.val()
            && !self.bvalid.val();
        self.bvalid.next = self.write_ready.val() || (self.bvalid.val() && !self.bready.val());
        self.arready.next = self.arvalid.val() && !self.arready.val() && !self.rvalid.val();
        self.rvalid.next = self.arready.val() || (self.rvalid.val() && !self.rready.val());
        self.target.next = self.write_address.val();
        self.whole_word.next = self.wstrb.val() == ALL_STROBES;
        self.valid_count.next = (self.wdata.val() >> self.count_bits.val()) == 0
            && self.count.val() != 0
            && self.count.val() <= self.size.val();
        self.valid_command.next = (self.wdata.val() >> COMMAND_BITS) == 0
            && self.code.val() != 0
            && self.code.val() <= ABORT;

        self.start_load.next = false;
        self.start_run.next = false;
        self.start_read.next = false;
        self.abort.next = self.writing.val() && self.aborting.val();
        if self.write_ready.val() && !self.whole_word.val() {
            self.bad_write.next = true;
        }
        if self.writing.val() {
            match self.target.val() {
                STATUS => {
                    self.done.next = self.done.val() && !self.wdata.val().get_bit(STATUS_DONE);
                    self.bad_size.next =
                        self.bad_size.val() && !self.wdata.val().get_bit(STATUS_BAD_SIZE);
                    self.short_stream.next =
                        self.short_stream.val() && !self.wdata.val().get_bit(STATUS_SHORT_STREAM);
                    self.long_stream.next =
                        self.long_stream.val() && !self.wdata.val().get_bit(STATUS_LONG_STREAM);
                    self.busy_write.next =
                        self.busy_write.val() && !self.wdata.val().get_bit(STATUS_BUSY_WRITE);
                    self.bad_write.next =
                        self.bad_write.val() && !self.wdata.val().get_bit(STATUS_BAD_WRITE);
                }
                IRQ_ENABLE => {
                    self.irq_on_done.next = self.wdata.val().get_bit(IRQ_ENABLE_DONE);
                    self.irq_on_error.next = self.wdata.val().get_bit(IRQ_ENABLE_ERROR);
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
                    self.command.next = self.code.val();
                    if !self.valid_command.val() {
                        self.bad_write.next = true;
                    } else if self.code.val() == ABORT {
                        self.busy.next = true;
                    } else if self.rows.val() == 0 || self.columns.val() == 0 {
                        self.bad_size.next = true;
                    } else {
                        self.busy.next = true;
                        self.start_load.next = self.code.val() < RUN;
                        self.start_run.next = self.code.val() == RUN;
                        self.start_read.next = self.code.val() > RUN;
                    }
                }
                ROWS => {
                    if self.valid_count.val() {
                        self.rows.next = self.count.val();
                    } else {
                        self.rows.next = 0;
                        self.bad_size.next = true;
                    }
                }
                COLUMNS => {
                    if self.valid_count.val() {
                        self.columns.next = self.count.val();
                    } else {
                        self.columns.next = 0;
                        self.bad_size.next = true;
                    }
                }
                ITERATIONS => {
                    self.iterations.next = self.wdata.val() >> ITERATIONS_LIMIT;
                }
                DYNAMICS => {
                    self.step_shift.next = self.wdata.val() >> DYNAMICS_STEP_SHIFT;
                    self.momentum_shift.next = self.wdata.val() >> DYNAMICS_MOMENTUM_SHIFT;
                    self.clamp_sums.next = self.wdata.val().get_bit(DYNAMICS_CLAMP_SUMS);
                    self.cap_columns.next = self.wdata.val().get_bit(DYNAMICS_CAP_COLUMNS);
                    self.free_column.next = self.wdata.val().get_bit(DYNAMICS_FREE_COLUMN);
                    self.stop_early.next = self.wdata.val().get_bit(DYNAMICS_STOP_EARLY);
                }
                TOLERANCE => {
                    self.tolerance.next = self.wdata.val() >> TOLERANCE_PHI;
                }
                _ => {}
            }
        }

        // These follow the write, so that an event wins over a clear in the same cycle.
        if self.busy.val()
            && !(self.working.val()
                || self.start_load.val()
                || self.start_run.val()
                || self.start_read.val())
        {
            self.busy.next = false;
            self.done.next = true;
        }
        if self.too_short.val() {
            self.short_stream.next = true;
        }
        if self.too_long.val() {
            self.long_stream.next = true;
        }
        self.any_error.next = self.bad_size.val()
            || self.short_stream.val()
            || self.long_stream.val()
            || self.busy_write.val()
            || self.bad_write.val();
        self.irq.next = (self.irq_on_done.val() && self.done.val())
            || (self.irq_on_error.val() && self.any_error.val());

        if self.arready.val() {
            match self.read_address.val() {
                ID => self.rdata.next = MAGIC,
                VERSION => self.rdata.next = INTERFACE_VERSION,
                GEOMETRY => self.rdata.next = self.geometry_word.val(),
                BUILD => self.rdata.next = self.build_word.val(),
                STATUS => {
                    self.rdata.next = (self.busy.val().to_bits() << STATUS_BUSY)
                        | (self.done.val().to_bits() << STATUS_DONE)
                        | (self.converged.val().to_bits() << STATUS_CONVERGED)
                        | (self.overflow.val().to_bits() << STATUS_OVERFLOW)
                        | (self.bad_size.val().to_bits() << STATUS_BAD_SIZE)
                        | (self.short_stream.val().to_bits() << STATUS_SHORT_STREAM)
                        | (self.long_stream.val().to_bits() << STATUS_LONG_STREAM)
                        | (self.busy_write.val().to_bits() << STATUS_BUSY_WRITE)
                        | (self.bad_write.val().to_bits() << STATUS_BAD_WRITE);
                }
                IRQ_ENABLE => {
                    self.rdata.next = (self.irq_on_done.val().to_bits() << IRQ_ENABLE_DONE)
                        | (self.irq_on_error.val().to_bits() << IRQ_ENABLE_ERROR);
                }
                ROWS => self.rdata.next = self.rows.val(),
                COLUMNS => self.rdata.next = self.columns.val(),
                ITERATIONS => self.rdata.next = self.iterations.val() << ITERATIONS_LIMIT,
                DYNAMICS => {
                    self.rdata.next = (self.step_shift.val() << DYNAMICS_STEP_SHIFT)
                        | (self.momentum_shift.val() << DYNAMICS_MOMENTUM_SHIFT)
                        | (self.clamp_sums.val().to_bits() << DYNAMICS_CLAMP_SUMS)
                        | (self.cap_columns.val().to_bits() << DYNAMICS_CAP_COLUMNS)
                        | (self.free_column.val().to_bits() << DYNAMICS_FREE_COLUMN)
                        | (self.stop_early.val().to_bits() << DYNAMICS_STOP_EARLY);
                }
                TOLERANCE => self.rdata.next = self.tolerance.val() << TOLERANCE_PHI,
                ITERATIONS_DONE => self.rdata.next = self.iterations_done.val(),
                CYCLES => self.rdata.next = self.cycles.val(),
                _ => self.rdata.next = 0,
            }
        }

        if self.reset.val() {
            self.write_ready.next = false;
            self.bvalid.next = false;
            self.arready.next = false;
            self.rvalid.next = false;
            self.irq.next = false;
            self.start_load.next = false;
            self.start_run.next = false;
            self.start_read.next = false;
            self.abort.next = false;
            self.any_error.next = false;
            self.busy.next = false;
            self.done.next = false;
            self.bad_size.next = false;
            self.short_stream.next = false;
            self.long_stream.next = false;
            self.busy_write.next = false;
            self.bad_write.next = false;
            self.irq_on_done.next = false;
            self.irq_on_error.next = false;
            self.rows.next = 0;
            self.columns.next = 0;
            self.iterations.next = 0;
            self.step_shift.next = 0;
            self.momentum_shift.next = 0;
            self.clamp_sums.next = false;
            self.cap_columns.next = false;
            self.free_column.next = false;
            self.stop_early.next = false;
            self.tolerance.next = 0;
        }
    }
}
