//! The command line: arguments in, report out.

mod backend;
mod bench;
mod console;
mod core_args;
mod solve;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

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
    Solve(solve::Args),
    Bench(bench::Args),
    /// Print a completion script for a shell
    Completions {
        shell: clap_complete::Shell,
    },
}

fn run(verb: Verb) -> Result<()> {
    match verb {
        Verb::Solve(args) => solve::run(args),
        Verb::Bench(args) => bench::run(args),
        Verb::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "wangnet", &mut script);
            console::print(String::from_utf8_lossy(&script))
        }
    }
}

/// Runs the command and gives its exit code.
pub fn main() -> ExitCode {
    match run(Cli::parse().verb) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            console::note(format!("error: {error}"));
            ExitCode::from(if matches!(error, Error::Input(_)) { 2 } else { 1 })
        }
    }
}
