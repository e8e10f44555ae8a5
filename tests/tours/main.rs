//! Tours and `bench`, through the real binary.

mod bench;
mod hardware;
mod quality;

use std::process::{Command, Output};

/// Runs `wangnet VERB PATH FLAGS`, with the flags split at spaces.
fn wangnet(verb: &str, path: impl AsRef<std::ffi::OsStr>, flags: &str) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_wangnet"));
    command.arg(verb).arg(path).args(flags.split_whitespace()).output().unwrap()
}

/// The JSON of a run that must succeed.
fn json(verb: &str, path: impl AsRef<std::ffi::OsStr>, flags: &str) -> serde_json::Value {
    let output = wangnet(verb, path, &format!("--json {flags}"));
    assert_eq!(output.status.code(), Some(0), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}
