//! A table as a block of numbers, with names along its edges.

use ndarray::Array2;

use super::headings::is_total;
use super::layout::Layout;
use super::selection::{Selection, select};
use super::{Table, too_many, totals_in};
use crate::formats::grid::{Grid, ignores_diagonal};
use crate::formats::number::{self, Content};
use crate::formats::reading::{Evidence, Reading};
use crate::formats::{Decimal, EmptyCells, Format, ReadOptions};
use crate::problem::{MAX_SIDE, check_side};
use crate::quoting::quoted;
use crate::{Error, Result};

/// Offers the reading that a table gets unless it shows itself to be something else.
pub fn offer<'a>(
    table: &'a Table,
    layout: &'a Layout,
    options: &'a ReadOptions,
) -> Option<Reading<'a>> {
    if options.layout() == Some(Format::Pairs) || options.point_columns.is_some() {
        return None;
    }
    let mut notes = Vec::from_iter(layout.doubt.clone());
    let selection = match select(layout, options, &mut notes).and_then(|it| checked(layout, it)) {
        Ok(selection) => selection,
        Err(fault) => return Some(Reading::faulty(fault)),
    };
    let (rows, columns) = (layout.body.len(), selection.numbers.len());
    let is_bare = layout.header.is_none() && selection.labels.is_none();
    if table.is_counted
        && is_bare
        && rows != columns
        && !options.wants_tour()
        && options.format.is_none()
    {
        return None;
    }

    let evidence = match (options.wants_tour(), columns) {
        _ if selection.numbers.iter().any(|&at| layout.is_wordy(at)) => Evidence::Faulty,
        (false, _) | (true, 2) => Evidence::Plausible,
        (true, 3) if selection.labels.is_some() => Evidence::Plausible,
        _ if rows == columns => Evidence::Plausible,
        _ => Evidence::Faulty,
    };
    let read = move |warnings: &mut Vec<String>| {
        warnings.extend(notes);
        let grid = grid(table, layout, &selection, true, options, warnings)?;
        refuse_totals(&grid, layout)?;
        grid.into_problem(options, warnings)
    };
    Some(match evidence {
        Evidence::Faulty => Reading::failing(read),
        _ if options.wants_tour() && rows != columns => {
            Reading::new(evidence, "a table of points", "--input-format points", read)
        }
        _ => Reading::new(evidence, "a plain matrix", "--input-format matrix", read),
    })
}

fn checked(layout: &Layout, selection: Selection) -> Result<Selection> {
    check_rows(layout)?;
    check_side(selection.numbers.len(), "columns")?;
    if selection.numbers.is_empty() {
        return Err(Error::Input("the table is empty beside its names (see --labels)".into()));
    }
    Ok(selection)
}

/// Refuses more rows than a matrix or a table of points may have.
pub fn check_rows(layout: &Layout) -> Result<()> {
    layout.body.get(MAX_SIDE).map_or(Ok(()), |row| Err(too_many(row.line, "rows")))
}

/// The selected numbers and their names. Only in a matrix can an empty cell have a meaning.
pub fn grid(
    table: &Table,
    layout: &Layout,
    selection: &Selection,
    is_matrix: bool,
    options: &ReadOptions,
    warnings: &mut Vec<String>,
) -> Result<Grid> {
    let columns = &selection.numbers;
    let cells =
        layout.body.iter().flat_map(|row| columns.iter().map(|&at| (row.line, row.cell(at))));
    let decimal = table.decimal(cells, options, warnings)?;
    Ok(Grid {
        values: values(layout, selection, is_matrix, decimal, options)?,
        row_labels: selection.labels.map(|at| layout.column(at).map(String::from).collect()),
        column_labels: columns.iter().map(|&at| layout.heading(at).map(String::from)).collect(),
    })
}

fn values(
    layout: &Layout,
    selection: &Selection,
    is_matrix: bool,
    decimal: Decimal,
    options: &ReadOptions,
) -> Result<Array2<f64>> {
    let shape = (layout.body.len(), selection.numbers.len());
    let free_diagonal = is_matrix && ignores_diagonal(shape, options);
    let mirrors = free_diagonal && gives_pairs_once(layout, selection, options);
    let mut values = Array2::zeros(shape);
    for ((index, place), value) in values.indexed_iter_mut() {
        let is_blank = || {
            number::content(layout.body[index].cell(selection.numbers[place])) == Content::Missing
        };
        let (index, place) = if mirrors && is_blank() { (place, index) } else { (index, place) };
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
                let fix = match free_diagonal {
                    true => {
                        "; pass --empty-cells forbidden if there is no way, or --input-format chart \
                             if a distance that is given once holds both ways"
                    }
                    false => "; write inf to forbid a pair, or pass --empty-cells",
                };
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

/// Whether a blank among square distances stands for the distance back: if a flag says so, or if
/// every pair is given just once, in whichever half.
fn gives_pairs_once(layout: &Layout, selection: &Selection, options: &ReadOptions) -> bool {
    let (body, columns) = (&layout.body, &selection.numbers);
    let is_blank = |row: usize, place: usize| {
        number::content(body[row].cell(columns[place])) == Content::Missing
    };
    let is_in_order = |row: usize| {
        let name = selection.labels.map(|at| body[row].cell(at));
        name.zip(layout.heading(columns[row]))
            .is_none_or(|(name, heading)| name.eq_ignore_ascii_case(heading))
    };
    let once = || {
        (0..body.len())
            .all(|row| (0..row).all(|place| is_blank(row, place) != is_blank(place, row)))
    };
    let is_open = options.layout().is_none() && options.empty_cells != Some(EmptyCells::Forbidden);
    (options.layout() == Some(Format::Chart) || is_open && body.len() > 2 && once())
        && (0..body.len()).all(is_in_order)
}

/// Refuses a last row or column of totals.
fn refuse_totals(grid: &Grid, layout: &Layout) -> Result<()> {
    let [row, column] = [&grid.row_labels, &grid.column_labels]
        .map(|labels| labels.as_ref().and_then(|all| all.last()).map_or("", String::as_str));
    // pandas calls both of its margins `All`.
    let has_margins = row == "All" && column == "All";
    match layout.body.last() {
        Some(last) if is_total(row) || has_margins => Err(totals_in(last.line)),
        _ if is_total(column) => {
            let fix = "delete it, or rename it to keep it";
            Err(Error::Input(format!("the last column holds totals, which are no costs; {fix}")))
        }
        _ => Ok(()),
    }
}
