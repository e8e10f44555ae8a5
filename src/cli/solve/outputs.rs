//! The flags that ask for files, and the writing of those files.

use std::path::{Path, PathBuf};

use crate::files::{cannot_write, check_outputs, write_atomically};
use crate::problem::Problem;
use crate::report::trace::{Sampling, Trace};
use crate::report::{Answer, export, plot};
use crate::{Error, Result};

#[derive(clap::Args, Debug)]
#[command(next_help_heading = "Output")]
pub struct OutputArgs {
    /// Print one JSON object instead of text
    #[arg(long)]
    pub json: bool,
    /// Write the solution: a tour as TSPLIB (as CSV if FILE ends in .csv), pairs as CSV
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Draw the tour, the activations, and violation and best cost against iterations
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    /// Write the figures of every iteration
    #[arg(long, value_name = "FILE.csv")]
    trace: Option<PathBuf>,
}

fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

impl OutputArgs {
    /// Finds what would stop the files from being written, before the search spends its time.
    pub fn check<'a>(
        &self,
        problem: &Problem,
        inputs: impl Iterator<Item = &'a PathBuf>,
    ) -> Result<()> {
        if let Some(plot) = &self.plot
            && plot.extension().is_some()
            && !has_extension(plot, "svg")
        {
            return Err(cannot_write(plot, "--plot draws SVG, so the name must end in .svg"));
        }
        let wants_tour = self.output.as_ref().is_some_and(|path| has_extension(path, "tour"));
        if wants_tour && matches!(problem, Problem::Assignment(_)) {
            let fault =
                "an assignment is written as CSV, not as .tour; for a tour pass --problem tsp";
            return Err(Error::Input(fault.into()));
        }
        check_outputs([&self.output, &self.plot, &self.trace].into_iter().flatten(), inputs)
    }

    /// Which iterations the files need, if any.
    pub fn sampling(&self) -> Option<Sampling> {
        let for_plot = self.plot.as_ref().map(|_| Sampling::Logarithmic);
        self.trace.as_ref().map(|_| Sampling::Every).or(for_plot)
    }

    /// Writes each file that was asked for.
    pub fn write(&self, answer: &Answer, trace: &Trace) -> Result<()> {
        if let Some(path) = &self.output {
            let tour = export::tsplib_tour(answer).filter(|_| !has_extension(path, "csv"));
            write_atomically(path, tour.unwrap_or_else(|| export::solution_csv(answer)))?;
        }
        if let Some(path) = &self.plot {
            write_atomically(path, plot::draw(answer, trace))?;
        }
        self.trace.as_ref().map_or(Ok(()), |path| write_atomically(path, export::trace_csv(trace)))
    }
}
