//! The ways to read a file, and the one place that chooses among them.

use crate::problem::Problem;
use crate::{Error, Result};

/// A problem, and what was understood of its file.
#[derive(Debug)]
pub struct Found {
    pub problem: Problem,
    /// What the rows and the columns of an assignment are, in the singular, if the file says.
    pub nouns: [Option<&'static str>; 2],
    /// Where the costs came from: `from a matrix`, `great-circle km`.
    pub origin: String,
}

impl Found {
    pub fn new(problem: Problem, origin: impl Into<String>) -> Self {
        Self { problem, nouns: [None; 2], origin: origin.into() }
    }

    /// Adds what held the table, such as a sheet.
    pub fn within(self, container: &str) -> Self {
        let comma = if self.origin.contains(',') { "," } else { "" };
        Self { origin: format!("{}{comma} in {container}", self.origin), ..self }
    }

    /// One line, such as `4 workers × 5 tasks, from a list of 17 pairs`.
    pub fn summary(&self) -> String {
        let size = match &self.problem {
            Problem::Tour(problem) => counted(problem.cities(), "place"),
            Problem::Assignment(problem) => {
                let rows = counted(problem.costs.nrows(), self.nouns[0].unwrap_or("row"));
                let columns = counted(problem.costs.ncols(), self.nouns[1].unwrap_or("column"));
                format!("{rows} × {columns}")
            }
        };
        format!("{size}, {}", self.origin)
    }
}

/// A count and a noun whose plural is regular.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// How well the file bears a reading out.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Evidence {
    /// Some sign points to it. It is never taken, only mentioned.
    Hint,
    /// It fails, but its error is the one to show if nothing else fits.
    Faulty,
    /// It fits, and no more.
    Plausible,
    /// It fits better than chance would explain. A rival gets a warning.
    Likely,
    /// The file or a flag says so.
    Certain,
}

type Reader<'a> = Box<dyn FnOnce(&mut Vec<String>) -> Result<Found> + 'a>;

/// One reader's offer to read a file.
pub struct Reading<'a> {
    evidence: Evidence,
    /// What the file is taken for, and the flags that insist on it.
    claim: Option<(String, String)>,
    read: Reader<'a>,
}

impl<'a> Reading<'a> {
    /// An offer to read the file as `what`, which `flags` would make certain.
    pub fn new(
        evidence: Evidence,
        what: impl Into<String>,
        flags: impl Into<String>,
        read: impl FnOnce(&mut Vec<String>) -> Result<Found> + 'a,
    ) -> Self {
        Self { evidence, claim: Some((what.into(), flags.into())), read: Box::new(read) }
    }

    /// The offer for a file that names its own format.
    pub fn certain(read: impl FnOnce(&mut Vec<String>) -> Result<Found> + 'a) -> Self {
        Self { evidence: Evidence::Certain, claim: None, read: Box::new(read) }
    }

    /// Why the most natural reading fails.
    pub fn faulty(fault: Error) -> Self {
        Self::failing(|_| Err(fault))
    }

    /// A reading that is bound to fail, and finds the cause as it reads.
    pub fn failing(read: impl FnOnce(&mut Vec<String>) -> Result<Found> + 'a) -> Self {
        Self { evidence: Evidence::Faulty, claim: None, read: Box::new(read) }
    }

    /// The same, with warnings that count only if it is chosen.
    pub fn noting(self, notes: Vec<String>) -> Self {
        let read = |warnings: &mut Vec<String>| {
            warnings.extend(notes);
            (self.read)(warnings)
        };
        Self { read: Box::new(read), ..self }
    }

    /// Whether there is no need to ask further readers.
    pub fn is_certain(&self) -> bool {
        self.evidence == Evidence::Certain
    }
}

/// Reads the file in the way with the best evidence. A tie is refused, and a rival is named.
pub fn choose(mut readings: Vec<Reading>, warnings: &mut Vec<String>) -> Result<Found> {
    readings.sort_by_key(|reading| std::cmp::Reverse(reading.evidence));
    let mut readings = readings.into_iter();
    let Some(best) = readings.next().filter(|best| best.evidence > Evidence::Hint) else {
        return Err(Error::Input(
            "no layout fits this file and these flags (see --input-format)".into(),
        ));
    };
    let rival = readings.find_map(|reading| Some((reading.evidence, reading.claim?)));
    let Some((evidence, (other, other_flags))) = rival else { return (best.read)(warnings) };
    let advice = format!("if this is {other}, pass {other_flags}");
    match best.claim {
        Some((what, flags)) if evidence == best.evidence => Err(Error::Input(format!(
            "this could be {what} or {other}; pass {flags} or {other_flags}"
        ))),
        _ if best.evidence == Evidence::Certain => (best.read)(warnings),
        claim => {
            warnings.extend(claim.map(|(what, _)| format!("read as {what}; {advice}")));
            (best.read)(warnings).map_err(|fault| Error::Input(format!("{fault}; {advice}")))
        }
    }
}
