//! The cycles of each part of a job, when neither stream stalls.

use super::search::Cue;
use crate::hdl::Value;
use crate::hdl::parts::minimum_latency;
use crate::hdl::prelude::states;
use crate::job::Port;
use crate::spec::{Formula, Parameters};

states! {
    /// What is ready in each cycle after a span's address. The first two wait for the cost memories.
    pub enum Scan {
        Banks,
        Costs,
        Price,
        Offset,
        Candidate,
        Distance,
    }
}

/// From the sequencer's decision to a scan's first span.
pub(super) const ORDER_LATENCY: usize = 2;
/// Scans of one row after another start at least this far apart, so that each sees the distances
/// that the last one wrote.
pub const SCAN_PITCH: usize = 3;
/// From a claim to the count of the rows that wait.
pub const CLAIM_LATENCY: usize = 2;
/// One step along an augmenting path, and the step from an exit to its row's column.
pub(super) const PATH_STEP: usize = 4;
pub(super) const EXIT_STEP: usize = 2;
pub(super) const VERDICT_LATENCY: usize = 4;
/// From a column's potential at its bank to the decision to claim again.
const PRICE_LATENCY: usize = 3;
/// From the decision to answer, to the first word.
const ANSWER_LATENCY: usize = 2;
/// A row's price in a result.
const ROW_PRICE_CYCLES: usize = 4;

/// From the end of a packet to the sequencer's first decision.
pub fn drain(port: &Port) -> usize {
    minimum_latency(port.chunk()) + 1 + CLAIM_LATENCY
}

/// From a job's first beat to that decision.
pub fn load(port: &Port, beats: Formula) -> Formula {
    beats * port.cycles_per_beat() + (1 + drain(port))
}

/// From a scan's last span to its nearest column.
pub(super) fn scan_latency(core: &Parameters) -> usize {
    core.relay_latency() + Scan::VARIANTS.len() + minimum_latency(core.span()) + 1
}

pub(super) fn spans(core: &Parameters, columns: Formula) -> Formula {
    columns.div_ceil(core.span())
}

/// From the start of a scan to that of one which waits for its result.
pub fn scan(core: &Parameters, columns: Formula) -> Formula {
    spans(core, columns) + scan_latency(core)
}

/// From the decision to scan, to the result.
fn lone_scan(core: &Parameters, columns: Formula) -> Formula {
    scan(core, columns) + (ORDER_LATENCY - 1)
}

/// From the decision to search, to the last scan's result. Each scan begins as soon as its cue has
/// come, and the one before has left a free cycle.
pub fn search(core: &Parameters, columns: usize, cues: &[Cue]) -> Formula {
    let (spans, latency) = (spans(core, columns.into()).value() as usize, scan_latency(core));
    let (mut earlier, mut start) = (0, 0);
    for cue in cues {
        let cued = match cue {
            _ if !core.looks_ahead() => start + spans + latency,
            Cue::Expected => earlier + spans + latency + 1,
            Cue::Span(number) => start + number + latency + 1,
        };
        (earlier, start) = (start, cued.max(start + spans + 1));
    }
    lone_scan(core, columns.into()) + start
}

/// From there to the next decision. The path and the prices are updated side by side.
pub fn augment(scans: Formula, steps: Formula, exits: bool) -> Formula {
    (steps * PATH_STEP + if exits { EXIT_STEP } else { 0 }).max(scans + 1)
}

/// From the decision to scan every row of a square job, to the last result.
fn every_row(core: &Parameters, side: Formula) -> Formula {
    (side.clone() - 1) * spans(core, side.clone()).max(SCAN_PITCH) + lone_scan(core, side)
}

/// From the verdict against the network to the next decision, with column minima as prices.
pub fn column_minima(core: &Parameters, side: Formula) -> Formula {
    every_row(core, side.clone()) + side + (ORDER_LATENCY + scan_latency(core))
}

/// From asking for a column's potential to its bank's output: address, relay, memory and register.
pub fn potential_latency(core: &Parameters) -> usize {
    3 + core.relay_latency()
}

/// From the verdict for the network to the next decision, with each row's claim made again.
pub fn network(core: &Parameters, side: Formula, iterations: Formula) -> Formula {
    let row_blocks = core.row_blocks(side.clone());
    let iteration = core.iteration(row_blocks.clone(), core.column_blocks(side.clone()));
    let handovers = potential_latency(core) + PRICE_LATENCY + CLAIM_LATENCY;
    row_blocks
        + side.clone() * 2
        + core.run(iterations, iteration)
        + every_row(core, side)
        + handovers
}

/// From the last decision to the end of a result of `words` words, without any prices.
pub fn answer(words: Formula) -> Formula {
    words + ANSWER_LATENCY
}

/// What prices add to that. Each column is scanned.
pub fn prices(core: &Parameters, rows: Formula, columns: Formula) -> Formula {
    rows * ROW_PRICE_CYCLES + columns * (scan_latency(core) + 4)
}
