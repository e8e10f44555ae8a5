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

/// What one instance gave.
struct Row {
    group: String,
    cities: usize,
    /// Ours, then LKH's.
    seconds: [f64; 2],
    /// In percent above the optimum: ours, then LKH's.
    errors: [f64; 2],
    /// In percent below the optimum.
    bound_gap: f64,
}

/// Reads and solves a file as `wangnet solve` does. Gives the problem, the length and the bound.
fn solve(path: &Path, options: &TourOptions) -> Result<(TourProblem, f64, f64)> {
    let Problem::Tour(problem) = read(path, &ReadOptions::default())?.problem else {
        return Err(format!("{} is not a tour problem", path.display()).into());
    };
    let mut model = Model::new(Precision::default());
    let best = solve_tour(&problem, options, &mut model, &mut Unwatched)?;
    Ok((problem, best.cost, best.lower_bound))
}

/// One run of each solver on the chosen instances of a folder.
fn race(folder: &str, is_chosen: impl Fn(&Entry) -> bool) -> Result<Vec<Row>> {
    let folder = data_folder(folder)?;
    let mut index =
        csv::ReaderBuilder::new().delimiter(b'\t').from_path(folder.join("index.tsv"))?;
    let entries = index.deserialize().collect::<csv::Result<Vec<Entry>>>()?;
    let measure = |entry: Entry| {
        let path = folder.join(&entry.file);
        let (seconds, solved) = clock::timed(|| solve(&path, &TourOptions::default()));
        let (problem, length, bound) = solved?;
        let (cities, lkh) = (problem.cities(), python::measure("tour", &[problem.distances])?);
        let error = |length: f64| 100.0 * (length / entry.optimum - 1.0);
        let row = Row {
            cities,
            seconds: [seconds, figure(&lkh, "seconds")?],
            errors: [error(length), error(figure(&lkh, "length")?)],
            bound_gap: error(bound).abs(),
            group: entry.group,
        };
        print_rows(&entry.file, &[&row]);
        Ok(row)
    };
    entries.into_iter().filter(is_chosen).map(measure).collect()
}

fn print_tours_header() {
    let errors = ["wangnet's error", "LKH's error", "Bound's gap"];
    print_header(
        &[&["Instances", "wangnet, s", "LKH, s", "Ratio", "Median ratio"], &errors[..]].concat(),
    );
}

/// Total times, mean errors, and the median gap of the bound.
fn print_rows(name: &str, rows: &[&Row]) {
    let median = |value: fn(&Row) -> f64| {
        let mut values = Vec::from_iter(rows.iter().map(|row| value(row)));
        values.sort_by(f64::total_cmp);
        values[values.len() / 2].midpoint(values[(values.len() - 1) / 2])
    };
    let [ours, lkh] = [0, 1].map(|side| rows.iter().map(|row| row.seconds[side]).sum::<f64>());
    let [error, lkh_error] =
        [0, 1].map(|side| rows.iter().map(|row| row.errors[side]).sum::<f64>() / rows.len() as f64);
    let (typical, gap) =
        (median(|row| row.seconds[0] / row.seconds[1]), median(|row| row.bound_gap));
    print!("| {name} | {ours:.3} | {lkh:.3} | {:.2} | {typical:.2} ", ours / lkh);
    println!("| {error:.3} % | {lkh_error:.3} % | {gap:.2} % |");
}

fn print_summary(name: &str, rows: &[Row], is_among: impl Fn(&Row) -> bool) {
    let chosen = Vec::from_iter(rows.iter().filter(|row| is_among(row)));
    if !chosen.is_empty() {
        print_rows(&format!("{name} ({})", chosen.len()), &chosen);
    }
}

/// The instances of the paper's Tables 4 and 5.
pub fn beside_lkh() -> Result<()> {
    print_tours_header();
    let rows = race("tsplib", |entry| entry.group.starts_with("table"))?;
    print_summary("Table 4", &rows, |row| row.group == "table4");
    print_summary("Table 5", &rows, |row| row.group == "table5");
    print_summary("Of these, up to 200 cities", &rows, |row| row.cities <= 200);
    Ok(())
}

/// Those of 1,000 cities and more.
pub fn large_beside_lkh() -> Result<()> {
    print_tours_header();
    let mut rows = race("tsplib", |entry| entry.file == "pr1002.tsp")?;
    rows.extend(race("tsplib-large", |_| true)?);
    print_summary("1,000 to 1,500 cities", &rows, |row| row.cities <= 1500);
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
