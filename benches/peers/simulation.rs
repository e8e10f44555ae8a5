//! The rust-hdl simulation of a core, beside Icarus on the Verilog of the same core.

use std::process::Command;

use crate::{Costs, Result, figure, output_of, print_header};

/// Cross-checks one problem on 32 lanes in each simulator, and compares the rates they report.
pub fn beside_icarus() -> Result<()> {
    let costs = Costs::Whole(1, 1000).draw((32, 32), 0);
    let file = tempfile::NamedTempFile::with_suffix(".csv")?;
    let mut table = csv::Writer::from_path(&file)?;
    costs.rows().into_iter().try_for_each(|row| table.serialize(row.to_vec()))?;
    table.flush()?;

    let rate = |simulator: &str| -> Result<(f64, f64)> {
        let mut verify = Command::new(env!("CARGO_BIN_EXE_wangnet"));
        verify.arg("verify").arg(file.path()).env("RAYON_NUM_THREADS", "1");
        verify.args(["--jobs", "pairs"]);
        verify.args(["--tile", "4x8", "--sim", simulator, "--iterations", "200", "--json"]);
        let report = serde_json::from_str(&output_of(&mut verify)?)?;
        let cycles = figure(&report, "simulated_cycles")?;
        Ok((cycles, cycles / figure(&report, "simulation_seconds")?))
    };
    // `verify` reports wall time, so keep the run that other jobs disturbed least.
    let best_rate = |simulator: &str| -> Result<(f64, f64)> {
        let runs = [rate(simulator)?, rate(simulator)?, rate(simulator)?];
        Ok((runs[0].0, runs.iter().map(|run| run.1).fold(0.0, f64::max)))
    };
    let (ours, icarus) = (best_rate("rust-hdl")?, best_rate("icarus")?);
    print_header(&["Simulator", "Cycles", "Cycles/s", "× Icarus"]);
    for (name, (cycles, rate)) in [("rust-hdl", ours), ("Icarus", icarus)] {
        println!("| {name} | {cycles} | {rate:.0} | {:.1} |", rate / icarus.1);
    }
    Ok(())
}
