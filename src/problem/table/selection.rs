//! Which of a table's columns hold its numbers, and which its names.

use super::layout::{Layout, announces_names, counts_from, mostly_text};
use crate::Result;
use crate::problem::number::{self, Content};
use crate::problem::points::Metric;
use crate::problem::text::quoted;
use crate::problem::{Format, Labels, ReadOptions, at_line};

/// The columns that matter, by their place in a row.
pub struct Selection {
    pub numbers: Vec<usize>,
    pub labels: Option<usize>,
    /// Set if the header shows that each row is a point.
    pub metric: Option<Metric>,
}

/// Chooses the columns for the problem that `options` asks for.
pub fn select(
    layout: &Layout,
    options: &ReadOptions,
    warnings: &mut Vec<String>,
) -> Result<Selection> {
    match point_columns(layout).filter(|_| options.format != Some(Format::Matrix)) {
        Some(points) if options.wants_tour() => return Ok(points),
        Some(_) if options.problem.is_none() => warnings.push(
            "the header names coordinates, but they are read as assignment costs; for a tour \
             through the points pass --problem tsp"
                .into(),
        ),
        _ => {}
    }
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
    Ok(Selection { numbers, labels, metric: None })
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
    if heading.is_some_and(announces_names)
        || mostly_text(first.clone()) && (heading.is_some() || !has_number)
    {
        return Ok(true);
    }
    let (rows, rest) = (layout.body.len(), layout.columns.len() - 1);
    if rows < 3 || counts_from(first).is_none() {
        return Ok(false);
    } else if options.wants_tour() && (rest == rows || rest == 2 && rows > 3) {
        return Ok(true);
    }
    let doubt = "the first column counts the rows, so it may hold their names";
    if heading.is_some() && rest == rows {
        let fault = format!("{doubt}; pass --labels both or --labels columns");
        return Err(at_line(layout.body[0].line, fault));
    } else if heading.is_some() || rest == rows {
        warnings.push(format!("{doubt}; it is read as numbers (see --labels)"));
    }
    Ok(false)
}

/// The coordinates and the names, in any order among other columns, if the header shows them.
fn point_columns(layout: &Layout) -> Option<Selection> {
    let headings = || layout.header.iter().flatten().zip(layout.columns.clone());
    let find = |names: &[&str]| {
        // `X (km)` and `x_coord` are both x.
        let names_it = |heading: &str| {
            let word = heading.split([' ', '_', '(', '[', '-']).next().unwrap_or_default();
            names.iter().any(|name| word.eq_ignore_ascii_case(name))
        };
        headings().find(|(heading, _)| names_it(heading)).map(|(_, column)| column)
    };
    let (numbers, metric): (Vec<usize>, _) = match (find(&["x"]), find(&["y"])) {
        (Some(x), Some(y)) => ([x, y].into_iter().chain(find(&["z"])).collect(), Metric::Euclidean),
        _ => {
            let axes = [find(&["lat", "latitude"])?, find(&["lon", "lng", "long", "longitude"])?];
            (axes.into(), Metric::GreatCircle)
        }
    };
    let others = || headings().filter(|(_, column)| !numbers.contains(column));
    let is_text = |&(_, column): &(_, usize)| mostly_text(layout.column(column));
    let labels = others()
        .filter(is_text)
        .find(|(heading, _)| announces_names(heading))
        .or_else(|| others().find(is_text))
        .or_else(|| others().find(|(heading, _)| announces_names(heading)))
        .map(|(_, column)| column);
    // Cities may be called X and Y; then the rows have those names too.
    let names_a_row =
        |heading: &String| labels.is_some_and(|at| layout.column(at).any(|name| name == heading));
    let is_matrix = headings().skip(1).all(|(heading, _)| names_a_row(heading));
    (!is_matrix).then_some(Selection { numbers, labels, metric: Some(metric) })
}
