//! Distance charts with one half left blank, or left out so that the rows are ragged.

use ndarray::ArrayView1;

use super::headings::is_total;
use super::layout::{MAX_TITLES, skipped_titles};
use super::rows::Row;
use super::runs::counts_from;
use super::{Table, totals_in};
use crate::formats::chart::Half;
use crate::formats::number::{self, Content};
use crate::formats::reading::{Found, Reading};
use crate::formats::{Decimal, Delimiter, Format, Labels, ReadOptions, at_line};
use crate::problem::{MAX_SIDE, check_side};
use crate::quoting::quoted;
use crate::{Error, Result};

/// A table that has the shape of a half-filled chart.
pub struct Triangle {
    half: Half,
    lines: Vec<Line>,
    row_names: Option<Vec<String>>,
    column_names: Option<Vec<String>>,
    titles: Vec<Row>,
    /// Whether the first column could as well number the rows of a smaller chart.
    may_be_numbered: bool,
}

/// One row of the chart.
struct Line {
    name: Option<String>,
    /// The cells without the column of names.
    cells: Row,
    /// How many blanks a ragged upper chart leaves out before the cells.
    shift: usize,
}

/// Whether a cell is a name. Charts often cross out their diagonal.
fn is_name(cell: &str) -> bool {
    number::content(cell) == Content::Text && !["x", "X", "×", "*", "--"].contains(&cell)
}

fn has_number(row: &Row) -> bool {
    row.cells().any(|cell| number::content(cell) == Content::Number)
}

fn filled(row: &Row) -> impl Iterator<Item = &str> + Clone {
    row.cells().filter(|cell| !cell.is_empty())
}

/// The name in a row that holds nothing else but blanks. Spaces may have split it into `words`.
fn lone_name(row: &Row, words: usize) -> Option<String> {
    let names = Vec::from_iter(row.cells().filter(|cell| is_name(cell)));
    ((1..=words).contains(&names.len()) && !has_number(row)).then(|| names.join(" "))
}

impl Line {
    /// Takes the name from the column `margin` if `named`, and else from the diagonal if it is there.
    fn of(row: &Row, margin: usize, named: bool, delimiter: Delimiter) -> Option<Self> {
        let cells = || row.cells().take(row.end()).skip(margin);
        let words = match delimiter {
            _ if !named => 0,
            Delimiter::Space => cells().take_while(|cell| is_name(cell)).count().max(1),
            _ => 1,
        };
        let mut inner = cells().skip(words).filter(|cell| is_name(cell));
        let name = if named {
            Some(Vec::from_iter(cells().take(words)).join(" "))
        } else {
            inner.next().map(String::from)
        };
        let cells = Row::new(row.line, cells().skip(words));
        inner.next().is_none().then_some(Self { name, cells, shift: 0 })
    }

    fn cell(&self, column: usize) -> &str {
        column.checked_sub(self.shift).map_or("", |column| self.cells.cell(column))
    }

    /// The numbers, in whichever spelling they have, and NaN for anything else.
    fn outline(&self) -> Vec<f64> {
        let value = |cell| {
            number::parse(cell, Decimal::Point).or_else(|| number::parse(cell, Decimal::Comma))
        };
        (0..self.shift + self.cells.len())
            .map(|at| value(self.cell(at)).unwrap_or(f64::NAN))
            .collect()
    }
}

impl Triangle {
    /// The chart that these rows hold, if they are one.
    pub fn find(rows: &[Row], delimiter: Delimiter, options: &ReadOptions) -> Option<Self> {
        let first = rows.iter().take(MAX_TITLES).position(has_number)?;
        let is_short = |row: &Row| row.count(Content::Number) <= 4;
        let mut ends = rows[first..].iter().take(2).chain(rows.iter().rfind(|row| has_number(row)));
        if !options.allows(Format::Chart)
            || rows.len() > MAX_SIDE + MAX_TITLES
            || !ends.any(is_short)
        {
            return None;
        }
        let (top, below) = (&rows[first], &rows[first + 1..]);
        let count = number::count(top.cell(0)).filter(|_| top.end() == 1);
        let counted = count.and_then(|count| {
            Self::with_any_names(below, delimiter, options)
                .filter(|chart| chart.half.cities == count)
        });
        counted.or_else(|| Self::with_any_names(rows, delimiter, options))
    }

