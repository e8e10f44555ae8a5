//! The grid of lanes and its adder trees.

use super::FINE_SHIFT;
use super::adder_tree::AdderTree;
use super::lane::Lane;
use crate::hardware::datapath::SigmoidRom;
use crate::hardware::ports::{ColumnOperands, CostAccess, Load, RowOperands};
use crate::hardware::registers::{COSTS_EVEN, COSTS_ODD};
use crate::hdl::parts::{Delay, Selector};
use crate::hdl::prelude::*;
use crate::network::format::FINE_GAIN_BITS;
use crate::spec::Parameters;
use crate::spec::latency::STORED_COST_STAGE;

/// The activations of one block of rows and one block of columns in each cycle, summed both ways.
#[derive(LogicBlock, Documented, DocumentedFieldsOpt)]
pub struct LaneTile {
    about: About,
    /// Stage 0.
    pub cost_address: Signal<In>,
    pub skew: Signal<In>,
    pub load: Load<In>,
    pub solver: Vec<CostAccess<Inward>>,
    /// This and the remaining inputs come at stage 2, or 3 in a large tile.
    pub row: Vec<RowOperands<In>>,
    pub gain: Vec<Signal<In>>,
    pub column: Vec<ColumnOperands<In>>,
    pub row_part: Vec<Signal<Forward>>,
    pub column_part: Vec<Signal<Forward>>,
    address: Signal<Wire>,
    lane: Vec<Vec<Lane>>,
    pub sigmoid: Vec<Vec<SigmoidRom>>,
    /// Each brings one place of a span from whichever tile row has it. The group of rows is chosen
    /// before the turn, so synthesis can share that part among the places of one tile column.
    span: Vec<Selector>,
    option: Vec<Signal<Wire>>,
    option_of: Vec<Const>,
    groups: Const<usize>,
    group_options: Const<usize>,
    late_skew: Vec<Delay<i64>>,
    skewed_rows: Const<usize>,
    tile_columns: Const<usize>,
    row_tree: Vec<AdderTree>,
    column_tree: Vec<AdderTree>,
    /// Where each column's cost lies in a beat.
    cost_place: Vec<Const>,
}

impl LaneTile {
    pub fn new(core: &Parameters) -> Wiring<Self> {
        let (rows, columns, bits) =
            (core.tile.rows, core.tile.columns, core.precision.activation_bits);
        let trees = |count, terms| {
            several(if terms > 1 { count } else { 0 }, || AdderTree::new(terms, bits))
        };
        let half = |column: usize| [COSTS_EVEN, COSTS_ODD][column % core.costs_per_write()];
        let place = |column| Const::new((half(column) + core.precision.cost_shift()).into());
        let skew = || Signal::unsigned(bits_for(core.skew() - 1));
        let groups = rows / core.skew();
        let group_options = groups.next_power_of_two();
        let options = core.skew() * group_options;
        Wiring(Self {
            about: About::of::<Self>().constants(named![FINE_SHIFT]),
            cost_address: Signal::unsigned(core.cost_address_bits()),
            skew: skew(),
            load: Load::new(core),
            solver: several(core.can.takes_jobs().into(), || CostAccess::new(core)),
            row: several(rows, || RowOperands::new(core)),
            gain: several(rows, || Signal::unsigned(FINE_GAIN_BITS)),
            column: several(columns, ColumnOperands::new),
            row_part: several(rows, || Signal::unsigned(AdderTree::sum_bits(columns, bits))),
            column_part: several(columns, || Signal::unsigned(AdderTree::sum_bits(rows, bits))),
            address: Signal::unsigned(core.cost_address_bits()),
            lane: several(rows, || several(columns, || Lane::new(core))),
            sigmoid: several(rows, || several(columns, || SigmoidRom::new(core.precision))),
            span: several(usize::from(core.can.takes_jobs()) * core.span(), || {
                Selector::new(options, core.precision.cost_bits)
            }),
            option: several(core.can.takes_jobs().into(), || {
                Signal::unsigned(bits_for(options - 1))
            }),
            option_of: (0..rows)
                .map(|row| Const::count(row % core.skew() * group_options + row / core.skew()))
                .collect(),
            groups: Const::new(groups),
            group_options: Const::new(group_options),
            late_skew: several(usize::from(core.skew() > 1), || {
                Delay::new(skew(), STORED_COST_STAGE)
            }),
            skewed_rows: Const::new(core.skew()),
            tile_columns: Const::new(columns),
            row_tree: trees(rows, columns),
            column_tree: trees(columns, rows),
            cost_place: (0..columns).map(place).collect(),
        })
    }
}

