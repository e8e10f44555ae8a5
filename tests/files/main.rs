//! `wangnet solve` as a user runs it: files in, answers and files out.

mod expected;
mod library;
mod outputs;
mod paths;
mod stopping;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use serde_json::Value;

fn input(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/files/inputs").join(name)
}

/// `wangnet solve FILE FLAGS`, with its output captured.
fn solve(file: impl AsRef<Path>, flags: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_wangnet"));
    command.arg("solve").arg(file.as_ref()).args(flags.split_whitespace());
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

/// Solves what is piped to standard input, with `folder` as the working directory.
fn solve_piped(folder: &Path, contents: &str, flags: &str) -> Output {
    let mut child = solve("-", flags).current_dir(folder).spawn().unwrap();
    child.stdin.take().unwrap().write_all(contents.as_bytes()).unwrap();
    child.wait_with_output().unwrap()
}

fn stderr(output: &Output) -> String {
    String::from_utf8_lossy(&output.stderr).into()
}

/// Standard error without the line that says what was read.
fn notes(output: &Output) -> String {
    stderr(output).split_inclusive('\n').filter(|line| !line.starts_with("read: ")).collect()
}

#[track_caller]
fn stdout(output: &Output) -> String {
    assert!(output.status.success(), "{}: {}", output.status, stderr(output));
    String::from_utf8(output.stdout.clone()).unwrap()
}

#[track_caller]
fn json(output: &Output) -> Value {
    serde_json::from_str(&stdout(output)).unwrap()
}

#[track_caller]
fn assert_fails(output: &Output, code: i32, word: &str) {
    // The file's name is no part of the cause.
    let message = notes(output).to_lowercase();
    let cause = message
        .split_once("inputs/")
        .map_or(&*message, |(_, rest)| rest.split_once(':').unwrap().1);
    assert!(cause.contains(word) && message.lines().count() == 1, "{message}");
    assert_eq!(output.status.code(), Some(code), "{message}");
    assert!(output.stdout.is_empty());
}

/// The fields of each line of a tab-separated file, below its header.
fn records(path: &Path) -> Vec<Vec<String>> {
    let text = std::fs::read_to_string(path).unwrap();
    text.lines().skip(1).map(|line| line.split('\t').map(String::from).collect()).collect()
}
