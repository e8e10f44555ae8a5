//! The command line: arguments in, report out.

mod assignment_args;
mod backend;
mod bench;
mod budget_args;
mod check_args;
mod console;
mod core_args;
mod explore;
mod generate;
mod method_args;
mod problem_args;
mod progress;
mod solve;
mod synth;
mod task_args;
mod verify;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::error::ErrorKind;
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::{Error, Result};

/// Generates, verifies and drives FPGA cores that solve assignment and travelling-salesman problems.
#[derive(Parser)]
#[command(name = "wangnet", version, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    verb: Verb,
}

#[derive(Subcommand)]
enum Verb {
    Generate(generate::Args),
    Verify(verify::Args),
    Solve(solve::Args),
    Bench(bench::Args),
    Synth(synth::Args),
    Explore(explore::Args),
    /// Print a completion script for a shell
    Completions {
        shell: clap_complete::Shell,
    },
}

fn run(verb: Verb) -> Result<()> {
    match verb {
        Verb::Generate(args) => generate::run(args),
        Verb::Verify(args) => verify::run(args),
        Verb::Solve(args) => solve::run(args),
        Verb::Synth(args) => synth::run(args),
        Verb::Explore(args) => explore::run(args),
        Verb::Bench(args) => bench::run(args),
        Verb::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "wangnet", &mut script);
            console::print(String::from_utf8_lossy(&script))
        }
    }
}

/// Parses the arguments. Help and the version are printed here; a mistake becomes one line.
fn parse(arguments: Vec<OsString>) -> Result<Cli> {
    // `--seed -1` should be refused as a value of that flag, and not as a flag of its own.
    let command = Cli::command().mut_subcommands(|verb| verb.allow_negative_numbers(true));
    let matches = command.try_get_matches_from(arguments);
    matches.and_then(|matches| Cli::from_arg_matches(&matches)).map_err(|error| {
        if !error.use_stderr()
            || error.kind() == ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand
        {
            error.exit();
        }
        let text = error.to_string();
        let is_advice = |line: &&str| line.starts_with("Usage:") || line.starts_with("For more");
        let lines = text.lines().take_while(|line| !is_advice(line));
        let words: Vec<&str> = lines.flat_map(str::split_whitespace).collect();
        Error::Input(words.join(" ").trim_start_matches("error: ").replace(" tip:", "; tip:"))
    })
}

/// Runs the command and gives its exit code.
pub fn main() -> ExitCode {
    run_on(std::env::args_os().collect()).into()
}

/// The same for these arguments, the first of which is the command's name.
pub(crate) fn run_on(arguments: Vec<OsString>) -> u8 {
    match parse(arguments).and_then(|cli| run(cli.verb)) {
        Ok(()) => 0,
        Err(error) => {
            console::note(format!("error: {error}"));
            if matches!(error, Error::Input(_)) { 2 } else { 1 }
        }
    }
}
