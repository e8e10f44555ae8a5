//! The grid of lanes and its adder trees.

use super::FINE_SHIFT;
use super::adder_tree::AdderTree;
use super::lane::Lane;
use super::sigmoid_rom::SigmoidRom;
use crate::hardware::prelude::*;
use crate::network::format::FINE_GAIN_BITS;

declare! {
    /// The activations of one block of rows and one block of columns in each cycle, summed both
    /// ways.
    pub struct LaneTile(core: &Parameters) -> Wiring {
        {
            let (rows, columns, bits) =
                (core.tile.rows, core.tile.columns, core.precision.activation_bits);
            let trees = |count, terms| {
                several(if terms > 1 { count } else { 0 }, || AdderTree::new(terms, bits))
            };
        }
        about: About = About::of::<Self>().constants(named![FINE_SHIFT]),
        /// All inputs come at stage 2, or 3 in a large tile.
        pub costs: Vec<Vec<Signal<In>>> = several(rows, || several(columns, || cost(core))),
        pub row: Vec<RowOperands<In>> = several(rows, || RowOperands::new(core)),
        pub gain: Vec<Signal<In>> = several(rows, || Signal::unsigned(FINE_GAIN_BITS)),
        pub column: Vec<ColumnOperands<In>> = several(columns, ColumnOperands::new),
        pub row_part: Vec<Signal<Forward>> =
            several(rows, || Signal::unsigned(AdderTree::sum_bits(columns, bits))),
        pub column_part: Vec<Signal<Forward>> =
            several(columns, || Signal::unsigned(AdderTree::sum_bits(rows, bits))),
        lane: Vec<Vec<Lane>> = several(rows, || several(columns, || Lane::new(core))),
        pub sigmoid: Vec<Vec<SigmoidRom>> =
            several(rows, || several(columns, || SigmoidRom::new(core.precision))),
        row_tree: Vec<AdderTree> = trees(rows, columns),
        column_tree: Vec<AdderTree> = trees(columns, rows),
    }
}

impl Logic for LaneTile {
    #[hdl_gen]
    fn update(&mut self) {
        for r in 0..self.row.len() {
            for c in 0..self.column.len() {
                self.lane[r][c].cost.next = self.costs[r][c].val();
                self.lane[r][c].present.next =
                    self.row[r].present.val() && self.column[c].present.val();
                self.lane[r][c].gain.next = self.gain[r].val() >> FINE_SHIFT;
                self.lane[r][c].row_term.next = self.row[r].term.val();
                self.lane[r][c].biased_row_term.next = self.row[r].biased_term.val();
                self.lane[r][c].is_successor.next = self.row[r].is_successor[c].val();
                self.lane[r][c].column_term.next = self.column[c].term.val();
                self.sigmoid[r][c].index.next = self.lane[r][c].index.val();
            }
        }
        for r in 0..self.row_tree.len() {
            for c in 0..self.column_part.len() {
                self.row_tree[r].terms[c].next = self.sigmoid[r][c].activation.val();
            }
            self.row_part[r].next = self.row_tree[r].sum.val();
        }
        for c in 0..self.column_tree.len() {
            for r in 0..self.row_part.len() {
                self.column_tree[c].terms[r].next = self.sigmoid[r][c].activation.val();
            }
            self.column_part[c].next = self.column_tree[c].sum.val();
        }
        // Where a tile is one lane wide or high, that lane's activation is the sum.
        for r in self.row_tree.len()..self.row_part.len() {
            self.row_part[r].next = self.sigmoid[r][0].activation.val();
        }
        for c in self.column_tree.len()..self.column_part.len() {
            self.column_part[c].next = self.sigmoid[0][c].activation.val();
        }
    }
}

#[cfg(test)]
mod tests {
    use ndarray::{Array2, Axis};
    use rand::Rng;

