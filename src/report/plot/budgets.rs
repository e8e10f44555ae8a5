//! The error of tour jobs against their budget.

use svg::Node;
use svg::node::element::Group;

use super::chart::{Axis, Chart};
use super::extremes;
use super::style::{Area, BLUE, GRID, INK, caption, dots, line};

/// An error below this is drawn at it, on a logarithmic axis.
const SMALLEST_PERCENT: f64 = 1e-3;

/// One core's budgets in rising order, each with its mean error in percent.
pub type Curve = Vec<(u16, f64)>;

/// Draws the first curve with its values, over the others.
pub(super) fn draw(area: Area, curves: &[Curve]) -> Group {
    let shown =
        |&(budget, error): &(u16, f64)| (f64::from(budget.max(1)), error.max(SMALLEST_PERCENT));
    let points = || curves.iter().flatten().map(shown);
    let across = Axis::doublings(extremes(points().map(|(budget, _)| budget)));
    // The values stand above their dots.
    let up = Axis::decades(extremes(points().flat_map(|(_, error)| [error, 1.5 * error])));
    let label = "budget, in units of 1,024 cycles";
    let mut chart = Chart::framed(area, "Mean error against budget, %", (label, across), up, None);
    for (place, curve) in curves.iter().enumerate().rev() {
        let places = Vec::from_iter(curve.iter().map(shown).map(|(x, y)| chart.at(x, y)));
        if place > 0 {
            chart.group.append(line(places, GRID, 2.0));
            continue;
        }
        chart.group.append(line(places.clone(), BLUE, 2.0));
        chart.group.append(dots(places.clone(), BLUE, 8.0));
        for (&[x, y], (_, error)) in places.iter().zip(curve) {
            let value = caption(format!("{error:.3}"), [x + 8.0, y - 8.0], "start");
            chart.group.append(value.set("fill", INK));
        }
    }
    chart.with_key(&[("other word lengths on its tile", GRID), ("this core", BLUE)])
}
