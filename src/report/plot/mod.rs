//! A solve as one SVG picture.

pub mod budgets;
mod chart;
pub mod front;
mod heat;
mod map;
mod style;

use svg::node::element::Title;
use svg::{Document, Node};

use self::heat::View;
use self::style::{Area, MUTED, caption, heading};
use super::answer::{Answer, Kind};
use super::trace::Trace;
use super::{figure, legs};
use crate::quoting::shortened;

const PAGE_WIDTH: f64 = 960.0;
const MARGIN: f64 = 28.0;
const TITLE_HEIGHT: f64 = 88.0;
const PANEL_WIDTH: f64 = (PAGE_WIDTH - 3.0 * MARGIN) / 2.0;
const PANEL_HEIGHT: f64 = 420.0;
const CHART_HEIGHT: f64 = 220.0;

/// The map if the problem has one, the activations, and the course of the search. A job shows
/// only its result, so it gets the map alone.
pub fn draw(answer: &Answer, trace: &Trace) -> String {
    let map = match answer.kind() {
        Kind::Tour(problem, solution) => {
            problem.coordinates.as_ref().map(|at| (problem, at, solution))
        }
        Kind::Assignment(..) => None,
    };
    let left = Area { left: MARGIN, top: TITLE_HEIGHT, width: PANEL_WIDTH, height: PANEL_HEIGHT };
    let right = Area { left: left.right() + MARGIN, ..left };
    if let Some((problem, coordinates, solution)) = map.filter(|_| answer.job_cycles.is_some()) {
        let whole = Area { width: right.right() - left.left, height: 1.5 * PANEL_HEIGHT, ..left };
        let page = titled_page(answer, whole.bottom() + MARGIN);
        return format!("{}\n", page.add(map::draw(whole, problem, coordinates, solution)));
    }
    let (activations, [violation, cost]) = if map.is_some() {
        let top = left.bottom() + MARGIN;
        (right, [left, right].map(|above| Area { top, height: CHART_HEIGHT, ..above }))
    } else {
        let height = (PANEL_HEIGHT - MARGIN / 2.0) / 2.0;
        (
            left,
            [0.0, PANEL_HEIGHT - height].map(|down| Area {
                top: right.top + down,
                height,
                ..right
            }),
        )
    };

    let mut page = titled_page(answer, cost.bottom() + MARGIN);
    if let Some((problem, coordinates, solution)) = map {
        page.append(map::draw(left, problem, coordinates, solution));
    }
    let solution = answer.solution;
    page.append(heat::draw(activations, trace, &view(answer)));
    page.append(chart::violation(violation, trace, solution.iterations()));
    page.append(chart::best_cost(
        cost,
        trace,
        solution.iterations(),
        solution.cost(),
        answer.shown_bound(),
    ));
    format!("{page}\n")
}

fn titled_page(answer: &Answer, height: f64) -> Document {
    let name = shortened(answer.problem.name(), 60);
    let summary = [
        answer.description(),
        format!("cost {}", figure(answer.solution.cost())),
        format!("{} {}", answer.bound_name(), figure(answer.shown_bound())),
        format!("iterations {}", answer.solution.iterations()),
    ];
    blank_page(&name, &summary.join(" · "), height)
}

fn blank_page(title: &str, subtitle: &str, height: f64) -> Document {
    Document::new()
        .set("viewBox", (0.0, 0.0, PAGE_WIDTH, height))
        .set("width", PAGE_WIDTH)
        .set("height", height)
        .set("font-family", "Inter, Helvetica, Arial, sans-serif")
        .set("font-size", 12)
        .set("fill", MUTED)
        .set("stroke-linecap", "round")
        .set("stroke-linejoin", "round")
        .add(Title::new(title))
        .add(Area { left: 0.0, top: 0.0, width: PAGE_WIDTH, height }.filled("white").set("rx", 10))
        .add(heading(title, [MARGIN, 44.0], 22))
        .add(caption(subtitle, [MARGIN, 66.0], "start").set("font-size", 14))
}

fn view(answer: &Answer) -> View {
    match answer.kind() {
        // In the tour's order, a network that agrees with the tour shows a band on the diagonal.
        Kind::Tour(problem, solution) => {
            let mut places = vec![0; problem.cities()];
            solution.tour.iter().enumerate().for_each(|(place, &city)| places[city] = place);
            View {
                order: "cities in tour order",
                chosen: legs(solution).map(|(from, to)| (places[from], places[to])).collect(),
                places: Some(places),
                transposed: false,
                shape: problem.distances.dim(),
            }
        }
        Kind::Assignment(problem, solution) => View {
            order: "",
            chosen: solution.pairs.clone(),
            places: None,
            transposed: problem.costs.nrows() > problem.costs.ncols(),
            shape: problem.costs.dim(),
        },
    }
}

/// The least and the greatest of `values`.
fn extremes(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), value| {
        (low.min(value), high.max(value))
    })
}
