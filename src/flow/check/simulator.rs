//! The simulators, and how much each can do.

use crate::spec::Parameters;

/// What runs the hardware.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, serde::Serialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Simulator {
    /// The Rust description itself; needs no tools
    #[default]
    RustHdl,
    /// The emitted Verilog, in Icarus
    Icarus,
    /// The emitted Verilog, in Verilator
    Verilator,
    /// The netlist that Yosys makes of it, in Icarus
    Netlist,
}

impl Simulator {
    /// The cycles that this simulator covers in a few seconds. It is a count, so that a check is
    /// the same on every machine.
    pub(crate) fn cycle_budget(self, core: &Parameters) -> u64 {
        let work: u64 = match self {
            Self::RustHdl => 80_000_000,
            Self::Verilator => 200_000_000,
            Self::Icarus => 2_000_000,
            Self::Netlist => 100_000,
        };
        work / work_per_cycle(core) as u64
    }
}

/// What a simulator does in a cycle, in lanes. A row's or a column's unit is about four.
pub fn work_per_cycle(core: &Parameters) -> usize {
    core.tile.lanes() + 4 * (core.tile.rows + core.column_units) + 12
}
