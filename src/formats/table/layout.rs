//! Tells a table's titles, names and numbers apart.

use std::ops::Range;

use super::headings::{Role, head_a_list};
use super::numeric_header::has_numeric_header;
use super::rows::{Row, mostly_text};
use super::runs::counts_from;
use crate::formats::number::{self, Content};
use crate::formats::{Delimiter, Labels, ReadOptions, at_line};
use crate::quoting::quoted;
use crate::{Error, Result};

/// How far down a header is looked for.
pub const MAX_TITLES: usize = 30;

/// A table without its titles and margins.
pub struct Layout {
    /// A heading for each of `columns`.
    pub header: Option<Vec<String>>,
    /// The rows below the header, all of full length.
    pub body: Vec<Row>,
    /// The cells of each row that belong to the table.
    pub columns: Range<usize>,
    /// The rows above the table.
    pub titles: Vec<Row>,
    /// What else was skipped to find it.
    pub warnings: Vec<String>,
    /// Why a matrix might have its first row as names, or as numbers, after all.
    pub doubt: Option<String>,
}

fn is_wordy(row: &Row) -> bool {
    if row.cells().any(|cell| number::content(cell) == Content::Number) {
        return false;
    }
    // `Ann,NA,NA` is a row without its numbers.
    let filled = row.cells().filter(|cell| !cell.is_empty()).count();
    let first_is_text = number::content(row.cell(0)) == Content::Text;
    row.count(Content::Text) > usize::from(first_is_text && filled > 1)
}

/// Whether another row has one of this row's words in the same column, as in a list of pairs.
fn repeats_a_name(row: &Row, rows: &[Row]) -> bool {
    let names = row.cells().enumerate().filter(|(_, cell)| number::content(cell) == Content::Text);
    // Records of JSON may share one line.
    let others = || rows.iter().filter(|other| !std::ptr::eq(*other, row));
    names.take(4).any(|(column, name)| others().any(|other| other.cell(column) == name))
}

/// Whether a row ends in a number and shares a word with the last rows, as a pair does when a space
/// splits one of its names.
fn is_longer_pair(row: &Row, rows: &[Row]) -> bool {
    let last = || {
        rows.iter().rev().take(MAX_TITLES).filter(|other| other.line > row.line && !is_wordy(other))
    };
    let is_shared = |word: &str| last().any(|other| other.cells().take(8).any(|cell| cell == word));
    row.cells().next_back().is_some_and(|cell| number::content(cell) == Content::Number)
        && row.cells().take(8).any(|cell| number::content(cell) == Content::Text && is_shared(cell))
}

/// The rows above the numbers: those without any, and prose that merely mentions one.
fn preamble(rows: &[Row]) -> usize {
    let width = rows.last().map_or(0, Row::end);
    let top = &rows[..rows.len().min(MAX_TITLES)];
    let starts_with_text = |row: &Row| number::content(row.cell(row.indent())) == Content::Text;
    let is_prose = |row: &Row| {
        row.count(Content::Text) > 1 && row.len() != width && !is_longer_pair(row, rows)
    };
    let is_header = |row: &Row| is_wordy(row) && row.end() + 1 >= width && row.end() > 1;
    // A short line such as `Year,2024` is a title only if a header follows.
    let short_titles = top.iter().take_while(|row| starts_with_text(row) && row.end() + 1 < width);
    let titles = short_titles.count();
    let titles = if top.get(titles).is_some_and(is_header) { titles } else { 0 };
    let end =
        titles + top[titles..].iter().take_while(|row| is_wordy(row) || is_prose(row)).count();
    // Below a header, names with missing or faulty cells beside them are a row of the table.
    let lacks_only_numbers = |row: &Row| {
        let kinds = |cell| number::content(cell);
        let mut beside =
            row.cells().map(kinds).zip(rows.last().into_iter().flat_map(Row::cells).map(kinds));
        row.len() >= width
            && beside
                .all(|pair| matches!(pair, (Content::Text, Content::Text) | (Content::Missing, _)))
    };
    let is_pair = |&at: &usize| {
        let (row, is_headed) = (&top[at], top[..at].last().is_some_and(is_header));
        let is_listed = top[..at].last().is_some_and(|above| head_a_list(above.cells()));
        row.count(Content::Text) > 1
            && (lacks_only_numbers(row) && (is_listed || repeats_a_name(row, rows))
                || is_headed && row.len() >= width && repeats_a_name(row, &rows[end..]))
    };
    let end = (0..end).find(is_pair).unwrap_or(end);
    let is_full = |row: &Row| is_header(row) && row.count(Content::Text) > 1;
    match top[..end].iter().rposition(is_full) {
        Some(header) if header + 1 < end && top[header + 1].len() >= width => header + 1,
        _ => end,
    }
}

