//! Routes the boards' designs, and holds each to its target:
//!
//! ```text
//! cargo bench --bench boards [-- BOARD...]
//! ```
//!
//! The builds and their logs stay in `target/tmp/boards`. `docs/boards.md` has the figures.

use std::error::Error;
use std::path::Path;
use std::process::{Command, ExitCode, Stdio};
use std::time::Instant;

use serde_json::Value;

/// A board, a core size, and the least value of one key of the report.
struct Target {
    board: &'static str,
    size: usize,
    key: &'static str,
    least: f64,
}

const TARGETS: [Target; 4] = [
    Target { board: "icebreaker", size: 64, key: "fmax_mhz", least: 36.0 },
    Target { board: "icebreaker", size: 256, key: "fmax_mhz", least: 30.0 },
    Target { board: "ulx3s-25f", size: 128, key: "fmax_mhz", least: 110.0 },
    Target { board: "ulx3s-85f", size: 256, key: "updates_per_second", least: 10e9 },
];

impl Target {
    /// Prints the design's report. Fails if the build does, or if the target is missed.
    fn measure(&self) -> Result<(), Box<dyn Error>> {
        let Self { board, size, key, least } = *self;
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("boards/{board}-{size}"));
        let mut synth = Command::new(env!("CARGO_BIN_EXE_wangnet"));
        synth.args(["synth", "--json", "--board", board, "--size", &size.to_string(), "-o"]);
        let start = Instant::now();
        let output = synth.arg(folder).stderr(Stdio::inherit()).output()?;
        let report: Value = serde_json::from_slice(&output.stdout).map_err(|_| "no report")?;
        println!("{report:#}\nbuilt in {:.1} minutes", start.elapsed().as_secs_f64() / 60.0);
        let measured = report[key].as_f64().ok_or("not routed")?;
        if measured < least {
            return Err(format!("{key} is {measured}, and the target is {least}").into());
        }
        if output.status.success() { Ok(()) } else { Err("no bitstream".into()) }
    }
}

fn main() -> ExitCode {
    let (flags, boards): (Vec<_>, Vec<_>) =
        std::env::args().skip(1).partition(|argument| argument == "--bench");
    // `cargo test --all-targets` runs this program too, without the flag.
    if flags.is_empty() {
        return ExitCode::SUCCESS;
    }
    let has_target = |board: &String| TARGETS.iter().any(|target| target.board == board);
    if let Some(unknown) = boards.iter().find(|board| !has_target(board)) {
        eprintln!("error: there is no target for {unknown}");
        return ExitCode::FAILURE;
    }
    let mut code = ExitCode::SUCCESS;
    for target in TARGETS {
        if boards.is_empty() || boards.iter().any(|board| board == target.board) {
            println!("\n## {}, size {}\n", target.board, target.size);
            if let Err(error) = target.measure() {
                eprintln!("error: {}, size {}: {error}", target.board, target.size);
                code = ExitCode::FAILURE;
            }
        }
    }
    code
}
