//! Matrices in brackets, as Python, NumPy, MATLAB, C and JSON write them.

mod scanner;

use scanner::Scanner;

use super::number::{self, Content};
use super::reading::{Found, Reading};
use super::table::{self, MAX_LIST_COLUMNS, Row};
use super::text::content_lines;
use super::{Labels, ReadOptions, at_line};
use crate::Result;
use crate::problem::check_side;
use crate::quoting::quoted;

/// How far down a literal is looked for.
const MAX_PREAMBLE: usize = 40;

/// Where a literal starts.
#[derive(Clone, Copy)]
struct Start<'a> {
    line: usize,
    /// What stands before it on its line, and before any `=`.
    declaration: &'a str,
    /// The text from its first bracket on.
    rest: &'a str,
}

/// Offers to read the first literal with rows of numbers.
pub fn offer<'a>(text: &'a str, options: &'a ReadOptions) -> Option<Reading<'a>> {
    if let Some(fault) = matlab_display(text) {
        return Some(Reading::certain(|_| Err(fault)));
    }
    let (start, outcome) = starts(text).find_map(|start| {
        let outcome = scan(start);
        let is_own = match &outcome {
            // Bracketed labels above or beside a table are no rows.
            Ok((_, after)) if after.literals > 1 => {
                after.rest.trim_matches([',', ';', ' ', '\n', '`']).is_empty()
            }
            Ok((rows, _)) => rows.len() > 1 || is_alone(text, start),
            Err(_) => start.is_unmistakable(),
        };
        is_own.then_some((start, outcome))
    })?;
    Some(Reading::certain(move |warnings| {
        let (rows, after) = outcome?;
        if rows.len() == 1 && !start.rest[1..].trim_start().starts_with(['[', '{', '(']) {
            return Err(at_line(start.line, "this is one flat list, and a matrix needs rows"));
        }
        check_sequel(after, warnings)?;
        Ok(read_rows(rows, options, warnings)?.within("brackets"))
    }))
}

/// Refuses an oversized literal, given the beginning of a file that holds one.
pub fn check_size(head: &str, options: &ReadOptions) -> Option<Result<()>> {
    let start = starts(head).find(|start| start.is_unmistakable())?;
    Some(start.check_shape().and_then(|()| check_rows(start.line, start.rest, options)))
}

/// Refuses the beginning of a literal on `line` if it has too many rows or columns already.
pub fn check_rows(line: usize, head: &str, options: &ReadOptions) -> Result<()> {
    let mut scanner = Scanner::new(line, head);
    match scanner.literal() {
        Err(fault) if scanner.is_oversized => Err(fault),
        _ => table::check_rows(scanner.rows, options),
    }
}

/// The rows of the one literal that starts `text`, on `line`.
pub fn rows(line: usize, text: &str) -> Result<Vec<Row>> {
    let mut scanner = Scanner::new(line, text);
    scanner.literal().map(|()| scanner.rows)
}

/// Reads the rows of a literal, whose numbers are never names unless words stand beside them.
pub fn read_rows(
    rows: Vec<Row>,
    options: &ReadOptions,
    warnings: &mut Vec<String>,
) -> Result<Found> {
    let has_words = rows.iter().take(2).any(|row| row.count(Content::Text) > 0 || row.indent() > 0);
    let labels = options.labels.or((!has_words).then_some(Labels::None));
    table::read_rows(rows, &ReadOptions { labels, ..options.clone() }, warnings)
}

/// Every bracket near the top that could open a literal: first in its statement, or after a call.
fn starts(text: &str) -> impl Iterator<Item = Start<'_>> {
    let is_data = |line: &str| line.starts_with(|first: char| first.is_ascii_digit());
    let lines = content_lines(text).take(MAX_PREAMBLE).take_while(move |(_, line)| !is_data(line));
    // Inside the brackets of some other call, a literal may not be what it seems.
    let outermost = lines.scan(0, |open, (line, whole)| {
        let was_open = *open > 0;
        *open += whole.matches(['[', '{', '(']).count() as isize
            - whole.matches([']', '}', ')']).count() as isize;
        Some((!was_open).then_some((line, whole)))
    });
    outermost.flatten().filter_map(move |(line, whole)| {
        let opening = whole.find(['[', '{', '(']).unwrap_or(whole.len());
        let equals =
            whole.char_indices().take(200).find(|&(_, mark)| mark == '=').map(|(at, _)| at);
        let is_assigned = |&at: &usize| at < opening || !whole[..at].contains(',') && opening > 0;
        let (declaration, value) =
            equals.filter(is_assigned).map_or(("", whole), |at| (&whole[..at], &whole[at + 1..]));
        let value = value
            .split_once("]: ")
            .filter(|(prompt, _)| prompt.starts_with("Out["))
            .map_or(value, |(_, rest)| rest);
        // C++ may leave out the `=`.
        let braced = whole
            .split_once("> ")
            .filter(|(kind, _)| kind.contains("vector<"))
            .and_then(|_| Some(&whole[whole.find('{')?..]));
        let rest = after_call(value.trim_start()).or(braced)?;
        let offset = rest.as_ptr() as usize - text.as_ptr() as usize;
        (!whole.starts_with(['%', '/'])).then(|| Start { line, declaration, rest: &text[offset..] })
    })
}