impl Layout {
    /// Finds the header and the extent of the numbers.
    pub fn find(mut rows: Vec<Row>, delimiter: Delimiter, options: &ReadOptions) -> Result<Self> {
        let (mut warnings, mut doubt) = (Vec::new(), None);
        drop_spacers(&mut rows, &mut warnings);
        drop_index_name(&mut rows);
        let mut body = rows.split_off(preamble(&rows));
        if body.is_empty() {
            let fault = "the table is empty: no row holds numbers alone (see --delimiter)";
            return Err(rows
                .last()
                .map_or(Error::Input(fault.into()), |row| at_line(row.line, fault)));
        }
        let heads = rows.last().map_or(Ok(false), |row| heads(row, &body, delimiter, options))?;
        let header = match options.labels {
            Some(Labels::None | Labels::Rows) => None,
            _ if heads => rows.pop(),
            Some(_) => Some(body.remove(0)),
            None => has_numeric_header(&body, options, &mut doubt)?.then(|| body.remove(0)),
        };

        let layout = Self::measure(header, body, options)?;
        let Range { start, end } = layout.columns;
        if layout.header.is_none() && (start > 0 || layout.body.iter().all(|row| row.len() > end)) {
            let column = if start > 0 { 1 } else { end + 1 };
            warnings.push(format!("column {column} is empty, and is skipped (see --empty-cells)"));
        }
        Ok(Self { titles: rows, warnings, doubt, ..layout })
    }

    fn measure(header: Option<Row>, body: Vec<Row>, options: &ReadOptions) -> Result<Self> {
        let all = || header.iter().chain(&body);
        // Once empty cells have a meaning, only a header can show that a column is a margin.
        let keeps_margins = options.empty_cells.is_some() && header.is_none();
        let extent = if keeps_margins { Row::len } else { Row::end };
        let start = all().map(Row::indent).min().filter(|_| !keeps_margins).unwrap_or(0);
        let widest = all().rev().max_by_key(|row| extent(row)).filter(|_| !body.is_empty());
        let Some(widest) = widest else {
            return Err(Error::Input("the table is empty below its header".into()));
        };
        let end = extent(widest).max(start + 1);
        if let Some(row) = body.iter().find(|row| row.len() < end) {
            let fault = format!(
                "this row ends at column {}, but the row on line {} at {end}; rows must be equally \
                 long (see --delimiter and --skip-lines)",
                row.len(),
                widest.line
            );
            return Err(at_line(row.line, fault));
        }
        let header = header.map(|row| {
            // R and pandas leave out the heading of the row names.
            let is_short = row.end() + 1 == end && !row.cell(start).is_empty();
            let corner = (is_short && !has_names_last(&body, end)).then_some("");
            let headings = corner.into_iter().chain((start..end).map(|column| row.cell(column)));
            headings.take(end - start).map(String::from).collect()
        });
        Ok(Self {
            header,
            body,
            columns: start..end,
            titles: Vec::new(),
            warnings: Vec::new(),
            doubt: None,
        })
    }

