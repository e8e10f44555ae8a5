//! What a user can say about a file that does not speak for itself.

use clap::ValueEnum;

/// How to read a file. Whatever is `None` is worked out from the file.
#[derive(Debug, Clone, Default)]
pub struct ReadOptions {
    /// The problem that the numbers pose.
    pub problem: Option<ProblemKind>,
    /// The file's format.
    pub format: Option<Format>,
    /// How to measure between points, in place of the file's own rule.
    pub distance: Option<Distance>,
    /// What separates a table's cells.
    pub delimiter: Option<Delimiter>,
    /// The decimal mark.
    pub decimal: Option<Decimal>,
    /// Which edges of a table hold names.
    pub labels: Option<Labels>,
    /// What an empty cell means. Without it, an empty cell is an error.
    pub empty_cells: Option<EmptyCells>,
    /// The name of the text encoding.
    pub encoding: Option<String>,
    /// Lines to ignore at the top.
    pub skip_lines: usize,
}

impl ReadOptions {
    /// Whether a matrix or a table is to be read as a tour problem.
    pub(super) fn wants_tour(&self) -> bool {
        match self.problem {
            Some(kind) => kind == ProblemKind::Tsp,
            None => self.format == Some(Format::Points) || self.distance.is_some(),
        }
    }
}

/// The two problems.
#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum ProblemKind {
    Assignment,
    #[value(alias = "atsp")]
    Tsp,
}

/// The file formats. `Matrix` and `Points` are the two readings of a table or an array.
#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Tsplib,
    Orlib,
    Matrix,
    Points,
}

/// A rule for the distance between points that overrides the file's.
#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Distance {
    Euclidean,
}

/// What separates cells, in the order that settles a tie. `Space` is any run of white space.
#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Delimiter {
    Tab,
    Semicolon,
    Pipe,
    Comma,
    Space,
}

/// The decimal mark. The other of the two may group thousands.
#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Decimal {
    Point,
    Comma,
}

/// What has names: `Rows` in the first column, `Columns` in the first row.
#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Labels {
    None,
    Rows,
    Columns,
    Both,
}

/// The meaning of a cell that is empty or marked as missing.
#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum EmptyCells {
    Forbidden,
    Zero,
}

impl EmptyCells {
    /// The cost that such a cell gets.
    pub(super) fn cost(self) -> f64 {
        match self {
            Self::Forbidden => f64::INFINITY,
            Self::Zero => 0.0,
        }
    }
}
