//! Splits a literal in brackets into rows of cells.

use crate::formats::at_line;
use crate::formats::number::{self, Content};
use crate::formats::table::{MAX_LIST_COLUMNS, Row, too_many};
use crate::problem::MAX_SIDE;
use crate::quoting::quoted;
use crate::{Error, Result};

/// A place in a text, and the rows that came before it.
pub struct Scanner<'a> {
    pub rest: &'a str,
    pub line: usize,
    pub rows: Vec<Row>,
    /// How many brackets stand around each number.
    pub depth: usize,
    /// Whether the scan ended at a limit of size.
    pub is_oversized: bool,
    /// How many were read, one after the other.
    pub literals: usize,
    /// The row so far, and its line.
    cells: Vec<String>,
    row_line: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(line: usize, rest: &'a str) -> Self {
        let (rows, cells) = (Vec::new(), Vec::new());
        Self { rest, line, rows, depth: 0, is_oversized: false, literals: 0, cells, row_line: line }
    }

    /// Reads from an opening bracket to its match.
    pub fn literal(&mut self) -> Result<()> {
        let mut open = Vec::new();
        self.literals += 1;
        loop {
            self.skip_remarks();
            let Some(mark) = self.rest.chars().next() else {
                return Err(self.fault("the file ends before the matrix's closing bracket"));
            };
            match mark {
                '[' | '{' | '(' => {
                    open.push(match mark {
                        '[' => ']',
                        '{' => '}',
                        _ => ')',
                    });
                    if !self.cells.is_empty()
                        || self.rest[1..].starts_with(',')
                        || open.len() > self.depth && self.depth > 0
                    {
                        return Err(self.fault("the brackets must hold rows of numbers"));
                    }
                }
                ']' | '}' | ')' if open.pop() != Some(mark) => {
                    return Err(self.fault(format!("this {mark} closes no bracket")));
                }
                ']' | '}' | ')' => self.end_row()?,
                // Only MATLAB ends a row without a bracket.
                ';' | '\n' if open.len() == 1 => self.end_row()?,
                ';' => return Err(self.fault("a row in brackets cannot hold a semicolon")),
                ',' if self.rest[1..].trim_start_matches(' ').starts_with(',') => {
                    return Err(self.fault("there is nothing between two commas"));
                }
                _ if mark == ',' || mark.is_whitespace() => {}
                _ => {
                    self.cell(&open)?;
                    continue;
                }
            }
            self.advance(mark.len_utf8());
            if open.is_empty() {
                return Ok(());
            }
        }
    }

    /// Whether each literal so far was one row.
    pub fn rows_are_lines(&self) -> bool {
        self.rows.len() == self.literals
    }

    /// Moves on to the next bracket, if only a comma or a line's end stands before it.
    pub fn has_next_row(&mut self) -> bool {
        let next = self.rest.trim_start().trim_start_matches(',').trim_start();
        let has_next = next.starts_with(['[', '{', '(']);
        if has_next {
            self.advance(self.rest.len() - next.len());
        }
        has_next
    }

    fn fault(&self, fault: impl std::fmt::Display) -> Error {
        at_line(self.line, fault)
    }

    fn advance(&mut self, bytes: usize) -> &'a str {
        let passed;
        (passed, self.rest) = self.rest.split_at(bytes);
        self.line += passed.matches('\n').count();
        passed
    }

    /// Skips a comment, the name of Rust's macro for a row, or MATLAB's mark that a row goes on.
    fn skip_remarks(&mut self) {
        loop {
            let rest = self.rest;
            let line_end = || rest.find('\n').unwrap_or(rest.len());
            let bytes = if rest.starts_with(['#', '%']) || rest.starts_with("//") {
                line_end()
            } else if rest.starts_with("/*") {
                rest.find("*/").map_or(rest.len(), |end| end + 2)
            } else if rest.starts_with("...")
                && self.depth <= 1
                && rest[3..line_end()].trim().is_empty()
            {
                (line_end() + 1).min(rest.len())
            } else if rest.starts_with("vec!") {
                4
            } else {
                return;
            };
            self.advance(bytes);
        }
    }

    fn cell(&mut self, open: &[char]) -> Result<()> {
        // A call's bracket may stand around the two of the matrix.
        let deepest = if open[0] == ')' { 3 } else { 2 };
        if self.depth == 0 && open.len() <= deepest {
            self.depth = open.len();
        }
        let line = self.line;
        let text = match self.rest.chars().next().filter(|first| ['"', '\''].contains(first)) {
            Some(quote) => self.string(quote)?,
            None => self.number()?,
        };
        if open.len() != self.depth {
            return Err(self.fault("the brackets must hold rows of numbers, in two dimensions"));
        } else if self.cells.is_empty() {
            self.row_line = line;
        }
        self.cells.push(text);
        // C may give a whole matrix as one row, and a row may start with its name.
        self.is_oversized = self.cells.len() > MAX_SIDE + 1 && open != ['}'];
        if self.is_oversized { Err(too_many(line, "columns")) } else { Ok(()) }
    }

    fn string(&mut self, quote: char) -> Result<String> {
        let mut escaped = false;
        let closes = |mark: char| {
            !std::mem::replace(&mut escaped, false) && {
                escaped = mark == '\\';
                mark == quote
            }
        };
        let length =
            self.rest[1..].find(closes).ok_or_else(|| self.fault("a quote is not closed"))?;
        let whole = self.advance(length + 2);
        Ok(serde_json::from_str(whole).unwrap_or_else(|_| whole[1..=length].into()))
    }

    /// A number in the spelling of a table.
    fn number(&mut self) -> Result<String> {
        let rest = self.rest;
        let ends = |mark: char| mark.is_whitespace() || ",;[]{}()#%".contains(mark);
        let mut end = rest.find(ends).unwrap_or(rest.len());
        end = rest[..end].find("//").or(rest[..end].find("/*")).unwrap_or(end);
        let (sign, mut word) = rest[..end].split_at(usize::from(rest.starts_with('-')));
        let is_cast = ["float", "int"].iter().any(|kind| word.contains(kind));
        if let Some((inside, _)) =
            rest[end..].strip_prefix('(').filter(|_| is_cast).and_then(|call| call.split_once(')'))
        {
            (word, end) = (inside.trim_matches(['"', '\'']), end + inside.len() + 2);
        }
        let written = self.advance(end);
        if written.starts_with("...") {
            return Err(self.fault("this print leaves numbers out; save the array as .npy"));
        }
        let bare = if word.starts_with(|first: char| first.is_ascii_digit() || first == '.') {
            word.trim_end_matches(['f', 'F', 'l', 'L', 'u', 'U']).replace('_', "")
        } else if word.starts_with(char::is_alphabetic) {
            word.rsplit(['.', ':']).next().unwrap_or_default().replace("POSITIVE_", "")
        } else {
            word.into()
        };
        let text = format!("{sign}{bare}");
        let is_missing =
            text.contains(char::is_alphabetic) && number::content(&text) == Content::Missing;
        if is_missing || number::parse(&text, crate::formats::Decimal::Point).is_some() {
            return Ok(text);
        }
        Err(self.fault(format!("{} is not a number; inf forbids a pair", quoted(written))))
    }

    fn end_row(&mut self) -> Result<()> {
        if self.cells.is_empty() {
            return Ok(());
        }
        // Only a list of pairs, which is narrow, may be longer.
        let is_listed = (3..=MAX_LIST_COLUMNS / 8).contains(&self.cells.len());
        self.rows.push(Row::new(self.row_line, self.cells.drain(..)));
        self.is_oversized = self.rows.len() > MAX_SIDE + 1 && !is_listed;
        if self.is_oversized { Err(too_many(self.row_line, "rows")) } else { Ok(()) }
    }
}
