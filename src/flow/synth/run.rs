//! Runs Yosys, nextpnr and the packer.

use std::path::Path;

use super::milestones::Milestones;
use super::report::{Basis, Report};
use super::{Design, Resources, Top, project, readings};
use crate::flow::board::{Board, Family};
use crate::flow::tool::{ECPPACK, ICEPACK, NEXTPNR_ECP5, NEXTPNR_ICE40, Tool, YOSYS};
use crate::{Error, Result, files};

const UNPLACED: &str = "if the design does not fit, use a smaller --tile or --size";

/// Whether [`build`] failed in nextpnr, as a design does that is too full.
pub fn is_unplaced(failure: &Error) -> bool {
    failure.to_string().ends_with(UNPLACED)
}

/// How far to go.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Depth {
    Synthesis,
    /// Through placing and routing with this seed, where there are open tools for that.
    Bitstream {
        seed: u32,
    },
}

/// A family's tools after Yosys, and the flags that only they take.
struct BackEnd {
    router: Tool,
    flags: &'static str,
    packer: Tool,
    extension: &'static str,
}

fn back_end(board: Board) -> Option<BackEnd> {
    let ecp5 = |flags| BackEnd { router: NEXTPNR_ECP5, flags, packer: ECPPACK, extension: "bit" };
    match board {
        Board::Icebreaker => Some(BackEnd {
            router: NEXTPNR_ICE40,
            flags: "--up5k --package sg48",
            packer: ICEPACK,
            extension: "bin",
        }),
        Board::Ulx3s25f => Some(ecp5("--25k --package CABGA381 --speed 6")),
        Board::Ulx3s85f => Some(ecp5("--85k --package CABGA381 --speed 6")),
        Board::ArtyA7 => None,
    }
}

/// What `parse` finds in a file that a tool left in `work`.
fn read<T>(work: &Path, file: &str, parse: fn(&str) -> Option<T>) -> Result<T> {
    let path = work.join(file);
    parse(&std::fs::read_to_string(&path).unwrap_or_default())
        .ok_or_else(|| Error::Failed(format!("cannot understand {}", path.display())))
}

/// Writes a design's `sources` into `work`, and runs Yosys on them.
pub(super) fn synthesise(sources: &[(String, String)], work: &Path) -> Result<Resources> {
    files::write_folder(work, sources)?;
    YOSYS.run_logged(work, &[project::SCRIPT], |_| ())?;
    read(work, "cells.json", readings::resources)
}

/// Builds `design` in `folder`, naming each stage to `announce`.
///
/// The folder's sources and bitstream are replaced only if [`Report::outcome`] is good. A solver
/// by itself gives nothing to load, and leaves them alone.
pub fn build(
    design: &Design,
    folder: &Path,
    depth: Depth,
    announce: &dyn Fn(&str),
) -> Result<Report> {
    let mut report = Report::estimated(design);
    if report.outcome().is_err() {
        return Ok(report);
    }
    let routing = match depth {
        Depth::Bitstream { seed } => back_end(design.board).map(|tools| (tools, seed)),
        Depth::Synthesis => None,
    };
    let is_board = design.top == Top::Board;
    let later_tools = routing.iter().flat_map(|(tools, _)| [tools.router, tools.packer]);
    let later_tools = later_tools.take(if is_board { 2 } else { 1 });
    [YOSYS].into_iter().chain(later_tools).try_for_each(|tool| tool.locate().map(drop))?;

    // The tools work here, and leave their logs.
    let work = folder.join(if is_board { "build" } else { "build_solver" });
    let mut outputs = design.sources()?;
    announce("synthesising with Yosys");
    report.resources = synthesise(&outputs, &work)?;
    report.basis = Basis::Synthesised;

    let mut bitstream = None;
    if let (Some((tools, seed)), Ok(())) = (routing, report.outcome()) {
        announce("placing with nextpnr");
        let (pins, layout) = if design.board.family() == Family::Ice40 {
            ("pcf", "asc")
        } else {
            ("lpf", "textcfg")
        };
        let flags = format!(
            "{} --json netlist.json --{pins} {} --{layout} layout.txt --report timing.json \
             --freq {} --timing-allow-fail --seed {}",
            tools.flags,
            design.pins().0,
            design.clock.mhz,
            // nextpnr's generator sticks at a seed of 0.
            seed + 1,
        );
        let mut flags: Vec<&str> = flags.split_whitespace().collect();
        // Where nextpnr has this placer, it is both quicker and better on the ECP5.
        if design.board.family() == Family::Ecp5 && tools.router.help(&work)?.contains("static") {
            flags.extend(["--placer", "static"]);
        }
        let mut milestones = Milestones::default();
        let watch = |line: &str| milestones.after(line).iter().for_each(|stage| announce(stage));
        let routed = tools.router.run_logged(&work, &flags, watch);
        routed.map_err(|failure| Error::Failed(format!("{failure}; {UNPLACED}")))?;
        let (fmax, path) = read(&work, "timing.json", readings::timing)?;
        report = report.routed(fmax, path);
        if is_board && report.outcome().is_ok() {
            announce("packing the bitstream");
            let file = format!("{}.{}", design.config.name, tools.extension);
            tools.packer.run_logged(&work, &["layout.txt", &file], |_| ())?;
            bitstream = Some(file);
        }
    }

    if is_board && report.outcome().is_ok() {
        // A bitstream of other sources must not stay beside these.
        for extension in ["bin", "bit"] {
            let earlier = folder.join(format!("{}.{extension}", design.config.name));
            if earlier.is_file() {
                let kept = work.join(format!("previous.{extension}"));
                std::fs::rename(&earlier, &kept)
                    .map_err(|cause| files::cannot_write(&kept, cause))?;
            }
        }
        outputs.retain(|(file, _)| file != project::SCRIPT);
        files::write_folder(folder, &outputs)?;
    }
    if let Some(file) = bitstream {
        let path = folder.join(&file);
        std::fs::rename(work.join(&file), &path)
            .map_err(|cause| files::cannot_write(&path, cause))?;
        report.bitstream = Some(path.display().to_string());
    }
    Ok(report)
}
