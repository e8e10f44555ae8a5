//! The datasheet's block diagram.

use crate::flow::template::fill;
use crate::spec::Tile;

/// The centre and the size of the room that the drawing leaves for the lanes.
const CENTRE: [f64; 2] = [610.0, 250.0];
const ROOM: [f64; 2] = [240.0, 108.0];
const WIDEST_PITCH: f64 = 36.0;
/// The share of its pitch that a lane fills.
const FILL: f64 = 0.84;

/// The drawing with one cell for each lane, but for the places that the whole kit shares.
pub fn template(tile: Tile) -> String {
    let [(lefts, width), (tops, height)] = [cells(0, tile.columns), cells(1, tile.rows)];
    let row = |top: &f64| -> String {
        let cell = |left| format!("M{left:.1} {top:.1}h{width:.1}v{height:.1}h-{width:.1}z");
        lefts.iter().map(cell).collect()
    };
    fill(include_str!("templates/diagram.svg"), &[("LANES", &super::lines(&tops, row))])
}

/// Where each of `count` cells starts along an axis, and their length.
fn cells(axis: usize, count: usize) -> (Vec<f64>, f64) {
    let pitch = (ROOM[axis] / count as f64).min(WIDEST_PITCH);
    let first = CENTRE[axis] - pitch * (count as f64 - 1.0 + FILL) / 2.0;
    ((0..count).map(|cell| first + pitch * cell as f64).collect(), pitch * FILL)
}
