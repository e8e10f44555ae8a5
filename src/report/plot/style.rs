//! The colours, type and boxes that the panels share.

use svg::node::element::{Group, Path, Rectangle, Text};

pub const INK: &str = "#1c2733";
pub const MUTED: &str = "#66727f";
pub const GRID: &str = "#e1e6ec";
pub const WASH: &str = "#f5f7fa";
pub const BLUE: &str = "#1f63b5";
pub const PALE_BLUE: &str = "#8db6e2";
pub const ORANGE: &str = "#e2701b";

/// A rectangle on the page.
#[derive(Debug, Clone, Copy)]
pub struct Area {
    pub left: f64,
    pub top: f64,
    pub width: f64,
    pub height: f64,
}

impl Area {
    pub fn right(self) -> f64 {
        self.left + self.width
    }

    pub fn bottom(self) -> f64 {
        self.top + self.height
    }

    /// The area without these margins.
    pub fn inset(self, left: f64, top: f64, right: f64, bottom: f64) -> Self {
        Self {
            left: self.left + left,
            top: self.top + top,
            width: self.width - left - right,
            height: self.height - top - bottom,
        }
    }

    /// A rectangle of one colour.
    pub fn filled(self, colour: &str) -> Rectangle {
        Rectangle::new()
            .set("x", snap(self.left))
            .set("y", snap(self.top))
            .set("width", snap(self.width))
            .set("height", snap(self.height))
            .set("fill", colour)
    }
}

/// A tenth of a pixel is finer than anyone sees, and keeps the file small.
pub fn snap(length: f64) -> f64 {
    (length * 10.0).round() / 10.0
}

/// Small grey text; `anchor` is `start`, `middle` or `end`.
pub fn caption(content: impl Into<String>, [x, y]: [f64; 2], anchor: &str) -> Text {
    Text::new(content).set("x", snap(x)).set("y", snap(y)).set("text-anchor", anchor)
}

/// Dark, bold text.
pub fn heading(content: impl Into<String>, place: [f64; 2], size: u32) -> Text {
    caption(content, place, "start").set("font-size", size).set("font-weight", 600).set("fill", INK)
}

/// Starts a panel with its title and a remark, and gives the area below them.
pub fn panel(area: Area, title: &str, remark: &str) -> (Group, Area) {
    let baseline = area.top + 14.0;
    let group = Group::new().add(heading(title, [area.left, baseline], 15)).add(caption(
        remark,
        [area.right(), baseline],
        "end",
    ));
    (group, area.inset(0.0, 26.0, 0.0, 0.0))
}

/// A line through `points`.
pub fn line(points: impl IntoIterator<Item = [f64; 2]>, colour: &str, width: f64) -> Path {
    let steps: Vec<_> =
        points.into_iter().map(|[x, y]| format!("{} {}", snap(x), snap(y))).collect();
    let data = if steps.is_empty() { String::new() } else { format!("M{}", steps.join(" ")) };
    stroke(data, colour, width)
}

/// A round dot at each of `points`.
pub fn dots(points: impl IntoIterator<Item = [f64; 2]>, colour: &str, diameter: f64) -> Path {
    let data = points.into_iter().map(|[x, y]| format!("M{} {}h0", snap(x), snap(y))).collect();
    stroke(data, colour, diameter)
}

fn stroke(data: String, colour: &str, width: f64) -> Path {
    Path::new()
        .set("d", data)
        .set("fill", "none")
        .set("stroke", colour)
        .set("stroke-width", snap(width))
}
