//! Which of a matrix's columns hold its numbers, and which its names.

use super::headings::{announces_names, is_bare_noun, is_general_noun, noun};
use super::layout::Layout;
use super::rows::mostly_text;
use super::runs::{counts_from, identifiers, rise};
use crate::Result;
use crate::formats::number::{self, Content};
use crate::formats::{Decimal, Labels, ReadOptions, at_line};
use crate::quoting::quoted;

const COUNTS_ROWS: &str = "the first column counts the rows, so it may hold their names";

/// The columns that matter, by their place in a row.
pub struct Selection {
    pub numbers: Vec<usize>,
    pub labels: Option<usize>,
}

/// Chooses the columns for the problem that `options` asks for.
pub fn select(
    layout: &Layout,
    options: &ReadOptions,
    warnings: &mut Vec<String>,
) -> Result<Selection> {
    let mut columns = layout.columns.clone();
    let named = match options.labels {
        Some(labels) => matches!(labels, Labels::Rows | Labels::Both),
        None => columns.len() > 1 && first_column_names_rows(layout, options, warnings)?,
    };
    let first = if named { columns.next() } else { None };
    let (prose, numbers): (Vec<_>, _) = columns.partition(|&column| is_prose(layout, column));
    let labels = first.or(prose.first().copied().filter(|_| options.labels.is_none()));
    for column in prose.into_iter().filter(|&column| Some(column) != labels) {
        let heading = quoted(layout.heading(column).unwrap_or_default());
        warnings.push(format!("column {}, {heading}, holds only words and is skipped", column + 1));
    }
    Ok(Selection { numbers, labels })
}

/// Whether a column has a heading, words and no number, as names and remarks do.
fn is_prose(layout: &Layout, column: usize) -> bool {
    // A lone `x` is more likely to stand for a number.
    let is_word = |cell: &str| number::content(cell) == Content::Text && cell.len() > 1;
    let mut cells = layout.column(column);
    layout.header.is_some()
        && cells.clone().all(|cell| number::content(cell) != Content::Number)
        && cells.any(is_word)
}

fn first_column_names_rows(
    layout: &Layout,
    options: &ReadOptions,
    warnings: &mut Vec<String>,
) -> Result<bool> {
    let first = layout.column(layout.columns.start);
    let heading = layout.heading(layout.columns.start);
    // Without a header, a number among words is as likely to be a cost among mistakes.
    let has_number = first.clone().any(|cell| number::content(cell) == Content::Number);
    let is_pivot = layout.header.as_ref().is_some_and(|header| {
        (number::content(&header[0]) != Content::Number || layout.doubt.is_some())
            && header[1..].iter().all(|cell| number::whole(cell).is_some())
    });
    if is_pivot
        || heading.is_some_and(announces_names)
        || mostly_text(first.clone()) && (heading.is_some() || !has_number)
    {
        return Ok(true);
    } else if layout.body.len() < 2 || identifiers(first.clone()).is_none() {
        return Ok(false);
    }
    let (rows, rest) = (layout.body.len(), layout.columns.len() - 1);
    let counts = rows > 2 && counts_from(first.clone()).is_some();
    if options.wants_tour()
        && (counts && rest == 2 && rows > 3 || rest == rows && (counts || heading.is_some()))
    {
        return Ok(true);
    }
    let Some(heading) = heading else {
        let fix = "it is read as numbers, unless you pass --labels rows";
        warnings.extend(
            (counts && (rest == rows || rows > 4)).then(|| format!("{COUNTS_ROWS}; {fix}")),
        );
        return Ok(false);
    };
    let (column, rises) = (quoted(heading), rise(first, 2));
    let is_complete_tour = options.wants_tour() && (rest == 1 || rest + 1 == rows);
    // Columns such as `driver`, `porter` and `cook` may all hold costs.
    let is_one_of_many = layout
        .header
        .iter()
        .flatten()
        .skip(1)
        .any(|other| is_bare_noun(other) || noun(other) == noun(heading));
    if is_bare_noun(heading)
        && !is_one_of_many
        && (is_general_noun(heading) || rest == rows || rises && rest + 1 != rows)
    {
        let fix = "pass --labels both if it is, or --labels columns if it holds costs";
        warnings.push(format!("the column {column} is read as names; {fix}"));
        return Ok(true);
    } else if rest == rows
        && (counts || rows > 2 && towers(layout) && !is_of_series(heading, layout))
    {
        let doubt = if counts { COUNTS_ROWS } else { "the first column may hold the rows' names" };
        let fault = format!("{doubt}; pass --labels both or --labels columns");
        return Err(at_line(layout.body[0].line, fault));
    } else if !is_complete_tour && (rises || towers(layout)) {
        let fix = "if it names the rows, pass --labels both";
        warnings.push(format!("the column {column} is read as costs; {fix}"));
    }
    Ok(false)
}

/// Whether the first heading is of a series with the second, as `job1` and `job2`, or `a` and `b`.
fn is_of_series(first: &str, layout: &Layout) -> bool {
    let second = layout.heading(layout.columns.start + 1).unwrap_or_default();
    let stem = |heading: &str| heading.len() - heading.chars().last().map_or(0, char::len_utf8);
    first[..stem(first)] == second[..stem(second)]
}

/// Whether the first column's numbers are all far above the others, as long identifiers are.
fn towers(layout: &Layout) -> bool {
    let numbers = |at| layout.column(at).filter_map(|cell| number::parse(cell, Decimal::Point));
    let lowest = numbers(layout.columns.start).fold(f64::INFINITY, f64::min);
    layout
        .columns
        .clone()
        .skip(1)
        .flat_map(numbers)
        .all(|cost| cost.is_infinite() || 2.0 * cost < lowest)
}
