//! Matrix Market files: dense arrays, and lists of coordinates.

use ndarray::Array2;

use super::grid::Grid;
use super::pairs::{Pair, PairList, index_at};
use super::reading::{Found, Reading};
use super::text::{content_lines, words};
use super::{Decimal, ReadOptions, at_line, number};
use crate::Result;
use crate::problem::check_side;
use crate::quoting::quoted;

/// The banner and the line of sizes.
struct Header {
    line: usize,
    shape: (usize, usize),
    /// How many coordinates follow. An array has none.
    entries: Option<usize>,
    /// What a value is multiplied by across the diagonal, if only one triangle is stored.
    mirror: Option<f64>,
}

/// The words of the banner after `%%MatrixMarket`, in lower case.
fn banner(text: &str) -> Option<(usize, Vec<String>)> {
    let (line, first) = content_lines(text).next().filter(|(_, first)| first.starts_with('%'))?;
    let mut parts = first.trim_start_matches('%').split_whitespace().map(str::to_lowercase);
    (parts.next()? == "matrixmarket").then(|| (line, parts.collect()))
}

fn data(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    content_lines(text).filter(|(_, line)| !line.starts_with('%'))
}

/// Offers to read a file that starts with the banner.
pub fn offer<'a>(text: &'a str, options: &'a ReadOptions) -> Option<Reading<'a>> {
    banner(text).map(|_| Reading::certain(|warnings| parse(text, options, warnings)))
}

/// Refuses an oversized matrix, given the first lines of a file in this format.
pub fn check_size(head: &str) -> Option<Result<()>> {
    banner(head).map(|_| data(head).next().map_or(Ok(()), |_| header(head).map(drop)))
}

fn header(text: &str) -> Result<Header> {
    let (line, parts) = banner(text).unwrap_or_default();
    let choice = |place: usize, allowed: &[&str]| {
        let word = parts.get(place).map_or("", String::as_str);
        let only = allowed.join(", ");
        let fault = || format!("Matrix Market's {} is not supported, only {only}", quoted(word));
        allowed.contains(&word).then_some(word).ok_or_else(|| at_line(line, fault()))
    };
    choice(0, &["matrix"])?;
    let listed = choice(1, &["coordinate", "array"])? == "coordinate";
    choice(2, &["real", "double", "integer", "unsigned-integer"])?;
    let mirror = match choice(3, &["general", "symmetric", "skew-symmetric", "hermitian"])? {
        "general" => None,
        "skew-symmetric" => Some(-1.0),
        _ => Some(1.0),
    };
    let (line, sizes) = data(text).next().unwrap_or((line, ""));
    let sizes: Option<Vec<usize>> = sizes.split_whitespace().map(number::count).collect();
    let (shape, entries) = match sizes.as_deref() {
        Some(&[rows, columns, entries]) if listed => ((rows, columns), Some(entries)),
        Some(&[rows, columns]) if !listed => ((rows, columns), None),
        _ => {
            let sizes = if listed { "rows, columns and entries" } else { "rows and columns" };
            return Err(at_line(line, format!("the numbers of {sizes} must follow the banner")));
        }
    };
    let sides = check_side(shape.0, "rows").and(check_side(shape.1, "columns"));
    sides.map_err(|fault| at_line(line, fault))?;
    if mirror.is_some() && shape.0 != shape.1 {
        return Err(at_line(line, "a matrix with a symmetry must be square"));
    }
    Ok(Header { line, shape, entries, mirror })
}

fn parse(text: &str, options: &ReadOptions, warnings: &mut Vec<String>) -> Result<Found> {
    options.refuse_columns("a Matrix Market file")?;
    let header = header(text)?;
    let body = data(text).skip(1);
    let decimal = options.decimal.unwrap_or(Decimal::Point);
    let Some(entries) = header.entries else {
        let values = header.array(words(body), decimal)?;
        let found = Grid { values, ..Grid::default() }.into_problem(options, warnings)?;
        return Ok(found.within("Matrix Market form"));
    };
    header.check_count(entries, body.clone().count())?;
    let mut pairs = Vec::new();
    for (line, entry) in body {
        let &[row, column, cost] = &Vec::from_iter(entry.split_whitespace())[..] else {
            return Err(at_line(line, "an entry needs a row, a column and a cost"));
        };
        let row = index_at((line, row), header.shape.0, "row")?;
        let column = index_at((line, column), header.shape.1, "column")?;
        let cost = value((line, cost), decimal)?;
        pairs.push(Pair::new(line, [row, column], cost));
        let mirror = header.mirror.filter(|_| row != column);
        pairs.extend(mirror.map(|sign| Pair::new(line, [column, row], sign * cost)));
    }
    // A general matrix has directions, but one triangle alone could never close a tour.
    let has = |side| pairs.iter().any(|pair| pair.ends[0].cmp(&pair.ends[1]) == side);
    let directed = has(std::cmp::Ordering::Less) && has(std::cmp::Ordering::Greater);
    let list = PairList { pairs, shape: header.shape, directed, ..PairList::default() };
    list.into_problem("a Matrix Market list", options)
}

/// The format never groups thousands, so `1,234` is no number.
fn value((line, word): (usize, &str), decimal: Decimal) -> Result<f64> {
    if decimal == Decimal::Point && word.contains(',') {
        return Err(at_line(line, number::refusal(word, decimal)));
    }
    number::parse_at((line, word), decimal)
}

impl Header {
    fn check_count(&self, promised: usize, found: usize) -> Result<()> {
        if found == promised {
            return Ok(());
        }
        let fault = format!("this line promises {promised} entries, but the file holds {found}");
        Err(at_line(self.line, fault))
    }

    /// Reads values that are stored column by column.
    fn array<'a>(
        &self,
        values: impl Iterator<Item = (usize, &'a str)> + Clone,
        decimal: Decimal,
    ) -> Result<Array2<f64>> {
        let (rows, columns) = self.shape;
        let stored = |column| self.mirror.map_or(0, |sign| column + usize::from(sign < 0.0))..rows;
        self.check_count((0..columns).map(|at| stored(at).len()).sum(), values.clone().count())?;
        let mut matrix = Array2::zeros(self.shape);
        let places = (0..columns).flat_map(|column| stored(column).map(move |row| (row, column)));
        for ((row, column), word) in places.zip(values) {
            matrix[[row, column]] = value(word, decimal)?;
            if let Some(sign) = self.mirror {
                matrix[[column, row]] = sign * matrix[[row, column]];
            }
        }
        Ok(matrix)
    }
}
