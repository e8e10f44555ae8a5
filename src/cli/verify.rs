//! `wangnet verify`.

use std::path::PathBuf;

use super::check_args::CheckArgs;
use super::{console, progress};
use crate::Result;
use crate::flow::check::{self, Report, Scope, Vectors};
use crate::flow::config::Config;
use crate::report::Answer;

const EXAMPLES: &str = "\
Examples:
  wangnet verify eil51.tsp --tile 4x8
  wangnet verify eil51.tsp --budget 256 --sim verilator
  wangnet verify costs.csv --sim verilator
  wangnet verify --size 12 --tile 2x3 --sim netlist
  wangnet verify --config out/wangnet.toml --exercise 1 --sim icarus
  wangnet verify --vectors out/wangnet_vectors.txt --vcd waves.vcd";

/// Run the hardware beside the model and compare them bit for bit
#[derive(clap::Args, Debug)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Instead of a problem, use seeded shapes, extreme values and misuse of the bus
    #[arg(long, value_name = "SEED", conflicts_with_all = ["file", "budget"])]
    exercise: Option<u64>,
    /// Instead of a problem, replay stored vectors on the core that they were made for
    #[arg(long, value_name = "FILE", conflicts_with_all = ["file", "budget", "exercise", "config", "Choices"])]
    vectors: Option<PathBuf>,
    #[command(flatten)]
    check: CheckArgs,
}

#[derive(serde::Serialize)]
struct Json<'a> {
    #[serde(flatten)]
    report: &'a Report,
    #[serde(skip_serializing_if = "Option::is_none")]
    solution: Option<Answer<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    tour_job: Option<Answer<'a>>,
}

/// The vectors that were asked for instead of a problem, if any.
fn vectors(args: &Args, config: &Config) -> Result<Option<Vectors>> {
    let Some(seed) = args.exercise else {
        return args.vectors.as_deref().map(Vectors::read).transpose();
    };
    if let Some(part) = Scope::quick(&config.core).left_out(&config.core) {
        console::note(format!(
            "note: this leaves out {part}; give --vectors a kit's {}_full_vectors.txt for that",
            config.name
        ));
    }
    check::exercise(&config.core, seed).map(Some)
}

fn print(args: &Args, json: &Json) -> Result<()> {
    if args.check.json { console::print_json(json) } else { console::print(json.report) }
        .and(json.report.outcome())
}

fn check_problem(args: &Args) -> Result<()> {
    let job = args.check.job()?;
    let checked = args.check.check(&job)?;
    // Only a job's check covers the whole solve.
    let is_whole = args.check.is_whole(&job);
    let (solution, tour_job) = (is_whole.then(|| checked.answer(&job)), checked.tour_answer(&job));
    print(args, &Json { report: &checked.report, solution, tour_job })?;
    if args.check.json { Ok(()) } else { checked.print_answers(&job, is_whole) }
}

pub fn run(args: Args) -> Result<()> {
    args.check.check_waveform(&args.vectors)?;
    let config = args.check.core.resolve(None)?;
    let Some(vectors) = vectors(&args, &config)? else { return check_problem(&args) };
    let config = Config { core: vectors.core, ..config };
    let spinner = progress::spinner("cross-checking");
    let report = check::of_vectors(&config, &vectors, args.check.sim, args.check.vcd.as_deref())?;
    drop(spinner);
    print(&args, &Json { report: &report, solution: None, tour_job: None })
}
