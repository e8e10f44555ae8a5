//! A whole cross-check, and what it tells the user.

use std::fmt;
use std::path::Path;

use super::recorder::Recorder;
use super::{Simulator, Vectors, Verdict};
use crate::flow::config::Config;
use crate::hardware::Parameters;
use crate::problem::{AssignmentProblem, Problem};
use crate::solver::dispatch::{self, Solution, SolveOptions};
use crate::solver::monitor::Unwatched;
use crate::{Error, Result};

/// The outcome of a cross-check. Its fields are the JSON keys of `verify`.
#[derive(Debug, Clone, serde::Serialize)]
pub struct Report {
    ok: bool,
    simulator: Simulator,
    size: usize,
    lanes: usize,
    /// The iterations that were compared.
    iterations: u64,
    /// The iterations of the whole solve, which may be more.
    solve_iterations: u64,
    /// The cycles of the compared runs, without loading and read-back.
    cycles: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    cycles_per_iteration: Option<u64>,
    compared: u64,
    /// A check stops at its first mismatch, so this is 0 or 1.
    mismatches: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    mismatch: Option<String>,
    simulated_cycles: u64,
    simulation_seconds: f64,
}

/// Checks the core on stored or generated vectors.
pub fn of_vectors(
    config: &Config,
    vectors: &Vectors,
    simulator: Simulator,
    vcd: Option<&Path>,
) -> Result<Report> {
    let verdict = simulator.replay(config, vectors, vcd)?;
    Ok(Report::new(config, vectors, simulator, verdict))
}

/// Solves `problem` on the model, and checks the core on about `budget` cycles of that solve.
pub fn of_solve(
    config: &Config,
    (problem, options): (&Problem, &SolveOptions),
    (simulator, budget): (Simulator, u64),
    vcd: Option<&Path>,
) -> Result<(Report, Solution)> {
    let mut recorder = Recorder::new(&config.core, budget);
    let solution = dispatch::solve(problem, options, &mut recorder, &mut Unwatched)?;
    let cycles_per_iteration = Some(recorder.cycles_per_iteration());
    let report = of_vectors(config, &recorder.finish()?, simulator, vcd)?;
    Ok((
        Report { cycles_per_iteration, solve_iterations: solution.iterations(), ..report },
        solution,
    ))
}

impl Report {
    pub(super) fn new(
        config: &Config,
        vectors: &Vectors,
        simulator: Simulator,
        verdict: Verdict,
    ) -> Self {
        Self {
            ok: verdict.mismatch.is_none(),
            simulator,
            size: config.core.size,
            lanes: config.core.tile.lanes(),
            iterations: vectors.iterations(),
            solve_iterations: vectors.iterations(),
            cycles: vectors.run_cycles(),
            cycles_per_iteration: None,
            compared: verdict.compared,
            mismatches: verdict.mismatch.is_some().into(),
            mismatch: verdict.mismatch,
            simulated_cycles: verdict.simulated_cycles,
            simulation_seconds: verdict.seconds,
        }
    }

    /// An error if the hardware and the model differ.
    pub fn outcome(&self) -> Result<()> {
        self.mismatch
            .as_ref()
            .map_or(Ok(()), |mismatch| Err(Error::Failed(format!("mismatch at {mismatch}"))))
    }
}

impl fmt::Display for Report {
    fn fmt(&self, text: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { iterations, solve_iterations, compared, simulated_cycles, .. } = self;
        let simulator = match self.simulator {
            Simulator::RustHdl => "rust-hdl",
            Simulator::Icarus => "Icarus",
            Simulator::Verilator => "Verilator",
            Simulator::Netlist => "Icarus, after synthesis",
        };
        let verdict = if self.ok { "is bit-identical to" } else { "DIFFERS from" };
        writeln!(
            text,
            "The hardware {verdict} the model: {compared} values in {simulated_cycles} cycles of {simulator}."
        )?;
        if !self.ok {
            return Ok(());
        }
        let each = self
            .cycles_per_iteration
            .map_or(String::new(), |cycles| format!(", of {cycles} cycles each"));
        match iterations {
            0 => writeln!(text, "No iteration was checked, since none was needed."),
            _ if iterations == solve_iterations => {
                writeln!(text, "Checked all {iterations} iterations{each}.")
            }
            _ => writeln!(
                text,
                "Checked {iterations} of the solve's {solve_iterations} iterations{each}; --max-cycles sets the limit."
            ),
        }
    }
}

/// `example` if it fits the core. Otherwise a corner of its distances, as an assignment.
pub fn example_for(core: &Parameters, example: Problem) -> Problem {
    match example {
        Problem::Tour(tour) if tour.cities() > core.size => {
            let last = tour.cities() - core.size;
            let costs = tour.distances.slice(ndarray::s![..core.size, last..]).to_owned();
            Problem::Assignment(AssignmentProblem { name: tour.name, costs, ..Default::default() })
        }
        fitting => fitting,
    }
}
