//! Test vectors: bus transactions with the answers that the model expects, and their text format.

use std::fmt::{self, Write};

use super::job_step::{JobStep, LONGEST_BATCH, check_beats};
use crate::hardware::registers::{build_word, features_word, geometry_word, parameters_from};
use crate::job::Port;
use crate::spec::Parameters;
use crate::{Error, Result};

const FORMAT_NAME: &str = "wangnet-vectors";
/// The version of the text format for a core with no solver, which every release reads.
const NETWORK_VERSION: u32 = 1;
/// It adds `FEATURES` to the header, and the steps of a solver. Its jobs' cycles are those of a
/// search that never looked ahead, so they are upper bounds.
const BOUNDS_VERSION: u32 = 2;
/// A job's cycles are exact.
const SOLVER_VERSION: u32 = 3;
const WORDS_PER_LINE: usize = 8;

/// What one iteration gives a row or a column, as the core's own bits.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Update {
    pub sum: u32,
    pub potential: u32,
}

/// One step of a test. In text it is a letter and hexadecimal numbers.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Step {
    /// `X`: one cycle of reset.
    Reset,
    /// `W address value strobes`.
    Write { address: u32, value: u32, strobes: u32 },
    /// `R address value`: read a register and expect this value.
    Read { address: u32, value: u32 },
    /// `S last count words`: stream words in, with TLAST on the final one if `last`.
    Send { words: Vec<u32>, last: bool },
    /// `G count words`: expect this packet.
    Receive { words: Vec<u32> },
    /// `T cycles rows columns updates`: expect one iteration's sums and potentials within `cycles`.
    Iteration { cycles: u32, rows: Vec<Update>, columns: Vec<Update> },
    /// `A cycles`: wait at most this long for the interrupt.
    AwaitIrq { cycles: u32 },
    /// `Q cycles`: let this many cycles pass, then expect the interrupt to be low.
    Quiet { cycles: u32 },
    /// `V cycles`: wait at most this long for a beat to be on offer, and leave it there.
    AwaitResult { cycles: u32 },
    /// A step of `NAME_solver`. All others drive `NAME`.
    Solver(JobStep),
}

/// A test for one core.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Vectors {
    pub core: Parameters,
    pub steps: Vec<Step>,
}

/// The version in which a core's vectors are written.
pub fn format_version(core: &Parameters) -> u32 {
    if core.can.takes_jobs() { SOLVER_VERSION } else { NETWORK_VERSION }
}

impl fmt::Display for Vectors {
    fn fmt(&self, text: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (geometry, build) = (geometry_word(&self.core), build_word(&self.core));
        let is_bound = |step| matches!(step, &Step::Solver(JobStep::Timed { or_fewer: true, .. }));
        let has_bounds = self.steps.iter().any(is_bound);
        let version = if has_bounds { BOUNDS_VERSION } else { format_version(&self.core) };
        write!(text, "{FORMAT_NAME} {version:x} {geometry:x} {build:x}")?;
        if version != NETWORK_VERSION {
            write!(text, " {:x}", features_word(&self.core))?;
        }
        text.write_char('\n')?;
        let count = |length: usize| length as u32;
        for step in &self.steps {
            let (letter, numbers, words) = match step {
                Step::Reset => ('X', vec![], vec![]),
                Step::Write { address, value, strobes } => {
                    ('W', vec![*address, *value, *strobes], vec![])
                }
                Step::Read { address, value } => ('R', vec![*address, *value], vec![]),
                Step::Send { words, last } => {
                    ('S', vec![u32::from(*last), count(words.len())], words.clone())
                }
                Step::Receive { words } => ('G', vec![count(words.len())], words.clone()),
                Step::Iteration { cycles, rows, columns } => {
                    let words = rows
                        .iter()
                        .chain(columns)
                        .flat_map(|update| [update.sum, update.potential]);
                    ('T', vec![*cycles, count(rows.len()), count(columns.len())], words.collect())
                }
                Step::AwaitIrq { cycles } => ('A', vec![*cycles], vec![]),
                Step::Quiet { cycles } => ('Q', vec![*cycles], vec![]),
                Step::AwaitResult { cycles } => ('V', vec![*cycles], vec![]),
                Step::Solver(step) => {
                    let (letter, numbers, packets) = step.parts();
                    let counted = |packet: &[u32]| [&[count(packet.len())], packet].concat();
                    (letter, numbers, packets.into_iter().flat_map(counted).collect())
                }
            };
            text.write_char(letter)?;
            numbers.iter().try_for_each(|number| write!(text, " {number:x}"))?;
            for line in words.chunks(WORDS_PER_LINE) {
                text.write_str("\n ")?;
                line.iter().try_for_each(|word| write!(text, " {word:x}"))?;
            }
            text.write_char('\n')?;
        }
        // Without an end mark, a file that was cut short would pass.
        text.write_str("E\n")
    }
}

/// The words of a file, and the line of the latest.
struct Tokens<I> {
    words: I,
    line: usize,
    version: u32,
}

impl<'a, I: Iterator<Item = (usize, &'a str)>> Tokens<I> {
    fn error(&self, cause: impl fmt::Display) -> Error {
        Error::Input(format!("line {}: {cause}", self.line))
    }

