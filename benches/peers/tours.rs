//! The default tour solver: its time beside LKH's, and its memory.

use std::fmt::Write;
use std::path::Path;
use std::process::Command;

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;
use wangnet::internals::*;

use crate::{Result, clock, data_folder, figure, output_of, print_header, python};

/// Makes this program measure one solve's memory, which needs a process of its own.
pub const MEMORY_PROBE: &str = "--probe-memory";

/// A row of the data folder's `index.tsv`.
#[derive(serde::Deserialize)]
struct Entry {
    file: String,
    optimum: f64,
    group: String,
}

/// Reads and solves a file as `wangnet solve` does, and gives the problem and the tour's length.
fn solve(path: &Path, options: &TourOptions) -> Result<(TourProblem, f64)> {
    let Problem::Tour(problem) = read(path, &ReadOptions::default())?.problem else {
        return Err(format!("{} is not a tour problem", path.display()).into());
    };
    let mut model = Model::new(Precision::default());
    let length = solve_tour(&problem, options, &mut model, &mut Unwatched)?.cost;
    Ok((problem, length))
}

/// One run of each solver on every instance of the paper's Tables 4 and 5.
pub fn beside_lkh() -> Result<()> {
    let folder = data_folder("tsplib")?;
    let mut index =
        csv::ReaderBuilder::new().delimiter(b'\t').from_path(folder.join("index.tsv"))?;
    let mut entries = index.deserialize().collect::<csv::Result<Vec<Entry>>>()?;
    entries.retain(|entry| entry.group.starts_with("table"));

    print_header(&["Instance", "wangnet, s", "LKH, s", "Ratio", "wangnet's error", "LKH's error"]);
    let print_row = |name: &str, [ours, lkh, our_error, lkh_error]: [f64; 4]| {
        let ratio = ours / lkh;
        println!(
            "| {name} | {ours:.2} | {lkh:.2} | {ratio:.2} | {our_error:.3} % | {lkh_error:.3} % |"
        );
    };
    let mut rows = Vec::new();
    for entry in &entries {
        let path = folder.join(&entry.file);
        let (seconds, solved) = clock::timed(|| solve(&path, &TourOptions::default()));
        let (problem, length) = solved?;
        let lkh = python::measure("tour", &[problem.distances])?;
        let error = |length: f64| 100.0 * (length / entry.optimum - 1.0);
        let row =
            [seconds, figure(&lkh, "seconds")?, error(length), error(figure(&lkh, "length")?)];
        print_row(&entry.file, row);
        rows.push(row);
    }
    let sum = |column: usize| rows.iter().map(|row| row[column]).sum::<f64>();
    let count = rows.len() as f64;
    print_row(&format!("All {count}"), [sum(0), sum(1), sum(2) / count, sum(3) / count]);
    Ok(())
}

/// The peak resident memory of a solve from coordinates.
pub fn memory() -> Result<()> {
    print_header(&["Cities", "Peak memory", "16 n² bytes + 50 MB"]);
    for cities in [500u32, 5000] {
        let mut probe = Command::new(std::env::current_exe()?);
        let bytes: f64 =
            output_of(probe.args([MEMORY_PROBE, &cities.to_string()]))?.trim().parse()?;
        let allowed = 16.0 * f64::from(cities).powi(2) / 1e6 + 50.0;
        println!("| {cities} | {:.0} MB | {allowed:.0} MB |", bytes / 1e6);
    }
    Ok(())
}

/// Builds a few routes through random cities, then prints this process's peak memory in bytes.
pub fn probe_memory(cities: &str) -> Result<()> {
    let mut random = Pcg64::seed_from_u64(0);
    let mut text =
        format!("TYPE: TSP\nDIMENSION: {cities}\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n");
    for city in 1..=cities.parse()? {
        let [x, y]: [u16; 2] = random.random();
        writeln!(text, "{city} {x} {y}")?;
    }
    let file = tempfile::NamedTempFile::with_suffix(".tsp")?;
    std::fs::write(&file, text)?;
    solve(file.path(), &TourOptions { routes: Some(50), ..TourOptions::default() })?;

    let status = std::fs::read_to_string("/proc/self/status").or(Err("this needs Linux"))?;
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).ok_or("no VmHWM")?;
    println!("{}", 1024 * peak.trim_end_matches("kB").trim().parse::<u64>()?);
    Ok(())
}
