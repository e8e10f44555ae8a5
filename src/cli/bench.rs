//! `wangnet bench`.

mod tables;

use std::path::{Path, PathBuf};

use super::backend::BackendArgs;
use super::method_args::MethodArgs;
use super::{console, progress};
use crate::error::check_range;
use crate::quoting::printable;
use crate::solver::assignment::Finish;
use crate::solver::benchmark::folder::Benchmark;
use crate::solver::benchmark::{index, matrices};
use crate::solver::dispatch::SolveOptions;
use crate::{Error, Result};

const EXAMPLES: &str = "\
Examples:
  wangnet bench tsplib --group table4,table5 --polish 2opt
  wangnet bench tsplib --method paper --polish none --json
  wangnet bench --paper-tables";

/// Solve a folder of instances and tabulate the errors against known optima
#[derive(clap::Args, Debug)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The instances. An index.tsv in it lists them, with the columns file, optimum and group
    #[arg(required_unless_present = "paper_tables")]
    dir: Option<PathBuf>,
    /// Regenerate the paper's Tables 1 to 3 on 100 seeded matrices, in place of a folder
    #[arg(long, conflicts_with_all = [
        "dir", "group", "renumber", "finish",
        "polish", "routes", "lambda_rule", "tau_rule", "tau", "pure",
    ])]
    paper_tables: bool,
    /// Only these groups of the index, separated by commas
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    group: Vec<String>,
    /// Shuffle each tour problem's cities first, by --seed
    #[arg(long)]
    renumber: bool,
    /// How an assignment's prices become pairs
    #[arg(long, value_enum, default_value_t)]
    finish: Finish,
    /// How many instances to solve at once [default: one for each core, or 1 on a board]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    backend: BackendArgs,
    #[command(flatten)]
    method: MethodArgs,
}

pub fn run(args: Args) -> Result<()> {
    check_range("--threads", args.threads.unwrap_or(1), 1..=1024)?;
    let threads = if args.backend.is_exclusive() { 1 } else { args.threads.unwrap_or(0) };
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    let pool = pool.map_err(|cause| Error::Failed(format!("cannot start threads: {cause}")))?;
    pool.install(|| args.dir.as_ref().map_or_else(|| paper_tables(&args), |dir| folder(dir, &args)))
}

fn folder(folder: &Path, args: &Args) -> Result<()> {
    let Args { finish, renumber, .. } = *args;
    let options = SolveOptions { finish, ..args.method.options()? };
    let entries = index::read(folder, &args.group)?;
    let benchmark = Benchmark { folder, options, renumber, open: &|side| args.backend.open(side) };
    let report = with_progress(entries.len(), |done| benchmark.run(&entries, done));

    let failures = Vec::from_iter(report.instances.iter().filter_map(|row| row.failure.as_ref()));
    // The same fault in every instance lies with the flags, and is said once.
    if failures.len() == entries.len() && failures.iter().all(|&failure| failure == failures[0]) {
        return Err(failures[0].clone());
    }
    for row in &report.instances {
        let warnings = row.measured.iter().flat_map(|measured| &measured.warnings);
        warnings.for_each(|warning| console::note(format!("warning: {warning}")));
        if let Some(failure) = &row.failure {
            console::note(format!("failed: {}: {failure}", printable(&row.file)));
        }
    }
    if args.json { console::print_json(&report) } else { console::print(tables::folder(&report)) }?;
    let message = format!("{} of {} instances failed", failures.len(), entries.len());
    match failures.first() {
        None => Ok(()),
        Some(Error::Input(_)) => Err(Error::Input(message)),
        Some(_) => Err(Error::Failed(message)),
    }
}

fn paper_tables(args: &Args) -> Result<()> {
    let (settings, options) = args.method.paper_options()?;
    let open = |side| args.backend.open(side);
    let tables = with_progress(matrices::MATRICES, |done| {
        matrices::run(&settings, options.iterations, options.seed, &open, done)
    })?;
    if args.json {
        return console::print_json(&serde_json::json!({ "tables": tables }));
    }
    console::print(tables::matrices(&tables))
}

/// Shows a bar on standard error while `work` runs, if that is a terminal.
fn with_progress<T>(steps: usize, work: impl FnOnce(&(dyn Fn() + Sync)) -> T) -> T {
    let bar = progress::bar(steps as u64);
    bar.tick();
    work(&|| bar.inc(1))
}
