//! `wangnet synth`.

use std::path::PathBuf;

use super::core_args::CoreArgs;
use super::{console, progress};
use crate::Result;
use crate::flow::synth::{self, Depth, Design, Report};

const EXAMPLES: &str = "\
Examples:
  wangnet synth --board icebreaker -o ice
  wangnet synth --board ulx3s-85f --size 320 --tile 8x8 --estimate
  wangnet synth --config best/wangnet.toml -o best

The tools' logs and reports are kept in DIR/build.";

/// Synthesise, place, route and pack a core for a board
#[derive(clap::Args, Debug)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The folder to write
    #[arg(short, long, value_name = "DIR", required_unless_present = "estimate")]
    output: Option<PathBuf>,
    /// Answer at once, without tools and without writing anything
    #[arg(long)]
    estimate: bool,
    /// Stop after synthesis
    #[arg(long, conflicts_with = "estimate")]
    no_route: bool,
    /// Seeds the placer
    #[arg(long, value_name = "N", default_value_t, value_parser = clap::value_parser!(u32).range(..=1_000_000))]
    seed: u32,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    core: CoreArgs,
}

pub fn run(args: Args) -> Result<()> {
    let design = Design::new(&args.core.resolve(None)?)?;
    let report = match args.output.filter(|_| !args.estimate) {
        None => Report::estimated(&design),
        Some(folder) => {
            let depth =
                if args.no_route { Depth::Synthesis } else { Depth::Bitstream { seed: args.seed } };
            let spinner = progress::spinner("preparing");
            let announce = |stage: &str| match spinner.is_hidden() {
                true => console::note(stage),
                false => spinner.set_message(stage.to_owned()),
            };
            synth::build(&design, &folder, depth, &announce)?
        }
    };
    if args.json { console::print_json(&report) } else { console::print(&report) }?;
    report.outcome()
}
