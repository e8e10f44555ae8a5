//! Violation and best cost against iterations.

use svg::Node;
use svg::node::element::Group;

use super::extremes;
use super::style::{Area, BLUE, GRID, MUTED, ORANGE, PALE_BLUE, WASH, caption, dots, line, panel};
use crate::report::figure;
use crate::report::trace::{Sampling, Trace};

/// A violation below this is under the resolution of any core.
const SMALLEST_VIOLATION: f64 = 1e-4;

/// A range of values, and the round ones among them.
pub struct Axis {
    low: f64,
    high: f64,
    logarithmic: bool,
    ticks: Vec<f64>,
}

impl Axis {
    fn logarithmic(low: f64, high: f64) -> Self {
        let decades = libm::log10(low).ceil() as i32..=libm::log10(high).floor() as i32;
        let ticks = decades.map(|decade| libm::exp10(decade.into())).collect();
        Self { low, high, logarithmic: true, ticks }
    }

    pub fn decades((low, high): (f64, f64)) -> Self {
        let (low, high) = (libm::log10(low).floor(), libm::log10(high).ceil());
        Self::logarithmic(libm::exp10(low), libm::exp10(high.max(low + 1.0)))
    }

    /// For values from 1, with ticks at powers of two and room on both sides.
    pub fn doublings((low, high): (f64, f64)) -> Self {
        let (low, high) = (low / 1.5, high * 1.5);
        let powers = (0..u32::BITS).map(|order| f64::from(1u32 << order));
        let ticks = powers.filter(|tick| (low..=high).contains(tick)).collect();
        Self { low, high, logarithmic: true, ticks }
    }

    pub fn linear((low, high): (f64, f64)) -> Self {
        let size = low.abs().max(high.abs());
        let span = if high - low > 1e-6 * size { high - low } else { (0.1 * size).max(1e-3) };
        let (low, high) = (low - 0.2 * span, high + 0.12 * span);
        let rough = (high - low) / 5.0;
        let decade = libm::exp10(libm::log10(rough).floor());
        let step =
            decade * [1.0, 2.0, 5.0].into_iter().find(|m| m * decade >= rough).unwrap_or(10.0);
        let multiples = (0..6).map(|index| ((low / step).ceil() + f64::from(index)) * step);
        Self {
            low,
            high,
            logarithmic: false,
            ticks: multiples.filter(|&tick| tick <= high).collect(),
        }
    }

    /// How far along the axis a value lies, from 0 to 1.
    fn share(&self, value: f64) -> f64 {
        let warp = |value| if self.logarithmic { libm::log(value) } else { value };
        let share = (warp(value) - warp(self.low)) / (warp(self.high) - warp(self.low));
        if share.is_nan() { 0.0 } else { share.clamp(0.0, 1.0) }
    }
}

/// A panel with two axes.
pub struct Chart {
    pub group: Group,
    area: Area,
    across: Axis,
    up: Axis,
}

impl Chart {
    /// A chart with iterations along the bottom.
    fn new(area: Area, title: &str, trace: &Trace, iterations: u64, up: Axis) -> Self {
        let across = Axis::logarithmic(1.0, iterations.max(10) as f64);
        Self::framed(area, title, ("iteration", across), up, trace.feedback_from)
    }

    pub fn framed(
        area: Area,
        title: &str,
        (label, across): (&str, Axis),
        up: Axis,
        feedback_from: Option<u64>,
    ) -> Self {
        let (mut group, area) = panel(area, title, "");
        let widest = up.ticks.iter().map(|&tick| figure(tick).len()).max().unwrap_or(0);
        let area = area.inset(10.0 + 7.0 * widest.max(4) as f64, 4.0, 0.0, 36.0);
        if let Some(first) = feedback_from {
            let band = area.inset(across.share(first as f64) * area.width, 0.0, 0.0, 0.0);
            group.append(band.filled(WASH));
            if band.width > 100.0 {
                let corner = [band.right() - 6.0, band.bottom() - 4.0];
                group.append(caption("with feedback", corner, "end").set("font-size", 11));
            }
        }
        for &tick in &up.ticks {
            let y = area.bottom() - up.share(tick) * area.height;
            group.append(line([[area.left, y], [area.right(), y]], GRID, 1.0));
            group.append(caption(figure(tick), [area.left - 8.0, y + 4.0], "end"));
        }
        for &tick in &across.ticks {
            let x = area.left + across.share(tick) * area.width;
            group.append(line([[x, area.top], [x, area.bottom()]], GRID, 1.0));
            group.append(caption(figure(tick), [x, area.bottom() + 17.0], "middle"));
        }
        group.append(line([[area.left, area.bottom()], [area.right(), area.bottom()]], MUTED, 1.0));
        let centre = area.left + area.width / 2.0;
        group.append(caption(label, [centre, area.bottom() + 34.0], "middle"));
        Self { group, area, across, up }
    }

