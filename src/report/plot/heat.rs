//! The activation matrix as a heat map.

use ndarray::Array2;
use svg::Node;
use svg::node::element::{Group, Path};

use super::style::{Area, ORANGE, WASH, caption, dots, panel};
use crate::report::trace::Trace;

/// Beyond this many cells a side, each shows the largest activation of a block.
const MAX_CELLS: usize = 128;
/// Beyond this many, a cell is too small to hold a mark.
const MAX_MARKED: usize = 80;
/// From an activation of 0 to one of 1.
const SHADES: [&str; 12] = [
    WASH, "#e2ecf7", "#cddff2", "#b5d0ec", "#99bde3", "#7ba8d9", "#5e92cd", "#437bbe", "#2d64aa",
    "#1e4f90", "#143b72", "#0c2850",
];

/// How the network's rows and columns are laid out, and which neurons the solution uses.
pub struct View {
    /// Says how the rows and columns are ordered, if not by number.
    pub order: &'static str,
    /// The place of each of the network's rows and columns, if not its own number.
    pub places: Option<Vec<usize>>,
    /// Whether the network's rows are the problem's columns.
    pub transposed: bool,
    /// The rows and columns to show.
    pub shape: (usize, usize),
    /// The solution's rows and columns, as shown.
    pub chosen: Vec<(usize, usize)>,
}

/// Draws the activations at which the network settled.
pub fn draw(area: Area, trace: &Trace, view: &View) -> Group {
    let (rows, columns) = (view.shape.0.max(1), view.shape.1.max(1));
    let marked = rows.max(columns) <= MAX_MARKED;
    let remark = [view.order, "solution in orange"].into_iter().take(1 + usize::from(marked));
    let remark = remark.filter(|part| !part.is_empty()).collect::<Vec<_>>().join(", ");
    let (mut group, area) = panel(area, "Activations", &remark);
    let block = rows.max(columns).div_ceil(MAX_CELLS);
    let mut cells = Array2::<f64>::zeros((rows.div_ceil(block), columns.div_ceil(block)));
    let place = |index: usize| view.places.as_ref().map_or(index, |places| places[index]);
    trace.visit_settled(|row, column, activation| {
        let (row, column) = if view.transposed { (column, row) } else { (row, column) };
        if row < rows && column < columns {
            let cell = &mut cells[[place(row) / block, place(column) / block]];
            *cell = cell.max(activation);
        }
    });

    let room = area.inset(0.0, 0.0, 44.0, 0.0);
    let side = (room.width / cells.ncols() as f64).min(room.height / cells.nrows() as f64);
    let (width, height) = (side * cells.ncols() as f64, side * cells.nrows() as f64);
    group.append(Area { width, height, ..room }.filled(WASH));
    let transform = format!("translate({} {}) scale({side:.4})", room.left, room.top);
    group.append(shaded(&cells).set("transform", transform));
    if marked {
        let centre = |index: usize| (index as f64 + 0.5) * side;
        let marks = view
            .chosen
            .iter()
            .map(|&(row, column)| [room.left + centre(column), room.top + centre(row)]);
        group.append(dots(marks, ORANGE, (0.45 * side).min(12.0)));
    }
    group.add(legend(Area { left: room.left + width + 12.0, width: 10.0, ..room }))
}

/// One path of unit squares for each shade. The square root lifts weak activations into sight.
fn shaded(cells: &Array2<f64>) -> Group {
    let mut paths = vec![String::new(); SHADES.len()];
    for ((row, column), activation) in cells.indexed_iter() {
        let shade = (activation.sqrt() * SHADES.len() as f64) as usize;
        paths[shade.min(SHADES.len() - 1)] += &format!("M{column} {row}h1v1h-1z");
    }
    let used = paths.into_iter().zip(SHADES).skip(1).filter(|(data, _)| !data.is_empty());
    used.fold(Group::new().set("shape-rendering", "crispEdges"), |group, (data, colour)| {
        group.add(Path::new().set("d", data).set("fill", colour))
    })
}

fn legend(bar: Area) -> Group {
    let mut group = Group::new().set("shape-rendering", "crispEdges");
    let step = bar.height / SHADES.len() as f64;
    for (index, colour) in SHADES.iter().enumerate() {
        group.append(Area { height: bar.height - index as f64 * step, ..bar }.filled(colour));
    }
    for activation in [0.0, 0.1, 0.5, 1.0_f64] {
        let baseline = bar.bottom() - activation.sqrt() * (bar.height - 9.0);
        group.append(caption(activation.to_string(), [bar.right() + 5.0, baseline], "start"));
    }
    group
}
