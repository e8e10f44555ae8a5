//! The readers, from bytes to problems.

mod arrays;
mod properties;
mod tables;
mod tsplib;

use std::path::Path;

use super::source::Source;
use super::{AssignmentProblem, Problem, ProblemKind, ReadOptions, TourProblem};
use crate::Result;

/// Reads bytes as standard input would give them, with no name to go by.
fn load(bytes: impl AsRef<[u8]>, options: &ReadOptions) -> Result<(Problem, String)> {
    let mut warnings = Vec::new();
    let found =
        super::read::parse(Source::new(bytes.as_ref())?, Path::new("-"), options, &mut warnings)?;
    Ok((found.problem, warnings.join("\n")))
}

fn plain() -> ReadOptions {
    ReadOptions::default()
}

fn as_tour() -> ReadOptions {
    ReadOptions { problem: Some(ProblemKind::Tsp), ..plain() }
}

#[track_caller]
fn assignment(bytes: impl AsRef<[u8]>, options: &ReadOptions) -> AssignmentProblem {
    match load(&bytes, options) {
        Ok((Problem::Assignment(problem), _)) => problem,
        other => panic!("{:?} gave {other:?}", String::from_utf8_lossy(bytes.as_ref())),
    }
}

#[track_caller]
fn tour(text: &str, options: &ReadOptions) -> TourProblem {
    match load(text, options) {
        Ok((Problem::Tour(problem), _)) => problem,
        other => panic!("{text:?} gave {other:?}"),
    }
}

#[track_caller]
fn assert_refused(bytes: impl AsRef<[u8]>, options: &ReadOptions, words: &[&str]) {
    let outcome = load(&bytes, options).map_err(|fault| fault.to_string());
    let says_it =
        outcome.as_ref().is_err_and(|fault| words.iter().all(|word| fault.contains(word)));
    assert!(
        says_it,
        "{:.300?} gave {outcome:?}, not {words:?}",
        String::from_utf8_lossy(bytes.as_ref())
    );
}

#[track_caller]
fn assert_warns(text: &str, word: &str) {
    let warnings = load(text, &plain()).unwrap().1;
    assert!(warnings.contains(word), "{text:?} gave {warnings:?}");
}

fn names(labels: &Option<Vec<String>>) -> String {
    labels.as_deref().unwrap_or_default().join("/")
}

fn gzipped(bytes: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    std::io::Write::write_all(&mut packer, bytes).unwrap();
    packer.finish().unwrap()
}

#[test]
fn an_oversized_problem_is_refused_from_its_first_megabyte() {
    use std::io::Read;
    let wide = ("7,".repeat(10_000) + "7\n").repeat(3);
    let huge_array = arrays::npy("<f8", false, "20000, 20000", &[]);
    for start in [
        wide.as_bytes(),
        b"DIMENSION: 10001\n",
        b"10001\n1 2 3\n",
        "1 2\n".repeat(10_001).as_bytes(),
        &huge_array,
    ] {
        let mut endless = start.chain(std::io::repeat(b'\n').take(u64::MAX));
        let source = Source::new(&mut endless).unwrap();
        let fault =
            super::read::parse(source, Path::new("-"), &plain(), &mut Vec::new()).unwrap_err();
        assert!(fault.to_string().contains("10000"), "{fault}");
        assert!(u64::MAX - endless.get_ref().1.limit() <= 1 << 20);
    }
}