    /// The chart, once it is settled whether its edges hold names.
    fn with_any_names(rows: &[Row], delimiter: Delimiter, options: &ReadOptions) -> Option<Self> {
        let first = rows.iter().position(has_number)?;
        let (above, top, below) = (&rows[..first], &rows[first], &rows[first + 1..]);
        let named = options.labels.map(|labels| matches!(labels, Labels::Rows | Labels::Both));
        let is_headed = matches!(options.labels, Some(Labels::Columns | Labels::Both))
            && above.last().is_none_or(|row| filled(row).count() <= 1);
        if is_headed || options.labels.is_none() && numbers_its_rows(top, below) {
            return Self::under(&rows[..=first], below, named.or(Some(true)), delimiter);
        }
        let body = &rows[first..];
        let plain = Self::under(above, body, named, delimiter);
        let is_numbered = named.is_none()
            && body.len() > 2
            && counts_from(body.iter().map(|row| row.cell(0))).is_some();
        match (
            plain,
            is_numbered.then(|| Self::under(above, body, Some(true), delimiter)).flatten(),
        ) {
            (Some(plain), Some(_)) => Some(Self { may_be_numbered: plain.half.trimmed, ..plain }),
            (plain, numbered) => plain.or(numbered),
        }
    }

    /// The chart in `body`, below any titles and header. `named` says if it has a column of names.
    fn under(
        above: &[Row],
        body: &[Row],
        named: Option<bool>,
        delimiter: Delimiter,
    ) -> Option<Self> {
        let margin = body.iter().filter(|row| row.end() > 0).map(Row::indent).min()?;
        let named = named.unwrap_or_else(|| {
            body.iter()
                .filter(|row| has_number(row))
                .all(|row| number::content(row.cell(margin)) == Content::Text)
                && body.iter().any(|row| is_name(row.cell(margin)))
        });
        let lines = body.iter().map(|row| Line::of(row, margin, named, delimiter));
        let mut lines: Vec<Line> = lines.collect::<Option<_>>()?;
        // The first city of a lower chart, or the last of an upper one, may have only its name.
        let after = lines.split_off(lines.iter().rposition(|line| has_number(&line.cells))? + 1);
        let before =
            Vec::from_iter(lines.drain(..lines.iter().position(|line| has_number(&line.cells))?));
        let half = shape(&mut lines)?;

        let mut above =
            Vec::from_iter(above.iter().filter(|row| has_number(row) || row.cells().any(is_name)));
        let mut row_names: Option<Vec<String>> =
            lines.iter().map(|line| line.name.clone()).collect();
        if let Some(names) = &mut row_names {
            let mut first = before.into_iter().find_map(|line| line.name);
            if half.lower && half.trimmed && first.is_none() {
                let words =
                    if delimiter == Delimiter::Space { (half.cities - 2).clamp(1, 3) } else { 1 };
                first = above.last().and_then(|row| lone_name(row, words));
                above.truncate(above.len() - usize::from(first.is_some()));
            }
            names.splice(..0, first);
            names.extend(
                after.into_iter().filter_map(|line| line.name).filter(|name| !name.is_empty()),
            );
            (names.len() <= half.cities).then_some(())?;
        } else if lines.iter().chain(&after).any(|line| line.name.is_some()) {
            return None;
        }
        let column_names =
            above.last().and_then(|row| headings(row, margin, half, row_names.as_deref()));
        above.truncate(above.len() - usize::from(column_names.is_some()));
        let titles = above.into_iter().cloned().collect();
        Some(Self { half, lines, row_names, column_names, titles, may_be_numbered: false })
    }

    /// Offers the tour. If none was asked for, the blanks would be an error, so this says why.
    pub fn offer<'a>(&'a self, table: &'a Table, options: &'a ReadOptions) -> Option<Reading<'a>> {
        if options.wants_tour() {
            return Some(Reading::certain(|warnings| self.read(table, options, warnings)));
        }
        let fault = "half of this table is blank, as in a distance chart; for a tour pass \
                     --problem tsp, and for an assignment fill it or pass --empty-cells";
        (options.empty_cells.is_none() && options.problem.is_none() && self.half.cities > 3)
            .then(|| Reading::certain(|_| Err(Error::Input(fault.into()))))
    }

    fn read(
        &self,
        table: &Table,
        options: &ReadOptions,
        warnings: &mut Vec<String>,
    ) -> Result<Found> {
        options.refuse_distance("a chart")?;
        check_side(self.half.cities, "cities")?;
        if let Some(line) =
            self.lines.iter().find(|line| line.name.as_deref().is_some_and(is_total))
        {
            return Err(totals_in(line.cells.line));
        } else if self.may_be_numbered {
            let fault = "the first column may number the rows; pass --labels rows or --labels none";
            return Err(at_line(self.lines[0].cells.line, fault));
        } else if self.column_names.as_ref().is_some_and(|names| names.len() > self.half.cities) {
            let cities = self.half.cities;
            return Err(Error::Input(format!(
                "the header names more than the chart's {cities} places"
            )));
        }
        warnings.extend(skipped_titles(&self.titles));
        let at = |row: usize, column| (self.lines[row].cells.line, self.lines[row].cell(column));
        let cells = self.half.cells().map(|(row, column)| at(row, column));
        let decimal = table.decimal(cells, options, warnings)?;
        let names =
            self.half.names([self.row_names.as_deref(), self.column_names.as_deref()], warnings)?;
        self.half.mirrored(names, |row, column| {
            let (line, cell) = at(row, column);
            match options.empty_cells {
                _ if number::content(cell) != Content::Missing => {
                    number::parse_at((line, cell), decimal)
                }
                // Between spaces, nothing shows which of a row's cells is the missing one.
                _ if cell.is_empty() && table.delimiter == Delimiter::Space => {
                    Err(at_line(line, "this row of the chart is too short"))
                }
                Some(meaning) => Ok(meaning.cost()),
                None => {
                    let fix = "write inf to forbid a pair, or pass --empty-cells forbidden";
                    Err(at_line(
                        line,
                        format!("the chart has {} for a distance; {fix}", quoted(cell)),
                    ))
                }
            }
        })
    }
}

