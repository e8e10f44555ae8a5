//! The software beside its peers, in one run on one thread:
//!
//! ```text
//! WANGNET_DATA=DIR cargo bench --bench peers [-- SECTION...]
//! ```
//!
//! `DIR` holds `tsplib/`, `tsplib-large/`, `orlib/` and `tracking/`. See `docs/performance.md`.

mod assignment;
mod clock;
mod network;
mod python;
mod quality;
mod simulation;
mod tours;

use std::path::PathBuf;
use std::process::{Command, ExitCode};

use ndarray::Array2;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;
type Section = fn() -> Result<()>;

const SECTIONS: [(&str, Section); 9] = [
    ("network", network::beside_numpy),
    ("growth", network::growth),
    ("memory", tours::memory),
    ("assignment", assignment::beside_five_peers),
    ("lists", assignment::on_lists),
    ("quality", quality::winner_takes_all),
    ("tours", tours::beside_lkh),
    ("large", tours::large_beside_lkh),
    ("simulation", simulation::beside_icarus),
];

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    rayon::ThreadPoolBuilder::new().num_threads(1).build_global().expect("no pool exists yet");
    let outcome = match &arguments[..] {
        [flag, cities] if flag == tours::MEMORY_PROBE => tours::probe_memory(cities),
        // `cargo test --all-targets` runs this program too, without the flag.
        _ if !arguments.iter().any(|argument| argument == "--bench") => Ok(()),
        _ => run(arguments.iter().filter(|argument| *argument != "--bench").collect()),
    };
    outcome.map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

/// Runs the named sections, or all. One that fails does not keep the others from running.
fn run(wanted: Vec<&String>) -> Result<()> {
    let names = SECTIONS.map(|(name, _)| name);
    if let Some(unknown) = wanted.iter().find(|name| !names.contains(&name.as_str())) {
        return Err(format!("no section {unknown}; choose from {}", names.join(", ")).into());
    }
    let mut failures = Vec::new();
    for (name, section) in SECTIONS {
        if wanted.is_empty() || wanted.iter().any(|choice| *choice == name) {
            println!("\n## {name}\n");
            failures.extend(section().err().map(|error| format!("{name}: {error}")));
        }
    }
    if failures.is_empty() { Ok(()) } else { Err(failures.join("\n").into()) }
}

fn print_header(columns: &[&str]) {
    println!("| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}

/// The standard output of a command that must succeed.
fn output_of(command: &mut Command) -> Result<String> {
    let output = command.output().map_err(|error| format!("{command:?}: {error}"))?;
    if !output.status.success() {
        return Err(format!("{command:?}: {}", String::from_utf8_lossy(&output.stderr)).into());
    }
    Ok(String::from_utf8(output.stdout)?)
}

/// The number under `key` in a JSON object.
fn figure(object: &serde_json::Value, key: &str) -> Result<f64> {
    Ok(object[key].as_f64().ok_or_else(|| format!("no {key} in {object}"))?)
}

fn data_folder(name: &str) -> Result<PathBuf> {
    let data = std::env::var_os("WANGNET_DATA").ok_or("WANGNET_DATA is not set")?;
    Ok(PathBuf::from(data).join(name))
}

/// A family of random matrices.
#[derive(Debug, Clone, Copy)]
enum Costs {
    /// From 0 to 1.
    Uniform,
    /// Whole numbers from the first to the second.
    Whole(u32, u32),
    /// The same in tenths.
    Tenths(u32, u32),
    /// Between two sets of points in the unit square.
    Distances,
}

impl Costs {
    fn draw(self, (rows, columns): (usize, usize), seed: u64) -> Array2<f64> {
        let mut random = Pcg64::seed_from_u64(seed);
        let points: Vec<[f64; 2]> = (0..rows + columns).map(|_| random.random()).collect();
        Array2::from_shape_fn((rows, columns), |(row, column)| match self {
            Self::Uniform => random.random(),
            Self::Whole(low, high) => random.random_range(low..=high).into(),
            Self::Tenths(low, high) => f64::from(random.random_range(low..=high)) / 10.0,
            Self::Distances => {
                let (from, to) = (points[row], points[rows + column]);
                libm::hypot(from[0] - to[0], from[1] - to[1])
            }
        })
    }
}

impl std::fmt::Display for Costs {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        match *self {
            Self::Uniform => write!(out, "Uniform"),
            Self::Whole(low, high) => write!(out, "Whole, {low} to {high}"),
            Self::Tenths(low, high) => {
                write!(out, "One decimal, {} to {}", f64::from(low) / 10.0, f64::from(high) / 10.0)
            }
            Self::Distances => write!(out, "Distances"),
        }
    }
}