    fn word(&mut self) -> Result<&'a str> {
        let (line, word) = self.words.next().ok_or_else(|| self.error("the vectors end early"))?;
        self.line = line;
        Ok(word)
    }

    fn number(&mut self) -> Result<u32> {
        let word = self.word()?;
        u32::from_str_radix(word, 16)
            .map_err(|_| self.error(format!("{word:?} is not a 32-bit hexadecimal number")))
    }

    fn packet(&mut self) -> Result<Vec<u32>> {
        (0..self.number()?).map(|_| self.number()).collect()
    }

    fn updates(&mut self, count: u32) -> Result<Vec<Update>> {
        (0..count).map(|_| Ok(Update { sum: self.number()?, potential: self.number()? })).collect()
    }

    fn job(&mut self, port: &Port) -> Result<Vec<u32>> {
        let job = self.packet()?;
        check_beats(port, &job).map_err(|cause| self.error(cause))?;
        Ok(job)
    }

    fn result(&mut self) -> Result<Vec<u32>> {
        let result = self.packet()?;
        if result.is_empty() {
            Err(self.error("a result has at least one word"))
        } else {
            Ok(result)
        }
    }

    fn batch(&mut self, port: &Port) -> Result<JobStep> {
        let (cycles, count) = (self.number()?, self.number()?);
        if count as usize > LONGEST_BATCH {
            return Err(self.error(format!("a batch has at most {LONGEST_BATCH} jobs")));
        }
        let results = (0..count).map(|_| self.result()).collect::<Result<_>>()?;
        let jobs = (0..count).map(|_| self.job(port)).collect::<Result<_>>()?;
        Ok(JobStep::Batch { cycles, results, jobs })
    }

    /// A step that only a core with a solver has.
    fn solver_step(&mut self, letter: &str, port: Option<&Port>) -> Result<Step> {
        Ok(Step::Solver(match (letter, port) {
            ("V", Some(_)) => return Ok(Step::AwaitResult { cycles: self.number()? }),
            ("J", Some(port)) => JobStep::Timed {
                cycles: self.number()?,
                or_fewer: self.version == BOUNDS_VERSION,
                result: self.result()?,
                job: self.job(port)?,
            },
            ("B", Some(port)) => self.batch(port)?,
            ("K", Some(port)) => JobStep::Cut { cycles: self.number()?, job: self.job(port)? },
            _ => return Err(self.error(format!("{letter:?} is not a step"))),
        }))
    }

    fn step(&mut self, port: Option<&Port>) -> Result<Option<Step>> {
        Ok(Some(match self.word()? {
            "E" => return Ok(None),
            "X" => Step::Reset,
            "W" => Step::Write {
                address: self.number()?,
                value: self.number()?,
                strobes: self.number()?,
            },
            "R" => Step::Read { address: self.number()?, value: self.number()? },
            "S" => Step::Send { last: self.number()? != 0, words: self.packet()? },
            "G" => Step::Receive { words: self.packet()? },
            "T" => {
                let (cycles, rows, columns) = (self.number()?, self.number()?, self.number()?);
                Step::Iteration {
                    cycles,
                    rows: self.updates(rows)?,
                    columns: self.updates(columns)?,
                }
            }
            "A" => Step::AwaitIrq { cycles: self.number()? },
            "Q" => Step::Quiet { cycles: self.number()? },
            other => self.solver_step(other, port)?,
        }))
    }
}

impl Vectors {
    /// Reads the text format.
    pub fn parse(text: &str) -> Result<Self> {
        let lines = text.lines().zip(1..);
        let words =
            lines.flat_map(|(text, line)| text.split_whitespace().map(move |word| (line, word)));
        let mut tokens = Tokens { words, line: 1, version: NETWORK_VERSION };
        if tokens.word().ok() != Some(FORMAT_NAME) {
            return Err(tokens.error(format!("test vectors start with {FORMAT_NAME}")));
        }
        tokens.version = tokens.number()?;
        if !(NETWORK_VERSION..=SOLVER_VERSION).contains(&tokens.version) {
            return Err(tokens.error(format!(
                "this release reads version {NETWORK_VERSION} to version {SOLVER_VERSION}; upgrade wangnet"
            )));
        }
        let (geometry, build) = (tokens.number()?, tokens.number()?);
        let features = if tokens.version == NETWORK_VERSION { 0 } else { tokens.number()? };
        let core = parameters_from(geometry, build, features);
        let port = Port::of_solver(&core);
        core.validate().map_err(|cause| tokens.error(cause))?;
        let steps =
            std::iter::from_fn(|| tokens.step(port.as_ref()).transpose()).collect::<Result<_>>()?;
        Ok(Self { core, steps })
    }

    /// Reads a file in the text format.
    pub fn read(path: &std::path::Path) -> Result<Self> {
        let bytes = std::fs::read(path).map_err(|cause| Error::Input(cause.to_string()));
        let vectors = bytes.and_then(|bytes| Self::parse(&crate::formats::decode(&bytes)?));
        vectors.map_err(|cause| Error::Input(format!("{}: {cause}", path.display())))
    }

    /// The iterations that are compared.
    pub fn iterations(&self) -> u64 {
        self.steps.iter().filter(|step| matches!(step, Step::Iteration { .. })).count() as u64
    }

    /// The cycles of all runs, which the core's own counter must confirm.
    pub fn run_cycles(&self) -> u64 {
        let counted = |step: &Step| match *step {
            Step::Read { address, value }
                if i64::from(address) == crate::hardware::registers::CYCLES =>
            {
                u64::from(value)
            }
            _ => 0,
        };
        self.steps.iter().map(counted).sum()
    }
}