/// What follows `np.array(`, `new int[][]` or `vec!`, if that is a bracket.
fn after_call(value: &str) -> Option<&str> {
    let value =
        value.strip_prefix("new ").map_or(value, |typed| &typed[typed.find('{').unwrap_or(0)..]);
    let name = value.find(|at: char| !at.is_ascii_alphanumeric() && !"._!".contains(at))?;
    let (name, rest) = value.split_at(name);
    let function = name.rsplit('.').next().unwrap_or_default().to_lowercase();
    match function.as_str() {
        "" | "vec!" | "array!" => rest.starts_with(['[', '{', '(']).then_some(rest),
        "array" | "asarray" | "matrix" | "mat" | "tensor" | "dataframe" => {
            // The bracket of the call stands in for the literal's, which may be on the next line.
            rest.strip_prefix('(')
                .map(|inner| if inner.trim().is_empty() { rest } else { inner.trim_start() })
                .filter(|inner| inner.starts_with(['[', '(']))
        }
        _ => None,
    }
}

impl Start<'_> {
    /// Whether no title or label would begin like this.
    fn is_unmistakable(self) -> bool {
        let inner = self.rest[1..].trim_start();
        let starts_with_number =
            inner.starts_with(|first: char| first.is_ascii_digit() || "-.".contains(first));
        let first_row = inner.split([']', '}', ')', '\n']).next().unwrap_or_default();
        let is_open = inner[first_row.len()..].starts_with('\n')
            || first_row.len() > 80
            || first_row.contains(';');
        inner.starts_with(['[', '{', '(']) || starts_with_number && is_open
    }

    /// Refuses a declaration of more than any layout may hold.
    fn check_shape(self) -> Result<()> {
        let Some((height, width)) = self.declared_shape() else { return Ok(()) };
        let rows = if width > MAX_LIST_COLUMNS { check_side(height, "rows") } else { Ok(()) };
        rows.and(check_side(width, "columns")).map_err(|fault| at_line(self.line, fault))
    }

    /// The sizes in a declaration such as `int cost[4][5]`.
    fn declared_shape(self) -> Option<(usize, usize)> {
        let mut sizes = self
            .declaration
            .split('[')
            .skip(1)
            .map(|size| number::count(size.split(']').next()?.trim()));
        Some((sizes.next()??, sizes.next()??))
    }
}

/// Whether the literal is on the file's only line.
fn is_alone(text: &str, start: Start) -> bool {
    content_lines(text).all(|(line, _)| line == start.line)
        && start.rest.starts_with(['[', '{'])
        && start.rest.trim_end().ends_with([']', '}', ')', ';'])
}

/// The rows of the literal, and a scanner at its end.
fn scan(start: Start) -> Result<(Vec<Row>, Scanner)> {
    let mut scanner = Scanner::new(start.line, start.rest);
    scanner.literal()?;
    // Rows that were printed one by one have no brackets around them all.
    while scanner.depth == 1 && scanner.rows_are_lines() && scanner.has_next_row() {
        scanner.literal()?;
    }
    let mut rows = std::mem::take(&mut scanner.rows);
    if let Some((height, width)) = start.declared_shape() {
        let cells = Vec::from_iter(rows.iter().flat_map(Row::cells));
        let is_flat = scanner.depth == 1;
        if cells.len() != height.saturating_mul(width)
            || !is_flat && rows.len() != height
            || cells.is_empty()
        {
            let fault = format!("{height} x {width} costs are declared, but {} given", cells.len());
            return Err(at_line(start.line, fault));
        } else if is_flat {
            rows = cells.chunks(width).map(|row| Row::new(start.line, row)).collect();
        }
    }
    Ok((rows, scanner))
}

/// Refuses code after the literal that would change it, and a second literal.
fn check_sequel(scanner: Scanner, warnings: &mut Vec<String>) -> Result<()> {
    let (statement, below) = scanner.rest.split_once('\n').unwrap_or((scanner.rest, ""));
    let statement = statement.split(['#', '%']).next().unwrap_or_default();
    let statement = statement.split("//").next().unwrap_or_default().trim();
    let (arguments, tail) = statement.rsplit_once(')').unwrap_or(("", statement));
    let is_type = |argument: &str| {
        let key = argument.split('=').next().unwrap_or_default().trim();
        ["", "dtype", "device", "shape"].contains(&key)
            || key.contains("float")
            || key.trim_end_matches(')').trim().parse::<usize>().is_ok()
    };
    if !arguments.split(',').all(is_type) || !tail.trim_matches([';', ',', ' ']).is_empty() {
        let fault =
            format!("{} after the matrix may change it; paste the result", quoted(statement));
        return Err(at_line(scanner.line, fault));
    }
    if let Some(other) =
        starts(below).find(|&start| scan(start).is_ok_and(|(rows, _)| rows.len() > 1))
    {
        return Err(at_line(scanner.line + other.line, "here is a second matrix; keep only one"));
    }
    let code = content_lines(below).find(|(_, line)| {
        line.contains(char::is_alphanumeric)
            && !line.starts_with(['%', '/'])
            && !line.starts_with("dtype")
    });
    warnings.extend(code.map(|(line, _)| {
        format!("line {} and the rest, after the matrix, are ignored", scanner.line + line)
    }));
    Ok(())
}

/// MATLAB's display takes a common factor out of a matrix, and cuts a wide one into blocks.
fn matlab_display(text: &str) -> Option<crate::Error> {
    let is_mark = |line: &str| {
        line.starts_with("1.0e") && line.ends_with(" *") || line.starts_with("Columns 1 through ")
    };
    let (line, _) = content_lines(text).take(3).find(|(_, line)| is_mark(line))?;
    Some(at_line(line, "MATLAB has scaled or split this matrix for display; paste mat2str(A)"))
}
