//! Replays the steps of `NAME_solver` on its rust-hdl description, as `sim/testbench_solver.vh` does
//! on Verilog.

use std::slice;

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg32;

use super::job_step::JobStep;
use super::verdict::Tally;
use crate::Result;
use crate::hardware::simulation::{PATIENCE, SolverSimulation, Stalls};

pub fn step(solver: &mut SolverSimulation, step: &JobStep, tally: &mut Tally) -> Result<()> {
    match step {
        JobStep::Timed { cycles, or_fewer, result, job } => {
            // A late result says more than a time-out would.
            let limit = 2 * u64::from(*cycles) + PATIENCE;
            let (words, taken) = &solver.exchange(slice::from_ref(job), limit, Stalls::default)?[0];
            compare_result(tally, solver.cycle(), words, result)?;
            let taken = if *or_fewer { (*taken as u32).max(*cycles) } else { *taken as u32 };
            tally.compare(solver.cycle(), || "the job's cycles".into(), taken, *cycles)
        }
        JobStep::Batch { cycles, results, jobs } => {
            let mut random = Pcg32::seed_from_u64(solver.cycle());
            let stalls = || Stalls { sender: random.random(), receiver: random.random() };
            let found = solver.exchange(jobs, (*cycles).into(), stalls)?;
            found.iter().zip(results).try_for_each(|((words, _), result)| {
                compare_result(tally, solver.cycle(), words, result)
            })
        }
        JobStep::Cut { cycles, job } => {
            // The time-out is the cut.
            let _ = solver.exchange(slice::from_ref(job), (*cycles).into(), Stalls::default);
            solver.reset();
            Ok(())
        }
    }
}

fn compare_result(tally: &mut Tally, cycle: u64, found: &[u32], expected: &[u32]) -> Result<()> {
    found.iter().zip(expected).enumerate().try_for_each(|(place, (&word, &wanted))| {
        let [last, is_last] = [found, expected].map(|words| u32::from(place + 1 == words.len()));
        tally.compare(cycle, || format!("result_tdata[{place}]"), word, wanted)?;
        tally.compare(cycle, || format!("result_tlast[{place}]"), last, is_last)
    })
}
