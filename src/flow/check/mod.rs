//! The cross-check: the model writes test vectors, and a simulator replays them on the hardware.

mod exercise;
mod external;
mod job_replay;
mod job_step;
#[cfg(test)]
mod job_tests;
#[cfg(test)]
mod memory_faults;
mod recorder;
mod replay;
mod report;
mod script;
mod testbench;
#[cfg(test)]
mod tests;
mod vectors;

use std::path::Path;
use std::time::Instant;

pub use exercise::{Scope, exercise, exercise_within};
pub use report::{Report, example_for, of_job, of_solve, of_vectors};
pub use testbench::{Hierarchy, testbench};
pub use vectors::Vectors;

use super::config::Config;
use crate::spec::Parameters;
use crate::{Error, Result};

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

/// What a replay found.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Verdict {
    /// The values that were compared.
    pub compared: u64,
    /// The clock cycles of the whole replay, loading included.
    pub simulated_cycles: u64,
    /// The time that those cycles took, without building the simulator.
    pub seconds: f64,
    /// The first difference: its cycle, its signal and both values.
    pub mismatch: Option<String>,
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

    /// Replays `vectors` on the core, and writes a waveform if asked.
    pub(crate) fn replay(
        self,
        config: &Config,
        vectors: &Vectors,
        vcd: Option<&Path>,
    ) -> Result<Verdict> {
        match self {
            Self::RustHdl => replay::in_rust_hdl(&config.core, vectors, vcd),
            _ => external::replay(self, config, vectors, vcd),
        }
    }
}

/// An error if there was a mismatch.
pub fn outcome(mismatch: Option<&str>) -> Result<()> {
    mismatch.map_or(Ok(()), |mismatch| Err(Error::Failed(format!("mismatch at {mismatch}"))))
}

/// What a simulator does in a cycle, in lanes. A row's or a column's unit is about four.
fn work_per_cycle(core: &Parameters) -> usize {
    core.tile.lanes() + 4 * (core.tile.rows + core.column_units) + 12
}

/// Runs `work`, and gives its result and the seconds that it took.
fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    (work(), start.elapsed().as_secs_f64())
}