    /// A column's heading, if there is a header.
    pub fn heading(&self, column: usize) -> Option<&str> {
        self.header.as_ref().map(|header| header[column - self.columns.start].as_str())
    }

    /// Whether a column starts with more words than numbers.
    pub fn is_wordy(&self, column: usize) -> bool {
        const SAMPLE_ROWS: usize = 16;
        mostly_text(self.column(column).take(SAMPLE_ROWS))
    }

    /// The cells of one column of the body.
    pub fn column(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.body.iter().map(move |row| row.cell(column))
    }
}

/// A warning for each of the first rows that stand above a table.
pub fn skipped_titles(titles: &[Row]) -> impl Iterator<Item = String> {
    titles.iter().take(3).map(|title| {
        let first = quoted(title.cell(title.indent()));
        format!("line {}, which starts with {first}, is skipped as a title", title.line)
    })
}

/// Whether rows of this width end in their names, and do not start with them.
fn has_names_last(body: &[Row], width: usize) -> bool {
    mostly_text(body.iter().map(|row| row.cell(width - 1)))
        && !mostly_text(body.iter().map(|row| row.cell(row.indent())))
}

/// Whether the last row of words above the numbers is their header, or only a title.
fn heads(row: &Row, body: &[Row], delimiter: Delimiter, options: &ReadOptions) -> Result<bool> {
    let width = body.iter().map(Row::end).max().unwrap_or(0);
    let delimited = delimiter != Delimiter::Space;
    if !is_wordy(row) || row.end() == row.indent() + 1 && row.end() != width {
        return Ok(false);
    } else if row.end() + 1 != width {
        return Ok(row.end() == width || row.end() > width && delimited);
    }
    // One cell short, it may head everything but a column of names.
    let first = body.iter().map(|below| below.cell(row.indent()));
    if mostly_text(first.clone())
        || has_names_last(body, width)
        || options.labels == Some(Labels::Both)
    {
        Ok(true)
    } else if body.len() == width || options.labels.is_some() {
        Ok(false)
    } else if counts_from(first).is_some() {
        Ok(true)
    } else if delimited {
        let fix = "pass --labels both if the first column holds names, or --skip-lines for a title";
        Err(at_line(row.line, format!("this row is one cell shorter than the next; {fix}")))
    } else {
        Ok(false)
    }
}

/// Drops the line on which pandas writes the heading of a pivot table's row names.
fn drop_index_name(rows: &mut Vec<Row>) {
    // Above both, it may write the heading of the values, once or over every column.
    if let [values, top, name, _, ..] = &rows[..]
        && name.end() == 1
        && values.indent() == 1
        && values.len() == top.end()
        && values.len() > 2
        && values.cells().skip(1).all(|cell| cell.is_empty() || cell == values.cell(1))
        && is_wordy(values)
    {
        rows.remove(2);
        rows.remove(0);
    }
    if let [top, name, below, ..] = &rows[..]
        && name.end() == 1
        && top.end() == below.len()
        && [top, name].iter().all(|row| Role::of(row.cell(0)).is_key())
        && Role::of(below.cell(0)) != Role::of(name.cell(0))
    {
        rows.remove(1);
    }
}

/// Drops the rows of empty cells that cannot be data: above a header, or unnamed among named rows.
fn drop_spacers(rows: &mut Vec<Row>, warnings: &mut Vec<String>) {
    let filled = rows.iter().filter(|row| row.end() > 0);
    let named = mostly_text(filled.clone().skip(1).map(|row| row.cell(0)));
    let top = filled.take_while(|row| is_wordy(row)).last().map_or(0, |row| row.line);
    rows.retain(|row| row.end() > 0 || !named && row.line > top);
    if let Some(row) = rows.iter().find(|row| row.end() == 0) {
        warnings.push(format!("line {} has only empty cells, and counts as a row", row.line));
    }
}
