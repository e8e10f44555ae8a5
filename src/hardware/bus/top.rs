//! The top level that users instantiate.

use super::loader::Loader;
use super::register_file::RegisterFile;
use super::unloader::Unloader;
use crate::hardware::Parameters;
use crate::hardware::core::Core;
use crate::hardware::hdl::prelude::*;
use crate::hardware::registers::{ADDRESS_BITS, WORD_BITS};

/// The AXI response of every access.
const OKAY: i64 = 0;

/// Wang's recurrent network behind AXI4-Lite and AXI4-Stream, on one clock.
///
/// Write a command, then move its packet. The datasheet has the registers and the packet formats.
#[derive(LogicBlock, Documented, DocumentedFieldsOpt)]
pub struct Top {
    about: About,
    /// Synchronous and active high. One cycle is enough.
    pub reset: Signal<In, bool>,
    /// AXI4-Lite slave for the registers. Writes must set all four strobes.
    pub s_axil_awaddr: Signal<In>,
    pub s_axil_awvalid: Signal<In, bool>,
    pub s_axil_awready: Signal<Forward, bool>,
    pub s_axil_wdata: Signal<In>,
    pub s_axil_wstrb: Signal<In>,
    pub s_axil_wvalid: Signal<In, bool>,
    pub s_axil_wready: Signal<Forward, bool>,
    pub s_axil_bresp: Signal<Forward>,
    pub s_axil_bvalid: Signal<Forward, bool>,
    pub s_axil_bready: Signal<In, bool>,
    pub s_axil_araddr: Signal<In>,
    pub s_axil_arvalid: Signal<In, bool>,
    pub s_axil_arready: Signal<Forward, bool>,
    pub s_axil_rdata: Signal<Forward>,
    pub s_axil_rresp: Signal<Forward>,
    pub s_axil_rvalid: Signal<Forward, bool>,
    pub s_axil_rready: Signal<In, bool>,
    /// AXI4-Stream slave for costs and state: one packet for each load command.
    pub s_axis_tdata: Signal<In>,
    pub s_axis_tvalid: Signal<In, bool>,
    pub s_axis_tready: Signal<Forward, bool>,
    pub s_axis_tlast: Signal<In, bool>,
    /// AXI4-Stream master for results: one packet for each read command.
    pub m_axis_tdata: Signal<Forward>,
    pub m_axis_tvalid: Signal<Forward, bool>,
    pub m_axis_tready: Signal<In, bool>,
    pub m_axis_tlast: Signal<Forward, bool>,
    /// High while a bit of STATUS that IRQ_ENABLE selects is set.
    pub irq: Signal<Forward, bool>,
    halt: Signal<Wire, bool>,
    registers: RegisterFile,
    loader: Loader,
    unloader: Unloader,
    pub core: Wiring<Core>,
}

impl Top {
    pub fn new(core: &Parameters) -> Wiring<Self> {
        Wiring(Self {
            about: About::of::<Self>().constants(named![OKAY]),
            reset: Signal::flag(),
            s_axil_awaddr: Signal::unsigned(ADDRESS_BITS),
            s_axil_awvalid: Signal::flag(),
            s_axil_awready: Signal::flag(),
            s_axil_wdata: Signal::unsigned(WORD_BITS),
            s_axil_wstrb: Signal::unsigned(WORD_BITS / 8),
            s_axil_wvalid: Signal::flag(),
            s_axil_wready: Signal::flag(),
            s_axil_bresp: Signal::unsigned(2),
            s_axil_bvalid: Signal::flag(),
            s_axil_bready: Signal::flag(),
            s_axil_araddr: Signal::unsigned(ADDRESS_BITS),
            s_axil_arvalid: Signal::flag(),
            s_axil_arready: Signal::flag(),
            s_axil_rdata: Signal::unsigned(WORD_BITS),
            s_axil_rresp: Signal::unsigned(2),
            s_axil_rvalid: Signal::flag(),
            s_axil_rready: Signal::flag(),
            s_axis_tdata: Signal::unsigned(WORD_BITS),
            s_axis_tvalid: Signal::flag(),
            s_axis_tready: Signal::flag(),
            s_axis_tlast: Signal::flag(),
            m_axis_tdata: Signal::unsigned(WORD_BITS),
            m_axis_tvalid: Signal::flag(),
            m_axis_tready: Signal::flag(),
            m_axis_tlast: Signal::flag(),
            irq: Signal::flag(),
            halt: Signal::flag(),
            registers: RegisterFile::new(core),
            loader: Loader::new(core),
            unloader: Unloader::new(core),
            core: Wiring(Core::new(core)),
        })
    }
}