impl Logic for LaneTile {
    #[hdl_gen]
    fn update(&mut self) {
        if self.load.cost.val() {
            self.address.next = self.load.cost_address.val();
        } else {
            self.address.next = self.cost_address.val();
        }
        for r in 0..self.row.len() {
            for c in 0..self.column.len() {
                self.lane[r][c].cost_address.next = self.address.val();
                self.lane[r][c].cost_write.next = self.load.cost_row[r].val()
                    && (self.load.cost.val() && self.load.cost_column[c].val());
                self.lane[r][c].cost_data.next =
                    self.load.word.data.val() >> self.cost_place[c].val();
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
        // Bank row `r` of a group holds block `b` of the group's rows `r - b`.
        for k in 0..self.late_skew.len() {
            self.late_skew[k].early.next = self.skew.val();
            for r in 0..self.row.len() {
                for c in 0..self.column.len() {
                    self.lane[r][c].skew[k].next = self.late_skew[k].late.val();
                    for ahead in 1..self.skewed_rows.val() {
                        self.lane[r][c].other_costs[ahead - 1].next = self.lane
                            [r - r % self.skewed_rows.val() + (r + ahead) % self.skewed_rows.val()]
                            [c]
                            .stored_cost
                            .val();
                    }
                }
            }
        }
        for k in 0..self.solver.len() {
            for r in 0..self.row.len() {
                for c in 0..self.column.len() {
                    if self.solver[k].banks.active.val() {
                        self.lane[r][c].cost_address.next = self.solver[k].banks.address
                            [r % self.skewed_rows.val() * self.tile_columns.val() + c]
                            .val();
                    }
                    if !self.load.cost.val() {
                        self.lane[r][c].cost_write.next =
                            self.solver[k].banks.write[r * self.tile_columns.val() + c].val();
                        self.lane[r][c].cost_data.next = self.solver[k].banks.data
                            [r % self.skewed_rows.val() * self.tile_columns.val() + c]
                            .val();
                    }
                }
            }
            self.option[k].next = 0;
            for r in 1..self.row.len() {
                if self.solver[k].unit.val() == unsigned_cast(r) {
                    self.option[k].next = self.option_of[r].val();
                }
            }
            for place in 0..self.span.len() {
                for turn in 0..self.skewed_rows.val() {
                    for group in 0..self.group_options.val() {
                        self.span[place].options[turn * self.group_options.val() + group].next =
                            self.lane[group % self.groups.val() * self.skewed_rows.val()
                                + (turn + place / self.tile_columns.val())
                                    % self.skewed_rows.val()][place % self.tile_columns.val()]
                            .stored_cost
                            .val();
                    }
                }
                self.span[place].index.next = self.option[k].val();
                self.solver[k].span[place].next = self.span[place].chosen.val();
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
    use ndarray::{Array2, Array3, Axis};
    use rand::Rng;

    use super::*;
    use crate::hdl::bench::{Bench, Draw, random, set, stages, values};
    use crate::network::format::{
        COST_CODE_BITS, Cost, Drive, FORBIDDEN, FineGain, Gain, Potential,
    };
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
        address: usize,
        rows: Vec<Line>,
        columns: Vec<Line>,
    }

    impl Work {
        fn random(dice: &mut impl Rng, core: &Parameters) -> Self {
            let address = dice.random_range(0..core.cost_depth());
            let mut line = || Line {
                present: dice.random_bool(0.9),
                term: dice.random_range(20..160),
                biased_term: dice.random_range(-100..200),
                successor: dice.random_range(0..=core.tile.columns),
                gain: FineGain::from_num(dice.random_range(0.0..8.0)),
            };
            let rows = several(core.tile.rows, &mut line);
            Self { address, rows, columns: several(core.tile.columns, line) }
        }

        fn present_operands(&self, tile: &mut LaneTile) {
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

        fn activations(&self, core: &Parameters, codes: &Array3<i64>) -> Array2<i64> {
            let (table, dropped) = (SigmoidTable::new(core.precision), core.precision.cost_shift());
            let potential = |term| Potential::from_num(Drive::from_bits(term));
            let stored = |cost: Cost| cost >> dropped << dropped;
            Array2::from_shape_fn((self.rows.len(), self.columns.len()), |(r, c)| {
                let (row, column) = (&self.rows[r], &self.columns[c]);
                let cost = stored(Cost::from_bits(codes[(self.address, r, c)] as u16));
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

    /// A tile with these cost codes, by address, row and column.
    fn loaded(core: &Parameters, codes: &Array3<i64>) -> Bench<Wiring<LaneTile>> {
        let mut bench = Bench::new(LaneTile::new(core));
        for ((address, r, c), &code) in codes.indexed_iter() {
            let is_odd_half = core.costs_per_write() == 2 && c % 2 == 1;
            bench.load.word.data.next = code << if is_odd_half { COSTS_ODD } else { COSTS_EVEN };
            bench.load.cost_address.next = address as i64;
            set(&mut bench.load.cost_row, (0..).map(|row| row == r));
            set(&mut bench.load.cost_column, (0..).map(|column| column == c));
            bench.pulse(|tile| &mut tile.load.cost);
        }
        bench
    }

    #[test]
    fn the_models_activations_are_summed_along_each_row_and_each_column() {
        let mut dice = random(1);
        for core in cores() {
            let shape = (core.cost_depth(), core.tile.rows, core.tile.columns);
            let codes = Array3::from_shape_simple_fn(shape, || dice.unsigned(COST_CODE_BITS));
            let mut bench = loaded(&core, &codes);
            let work = several(60, || Work::random(&mut dice, &core));
            let sums =
                |work: &Work, axis| work.activations(&core, &codes).sum_axis(Axis(axis)).to_vec();
            for at in stages(work.iter().map(Some).collect()) {
                bench.cost_address.next = at[0].map_or(0, |work| work.address as i64);
                if let Some(work) = at[2 + core.relay_latency()] {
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
