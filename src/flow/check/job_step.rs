//! The steps of test vectors that drive `NAME_solver`, with the results that the model expects.

use crate::job::packet::words_per_beat;
use crate::job::{Port, Response, respond};

/// The most jobs in a batch. The testbench keeps their results in an array.
pub const LONGEST_BATCH: usize = 16;
/// Stalls make a batch last at most this many times as long.
const SLOWDOWN: u64 = 16;

/// One step of a test of `NAME_solver`. In text, each packet is its length and its words.
///
/// Results come before their jobs, so that the testbench can send a job as it reads it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum JobStep {
    /// `J cycles result job`: with no stall, expect this result in exactly `cycles`, or in no more.
    Timed { cycles: u32, or_fewer: bool, result: Vec<u32>, job: Vec<u32> },
    /// `B cycles count results jobs`: back to back and under stalls, expect these within `cycles`.
    Batch { cycles: u32, results: Vec<Vec<u32>>, jobs: Vec<Vec<u32>> },
    /// `K cycles job`: work on this job for `cycles`, ignore any result, and reset.
    Cut { cycles: u32, job: Vec<u32> },
}

impl JobStep {
    pub fn timed(port: &Port, job: Vec<u32>) -> Self {
        let Response { result, cycles, .. } = respond(port, &job);
        Self::Timed { cycles: cycles as u32, or_fewer: false, result, job }
    }

    pub fn batch(port: &Port, jobs: Vec<Vec<u32>>) -> Self {
        let responses = Vec::from_iter(jobs.iter().map(|job| respond(port, job)));
        let unstalled: u64 = responses.iter().map(|response| response.cycles).sum();
        Self::Batch {
            cycles: (SLOWDOWN * unstalled).try_into().unwrap_or(u32::MAX),
            results: responses.into_iter().map(|response| response.result).collect(),
            jobs,
        }
    }

    /// Its letter, its numbers and its packets, in the order of the text.
    pub fn parts(&self) -> (char, Vec<u32>, Vec<&[u32]>) {
        match self {
            Self::Timed { cycles, result, job, .. } => ('J', vec![*cycles], vec![result, job]),
            Self::Batch { cycles, results, jobs } => {
                let packets = results.iter().chain(jobs).map(Vec::as_slice).collect();
                ('B', vec![*cycles, jobs.len() as u32], packets)
            }
            Self::Cut { cycles, job } => ('K', vec![*cycles], vec![job]),
        }
    }
}

/// Refuses words that the stream of `port` cannot carry as one packet.
pub fn check_beats(port: &Port, job: &[u32]) -> Result<(), String> {
    let (words, beat) = (job.len(), words_per_beat(port.stream_bits));
    if words > 0 && words.is_multiple_of(beat) {
        return Ok(());
    }
    Err(format!("a job is one or more beats of {} bits, not {words} words", port.stream_bits))
}
