//! Cores as points: time and error against area.

use svg::Node;
use svg::node::element::Group;

use super::budgets::{self, Curve};
use super::chart::{Axis, Chart};
use super::style::{Area, BLUE, GRID, ORANGE, PALE_BLUE, caption, dots};
use super::{MARGIN, PANEL_HEIGHT, PANEL_WIDTH, TITLE_HEIGHT, blank_page, extremes};

/// A core's standing, from worst to best.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Mark {
    TooLarge,
    Beaten,
    Front,
    Best,
}

/// One core.
pub struct Point {
    pub luts: f64,
    pub milliseconds: f64,
    pub error_percent: f64,
    pub mark: Mark,
}

/// Each mark's name, colour and diameter, in the order of drawing.
const STYLES: [(Mark, &str, &str, f64); 4] = [
    (Mark::TooLarge, "does not fit", GRID, 5.0),
    (Mark::Beaten, "fits", PALE_BLUE, 5.0),
    (Mark::Front, "Pareto front", BLUE, 7.0),
    (Mark::Best, "best", ORANGE, 12.0),
];
/// Keeps a problem that needs no network on a logarithmic axis.
const SHORTEST_MILLISECONDS: f64 = 1e-6;
const CURVES_HEIGHT: f64 = 320.0;

fn scatter(
    area: Area,
    title: &str,
    points: &[Point],
    value: fn(&Point) -> f64,
    axis: fn((f64, f64)) -> Axis,
) -> Group {
    let range = |of: fn(&Point) -> f64| extremes(points.iter().map(of));
    let mut chart = Chart::framed(
        area,
        title,
        ("LUTs", Axis::decades(range(|point| point.luts))),
        axis(range(value)),
        None,
    );
    for (mark, _, colour, diameter) in STYLES {
        let marked = points.iter().filter(|point| point.mark == mark);
        let places: Vec<_> = marked.map(|point| chart.at(point.luts, value(point))).collect();
        chart.group.append(dots(places, colour, diameter));
    }
    chart.group
}

/// The picture, as the text of an SVG file. Any `curves` of tour jobs get a panel below.
pub fn draw(title: &str, subtitle: &str, points: &[Point], curves: &[Curve]) -> String {
    let left = Area { left: MARGIN, top: TITLE_HEIGHT, width: PANEL_WIDTH, height: PANEL_HEIGHT };
    let right = Area { left: left.right() + MARGIN, ..left };
    let top = left.bottom() + 2.0 * MARGIN;
    let below = Area { top, width: right.right() - left.left, height: CURVES_HEIGHT, ..left };
    let height = if curves.is_empty() { top } else { below.bottom() + MARGIN };
    let mut page = blank_page(title, subtitle, height);
    if !curves.is_empty() {
        page.append(budgets::draw(below, curves));
    }
    let time = |point: &Point| point.milliseconds.max(SHORTEST_MILLISECONDS);
    page.append(scatter(left, "Core time per solve, ms", points, time, Axis::decades));
    page.append(scatter(right, "Mean error, %", points, |point| point.error_percent, Axis::linear));
    for (place, (_, name, colour, diameter)) in STYLES.into_iter().rev().enumerate() {
        let [x, y] = [2.0 * MARGIN + 130.0 * place as f64, left.bottom() + MARGIN];
        page.append(dots([[x, y - 4.0]], colour, diameter));
        page.append(caption(name, [x + 12.0, y], "start"));
    }
    format!("{page}\n")
}
