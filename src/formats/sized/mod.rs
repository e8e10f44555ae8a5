//! Numbers after a line of sizes, as in OR-Library: every cost, or each row, column and cost.

mod dense;
mod sparse;

use super::number::{self, Content};
use super::reading::Reading;
use super::text::{content_lines, unquoted};
use super::{Decimal, Delimiter, Format, ReadOptions, at_line, table};
use crate::problem::{MAX_SIDE, check_side};
use crate::{Error, Result};

/// How far down the sizes are looked for.
const MAX_TITLES: usize = 100;

/// A file whose first numbers could be its sizes.
#[derive(Clone, Copy)]
struct SizedFile<'a> {
    text: &'a str,
    /// What separates the numbers, if it is not white space.
    separator: Option<char>,
    line: usize,
    rows: usize,
    /// The second and the third number on the line.
    more: [Option<usize>; 2],
}

/// The lines from the sizes on, without any title.
fn from_sizes(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    let is_title = |line: &str| {
        let mut words = line.split([' ', '\t', ',', ';', '|']);
        line.trim_start_matches('"').starts_with(char::is_alphabetic)
            && !line.to_lowercase().starts_with("inf")
            || words.all(|word| number::content(unquoted(word)) != Content::Number)
    };
    let titles = content_lines(text).take(MAX_TITLES).take_while(|(_, line)| is_title(line));
    content_lines(text).skip(titles.count())
}

/// Whether the first numbers are a lone count.
pub fn has_sizes(text: &str) -> bool {
    SizedFile::find(text, None).is_some_and(|file| file.more[0].is_none())
}

/// Offers to read the costs that a line of sizes announces. `is_table` if the file's name or a flag
/// says so.
pub fn offers<'a>(text: &'a str, is_table: bool, options: &'a ReadOptions) -> Vec<Reading<'a>> {
    let given = options.layout().filter(|given| matches!(given, Format::Orlib | Format::Sparse));
    let files = SizedFile::candidates(text, options);
    let Some(first) = files.first().filter(|_| options.layout() == given) else {
        let fault = Error::Input("the file must start with its number of rows".into());
        return Vec::from_iter(given.map(|_| Reading::faulty(fault)));
    };
    let full = files.iter().find(|file| file.is_full());
    let sparse = files.iter().find_map(|file| file.sparse(full.is_some(), options));
    let dense = full.and_then(|file| file.dense(is_table, sparse.is_some(), options));
    let misfit = first.misfit(is_table, options).map(Reading::faulty);
    [dense, sparse, misfit].into_iter().flatten().collect()
}

/// Refuses sizes past the limit, given the first lines of a file that has a line of sizes.
pub fn check_size(head: &str, options: &ReadOptions) -> Option<Result<()>> {
    let files = SizedFile::candidates(head, options);
    let file = files.iter().find(|file| file.stands_apart() && !file.is_staircase())?;
    if file.separator.is_some() && options.empty_cells.is_some() {
        return None;
    }
    Some(file.check_sides())
}

/// A warning if a file that is read as one column may be a damaged OR-Library file.
pub fn doubt(text: &str, options: &ReadOptions) -> Option<String> {
    let file =
        *SizedFile::candidates(text, options).first().filter(|file| file.more[0].is_none())?;
    let SizedFile { line, rows, .. } = file;
    (rows > 1 && file.has_width(1) && file.body().count() > rows && !file.is_full()).then(|| {
        format!(
            "read as one column; if line {line} is an OR-Library size, the file does not hold \
             {rows}² costs"
        )
    })
}

impl<'a> SizedFile<'a> {
    /// The file as its delimiter splits it, and as white space does.
    fn candidates(text: &'a str, options: &ReadOptions) -> Vec<Self> {
        // Most tables are ruled out before their delimiter is sought.
        let is_short = |(_, line): (usize, &str)| {
            line.split(|at: char| !at.is_ascii_digit()).filter(|it| !it.is_empty()).nth(3).is_none()
        };
        if !from_sizes(text).next().is_some_and(is_short) {
            return Vec::new();
        }
        let delimiter = table::delimiter(text, options);
        let mark = delimiter.byte().filter(|_| delimiter != Delimiter::Tab).map(char::from);
        let spaced =
            Self::find(text, None).filter(|_| mark.is_none() || options.delimiter.is_none());
        mark.and_then(|_| Self::find(text, mark)).into_iter().chain(spaced).collect()
    }

