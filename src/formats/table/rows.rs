//! Splits delimited text into rows of cells.

use csv::StringRecord;

use super::runs::counts_from;
use crate::formats::number::{self, Content};
use crate::formats::text::{content_lines, is_comment, unquoted};
use crate::formats::{Delimiter, ReadOptions};

/// One record of the file.
#[derive(Debug, Clone)]
pub struct Row {
    /// The line where it starts.
    pub line: usize,
    record: StringRecord,
}

impl Row {
    /// A row of these cells.
    pub fn new(line: usize, cells: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        Self { line, record: cells.into_iter().collect() }
    }

    /// The number of cells, empty ones included.
    pub fn len(&self) -> usize {
        self.record.len()
    }

    /// A cell without padding or quotes; empty beyond the row's end.
    pub fn cell(&self, column: usize) -> &str {
        unquoted(self.record.get(column).unwrap_or_default())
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

/// Whether more than half of the cells are names.
pub fn mostly_text<'a>(cells: impl Iterator<Item = &'a str> + Clone) -> bool {
    2 * cells.clone().filter(|cell| number::content(cell) == Content::Text).count() > cells.count()
}

/// The delimiter that a spreadsheet's `sep=;` line declares, and that line's number.
pub fn declared(text: &str) -> Option<(usize, Delimiter)> {
    let (line, first) = content_lines(text).next()?;
    let (key, mark) = first.trim_matches('"').split_at_checked(4)?;
    let named = |delimiter: &&Delimiter| mark.bytes().eq(delimiter.byte());
    let delimiter = Delimiter::ALL.iter().find(named).copied();
    key.eq_ignore_ascii_case("sep=").then(|| (line, delimiter.unwrap_or(Delimiter::Tab)))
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

/// One line as a row. Setting up the CSV reader costs more than a line without quotes is worth.
pub fn split_line(line: &str, delimiter: Delimiter) -> Option<Row> {
    match delimiter.byte().filter(|_| !line.contains('"')) {
        Some(byte) => Some(Row::new(1, line.split(char::from(byte)))),
        None => records(line, delimiter).next(),
    }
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
    let after = declared(text).map_or(0, |(line, _)| line);
    let keeps_empty = options.empty_cells.is_some();
    records(text, delimiter).filter(move |row| row.line > after && (keeps_empty || row.end() > 0))
}

/// Joins the words of names such as `New York`, if nothing else makes the rows unequal. Gives the
/// first line that changed.
pub fn join_names(rows: &mut [Row]) -> Option<usize> {
    let is_word = |cell: &&str| number::content(cell) == Content::Text;
    // In `Van 1`, `Van 2` and so on, the number belongs to the name.
    let is_series = rows.iter().all(|row| row.len() > 3 && row.cell(0) == rows[0].cell(0))
        && rows.first().is_some_and(|row| is_word(&row.cell(0)))
        && counts_from(rows.iter().map(|row| row.cell(1))).is_some();
    let words = |row: &Row| row.cells().take_while(is_word).count() + usize::from(is_series);
    let numbers = |row: &Row| row.len() - words(row);
    let width = rows.last().map(numbers).filter(|&width| width > 1)?;
    let start = rows.iter().rposition(|row| numbers(row) != width || words(row) == 0);
    let named = &mut rows[start.map_or(0, |above| above + 1)..];
    if !is_series && named.windows(2).all(|pair| pair[0].len() == pair[1].len()) {
        return None;
    }
    let first = named.iter().find(|row| words(row) > 1).map(|row| row.line);
    for row in named {
        let name = Vec::from_iter(row.cells().take(words(row))).join(" ");
        *row = Row::new(row.line, [name.as_str()].into_iter().chain(row.cells().skip(words(row))));
    }
    first
}