    use super::*;
    use crate::hdl::bench::{Bench, Draw, random, set, stages, values};
    use crate::network::format::{Cost, Drive, FORBIDDEN, FineGain, Gain, Potential};
    use crate::network::scalar;
    use crate::network::sigmoid::{LOWEST_DRIVE, SigmoidTable};
    use crate::spec::samples::cores;

    /// A row or a column. Its terms are small, so that most drives are on the sigmoid's slope.
    struct Line {
        present: bool,
        term: i32,
        biased_term: i32,
        successor: usize,
        gain: FineGain,
    }

    /// What the tile is given for one cycle's work.
    struct Work {
        costs: Array2<i64>,
        rows: Vec<Line>,
        columns: Vec<Line>,
    }

    impl Work {
        fn random(dice: &mut impl Rng, core: &Parameters) -> Self {
            let shape = (core.tile.rows, core.tile.columns);
            let costs =
                Array2::from_shape_simple_fn(shape, || dice.unsigned(core.precision.cost_bits));
            let mut line = || Line {
                present: dice.random_bool(0.9),
                term: dice.random_range(20..160),
                biased_term: dice.random_range(-100..200),
                successor: dice.random_range(0..=core.tile.columns),
                gain: FineGain::from_num(dice.random_range(0.0..8.0)),
            };
            let rows = several(core.tile.rows, &mut line);
            Self { costs, rows, columns: several(core.tile.columns, line) }
        }

        fn present_operands(&self, tile: &mut LaneTile) {
            for (ports, row) in tile.costs.iter_mut().zip(self.costs.rows()) {
                set(ports, row.iter().copied());
            }
            set(&mut tile.gain, self.rows.iter().map(|row| row.gain.to_bits().into()));
            for (port, row) in tile.row.iter_mut().zip(&self.rows) {
                port.present.next = row.present;
                (port.term.next, port.biased_term.next) = (row.term.into(), row.biased_term.into());
                set(&mut port.is_successor, (0..).map(|column| column == row.successor));
            }
            for (port, column) in tile.column.iter_mut().zip(&self.columns) {
                (port.present.next, port.term.next) = (column.present, column.term.into());
            }
        }

        fn activations(&self, core: &Parameters) -> Array2<i64> {
            let (table, dropped) = (SigmoidTable::new(core.precision), core.precision.cost_shift());
            let potential = |term| Potential::from_num(Drive::from_bits(term));
            let stored = |cost: Cost| cost >> dropped << dropped;
            Array2::from_shape_fn((self.rows.len(), self.columns.len()), |(r, c)| {
                let (row, column) = (&self.rows[r], &self.columns[c]);
                let cost = Cost::from_bits((self.costs[(r, c)] as u16) << dropped);
                let term = if row.successor == c { row.biased_term } else { row.term };
                let gain = Gain::from_num(row.gain);
                let drive = scalar::drive(potential(term), potential(column.term), gain, cost);
                let code =
                    table.activation(drive + LOWEST_DRIVE) >> core.precision.activation_shift();
                let allowed = row.present && column.present && cost != stored(FORBIDDEN);
                if allowed { code.to_bits().into() } else { 0 }
            })
        }
    }

    #[test]
    fn the_models_activations_are_summed_along_each_row_and_each_column() {
        let mut dice = random(1);
        for core in cores() {
            let mut bench = Bench::new(LaneTile::new(&core));
            let work = several(60, || Work::random(&mut dice, &core));
            let sums = |work: &Work, axis| work.activations(&core).sum_axis(Axis(axis)).to_vec();
            for at in stages(work.iter().map(Some).collect()) {
                if let Some(work) = at[core.cost_stage()] {
                    work.present_operands(&mut bench);
                }
                if let Some(work) = at[core.row_part_stage()] {
                    assert_eq!(values(&bench.row_part), sums(work, 1));
                }
                if let Some(work) = at[core.column_part_stage()] {
                    assert_eq!(values(&bench.column_part), sums(work, 0));
                }
                bench.tick();
            }
        }
    }
}