/// Whether the top row repeats the numbers in the first column, perhaps with one more at an end.
fn numbers_its_rows(top: &Row, below: &[Row]) -> bool {
    let across = Vec::from_iter(filled(top).filter(|cell| !is_name(cell)));
    let down = Vec::from_iter(below.iter().map(|row| row.cell(0)));
    let differ = down.len() > 2 && down.windows(2).all(|pair| pair[0] != pair[1]);
    let overlaps = |early: &[&str], late: &[&str]| early.len() > 2 && late.starts_with(&early[1..]);
    differ
        && (across == down
            || overlaps(&across, &down)
            || overlaps(&down, &across)
            || down.starts_with(&across) && across.len() + 1 == down.len())
}

/// The filled half, once the rows of a ragged upper chart are moved to their places.
fn shape(lines: &mut [Line]) -> Option<Half> {
    if lines.windows(2).all(|pair| pair[0].cells.len() == pair[1].cells.len() + 1) {
        lines.iter_mut().enumerate().for_each(|(row, line)| line.shift = row);
    }
    // A count above a block of points starts as a chart does.
    let numbers =
        Vec::from_iter(lines.iter().skip(1).map(|line| line.cells.count(Content::Number)));
    let is_block = numbers.len() > 1 && numbers.iter().all(|&count| count == numbers[0]);
    let cells: usize = lines.iter().map(|line| line.cells.len()).sum();
    if is_block || 4 * cells < lines.len().pow(2) {
        return None;
    }
    let outlines = Vec::from_iter(lines.iter().map(Line::outline));
    let half = Half::of(&Vec::from_iter(outlines.iter().map(ArrayView1::from)))?;
    let is_number =
        |row: usize, column: usize| outlines[row].get(column).is_some_and(|it: &f64| !it.is_nan());
    let pairs = half.cities * (half.cities - 1) / 2;
    let given = half.cells().filter(|&(row, column)| is_number(row, column)).count();
    let other_half = |row: usize| if half.lower { row + 1..lines.len() } else { 0..row };
    let zeros = (0..lines.len())
        .flat_map(|row| other_half(row).filter(move |&column| is_number(row, column)))
        .count();
    // A full rectangle is left to be read as a matrix, or as points.
    let is_full = outlines.iter().all(|row| row.len() == outlines[0].len()) && zeros > 0;
    (2 * given > pairs && !is_full).then_some(half)
}

/// The names of the columns, if this row has about one for each city.
fn headings(row: &Row, margin: usize, half: Half, rows: Option<&[String]>) -> Option<Vec<String>> {
    let mut names = Vec::from_iter(filled(row).map(String::from));
    let differs = |heading: Option<&String>, name: Option<&String>| {
        heading.map(|it| it.to_lowercase()) != name.map(|it| it.to_lowercase())
    };
    let has_corner = !row.cell(margin).is_empty()
        && rows.is_some_and(|rows| {
            differs(names.first(), rows.first())
                && (names.len() > half.cities
                    || names.len() == half.cities && differs(names.last(), rows.last())
                    || !half.lower && names.len() == half.cities && rows.len() == half.cities)
        });
    names.drain(..usize::from(has_corner));
    let is_header = rows.is_none_or(|rows| names.iter().any(|name| rows.contains(name)))
        || row.cell(margin).is_empty();
    (names.len() > 1
        && (names.len() + 1 == half.cities
            || names.len() == half.cities
            || names.len() > half.cities && is_header && rows.is_some()))
    .then_some(names)
}
