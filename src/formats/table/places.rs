//! A table of points whose headings, or a flag, say where the coordinates are.

use std::collections::BTreeSet;

use super::axes::{Axis, Heading};
use super::columns::{Columns, remarks};
use super::headings::{announces_names, is_end_of_leg, is_identifier, is_total};
use super::layout::Layout;
use super::rows::mostly_text;
use super::selection::Selection;
use super::{Table, matrix, totals_in};
use crate::formats::reading::{Evidence, Found, Reading};
use crate::formats::{Format, Labels, ReadOptions};
use crate::problem::Distance;
use crate::problem::points::Metric;
use crate::{Error, Result};

/// The columns of one point: x, y and perhaps z, or latitude and longitude.
#[derive(Debug, Clone)]
struct Axes {
    columns: Vec<usize>,
    metric: Metric,
    /// Whether the headings name the axes and nothing else.
    is_bare: bool,
}

/// Offers to read each row as a point.
pub fn offer<'a>(
    table: &'a Table,
    layout: &'a Layout,
    options: &'a ReadOptions,
) -> Option<Reading<'a>> {
    if !options.allows(Format::Points) {
        return None;
    }
    let columns = Columns::of(table, layout);
    let headed = headed_axes(&columns);
    let evidence = match &options.point_columns {
        Some(_) => Evidence::Certain,
        None if headed.is_empty() => return unmatched_degrees(table, layout, options),
        None if is_matrix(&columns) => return None,
        None if options.wants_tour() && headed.len() == 1 && !has_legs(&columns) => {
            Evidence::Certain
        }
        // A list of legs may give the coordinates of their ends.
        None if options.wants_tour() => options.weigh(Format::Points, Some(Evidence::Likely))?,
        None => options.problem.is_none().then_some(Evidence::Hint)?,
    };
    let read = move |warnings: &mut Vec<String>| {
        let axes = match &options.point_columns {
            Some(names) => given_axes(&columns, names, &headed)?,
            None => {
                refuse_split_degrees(&columns, &headed)?;
                best_axes(&columns, headed, warnings)?
            }
        };
        read(table, &columns, &axes, options, warnings)
    };
    let flag = if options.wants_tour() { "--input-format points" } else { "--problem tsp" };
    Some(Reading::new(evidence, "a table of points to visit", flag, read))
}

/// Every set of columns whose headings name the axes of one point.
fn headed_axes(columns: &Columns) -> Vec<Axes> {
    let parsed = columns
        .layout
        .columns
        .clone()
        .filter_map(|at| Some((at, Heading::parse(columns.heading(at))?)));
    let is_numeric = |at: usize| !mostly_text(columns.layout.column(at));
    let headings = Vec::from_iter(
        parsed.filter(|(at, heading)| heading.qualifier.is_empty() || is_numeric(*at)),
    );
    let named = |axis| headings.iter().filter(move |(_, heading)| heading.axis == axis);
    let mut found = Vec::new();
    for (first, second, metric) in [
        (Axis::X, Axis::Y, Metric::Euclidean),
        (Axis::Latitude, Axis::Longitude, Metric::GreatCircle),
    ] {
        let is_only_pair = named(first).count() == 1 && named(second).count() == 1;
        for (at, heading) in named(first).take(8) {
            let beside = |axis| named(axis).find(|(_, other)| other.qualifier == heading.qualifier);
            let Some((other, _)) = beside(second).or(named(second).next().filter(|_| is_only_pair))
            else {
                continue;
            };
            let height = beside(Axis::Z).filter(|_| metric == Metric::Euclidean).map(|&(z, _)| z);
            let columns = [*at, *other].into_iter().chain(height).collect();
            found.push(Axes { columns, metric, is_bare: heading.qualifier.is_empty() });
        }
    }
    found
}

/// Whether two columns are headed as the ends of a leg are.
fn has_legs(columns: &Columns) -> bool {
    columns.headings.iter().flatten().filter(|heading| is_end_of_leg(heading)).count() > 1
}

/// Refuses degrees whose minutes or hemisphere stand in another column, which would be left out.
fn refuse_split_degrees(columns: &Columns, headed: &[Axes]) -> Result<()> {
    let layout = columns.layout;
    let degrees = Vec::from_iter(headed.iter().filter(|axes| axes.metric == Metric::GreatCircle));
    let Some(first) = degrees.first() else { return Ok(()) };
    let is_whole = |&at: &usize| layout.column(at).all(|cell| cell.parse::<i32>().is_ok());
    let has_minutes = degrees.len() > 1 && !has_legs(columns) && first.columns.iter().all(is_whole);
    let has_hemisphere = first.columns.iter().any(|&at| {
        let marks = BTreeSet::from_iter(layout.column(at + 1).map(str::to_uppercase));
        let is_unsigned = layout.column(at).all(|cell| !cell.starts_with('-'));
        is_unsigned && [["N", "S"], ["E", "W"]].iter().any(|both| marks.iter().eq(both))
    });
    if !has_minutes && !has_hemisphere {
        return Ok(());
    }
    let fault = "minutes or hemispheres seem to have columns of their own; write signed decimal \
                 degrees, or name the columns that hold them with --point-columns";
    Err(Error::Input(fault.into()))
}

/// Cities may be called X and Y, or North and East; then the rows have those names too.
fn is_matrix(columns: &Columns) -> bool {
    let layout = columns.layout;
    let names_a_row =
        |at| layout.column(layout.columns.start).any(|name| name == columns.heading(at));
    let is_region = |at| ["south", "west"].contains(&&*columns.heading(at).to_lowercase());
    columns.headings.is_some() && layout.columns.clone().skip(1).all(names_a_row)
        || layout.columns.clone().any(is_region)
}

