//! The tour on its map.

use svg::Node;
use svg::node::element::Group;

use super::style::{Area, BLUE, INK, ORANGE, WASH, caption, dots, line, panel};
use crate::problem::TourProblem;
use crate::quoting::shortened;
use crate::solver::tour::TourSolution;

/// With more cities than this, names would cover the tour.
const MAX_NAMED_CITIES: usize = 30;

/// Draws a tour or a path through the cities at `coordinates`.
pub fn draw(
    area: Area,
    problem: &TourProblem,
    coordinates: &[[f64; 2]],
    solution: &TourSolution,
) -> Group {
    let TourSolution { tour, open, .. } = solution;
    let fixed = if problem.fixed_edges.is_empty() { "" } else { " and fixed edges" };
    let (mut group, area) =
        panel(area, if *open { "Path" } else { "Tour" }, &format!("start{fixed} in orange"));
    let places = fit(coordinates, area.inset(30.0, 28.0, 30.0, 22.0));
    let diameter = (60.0 / (tour.len() as f64).sqrt()).clamp(1.5, 7.0);
    let width = (diameter / 3.0).max(0.6);

    group.append(area.filled(WASH).set("rx", 6));
    let back = tour.first().filter(|_| !open);
    group.append(line(tour.iter().chain(back).map(|&city| places[city]), BLUE, width));
    for &(from, to) in &problem.fixed_edges {
        group.append(line([places[from], places[to]], ORANGE, 1.5 * width));
    }
    group.append(dots(places.iter().copied(), WASH, 1.5 * diameter));
    group.append(dots(places.iter().copied(), INK, diameter));
    group.append(dots(tour.first().map(|&city| places[city]), ORANGE, 10.0));
    if places.len() <= MAX_NAMED_CITIES {
        for (city, &[x, y]) in places.iter().enumerate() {
            let labels = problem.labels.as_ref();
            let name = labels.map_or((city + 1).to_string(), |names| shortened(&names[city], 12));
            group.append(caption(name, [x, y - 9.0], "middle").set("fill", INK));
        }
    }
    group
}

/// Centres the points in `area`, with one scale for both axes and y upwards.
fn fit(coordinates: &[[f64; 2]], area: Area) -> Vec<[f64; 2]> {
    let [(west, east), (south, north)] =
        [0, 1].map(|axis| super::extremes(coordinates.iter().map(|point| point[axis])));
    let unit =
        ((east - west) / area.width).max((north - south) / area.height).max(f64::MIN_POSITIVE);
    let place = |&[x, y]: &[f64; 2]| {
        [
            area.left + area.width / 2.0 + (x - west.midpoint(east)) / unit,
            area.top + area.height / 2.0 - (y - south.midpoint(north)) / unit,
        ]
    };
    coordinates.iter().map(place).collect()
}
