//! A generated folder, and ways to run programs on it.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

/// The smallest size at which sums saturate, with padding on both sides and shared column units.
pub const SMALL_CORE: &str = "--size 17 --tile 2x4 --column-units 2";

/// How a program ended, and all that it printed.
pub struct Outcome {
    pub code: Option<i32>,
    pub stdout: String,
    pub log: String,
}

impl Outcome {
    /// All that it printed.
    #[track_caller]
    pub fn passed(self) -> String {
        assert_eq!(self.code, Some(0), "{}", self.log);
        self.log
    }

    #[track_caller]
    pub fn failed_with(self, complaint: &str) {
        assert!(self.code.is_some_and(|code| code != 0), "it did not fail:\n{}", self.log);
        assert!(self.log.contains(complaint), "no {complaint:?} in:\n{}", self.log);
    }

    #[track_caller]
    pub fn json(self) -> Value {
        assert_eq!(self.code, Some(0), "{}", self.log);
        serde_json::from_str(&self.stdout).unwrap()
    }
}

#[track_caller]
pub fn run(command: &mut Command) -> Outcome {
    let output = match command.stdin(Stdio::null()).output() {
        Ok(output) => output,
        Err(cause) => panic!("cannot run {}: {cause}", command.get_program().display()),
    };
    let stdout = String::from_utf8_lossy(&output.stdout).into_owned();
    let log = stdout.clone() + &String::from_utf8_lossy(&output.stderr);
    Outcome { code: output.status.code(), stdout, log }
}

/// The real binary, with Verilator's builds kept under `target/`.
pub fn wangnet(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_wangnet"));
    command.args(arguments.split_whitespace()).env("WANGNET_CACHE", env!("CARGO_TARGET_TMPDIR"));
    command
}

/// A file of this repository.
pub fn source(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The number in an environment variable, which makes a short test a long one.
pub fn count_from(variable: &str, default: usize) -> usize {
    std::env::var(variable).map_or(default, |text| text.parse().expect(variable))
}

/// What `generate` wrote.
pub struct Kit(TempDir);

impl Kit {
    #[track_caller]
    pub fn generate(flags: &str) -> Self {
        let kit = Self(tempfile::tempdir().unwrap());
        run(wangnet(&format!("generate --no-verify {flags} -o")).arg(kit.0.path())).passed();
        kit
    }

    /// The kit of a core with the network alone.
    #[track_caller]
    pub fn network(flags: &str) -> Self {
        Self::generate(&format!("{flags} --on-chip network"))
    }

    pub fn path(&self, file: &str) -> PathBuf {
        self.0.path().join(file)
    }

    pub fn read(&self, file: &str) -> String {
        std::fs::read_to_string(self.path(file)).unwrap()
    }

    pub fn write(&self, file: &str, text: &str) {
        std::fs::write(self.path(file), text).unwrap();
    }

    /// A program and its arguments, to be run in the kit's folder.
    pub fn command(&self, line: &str) -> Command {
        let mut words = line.split_whitespace();
        let mut command = Command::new(words.next().unwrap());
        command.args(words).current_dir(self.0.path());
        command
    }

    #[track_caller]
    pub fn run(&self, line: &str) -> Outcome {
        run(&mut self.command(line))
    }
}

/// `text` with every `old` replaced, of which there must be one.
#[track_caller]
pub fn broken(text: &str, old: &str, new: &str) -> String {
    assert!(text.contains(old), "the Verilog no longer has {old:?}");
    text.replace(old, new)
}