/// A refusal if a remark speaks of latitude and longitude, but is no header of these columns.
fn unmatched_degrees<'a>(
    table: &Table,
    layout: &Layout,
    options: &ReadOptions,
) -> Option<Reading<'a>> {
    let mut remarks = remarks(table, layout);
    let names_degrees = remarks.any(|line| {
        let axes =
            Vec::from_iter(line.split([' ', '\t', ',', ';', '/']).filter_map(Heading::parse));
        [Axis::Latitude, Axis::Longitude].iter().all(|&axis| axes.iter().any(|it| it.axis == axis))
    });
    let is_open = options.wants_tour() && options.distance.is_none() && options.layout().is_none();
    let fault = "the text above the numbers names latitude and longitude, but not their columns; \
                 pass --distance great-circle, and --point-columns with latitude first";
    (names_degrees
        && is_open
        && layout.body.len() != layout.columns.len()
        && layout.columns.len() != layout.body.len() + 1)
        .then(|| Reading::certain(|_| Err(Error::Input(fault.into()))))
}

fn given_axes(columns: &Columns, names: &str, headed: &[Axes]) -> Result<Axes> {
    let given = columns.find_all(names, &[2, 3], "--point-columns")?;
    let is_given = |axes: &&Axes| {
        axes.metric == Metric::GreatCircle
            && given.len() == 2
            && axes.columns.iter().all(|at| given.contains(at))
    };
    let flat = Axes { columns: given.clone(), metric: Metric::Euclidean, is_bare: true };
    Ok(headed.iter().find(is_given).cloned().unwrap_or(flat))
}

fn best_axes(columns: &Columns, mut headed: Vec<Axes>, warnings: &mut Vec<String>) -> Result<Axes> {
    let flag = |axes: &Axes| format!("--point-columns {}", columns.listed(&axes.columns));
    // A map's export repeats longitude and latitude as x and y.
    let degrees = headed.iter().find(|axes| axes.metric == Metric::GreatCircle).cloned();
    headed.retain(|axes| {
        let is_same = |flat: usize, round: usize| {
            columns.layout.column(flat).eq(columns.layout.column(round))
        };
        axes.metric == Metric::GreatCircle
            || !degrees.as_ref().is_some_and(|degrees| {
                degrees.columns.iter().any(|&at| is_same(axes.columns[0], at))
            })
    });
    let best = headed.iter().position(|axes| axes.is_bare).or((headed.len() == 1).then_some(0));
    let Some(best) = best.map(|place| headed.remove(place)) else {
        let flags = Vec::from_iter(headed.iter().map(flag)).join(" or ");
        return Err(Error::Input(format!(
            "several columns could be the coordinates; pass {flags}"
        )));
    };
    warnings.extend(headed.first().map(|other| {
        let taken = columns.listed(&best.columns);
        format!("the coordinates are taken from {taken}; for the others pass {}", flag(other))
    }));
    Ok(best)
}

/// The column that names the points: words under a fitting heading, any words, or identifiers.
fn names(columns: &Columns, axes: &Axes, options: &ReadOptions) -> Option<usize> {
    let others = || columns.layout.columns.clone().filter(|at| !axes.columns.contains(at));
    let is_text = |&at: &usize| mostly_text(columns.layout.column(at));
    let announces =
        |&at: &usize| columns.headings.is_some() && announces_names(columns.heading(at));
    let is_given = |&at: &usize| {
        at == columns.layout.columns.start
            && matches!(options.labels, Some(Labels::Rows | Labels::Both))
    };
    (others().filter(is_text).find(announces))
        .or_else(|| others().find(is_text))
        .or_else(|| others().find(|at| announces(at) || is_identifier(columns.heading(*at))))
        .or_else(|| others().find(is_given))
}

fn read(
    table: &Table,
    columns: &Columns,
    axes: &Axes,
    options: &ReadOptions,
    warnings: &mut Vec<String>,
) -> Result<Found> {
    matrix::check_rows(columns.layout)?;
    if let Some(last) = columns.layout.body.last().filter(|row| row.cells().any(is_total)) {
        return Err(totals_in(last.line));
    }
    let selection =
        Selection { numbers: axes.columns.clone(), labels: names(columns, axes, options) };
    let mut grid = matrix::grid(table, columns.layout, &selection, false, options, warnings)?;
    let units = axes.columns.iter().filter_map(|&at| Heading::parse(columns.heading(at))?.unit);
    let units = Vec::from_iter(units);
    if let Some(other) = units.iter().find(|&unit| *unit != units[0]) {
        let fix = "convert one, or leave it out with --point-columns";
        return Err(Error::Input(format!(
            "the coordinates are in {} and {other}; {fix}",
            units[0]
        )));
    } else if axes.metric == Metric::GreatCircle
        && units.first().is_some_and(|it| it.starts_with("rad"))
    {
        grid.values.mapv_inplace(f64::to_degrees);
    }
    let mut metric = axes.metric;
    let is_x_first =
        Heading::parse(columns.heading(axes.columns[0])).is_some_and(|it| it.axis == Axis::X);
    // On a map, x is the longitude.
    if options.distance == Some(Distance::GreatCircle)
        && is_x_first
        && options.point_columns.is_none()
        && axes.columns.len() == 2
    {
        grid.values.invert_axis(ndarray::Axis(1));
        metric = Metric::GreatCircle;
    }
    if !axes.columns.iter().all(|&at| Heading::parse(columns.heading(at)).is_some()) {
        warnings.extend(grid.doubt_flatness(options));
    }
    let found = grid.into_points(metric, options)?;
    let cited = Vec::from_iter(axes.columns.iter().map(|&at| columns.cited(at))).join(", ");
    Ok(Found { origin: format!("{}, from {cited}", found.origin), ..found })
}
