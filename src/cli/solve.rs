//! `wangnet solve`.

mod ends;
mod outputs;

use std::cell::Cell;
use std::path::{Path, PathBuf};
use std::time::Duration;

use self::ends::EndArgs;
use self::outputs::OutputArgs;
use super::backend::BackendArgs;
use super::budget_args::{BudgetArgs, check_unsteered};
use super::console;
use super::progress::{self, Stop, Watch};
use super::task_args::TaskArgs;
use crate::engine::Engine;
use crate::engine::jobs::JobEngine;
use crate::formats::{Loaded, read_tour};
use crate::problem::Problem;
use crate::report::trace::{Sampling, Trace, Tracer};
use crate::report::{Answer, JobCycles};
use crate::solver::dispatch::{self, Solution, SolveOptions, WholeAssignment};
use crate::solver::tour::WholeTour;
use crate::{Error, Result};

const EXAMPLES: &str = "\
Examples:
  wangnet solve eil51.tsp -o eil51.tour --plot eil51.svg
  wangnet solve costs.csv --json
  wangnet solve profits.npy --maximize -o pairs.csv
  wangnet solve wishes.csv --capacity 4
  wangnet solve towns.csv --problem tsp --time-limit 5
  wangnet solve towns.csv --problem tsp --open --start Depot --gap 1
  wangnet solve legs.xlsx --sheet March --measure km --problem tsp
  wangnet solve costs.csv --on-chip solver --backend verilator
  wangnet solve eil51.tsp --jobs tours --budget 64 --backend verilator
  wangnet solve eil51.tsp --jobs tours,points
  printf '4,1\\n2,3\\n' | wangnet solve - --backend rust-hdl

Ctrl-C stops the search and prints the best solution so far.";

const DEFAULT_BUDGET: u16 = 256;
const BUDGET_HELP: &str = "Run a tour as one job, with this deadline in units of 1,024 cycles \
                           [default: 256 with --jobs tours, else the host searches]";

/// Solve a tour or assignment problem
#[derive(clap::Args, Debug)]
#[command(after_help = EXAMPLES, mut_arg("budget", |budget| budget.help(BUDGET_HELP)))]
pub struct Args {
    /// A table, workbook, pasted matrix, JSON, .npy, TSPLIB or other standard format; - is standard input
    file: PathBuf,
    /// Stop after this many seconds with the best solution so far; a tour's search uses all of them
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
    /// Let each column of an assignment take up to N rows
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    capacity: Option<u32>,
    /// A known tour, to measure and compare with
    #[arg(long, value_name = "FILE.tour")]
    reference: Option<PathBuf>,
    #[command(flatten)]
    deadline: BudgetArgs,
    #[command(flatten)]
    ends: EndArgs,
    #[command(flatten)]
    backend: BackendArgs,
    #[command(flatten)]
    outputs: OutputArgs,
    #[command(flatten)]
    task: TaskArgs,
}

#[derive(serde::Serialize)]
struct Json<'a> {
    #[serde(flatten)]
    answer: Answer<'a>,
    read_as: String,
    seconds: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    stopped: Option<Stop>,
}

