//! Which of a matrix's columns hold its numbers, and which its names.

use super::headings::{announces_names, is_bare_noun, noun};
use super::layout::{Layout, counts_from, mostly_text};
use crate::Result;
use crate::problem::number::{self, Content};
use crate::problem::text::quoted;
use crate::problem::{Labels, ReadOptions, at_line};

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
    // Over a header of numbers, a word can only stand above names.
    let is_pivot = layout.header.as_ref().is_some_and(|header| {
        let (corner, rest) = (number::content(&header[0]), &header[1..]);
        (corner == Content::Text || layout.doubt.is_some())
            && rest.iter().all(|cell| number::whole(cell).is_some())
    });
    if is_pivot
        || heading.is_some_and(announces_names)
        || mostly_text(first.clone()) && (heading.is_some() || !has_number)
    {
        return Ok(true);
    }
    let numbers: Option<Vec<usize>> = first.clone().map(number::count).collect();
    let rises =
        numbers.is_some_and(|all| all.len() > 1 && all.is_sorted_by(|above, below| above < below));
    let is_only_noun = |heading: &str| {
        is_bare_noun(heading)
            && !layout
                .header
                .iter()
                .flatten()
                .skip(1)
                .any(|other| is_bare_noun(other) || noun(other) == noun(heading))
    };
    if let Some(heading) = heading.filter(|heading| rises && is_only_noun(heading)) {
        warnings.push(format!(
            "the column {} is read as names; pass --labels both if it is, or --labels columns if \
             it holds costs",
            quoted(heading)
        ));
        return Ok(true);
    }
    let (rows, rest) = (layout.body.len(), layout.columns.len() - 1);
    if rows < 3 || counts_from(first).is_none() {
        if rises && options.wants_tour() && heading.is_some() && rest == rows {
            return Ok(true);
        }
        warnings.extend(heading.filter(|_| rises).map(|heading| {
            let fix = "if it names the rows, pass --labels both";
            format!("the column {} is read as costs; {fix}", quoted(heading))
        }));
        return Ok(false);
    } else if options.wants_tour() && (rest == rows || rest == 2 && rows > 3) {
        return Ok(true);
    }
    let doubt = "the first column counts the rows, so it may hold their names";
    if heading.is_some() && rest == rows {
        let fault = format!("{doubt}; pass --labels both or --labels columns");
        return Err(at_line(layout.body[0].line, fault));
    } else if heading.is_some() || rest == rows {
        let flag = if heading.is_some() { "both" } else { "rows" };
        warnings.push(format!("{doubt}; it is read as numbers, unless you pass --labels {flag}"));
    }
    Ok(false)
}