impl Logic for Top {
    #[hdl_gen]
    fn update(&mut self) {
        self.halt.next = self.reset.val() || self.registers.abort.val();

        self.registers.reset.next = self.reset.val();
        self.registers.awaddr.next = self.s_axil_awaddr.val();
        self.registers.awvalid.next = self.s_axil_awvalid.val();
        self.s_axil_awready.next = self.registers.write_ready.val();
        self.registers.wdata.next = self.s_axil_wdata.val();
        self.registers.wstrb.next = self.s_axil_wstrb.val();
        self.registers.wvalid.next = self.s_axil_wvalid.val();
        self.s_axil_wready.next = self.registers.write_ready.val();
        self.s_axil_bresp.next = OKAY;
        self.s_axil_bvalid.next = self.registers.bvalid.val();
        self.registers.bready.next = self.s_axil_bready.val();
        self.registers.araddr.next = self.s_axil_araddr.val();
        self.registers.arvalid.next = self.s_axil_arvalid.val();
        self.s_axil_arready.next = self.registers.arready.val();
        self.s_axil_rdata.next = self.registers.rdata.val();
        self.s_axil_rresp.next = OKAY;
        self.s_axil_rvalid.next = self.registers.rvalid.val();
        self.registers.rready.next = self.s_axil_rready.val();
        self.irq.next = self.registers.irq.val();
        self.registers.working.next =
            self.loader.busy.val() || self.unloader.busy.val() || self.core.busy.val();
        self.registers.too_short.next = self.loader.too_short.val();
        self.registers.too_long.next = self.loader.too_long.val();
        self.registers.converged.next = self.core.converged.val();
        self.registers.overflow.next = self.core.overflow.val();
        self.registers.iterations_done.next = self.core.iterations_done.val();
        self.registers.cycles.next = self.core.cycles.val();

        self.loader.reset.next = self.halt.val();
        self.loader.start.next = self.registers.start_load.val();
        self.loader.command.next = self.registers.command.val();
        self.loader.rows.next = self.registers.rows.val();
        self.loader.columns.next = self.registers.columns.val();
        self.loader.discard.next = self.registers.any_error.val();
        self.loader.tdata.next = self.s_axis_tdata.val();
        self.loader.tvalid.next = self.s_axis_tvalid.val();
        self.loader.tlast.next = self.s_axis_tlast.val();
        self.s_axis_tready.next = self.loader.tready.val();

        // An abort leaves a read alone: AXI4-Stream does not let a master take back a beat.
        self.unloader.reset.next = self.reset.val();
        self.unloader.start.next = self.registers.start_read.val();
        self.unloader.command.next = self.registers.command.val();
        self.unloader.rows.next = self.registers.rows.val();
        self.unloader.columns.next = self.registers.columns.val();
        self.unloader.tready.next = self.m_axis_tready.val();
        self.m_axis_tdata.next = self.unloader.tdata.val();
        self.m_axis_tvalid.next = self.unloader.tvalid.val();
        self.m_axis_tlast.next = self.unloader.tlast.val();
        for unit in 0..self.core.gain.len() {
            self.unloader.row_potential[unit].next = self.core.row_potential[unit].val();
            self.unloader.gain[unit].next = self.core.gain[unit].val();
        }
        for unit in 0..self.core.column_potential.len() {
            self.unloader.column_potential[unit].next = self.core.column_potential[unit].val();
        }

        self.core.reset.next = self.halt.val();
        self.core.rows.next = self.registers.rows.val();
        self.core.columns.next = self.registers.columns.val();
        self.core.iterations.next = self.registers.iterations.val();
        self.core.step_shift.next = self.registers.step_shift.val();
        self.core.momentum_shift.next = self.registers.momentum_shift.val();
        self.core.clamp_sums.next = self.registers.clamp_sums.val();
        self.core.cap_columns.next = self.registers.cap_columns.val();
        self.core.free_column.next = self.registers.free_column.val();
        self.core.stop_early.next = self.registers.stop_early.val();
        self.core.tolerance.next = self.registers.tolerance.val();
        self.core.run.next = self.registers.start_run.val();
        if self.unloader.busy.val() {
            self.core.host_address.next = self.unloader.address.val();
        } else {
            self.core.host_address.next = self.loader.address.val();
        }
        for unit in 0..self.loader.unit.len() {
            self.core.host_unit[unit].next = self.loader.unit[unit].val();
        }
        self.core.host_data.next = self.loader.data.val();
        self.core.host_cost_address.next = self.loader.cost_address.val();
        for column in 0..self.loader.cost_column.len() {
            self.core.host_cost_column[column].next = self.loader.cost_column[column].val();
        }
        self.core.load_cost.next = self.loader.load_cost.val();
        self.core.load_row_potential.next = self.loader.load_row_potential.val();
        self.core.load_column_potential.next = self.loader.load_column_potential.val();
        self.core.load_gain.next = self.loader.load_gain.val();
        self.core.load_schedule.next = self.loader.load_schedule.val();
        self.core.load_feedback.next = self.loader.load_feedback.val();
    }
}
