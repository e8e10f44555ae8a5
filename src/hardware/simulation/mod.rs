//! Runs the rust-hdl description cycle by cycle, as an AXI master would drive it.

mod solver;
mod waveform;

use std::collections::VecDeque;

use rust_hdl_core::prelude::Block;
pub use solver::{SolverSimulation, Stalls, Timed};
pub use waveform::Waveform;

use super::bus::Top;
use super::datapath::PotentialBank;
use super::registers::ALL_STROBES;
use crate::hdl::{OwnReset, Wiring};
use crate::spec::Parameters;
use crate::spec::latency::Update;
use crate::{Error, Result};

/// The cycles that a handshake may take before the core counts as hung.
pub const PATIENCE: u64 = 100;

/// What an iteration computes for a row or a column.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Quantity {
    Sum,
    Potential,
}

/// A value seen inside the core.
#[derive(Debug, Clone, Copy)]
pub struct Observation {
    pub cycle: u64,
    pub of_column: bool,
    pub index: usize,
    pub quantity: Quantity,
    pub value: i64,
}

/// A core, out of reset, and its clock.
pub struct Simulation {
    pub(crate) top: Box<OwnReset<Wiring<Top>>>,
    cycle: u64,
    /// While this is `Some`, it collects every sum and new potential.
    pub observations: Option<VecDeque<Observation>>,
    pub waveform: Option<Waveform>,
}

impl Simulation {
    pub fn new(core: &Parameters) -> Self {
        let top = Box::new(OwnReset::new(Top::new(core)));
        let mut simulation = Self { top, cycle: 0, observations: None, waveform: None };
        simulation.reset();
        simulation
    }

    /// The clock cycles so far.
    pub fn cycle(&self) -> u64 {
        self.cycle
    }

    pub fn irq(&self) -> bool {
        self.top.irq.val()
    }

    /// One clock cycle.
    pub fn tick(&mut self) {
        // `Wiring` has refreshed the banks' inputs since the last edge, so their sums are current.
        if let Some(seen) = &mut self.observations {
            observe(&self.top.core.row_bank, false, self.cycle, seen);
            observe(&self.top.core.column_bank, true, self.cycle, seen);
        }
        if let Some(waveform) = &mut self.waveform {
            waveform.record(&*self.top);
        }
        self.top.update_all();
        self.cycle += 1;
    }

    /// Holds reset for one cycle.
    pub fn reset(&mut self) {
        self.top.reset.next = true;
        self.tick();
        self.top.reset.next = false;
    }

    /// Runs until `ready` holds, for at most `limit` cycles.
    pub fn wait(&mut self, signal: &str, limit: u64, ready: impl Fn(&Top) -> bool) -> Result<()> {
        let deadline = self.cycle + limit;
        while !ready(&self.top) {
            if self.cycle == deadline {
                return Err(Error::Failed(format!(
                    "cycle {deadline}: time-out waiting for {signal}"
                )));
            }
            self.tick();
        }
        Ok(())
    }

    /// Writes a register with all strobes set.
    pub fn write(&mut self, address: i64, value: u32) -> Result<()> {
        self.write_bytes(address, value, ALL_STROBES)
    }

    pub fn write_bytes(&mut self, address: i64, value: u32, strobes: i64) -> Result<()> {
        self.top.s_axil.awaddr.next = address;
        self.top.s_axil.wdata.next = value.into();
        self.top.s_axil.wstrb.next = strobes;
        (self.top.s_axil.awvalid.next, self.top.s_axil.wvalid.next) = (true, true);
        self.wait("s_axil_awready", PATIENCE, |top| top.s_axil.awready.val())?;
        self.tick();
        (self.top.s_axil.awvalid.next, self.top.s_axil.wvalid.next) = (false, false);
        self.top.s_axil.bready.next = true;
        self.wait("s_axil_bvalid", PATIENCE, |top| top.s_axil.bvalid.val())?;
        self.tick();
        Ok(())
    }

    pub fn read(&mut self, address: i64) -> Result<u32> {
        self.top.s_axil.araddr.next = address;
        self.top.s_axil.arvalid.next = true;
        self.wait("s_axil_arready", PATIENCE, |top| top.s_axil.arready.val())?;
        self.tick();
        (self.top.s_axil.arvalid.next, self.top.s_axil.rready.next) = (false, true);
        self.wait("s_axil_rvalid", PATIENCE, |top| top.s_axil.rvalid.val())?;
        let value = self.top.s_axil.rdata.val() as u32;
        self.tick();
        Ok(value)
    }

    /// Streams `words` in, with TLAST on the final one if `last`.
    pub fn send(&mut self, words: &[u32], last: bool) -> Result<()> {
        self.top.s_axis.tvalid.next = true;
        for (place, &word) in words.iter().enumerate() {
            self.top.s_axis.tdata[0].next = word.into();
            self.top.s_axis.tlast.next = last && place + 1 == words.len();
            self.wait("s_axis_tready", PATIENCE, |top| top.s_axis.tready.val())?;
            self.tick();
        }
        self.top.s_axis.tvalid.next = false;
        Ok(())
    }

    /// Takes one beat, and its TLAST.
    pub fn receive(&mut self) -> Result<(u32, bool)> {
        self.top.m_axis.tready.next = true;
        self.wait("m_axis_tvalid", PATIENCE, |top| top.m_axis.tvalid.val())?;
        let beat = (self.top.m_axis.tdata[0].val() as u32, self.top.m_axis.tlast.val());
        self.tick();
        self.top.m_axis.tready.next = false;
        Ok(beat)
    }
}

fn observe(banks: &[PotentialBank], of_column: bool, cycle: u64, seen: &mut VecDeque<Observation>) {
    for (unit, bank) in banks.iter().enumerate() {
        let mut note = |address: i64, quantity, value| {
            let index = address as usize * banks.len() + unit;
            seen.push_back(Observation { cycle, of_column, index, quantity, value });
        };
        let summed = &bank.updating.at[Update::Sum];
        if summed.valid.val() {
            note(summed.address.val(), Quantity::Sum, bank.sum.val());
        }
        if bank.write.valid.val() {
            note(bank.write.address.val(), Quantity::Potential, bank.write.potential.val());
        }
    }
}