    fn find(text: &'a str, separator: Option<char>) -> Option<Self> {
        let (line, first) = from_sizes(text).next()?;
        // A row of a table may start with an empty cell, or have one between two tabs.
        let starts_with_tab =
            |line: usize| text.lines().nth(line - 1).is_some_and(|it| it.starts_with('\t'));
        if first.contains("\t\t") || starts_with_tab(line) && !starts_with_tab(line + 1) {
            return None;
        }
        let file = Self { text, separator, line, rows: 0, more: [None; 2] };
        let sizes: Vec<usize> = file
            .split(first)
            .filter(|word| separator.is_some() || !["x", "×"].contains(word))
            .take(4)
            .map(number::count)
            .collect::<Option<_>>()?;
        let more = [1, 2].map(|place| sizes.get(place).copied());
        (1..=3).contains(&sizes.len()).then(|| Self { rows: sizes[0], more, ..file })
    }

    fn split(self, line: &'a str) -> impl Iterator<Item = &'a str> + Clone {
        let spaced = self.separator.is_none().then(|| line.split_whitespace());
        let marked = self.separator.and_then(|mark| {
            let unpadded = line.trim_end_matches(|at: char| at == mark || at.is_whitespace());
            (!unpadded.is_empty()).then(|| unpadded.split(mark))
        });
        spaced.into_iter().flatten().chain(marked.into_iter().flatten()).map(unquoted)
    }

    fn body(self) -> impl Iterator<Item = (usize, &'a str)> + Clone {
        let is_filled = move |line| self.separator.is_none() || self.split(line).next().is_some();
        from_sizes(self.text).skip(1).filter(move |&(_, line)| is_filled(line))
    }

    fn words(self) -> impl Iterator<Item = (usize, &'a str)> + Clone {
        self.body().flat_map(move |(line, text)| self.split(text).map(move |word| (line, word)))
    }

    fn has_width(self, width: usize) -> bool {
        self.body().all(|(_, line)| self.split(line).count() == width)
    }

    /// Whether the line of sizes is unlike the next, so that it is no row of a table.
    fn stands_apart(self) -> bool {
        let width = 1 + self.more.iter().flatten().count();
        self.more[1].is_none()
            && self.body().next().is_some_and(|(_, line)| self.split(line).count() > width)
    }

    /// Whether the lines grow as those of a half-filled chart do.
    fn is_staircase(self) -> bool {
        self.body().take(3).map(|(_, line)| self.split(line).count()).eq(2..5)
    }

    fn columns(self) -> usize {
        self.more[0].unwrap_or(self.rows)
    }

    fn check_sides(self) -> Result<()> {
        // Before triples, the second number may count them.
        let is_listed = self.body().take(2).all(|(_, line)| self.split(line).count() == 3);
        let columns = if is_listed { Ok(()) } else { check_side(self.columns(), "columns") };
        check_side(self.rows, "rows").and(columns).map_err(|fault| at_line(self.line, fault))
    }

    /// Whether there is a word for every cost.
    fn is_full(self) -> bool {
        let promised = self.rows.saturating_mul(self.columns());
        self.more[1].is_none()
            && self.rows.max(self.columns()) <= MAX_SIDE
            && self.count_words() == promised
    }

    fn count_words(self) -> usize {
        self.body().map(|(_, line)| self.split(line).count()).sum()
    }

    fn decimal(self, options: &ReadOptions, warnings: &mut Vec<String>) -> Result<Decimal> {
        let semicolons = self.separator == Some(';');
        // Whole numbers alone need not be split once more.
        let has_marks = self.text.contains('.') || self.text.contains(',');
        let words = self.words().take_while(|_| has_marks);
        options.decimal.map_or_else(|| number::decimal_mark(words, semicolons, warnings), Ok)
    }

    /// Why the sizes do not fit, if they surely are sizes.
    fn misfit(self, is_table: bool, options: &ReadOptions) -> Option<Error> {
        let is_numeric =
            || self.words().take(4).all(|(_, word)| number::content(word) == Content::Number);
        let is_padded = || is_table && self.more[0].is_some();
        if options.layout().is_none()
            && (!self.stands_apart() || self.is_staircase() || !is_numeric() || is_padded())
        {
            return None;
        } else if let Err(fault) = self.check_sides() {
            return Some(fault);
        }
        let (rows, columns, lines) = (self.rows, self.columns(), self.body().count());
        let promised = rows.saturating_mul(columns);
        let fault = if options.layout() == Some(Format::Sparse) {
            format!("each further line must be a row up to {rows}, a column and a cost")
        } else {
            let found = self.count_words();
            let may_be_points = self.more[0].is_none() && lines == rows && found <= 4 * rows;
            if may_be_points && options.wants_tour() && options.layout().is_none() {
                return None;
            }
            let advice =
                if may_be_points { "; if they are points, pass --problem tsp" } else { "" };
            format!(
                "the size {rows} x {columns} promises {promised} costs, but the file holds {found} \
                 numbers on {lines} lines{advice}"
            )
        };
        Some(at_line(self.line, fault))
    }
}
