//! Fits `sim/testbench.v` to a core.

use super::exercise::Scope;
use super::job_step::LONGEST_BATCH;
use super::vectors::format_version;
use crate::flow::config::Config;
use crate::flow::template::fill;
use crate::hardware::registers::{
    ADDRESS_BITS, REGISTERS, build_word, features_word, geometry_word,
};
use crate::hardware::simulation::PATIENCE;
use crate::hdl::verilog::member;
use crate::spec::Tile;

/// The signals of a potential bank that the testbench watches, in the order that `watch` takes them.
pub const WATCHED: [&str; 6] = [
    "updating_at_sum_valid",
    "updating_at_sum_address",
    "sum",
    "write_valid",
    "write_address",
    "write_potential",
];

/// Whether the design under test still has its modules.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Hierarchy {
    Kept,
    Flattened,
}

/// Checks each ROM's index for X. A netlist has no such wires, and its memories start at zero.
fn index_watches(tile: Tile, hierarchy: Hierarchy) -> String {
    let lanes = if hierarchy == Hierarchy::Kept { tile.lanes() } else { 0 };
    let watch = |lane| {
        let (row, column) = (lane / tile.columns, lane % tile.columns);
        let rom = member("sigmoid", &[(row, tile.rows), (column, tile.columns)]);
        let index = format!("dut.core.tile.{rom}.index");
        format!(
            "always @({index})\n        if (out_of_reset && ^{index} === 1'bx) complain(\"a drive is X\");"
        )
    };
    (0..lanes).map(watch).collect::<Vec<_>>().join("\n    ")
}

/// The text of the self-checking testbench.
pub fn testbench(config: &Config, hierarchy: Hierarchy) -> String {
    let core = &config.core;
    let mut watches = Vec::new();
    for (side, units) in [("row", core.tile.rows), ("column", core.column_units)] {
        for unit in 0..units {
            let bank = member(&format!("{side}_bank"), &[(unit, units)]);
            let signals = WATCHED.map(|signal| match hierarchy {
                Hierarchy::Kept => format!("dut.core.{bank}.{signal}"),
                Hierarchy::Flattened => format!("dut.\\core.{bank}.{signal} "),
            });
            let lines: Vec<String> = signals.chunks(2).map(|pair| pair.join(", ")).collect();
            let signals = lines.join(",\n                      ");
            watches.push(format!(
                "watch({}, {unit}, {units},\n                      {signals});",
                side.to_uppercase()
            ));
        }
    }
    let names: Vec<String> = REGISTERS
        .iter()
        .map(|entry| format!("'h{:02x}: register_name = \"{}\";", entry.number, entry.name))
        .collect();
    let coverage = match Scope::quick(core).left_out(core) {
        Some(part) => format!("Left out {part}. `make sim-full` includes it."),
        None if config.core.can.takes_jobs() => {
            "Tested every word of the network's memories, and the solver's through jobs.".into()
        }
        None => "Tested every word of every memory.".into(),
    };
    let if_solver = |text: &'static str| if core.can.takes_jobs() { text } else { "" };
    fill(
        include_str!("../../../sim/testbench.v"),
        &[
            ("SOLVER", &if_solver(include_str!("../../../sim/testbench_solver.vh"))),
            ("SOLVER_WAVES", &if_solver(", solver")),
            ("SOLVER_STEPS", &if_solver("\"J\", \"B\", \"K\": job_step(step);\n                ")),
            ("STREAM_BITS", &core.can.stream_bits().unwrap_or_default()),
            ("LONGEST_BATCH", &LONGEST_BATCH),
            ("FEATURES", &format!("{:08x}", features_word(core))),
            ("NAME", &config.name),
            ("SIZE", &core.size),
            ("VERSION", &format_version(core)),
            ("GEOMETRY", &format!("{:08x}", geometry_word(core))),
            ("BUILD", &format!("{:08x}", build_word(core))),
            ("ADDRESS_BITS", &ADDRESS_BITS),
            ("POTENTIAL_BITS", &crate::network::format::POTENTIAL_BITS),
            ("PATIENCE", &PATIENCE),
            ("REGISTER_NAMES", &names.join("\n            ")),
            ("INDEX_WATCHES", &index_watches(core.tile, hierarchy)),
            ("COVERAGE", &coverage),
            ("WATCHES", &watches.join("\n                ")),
        ],
    )
}
