//! CSV, TSV and white-space tables, as programs and spreadsheets write them.

mod layout;
mod rows;

use layout::{Layout, announces_names, mostly_text};
use ndarray::Array2;

use super::grid::{Grid, ignores_diagonal};
use super::number::{self, Content};
use super::points::Metric;
use super::text::quoted;
use super::{Decimal, Delimiter, Format, ReadOptions, at_line, check_side};
use crate::{Error, Result};

/// The columns of a table that matter, by their place in a row.
struct Selection {
    numbers: Vec<usize>,
    labels: Option<usize>,
    metric: Option<Metric>,
}

/// Refuses an oversized table, given only the beginning of its file.
pub fn check_size(head: &str, options: &ReadOptions) -> Result<()> {
    rows::check_size(head, rows::delimiter(head, options))
}

/// Reads the numbers and their names.
pub fn parse(text: &str, options: &ReadOptions, warnings: &mut Vec<String>) -> Result<Grid> {
    let delimiter = rows::delimiter(text, options);
    rows::check_size(text, delimiter)?;
    let layout = Layout::find(rows::split(text, delimiter, options), delimiter, options, warnings)?;
    let selection = select(&layout, options, warnings)?;
    check_side(layout.body.len(), "rows")?;
    check_side(selection.numbers.len(), "columns")?;
    if selection.numbers.is_empty() {
        return Err(Error::Input("the table is empty beside its names (see --labels)".into()));
    }

    let columns = &selection.numbers;
    let cells =
        layout.body.iter().flat_map(|row| columns.iter().map(|&at| (row.line, row.cell(at))));
    let semicolons = delimiter == Delimiter::Semicolon;
    let decimal =
        options.decimal.map_or_else(|| number::decimal_mark(cells, semicolons, warnings), Ok)?;
    let values = values(&layout, &selection, decimal, options)?;

    let heading = |header: &[String], column: usize| header[column - layout.columns.start].clone();
    let header = layout.header.as_deref();
    let grid = Grid {
        values,
        row_labels: selection.labels.map(|at| layout.column(at).map(String::from).collect()),
        column_labels: header.map(|header| columns.iter().map(|&at| heading(header, at)).collect()),
        metric: selection.metric,
    };
    refuse_totals(&grid, &layout)?;
    Ok(grid)
}

fn select(layout: &Layout, options: &ReadOptions, warnings: &mut Vec<String>) -> Result<Selection> {
    match point_columns(layout).filter(|_| options.format != Some(Format::Matrix)) {
        Some(points) if options.wants_tour() => return Ok(points),
        Some(_) if options.problem.is_none() => warnings.push(
            "the header names coordinates, but they are read as assignment costs; for a tour \
             through the points pass --problem tsp"
                .into(),
        ),
        _ => {}
    }
    let mut numbers = layout.columns.clone();
    let labels = if layout.has_row_labels(options, warnings)? { numbers.next() } else { None };
    Ok(Selection { numbers: numbers.collect(), labels, metric: None })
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

fn values(
    layout: &Layout,
    selection: &Selection,
    decimal: Decimal,
    options: &ReadOptions,
) -> Result<Array2<f64>> {
    let shape = (layout.body.len(), selection.numbers.len());
    let is_matrix = selection.metric.is_none();
    let free_diagonal = is_matrix && ignores_diagonal(shape, options);
    let mut values = Array2::zeros(shape);
    for ((index, place), value) in values.indexed_iter_mut() {
        let (row, column) = (&layout.body[index], selection.numbers[place]);
        let cell = row.cell(column);
        if let Some(number) = number::parse(cell, decimal) {
            *value = number;
            continue;
        } else if free_diagonal && index == place {
            continue;
        }
        let fault = match (number::content(cell), options.empty_cells) {
            (Content::Missing, Some(meaning)) if is_matrix => {
                *value = meaning.cost();
                continue;
            }
            (Content::Missing, _) => {
                let what = if cell.is_empty() { "an empty cell".into() } else { quoted(cell) };
                let fix = "; write inf to forbid a pair, or pass --empty-cells";
                format!("{what} is not a number{}", if is_matrix { fix } else { "" })
            }
            (Content::Text, _) if index == 0 || column == layout.columns.start => {
                format!("{}; if it is a name, pass --labels", number::refusal(cell, decimal))
            }
            _ => number::refusal(cell, decimal),
        };
        return Err(Error::Input(format!("line {}, column {}: {fault}", row.line, column + 1)));
    }
    Ok(values)
}

/// A spreadsheet's totals would pass for one more worker or job.
fn refuse_totals(grid: &Grid, layout: &Layout) -> Result<()> {
    let ends_in_total = |labels: &Option<Vec<String>>| {
        let last = labels.as_ref().and_then(|labels| labels.last());
        last.is_some_and(|name| {
            ["total", "totals", "grand total", "sum"].contains(&&*name.to_lowercase())
        })
    };
    let fix = "holds totals, which are no costs; delete it, or rename it to keep it";
    match layout.body.last() {
        Some(row) if ends_in_total(&grid.row_labels) => {
            Err(at_line(row.line, format!("this row {fix}")))
        }
        _ if ends_in_total(&grid.column_labels) => {
            Err(Error::Input(format!("the last column {fix}")))
        }
        _ => Ok(()),
    }
}
