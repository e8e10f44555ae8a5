//! Numbers after a line of sizes, as in OR-Library: every cost, or each row, column and cost.

use std::collections::HashSet;

use ndarray::Array2;

use super::grid::Grid;
use super::number::{self, Content};
use super::pairs::{Pair, PairList};
use super::reading::{Evidence, Found, Reading};
use super::text::content_lines;
use super::{Decimal, Delimiter, Format, MAX_SIDE, ReadOptions, at_line, check_side, table};
use crate::{Error, Result};

/// How far down the sizes are looked for.
const MAX_TITLES: usize = 100;

/// A file whose first numbers could be its sizes.
#[derive(Clone, Copy)]
struct Sized<'a> {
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
            || words.all(|word| number::content(word) != Content::Number)
    };
    let titles = content_lines(text).take(MAX_TITLES).take_while(|(_, line)| is_title(line));
    content_lines(text).skip(titles.count())
}

/// Whether the first numbers are a lone count.
pub fn has_sizes(text: &str) -> bool {
    Sized::find(text, None).is_some_and(|file| file.more[0].is_none())
}

/// Offers to read the costs that a line of sizes announces. `is_table` if the file's name or a flag
/// says so.
pub fn offers<'a>(text: &'a str, is_table: bool, options: &'a ReadOptions) -> Vec<Reading<'a>> {
    let given = options.layout().filter(|given| matches!(given, Format::Orlib | Format::Sparse));
    let files = Sized::candidates(text, options);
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
    let files = Sized::candidates(head, options);
    let file = files.iter().find(|file| file.stands_apart() && !file.is_staircase())?;
    if file.separator.is_some() && options.empty_cells.is_some() {
        return None;
    }
    Some(file.check_sides())
}

/// A warning if a file that is read as one column may be a damaged OR-Library file.
pub fn doubt(text: &str) -> Option<String> {
    let file = Sized::find(text, None).filter(|file| file.more[0].is_none())?;
    let Sized { line, rows, .. } = file;
    (rows > 1 && file.has_width(1) && file.body().count() > rows && !file.is_full()).then(|| {
        format!(
            "read as one column; if line {line} is an OR-Library size, the file does not hold \
             {rows}² costs"
        )
    })
}

impl<'a> Sized<'a> {
    /// The file as its delimiter splits it, and as white space does.
    fn candidates(text: &'a str, options: &ReadOptions) -> Vec<Self> {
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
            .filter(|word| !["x", "×"].contains(word))
            .take(4)
            .map(number::count)
            .collect::<Option<_>>()?;
        let more = [1, 2].map(|place| sizes.get(place).copied());
        (1..=3).contains(&sizes.len()).then(|| Self { rows: sizes[0], more, ..file })
    }

