//! The parts of a design that its logic is estimated from.

use std::collections::HashSet;

use super::memories::{Memory, Style, count};
use super::{Design, Top};
use crate::job::pairs::Plan;
use crate::network::Precision;
use crate::network::format::SUM_BITS;
use crate::network::sigmoid::SigmoidTable;
use crate::spec::Parameters;

/// One kind of part.
#[derive(Debug, Clone, Copy)]
pub struct Term {
    /// Its key in `weights.toml`.
    pub name: &'static str,
    /// How many the design has.
    pub count: usize,
    /// Roughly the LUTs and the flip-flops of one. A fit is held near these and keeps a zero, and
    /// the estimate uses them until the term has been fitted.
    pub prior: [f64; 2],
}

/// The entries that one four-input LUT holds.
const LUT_ENTRIES: usize = 16;

/// The distinct runs in the ROM's bit planes, from one LUT's worth up to a whole plane. Constant and
/// repeated runs need no logic, and the sigmoid's flat ends have many.
fn rom_parts(precision: Precision) -> usize {
    let (table, mut parts) = (SigmoidTable::new(precision), HashSet::new());
    for bit in 0..SUM_BITS {
        let plane = Vec::from_iter(table.entries().iter().map(|entry| entry.to_bits() >> bit & 1));
        for length in (LUT_ENTRIES.ilog2()..=plane.len().ilog2()).map(|level| 1 << level) {
            let varying = plane.chunks(length).filter(|run| run.contains(&0) && run.contains(&1));
            parts.extend(varying.map(<[u16]>::to_vec));
        }
    }
    parts.len()
}

impl Design {
    /// The same terms in the same order for every design. A new one needs only its line here.
    pub(super) fn terms(&self) -> Vec<Term> {
        let (core, memories, family) = (&self.config.core, &self.memories, self.board.family());
        let Parameters { tile, column_units, precision, .. } = *core;
        let [lanes, rows, columns, column_units] =
            [tile.lanes(), tile.rows, tile.columns, column_units]
                .map(|count| self.networks() * count);
        let (units, tree_nodes) = (rows + column_units, 2 * lanes - rows - columns);
        let (distributed, deep): (Vec<_>, Vec<_>) =
            memories.iter().partition(|memory| memory.style == Style::Distributed);
        let distributed_bits = distributed.iter().map(|ram| ram.instances * ram.shape.bits).sum();
        // A deep memory's slices beyond the first, which multiplexers join.
        let slices = |ram: &Memory| ram.instances * (ram.layout(family).slices - 1);
        let slice_bits = deep.iter().map(|ram| slices(ram) * ram.shape.bits).sum();

        let (solvers, price_bits) = (usize::from(core.can.pairs), core.price_bits() as usize);
        let lookers = solvers * usize::from(core.looks_ahead());
        let scan_lanes = solvers * core.span();
        // The inputs of the multiplexers that turn costs into their skewed banks, and back.
        let turns =
            usize::from(core.can.takes_jobs()) * (core.span() * (core.skew() - 1) + tile.lanes());
        let tours = usize::from(core.can.tours);
        let magnifying_lanes = lanes * usize::from(core.magnification() > 0);
        let [items, sieves, boxes] =
            [core.can.takes_items(), core.sifts(), core.can.boxes].map(usize::from);
        let points = core.point_pricers();

        let term = |name, count, luts, ffs| Term { name, count, prior: [luts, ffs] };
        vec![
            term("bus_link_and_controller", usize::from(self.top == Top::Board), 900.0, 850.0),
            term("lane", lanes, 50.0, 60.0),
            term("lane_cost_bit", lanes * precision.cost_bits as usize, 0.5, 1.0),
            term("rom_part", lanes * rom_parts(precision), 1.0, 0.03),
            term("adder_tree_bit", tree_nodes * (precision.activation_bits as usize + 1), 1.0, 1.0),
            term("row_unit", rows, 600.0, 350.0),
            term("column_unit", column_units, 200.0, 90.0),
            term("column_sum_bit", columns * precision.sum_bits() as usize, 3.0, 4.0),
            term("unit_index_bit", units * core.index_bits() as usize, 15.0, 15.0),
            term("distributed_ram_16x4", count(memories, Style::Distributed, family), 6.0, 0.0),
            term("distributed_ram_output_bit", distributed_bits, 0.0, 1.0),
            term("relaying_lane", lanes * core.relay_latency(), 0.0, 50.0),
            term("relaying_unit", units * core.relay_latency(), 0.0, 80.0),
            term("further_slice_bit", slice_bits, 1.0, 0.0),
            term("further_slice", deep.into_iter().map(slices).sum(), 1.5, 0.5),
            term("solver_control", solvers, 700.0, 500.0),
            term("solver_column", solvers * core.size, 3.0, 1.2),
            term("network_driver", solvers * usize::from(Plan::any(core)), 650.0, 400.0),
            term("solver_price_bit", solvers * price_bits, 20.0, 20.0),
            term("look_ahead_price_bit", lookers * price_bits, 15.0, 8.0),
            term("scan_lane_price_bit", scan_lanes * price_bits, 10.5, 7.0),
            term("cost_crossing_bit", turns * precision.cost_bits as usize, 1.5, 0.3),
            term("tour_control", tours, 600.0, 1100.0),
            term("tour_arc_bit", tours * core.arc_bits() as usize, 55.0, 70.0),
            term("tour_index_bit", tours * core.index_bits() as usize, 100.0, 175.0),
            term("tour_span_bit", tours * core.span() * precision.cost_bits as usize, 1.0, 1.0),
            term("magnifying_lane", magnifying_lanes, 20.0, 0.0),
            term("item_control", items, 400.0, 650.0),
            term("sieve_windows", sieves, 350.0, 450.0),
            term("sieve_lane", sieves * core.sieve_lanes(), 30.0, 10.0),
            term("box_cost", boxes, 300.0, 600.0),
            term("box_quotient_bit", boxes * core.iou_bits() as usize, 70.0, 100.0),
            term("point_cost", points, 450.0, 600.0),
            term("point_root_bit", points * precision.cost_bits as usize, 40.0, 55.0),
        ]
    }
}
