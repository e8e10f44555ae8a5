//! CSV, TSV and white-space tables, as programs and spreadsheets write them.

mod layout;
mod rows;
mod selection;

use layout::Layout;
use ndarray::Array2;
use selection::{Selection, select};

use super::grid::{Grid, ignores_diagonal};
use super::number::{self, Content};
use super::text::{content_lines, quoted};
use super::{Decimal, Delimiter, MAX_SIDE, ReadOptions, at_line, check_side};
use crate::{Error, Result};

/// Enough rows to see past any titles.
const SAMPLE_ROWS: usize = 40;

/// Refuses an oversized table, or the beginning of one, after splitting only its first rows.
pub fn check_size(text: &str, options: &ReadOptions) -> Result<()> {
    let too_many = |line, what| at_line(line, format!("too many {what}: the limit is {MAX_SIDE}"));
    let delimiter = rows::delimiter(text, options);
    let mut sample = Vec::new();
    for row in rows::split(text, delimiter, options).take(SAMPLE_ROWS) {
        if row.len() > MAX_SIDE && row.count(Content::Number) > MAX_SIDE + 1 {
            return Err(too_many(row.line, "columns"));
        }
        sample.push(row);
    }
    // The last row may be cut short. Other faults are left for the reading of the whole table.
    let mut first_line = sample.pop().map_or(0, |row| row.line);
    if let Ok(layout) = Layout::find(sample, delimiter, options, &mut Vec::new()) {
        first_line = layout.body[0].line;
        let selection = select(&layout, options, &mut Vec::new());
        if selection.is_ok_and(|selection| selection.numbers.len() > MAX_SIDE) {
            return Err(too_many(first_line, "columns"));
        }
    }
    let mut body = content_lines(text).filter(|&(number, line)| {
        number >= first_line && line.contains(|mark: char| mark.is_ascii_digit())
    });
    body.nth(MAX_SIDE).map_or(Ok(()), |(line, _)| Err(too_many(line, "rows")))
}

/// Reads the numbers and their names.
pub fn parse(text: &str, options: &ReadOptions, warnings: &mut Vec<String>) -> Result<Grid> {
    check_size(text, options)?;
    let delimiter = rows::delimiter(text, options);
    let rows = rows::split(text, delimiter, options).collect();
    let layout = Layout::find(rows, delimiter, options, warnings)?;
    let selection = select(&layout, options, warnings)?;
    check_side(layout.body.len(), "rows")?;
    check_side(selection.numbers.len(), "columns")?;
    if selection.numbers.is_empty() {
        return Err(Error::Input("the table is empty beside its names (see --labels)".into()));
    }

    warnings.extend(doubt_first_column(&layout, &selection, options));
    let columns = &selection.numbers;
    let cells =
        layout.body.iter().flat_map(|row| columns.iter().map(|&at| (row.line, row.cell(at))));
    let semicolons = delimiter == Delimiter::Semicolon;
    let decimal =
        options.decimal.map_or_else(|| number::decimal_mark(cells, semicolons, warnings), Ok)?;
    let values = values(&layout, &selection, decimal, options)?;

    let grid = Grid {
        values,
        row_labels: selection.labels.map(|at| layout.column(at).map(String::from).collect()),
        column_labels: columns.iter().map(|&at| layout.heading(at).map(String::from)).collect(),
        metric: selection.metric,
    };
    refuse_totals(&grid, &layout)?;
    Ok(grid)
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
            (Content::Text, _)
                if index == 0 && layout.header.is_none()
                    || place == 0 && selection.labels.is_none() =>
            {
                format!("{}; if it is a name, pass --labels", number::refusal(cell, decimal))
            }
            _ => number::refusal(cell, decimal),
        };
        return Err(Error::Input(format!("line {}, column {}: {fault}", row.line, column + 1)));
    }
    Ok(values)
}

/// Under a heading such as `worker`, rising whole numbers are more likely names than costs.
fn doubt_first_column(
    layout: &Layout,
    selection: &Selection,
    options: &ReadOptions,
) -> Option<String> {
    let column = selection.numbers[0];
    let heading = layout.heading(column)?;
    let numbers: Vec<usize> = layout.column(column).map(number::count).collect::<Option<_>>()?;
    let unnamed =
        options.labels.is_none() && selection.labels.is_none() && selection.metric.is_none();
    (unnamed && numbers.len() > 1 && numbers.is_sorted_by(|above, below| above < below)).then(
        || {
            format!(
                "the column {} is read as costs; if it names the rows, pass --labels both",
                quoted(heading)
            )
        },
    )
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