/// What does the work.
enum Runner<'a> {
    Software(WholeAssignment<'a>),
    WithCapacity(WholeAssignment<'a>, u32),
    Solver(WholeAssignment<'a>, Box<dyn JobEngine>),
    TourSolver(Box<WholeTour<'a>>, Box<dyn JobEngine>),
    Network(Box<dyn Engine>),
}

impl<'a> Runner<'a> {
    fn open(args: &Args, problem: &'a Problem, options: &SolveOptions) -> Result<Self> {
        args.deadline.check_kind(problem)?;
        if let Some(capacity) = args.capacity {
            let in_software = args.outputs.sampling().is_none() && args.backend.is_unnamed()?;
            let whole = WholeAssignment::of(problem, options).filter(|_| in_software);
            let fault = match problem {
                Problem::Tour(_) => "--capacity is for assignments, and this is a tour problem",
                Problem::Assignment(_) => {
                    "no core or network knows --capacity; leave out --backend, --finish, \
                     --iterations, --method, --plot and --trace"
                }
            };
            return whole
                .map(|it| Self::WithCapacity(it, capacity))
                .ok_or(Error::Input(fault.into()));
        }
        if (args.deadline.budget.is_some() || args.backend.core.asks_for_tours())
            && let Some(whole) = dispatch::whole_tour(problem, options)
        {
            let has_map = matches!(problem, Problem::Tour(tour) if tour.coordinates.is_some());
            let traced = match args.outputs.sampling() {
                Some(Sampling::Every) => Some("--trace"),
                Some(_) if !has_map => Some("without coordinates, --plot"),
                _ => None,
            };
            check_unsteered(options, traced)?;
            let whole = whole?;
            let engine = args.backend.open_for_tour(whole.side())?;
            return Ok(Self::TourSolver(Box::new(whole), engine));
        }
        if args.backend.core.asks_only_for_tours() {
            console::note(
                "note: this is an assignment, and so no job; for a tour pass --problem tsp",
            );
        }
        // A trace follows the network's iterations, which a job does not show.
        if args.outputs.sampling().is_none()
            && let Some(whole) = WholeAssignment::of(problem, options)
        {
            if args.backend.is_unnamed()? {
                return Ok(Self::Software(whole));
            } else if let Some(engine) = args.backend.open_solver(whole.side())? {
                return Ok(Self::Solver(whole, engine));
            }
        }
        args.backend.open(dispatch::network_side(problem, options)).map(Self::Network)
    }
}

fn seconds(text: &str) -> std::result::Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or("it must be a number of seconds, 0 or more")
}

fn reference_cost(path: &Path, problem: &Problem, open: bool) -> Result<f64> {
    let Problem::Tour(problem) = problem else {
        return Err(Error::Input("--reference is for tours, and this is an assignment".into()));
    };
    Ok(problem.length_of(&read_tour(path, problem.cities())?, open))
}

pub fn run(args: Args) -> Result<()> {
    let Loaded { problem, summary, .. } = args.task.read(&args.file)?;
    let (problem, options) = args.task.with_options(problem)?;
    let (ends, is_endless) = (args.ends.of(&problem)?, args.time_limit.is_some());
    let options = SolveOptions { ends, is_endless, ..options };
    let inputs = [&args.file].into_iter().chain(&args.reference).chain(&args.backend.core.config);
    args.outputs.check(&problem, inputs)?;
    let reference = |path| reference_cost(path, &problem, ends.is_path());
    let reference = args.reference.as_deref().map(reference).transpose()?;
    let runner = Runner::open(&args, &problem, &options)?;
    console::note(format!("read: {summary}"));

    // A tour job has no best solution so far.
    if !matches!(runner, Runner::TourSolver(..)) {
        progress::stop_on_interrupt();
    }
    let best_cost = Cell::new(None);
    let mut watch = Watch::start(args.time_limit, &best_cost);
    let (solution, trace, job_cycles) = match (runner, args.outputs.sampling()) {
        (Runner::Software(whole), _) => (whole.solve_directly(&mut watch)?, Trace::default(), None),
        (Runner::WithCapacity(whole, capacity), _) => {
            (whole.solve_with_capacity(capacity, &mut watch)?, Trace::default(), None)
        }
        (Runner::Solver(whole, mut engine), _) => {
            let (solution, run) = whole.solve(&mut *engine, &mut watch)?;
            let (cycles, counted) = (run.cycles, engine.counts_cycles());
            (solution, Trace::default(), Some(JobCycles { cycles, counted, deadline: None }))
        }
        (Runner::TourSolver(whole, mut engine), _) => {
            let spinner = progress::spinner("running the job");
            let run = whole.solve(&mut *engine, args.deadline.budget.unwrap_or(DEFAULT_BUDGET))?;
            drop(spinner);
            if engine.port().core.can.points && !run.as_points {
                console::note(
                    "note: the matrix is sent, since from points the core would not make exactly \
                     this job's distances",
                );
            }
            let config = args.backend.core.choices()?.resolve(None)?;
            let cycles = args.deadline.cycles_of(&run, &config, engine.counts_cycles());
            (Solution::Tour(run.solution), Trace::default(), Some(cycles))
        }
        (Runner::Network(mut engine), Some(sampling)) => {
            let mut tracer = Tracer::new(&mut *engine, &best_cost, sampling);
            let solution = dispatch::solve(&problem, &options, &mut tracer, &mut watch)?;
            (solution, tracer.into_trace(), None)
        }
        (Runner::Network(mut engine), None) => {
            (dispatch::solve(&problem, &options, &mut *engine, &mut watch)?, Trace::default(), None)
        }
    };
    let (elapsed, stopped) = watch.finish();

    let answer = Answer::new(&problem, &solution, &options)
        .compared_with(reference)
        .with_job_cycles(job_cycles);
    if let Some(warning) = answer.warning() {
        console::note(format!("warning: {warning}"));
    }
    if let Some(cause) = stopped {
        console::note(format!("{cause}: this is the best solution so far"));
    }
    // The answer is printed even if a file cannot be written, and the other way round.
    let written = args.outputs.write(&answer, &trace);
    if args.outputs.json {
        let seconds = elapsed.as_secs_f64();
        console::print_json(&Json { answer, read_as: summary, seconds, stopped })?;
    } else {
        console::print(answer)?;
    }
    written
}
