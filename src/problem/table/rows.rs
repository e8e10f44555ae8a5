//! Splits delimited text into rows of cells, and finds the delimiter.

use clap::ValueEnum;
use csv::StringRecord;

use crate::problem::number::{self, Content};
use crate::problem::text::{content_lines, is_comment};
use crate::problem::{Delimiter, ReadOptions};

/// The rows, and the cells of each, that decide the delimiter.
const SAMPLE: usize = 24;

/// One record of the file.
#[derive(Debug)]
pub struct Row {
    /// The line where it starts.
    pub line: usize,
    record: StringRecord,
}

impl Row {
    /// The number of cells, empty ones included.
    pub fn len(&self) -> usize {
        self.record.len()
    }

    /// A cell without padding or quotes; empty beyond the row's end.
    pub fn cell(&self, column: usize) -> &str {
        let cell = self.record.get(column).unwrap_or_default().trim();
        let inside = |quote| cell.strip_prefix(quote)?.strip_suffix(quote);
        inside('"').or_else(|| inside('\'')).map_or(cell, str::trim)
    }

    /// Every cell.
    pub fn cells(&self) -> impl DoubleEndedIterator<Item = &str> + ExactSizeIterator + Clone {
        (0..self.len()).map(|column| self.cell(column))
    }

    /// The number of empty cells at the start.
    pub fn indent(&self) -> usize {
        self.cells().take_while(|cell| cell.is_empty()).count()
    }

    /// The number of cells up to the last that is not empty.
    pub fn end(&self) -> usize {
        self.cells().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
    }

    /// How many cells hold this content.
    pub fn count(&self, content: Content) -> usize {
        self.cells().filter(|cell| number::content(cell) == content).count()
    }
}

impl Delimiter {
    fn byte(self) -> Option<u8> {
        match self {
            Self::Tab => Some(b'\t'),
            Self::Semicolon => Some(b';'),
            Self::Pipe => Some(b'|'),
            Self::Comma => Some(b','),
            Self::Space => None,
        }
    }
}

/// The delimiter that a spreadsheet's `sep=;` line declares.
fn declared_by(line: &str) -> Option<Delimiter> {
    let (key, mark) = line.trim_matches('"').split_at_checked(4)?;
    let named = |delimiter: &&Delimiter| mark.bytes().eq(delimiter.byte());
    let delimiter = Delimiter::value_variants().iter().find(named).copied();
    key.eq_ignore_ascii_case("sep=").then(|| delimiter.unwrap_or(Delimiter::Tab))
}

/// The given delimiter, the declared one, or else the one that leaves the fewest non-numbers.
pub fn delimiter(text: &str, options: &ReadOptions) -> Delimiter {
    let declared = || content_lines(text).next().and_then(|(_, line)| declared_by(line));
    if let Some(delimiter) = options.delimiter.or_else(declared) {
        return delimiter;
    }
    let has_number = |line: &&str| line.contains(|mark: char| mark.is_ascii_digit());
    let lines = content_lines(text).map(|(_, line)| line);
    let mut sample: Vec<&str> = lines.clone().filter(has_number).take(SAMPLE).collect();
    if sample.is_empty() {
        sample.extend(lines.take(SAMPLE));
    }
    // Titles and headers are in the first half.
    let body = &sample[sample.len() / 2..];
    let scored = Delimiter::value_variants().iter().filter_map(|&delimiter| {
        let rows: Vec<Row> = body.iter().flat_map(|line| records(line, delimiter)).collect();
        let split = rows.iter().filter(|row| row.len() > 1).count();
        let cells = rows.iter().flat_map(|row| row.cells().take(SAMPLE));
        let misfit: usize = cells.map(|cell| misfit(cell, delimiter)).sum();
        (split > 0).then_some(((2 * split < rows.len(), misfit), delimiter))
    });
    scored.min_by_key(|&(score, _)| score).map_or(Delimiter::Comma, |(_, delimiter)| delimiter)
}

fn misfit(cell: &str, delimiter: Delimiter) -> usize {
    match number::content(cell) {
        // `100 200` is one number only where spreadsheets write it so.
        Content::Number if cell.contains(' ') && delimiter != Delimiter::Semicolon => {
            usize::from(!cell.contains(|mark: char| !mark.is_ascii() || mark == '$'))
        }
        Content::Number | Content::Missing => 0,
        Content::Text => 1,
        Content::Garbled => 2,
    }
}

/// Every row but comments and blank lines.
fn records(text: &str, delimiter: Delimiter) -> Box<dyn Iterator<Item = Row> + '_> {
    let Some(byte) = delimiter.byte() else {
        let split = |(line, text)| Row { line, record: split_at_spaces(text) };
        return Box::new(content_lines(text).map(split));
    };
    let mut builder = csv::ReaderBuilder::new();
    let reader =
        builder.delimiter(byte).has_headers(false).flexible(true).from_reader(text.as_bytes());
    // Reading cannot fail: the text is valid, in memory, and rows may differ in length.
    Box::new(reader.into_records().flatten().filter_map(move |record| {
        let position = record.position()?;
        let ahead = text.get(position.byte() as usize..)?;
        let start = ahead.trim_start_matches('\n');
        let line = position.line() as usize + ahead.len() - start.len();
        let first_line = start.lines().next()?.trim();
        // A comment with an open quote has swallowed rows; kept, it makes the table's error.
        let is_whole = !record.as_slice().contains('\n');
        let skipped = is_whole && (first_line.is_empty() || is_comment(first_line));
        (!skipped).then_some(Row { line, record })
    }))
}

/// Splits at white space outside double quotes. A no-break space belongs to its number.
fn split_at_spaces(line: &str) -> StringRecord {
    let mut quoted = false;
    let separates = |mark: char| {
        quoted ^= mark == '"';
        !quoted && mark.is_ascii_whitespace()
    };
    line.split(separates).filter(|cell| !cell.trim().is_empty()).collect()
}

/// The rows of a table. A row of delimiters alone counts only if empty cells have a meaning.
pub fn split<'a>(
    text: &'a str,
    delimiter: Delimiter,
    options: &ReadOptions,
) -> impl Iterator<Item = Row> + use<'a> {
    let declaration = content_lines(text).next().filter(|(_, line)| declared_by(line).is_some());
    let after = declaration.map_or(0, |(line, _)| line);
    let keeps_empty = options.empty_cells.is_some();
    records(text, delimiter).filter(move |row| row.line > after && (keeps_empty || row.end() > 0))
}