    fn split(self, line: &'a str) -> impl Iterator<Item = &'a str> + Clone {
        let separates =
            move |at: char| self.separator.map_or(at.is_whitespace(), |mark| at == mark);
        let unpadded = line.trim_end_matches(|at: char| separates(at) || at.is_whitespace());
        let words = unpadded.split(separates).map(|word| word.trim().trim_matches('"'));
        words.filter(move |word| {
            !word.is_empty() || self.separator.is_some() && !unpadded.is_empty()
        })
    }

    fn body(self) -> impl Iterator<Item = (usize, &'a str)> + Clone {
        from_sizes(self.text).skip(1).filter(move |(_, line)| self.split(line).next().is_some())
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

    /// Whether the sizes would not stand out among the costs.
    fn has_small_costs(self) -> bool {
        let is_small = |(_, word): &(usize, &str)| {
            number::count(word).is_some_and(|cost| cost <= self.rows.max(9))
        };
        4 * self.words().filter(is_small).count() > self.rows * self.columns()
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
            && self.words().take(promised + 1).count() == promised
    }

    fn decimal(self, options: &ReadOptions, warnings: &mut Vec<String>) -> Result<Decimal> {
        let semicolons = self.separator == Some(';');
        options.decimal.map_or_else(|| number::decimal_mark(self.words(), semicolons, warnings), Ok)
    }

    fn dense(
        self,
        is_table: bool,
        may_be_listed: bool,
        options: &'a ReadOptions,
    ) -> Option<Reading<'a>> {
        let is_named = || {
            self.words().any(|(_, word)| {
                word.starts_with(char::is_alphabetic) && number::content(word) == Content::Text
            })
        };
        let is_first = content_lines(self.text).next().is_some_and(|(line, _)| line == self.line);
        let evidence = match self.more[0] {
            _ if self.body().next().is_none() || is_named() => None,
            None if self.has_width(1) => (!is_table && self.rows > 1).then_some(Evidence::Likely),
            Some(columns) if self.has_width(2) && (self.rows < 2 || columns != 2) => None,
            Some(_) if self.has_width(2) && is_first && !self.has_small_costs() => {
                Some(Evidence::Likely)
            }
            Some(_) if self.has_width(2) => Some(Evidence::Plausible),
            // A table can look like this only if its first row is cut short.
            _ if options.empty_cells.is_some() && self.separator.is_some() => {
                Some(Evidence::Plausible)
            }
            _ if self.is_staircase() => Some(Evidence::Plausible),
            _ if may_be_listed => Some(Evidence::Likely),
            _ => Some(Evidence::Certain),
        };
        let what = format!("a matrix whose size is on line {}", self.line);
        let read = move |warnings: &mut Vec<String>| {
            let decimal = self.decimal(options, warnings)?;
            let mut values = Array2::zeros((self.rows, self.columns()));
            let free_diagonal = super::grid::ignores_diagonal(values.dim(), options);
            for (((row, column), value), word) in values.indexed_iter_mut().zip(self.words()) {
                let is_missing = || number::content(word.1) == Content::Missing;
                *value = match (number::parse_at(word, decimal), options.empty_cells) {
                    (Err(_), _) if free_diagonal && row == column => 0.0,
                    (Err(_), Some(meaning)) if is_missing() => meaning.cost(),
                    (parsed, _) => parsed?,
                };
            }
            let found = Grid { values, ..Grid::default() }.into_problem(options, warnings)?;
            Ok(Found { origin: found.origin + ", after a line of sizes", ..found })
        };
        let evidence = options.weigh(Format::Orlib, evidence)?;
        Some(Reading::new(evidence, what, "--input-format orlib", read))
    }

    /// Each line's row and column as written, and its cost.
    fn triples(self) -> impl Iterator<Item = Option<(usize, [usize; 2], &'a str)>> + Clone {
        self.body().map(move |(line, text)| {
            let mut words = self.split(text);
            let ends = [number::whole(words.next()?)?, number::whole(words.next()?)?];
            let cost = words.next()?;
            words.next().is_none().then_some((line, ends, cost))
        })
    }

    /// The shape, and the number of the first row and column, if every line is a pair within them.
    fn listed_shape(self) -> Option<((usize, usize), usize)> {
        let (mut entries, mut lowest, mut highest) = (0, 1, [0; 2]);
        for triple in self.triples() {
            let (_, [row, column], _) = triple.filter(|(_, [row, _], _)| *row <= self.rows)?;
            (entries, lowest) = (entries + 1, lowest.min(row).min(column));
            highest = [highest[0].max(row), highest[1].max(column)];
        }
        let fits = |side: usize, count: usize| highest[side] - lowest < count;
        let columns = match self.more {
            _ if entries == 0 => return None,
            [Some(count), None] if count == entries && fits(1, self.rows) => self.rows,
            [_, Some(count)] if count != entries => return None,
            _ => self.columns(),
        };
        (fits(0, self.rows) && fits(1, columns) && entries >= self.rows.min(columns))
            .then_some(((self.rows, columns), lowest))
    }

    fn sparse(self, is_full: bool, options: &'a ReadOptions) -> Option<Reading<'a>> {
        let (shape, first) = self.listed_shape()?;
        let ends = || self.triples().flatten().map(|(_, ends, _)| ends);
        let has_one_a_row = ends().count() == self.rows;
        let evidence = match self.more {
            // As a row of a list, the sizes would repeat the last pair.
            [Some(columns), Some(_)] if ends().any(|ends| ends == [self.rows, columns]) => {
                Some(Evidence::Certain)
            }
            [_, Some(_)] => Some(if has_one_a_row { Evidence::Hint } else { Evidence::Likely }),
            _ if has_one_a_row && (is_full || options.wants_tour()) => {
                let covers = |side: usize| {
                    HashSet::<_>::from_iter(ends().map(|ends| ends[side])).len() == self.rows
                };
                (covers(0) && covers(1)).then_some(Evidence::Plausible)
            }
            _ => Some(Evidence::Certain),
        };
        let what = format!("a list of row, column and cost whose size is on line {}", self.line);
        let read = move |warnings: &mut Vec<String>| {
            let sides = check_side(shape.0, "rows").and(check_side(shape.1, "columns"));
            sides.map_err(|fault| at_line(self.line, fault))?;
            let decimal = self.decimal(options, warnings)?;
            let pair = |(line, ends, cost): (usize, [usize; 2], &str)| {
                let cost = number::parse_at((line, cost), decimal)?;
                Ok(Pair::new(line, ends.map(|end| end - first), cost))
            };
            let pairs = self.triples().flatten().map(pair).collect::<Result<_>>()?;
            PairList { pairs, shape, ..PairList::default() }.into_problem("a sparse list", options)
        };
        let evidence = options.weigh(Format::Sparse, evidence)?;
        Some(Reading::new(evidence, what, "--input-format sparse", read))
    }

    /// Why the sizes do not fit, if they surely are sizes.
    fn misfit(self, is_table: bool, options: &ReadOptions) -> Option<Error> {
        let is_numeric =
            || self.words().take(4).all(|(_, word)| number::content(word) == Content::Number);
        let is_padded = || is_table && self.more[0].is_some();
        if options.layout().is_none() && (!self.stands_apart() || !is_numeric() || is_padded()) {
            return None;
        } else if let Err(fault) = self.check_sides() {
            return Some(fault);
        }
        let (rows, columns, lines) = (self.rows, self.columns(), self.body().count());
        let promised = rows.saturating_mul(columns);
        let fault = if options.layout() == Some(Format::Sparse) {
            format!("each further line must be a row up to {rows}, a column and a cost")
        } else {
            let found = self.words().count();
            let advice = match self.more[0] {
                None if lines == rows && found <= 4 * rows && !options.wants_tour() => {
                    "; if they are points, pass --problem tsp"
                }
                _ => "",
            };
            format!(
                "the size {rows} x {columns} promises {promised} costs, but the file holds {found} \
                 numbers on {lines} lines{advice}"
            )
        };
        Some(at_line(self.line, fault))
    }
}