    fn place(&self, iteration: u64, value: f64) -> [f64; 2] {
        self.at(iteration as f64, value)
    }

    pub fn at(&self, across: f64, value: f64) -> [f64; 2] {
        let x = self.area.left + self.across.share(across) * self.area.width;
        [x, self.area.bottom() - self.up.share(value) * self.area.height]
    }

    /// Names the lines, from the right of the title's row.
    pub fn with_key(mut self, entries: &[(&str, &str)]) -> Group {
        let (mut right, baseline) = (self.area.right(), self.area.top - 16.0);
        for &(name, colour) in entries {
            let left = right - 10.0 - 5.0 * name.len() as f64;
            self.group.append(caption(name, [left, baseline], "start"));
            self.group.append(line(
                [left - 20.0, left - 6.0].map(|x| [x, baseline - 4.0]),
                colour,
                2.5,
            ));
            right = left - 32.0;
        }
        self.group
    }
}

/// Draws the largest and the mean violation of the constraints.
pub fn violation(area: Area, trace: &Trace, iterations: u64) -> Group {
    let mut due = 0;
    let shown = trace.samples.iter().filter(|sample| {
        let is_due = sample.iteration >= due;
        due = if is_due { Sampling::Logarithmic.after(sample.iteration) } else { due };
        is_due
    });
    let visible = |violation: f32| f64::from(violation).max(SMALLEST_VIOLATION);
    let points: Vec<(u64, [f64; 2])> = shown
        .map(|sample| {
            (sample.iteration, [sample.mean_violation, sample.largest_violation].map(visible))
        })
        .collect();
    let range = extremes(points.iter().flat_map(|&(_, values)| values).chain([0.1, 1.0]));
    let mut chart = Chart::new(area, "Violation", trace, iterations, Axis::decades(range));
    for (series, colour) in [PALE_BLUE, BLUE].into_iter().enumerate() {
        let places =
            points.iter().map(|&(iteration, values)| chart.place(iteration, values[series]));
        chart.group.append(line(places, colour, 1.2));
    }
    chart.with_key(&[("mean", PALE_BLUE), ("largest", BLUE)])
}

/// Draws the best cost as it steps towards the final `cost`, and the `bound` that it cannot pass.
pub fn best_cost(area: Area, trace: &Trace, iterations: u64, cost: f64, bound: f64) -> Group {
    let known =
        trace.samples.iter().filter_map(|sample| Some((sample.iteration - 1, sample.best_cost?)));
    let mut steps: Vec<_> =
        known.filter(|(_, cost)| cost.is_finite()).chain([(iterations, cost)]).collect();
    steps.dedup_by_key(|&mut (_, cost)| cost);
    let bound = Some(bound).filter(|bound| bound.is_finite());
    let range = extremes(steps.iter().map(|&(_, cost)| cost).chain(bound));
    let mut chart = Chart::new(area, "Best cost", trace, iterations, Axis::linear(range));

    let floor = bound.into_iter().flat_map(|bound| [1, u64::MAX].map(|at| chart.place(at, bound)));
    chart.group.append(line(floor, ORANGE, 1.4).set("stroke-dasharray", "5 5"));
    let ends = steps.iter().skip(1).map(|&(iteration, _)| iteration).chain([iterations]);
    let treads = steps
        .iter()
        .zip(ends)
        .flat_map(|(&(start, cost), end)| [start, end].map(|at| chart.place(at, cost)));
    chart.group.append(line(treads, BLUE, 2.0));
    let last = steps.last().map(|&(iteration, cost)| chart.place(iteration, cost));
    chart.group.append(dots(last, BLUE, 8.0));
    chart.with_key(&[("bound", ORANGE), ("best", BLUE)])
}
