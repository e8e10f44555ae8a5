//! The flags that say how to read a problem's file.

use std::path::Path;

use crate::Result;
use crate::cli::console;
use crate::problem::{
    self, Decimal, Delimiter, Distance, EmptyCells, Format, Labels, Problem, ProblemKind,
    ReadOptions,
};

#[derive(clap::Args, Debug, Default)]
#[command(next_help_heading = "Reading (worked out from the file unless given)")]
pub struct ProblemArgs {
    /// The problem to solve; tsp reads a matrix or a table of x, y points as a tour problem
    #[arg(long, value_name = "KIND", ignore_case = true)]
    problem: Option<ProblemKind>,
    /// Measure between the coordinates without rounding, whatever rule the file states
    #[arg(long, value_name = "RULE", ignore_case = true)]
    distance: Option<Distance>,
    /// What the file holds
    #[arg(long, value_name = "FORMAT", ignore_case = true)]
    input_format: Option<Format>,
    /// What has names: rows in the first column, columns in the first row
    #[arg(long, value_name = "WHICH", ignore_case = true)]
    labels: Option<Labels>,
    /// What separates a table's cells
    #[arg(long, value_name = "MARK", ignore_case = true)]
    delimiter: Option<Delimiter>,
    /// The decimal mark
    #[arg(long, value_name = "MARK", ignore_case = true)]
    decimal: Option<Decimal>,
    /// What an empty or NaN cell means; without this it is an error
    #[arg(long, value_name = "MEANING", ignore_case = true)]
    empty_cells: Option<EmptyCells>,
    /// The text encoding, such as windows-1250 or shift_jis
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// Lines to ignore at the top of the file
    #[arg(long, value_name = "N")]
    skip_lines: Option<usize>,
}

impl ProblemArgs {
    /// Reads a problem, and prints the reader's warnings.
    pub fn load(&self, path: &Path) -> Result<Problem> {
        let options = ReadOptions {
            problem: self.problem,
            format: self.input_format,
            distance: self.distance,
            delimiter: self.delimiter,
            decimal: self.decimal,
            labels: self.labels,
            empty_cells: self.empty_cells,
            encoding: self.encoding.clone(),
            skip_lines: self.skip_lines.unwrap_or(0),
        };
        let loaded = problem::read(path, &options)?;
        for warning in &loaded.warnings {
            console::note(format!("warning: {warning}"));
        }
        Ok(loaded.problem)
    }
}
