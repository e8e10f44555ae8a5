//! The grid of lanes and its adder trees.

use super::TERM_BITS;
use super::adder_tree::AdderTree;
use super::lane::Lane;
use crate::hardware::Parameters;
use crate::hardware::hdl::prelude::*;
use crate::hardware::primitive::SigmoidRom;
use crate::hardware::registers::{COSTS_EVEN, COSTS_ODD, WORD_BITS};
use crate::network::format::GAIN_BITS;

/// The activations of one block of rows and one block of columns in each cycle, summed both ways.
#[derive(LogicBlock, Documented, DocumentedFieldsOpt)]
pub struct LaneTile {
    about: About,
    /// Stage 0, or the address that is being loaded.
    pub cost_address: Signal<In>,
    pub cost_beat: Signal<In>,
    /// A lane stores a cost when both its row and its column are selected.
    pub write_row: Vec<Signal<In, bool>>,
    pub write_column: Vec<Signal<In, bool>>,
    /// This and the remaining inputs come at stage 2.
    pub row_present: Vec<Signal<In, bool>>,
    pub gain: Vec<Signal<In>>,
    pub row_term: Vec<Signal<In>>,
    pub biased_row_term: Vec<Signal<In>>,
    pub is_successor: Vec<Vec<Signal<In, bool>>>,
    pub column_present: Vec<Signal<In, bool>>,
    pub column_term: Vec<Signal<In>>,
    pub row_part: Vec<Signal<Forward>>,
    pub column_part: Vec<Signal<Forward>>,
    lane: Vec<Vec<Lane>>,
    pub sigmoid: Vec<Vec<SigmoidRom>>,
    row_tree: Vec<AdderTree>,
    column_tree: Vec<AdderTree>,
    /// Where each column's cost lies in a beat.
    cost_place: Vec<Const>,
}

impl LaneTile {
    pub fn new(core: &Parameters) -> Self {
        let (rows, columns, bits) =
            (core.tile.rows, core.tile.columns, core.precision.activation_bits);
        let trees = |count, terms| {
            several(if terms > 1 { count } else { 0 }, || AdderTree::new(terms, bits))
        };
        let half = |column: usize| [COSTS_EVEN, COSTS_ODD][column % core.costs_per_write()];
        let place = |column| Const::new((half(column) + core.precision.cost_shift()).into());
        Self {
            about: About::of::<Self>(),
            cost_address: Signal::unsigned(core.cost_address_bits()),
            cost_beat: Signal::unsigned(WORD_BITS),
            write_row: several(rows, Signal::flag),
            write_column: several(columns, Signal::flag),
            row_present: several(rows, Signal::flag),
            gain: several(rows, || Signal::unsigned(GAIN_BITS)),
            row_term: several(rows, || Signal::signed(TERM_BITS)),
            biased_row_term: several(rows, || Signal::signed(TERM_BITS)),
            is_successor: several(rows, || several(columns, Signal::flag)),
            column_present: several(columns, Signal::flag),
            column_term: several(columns, || Signal::signed(TERM_BITS)),
            row_part: several(rows, || Signal::unsigned(AdderTree::sum_bits(columns, bits))),
            column_part: several(columns, || Signal::unsigned(AdderTree::sum_bits(rows, bits))),
            lane: several(rows, || several(columns, || Lane::new(core))),
            sigmoid: several(rows, || several(columns, || SigmoidRom::new(core.precision))),
            row_tree: trees(rows, columns),
            column_tree: trees(columns, rows),
            cost_place: (0..columns).map(place).collect(),
        }
    }
}

impl Logic for LaneTile {
    #[hdl_gen]
    fn update(&mut self) {
        for r in 0..self.row_part.len() {
            for c in 0..self.column_part.len() {
                self.lane[r][c].cost_address.next = self.cost_address.val();
                self.lane[r][c].cost_write.next =
                    self.write_row[r].val() && self.write_column[c].val();
                self.lane[r][c].cost_data.next = self.cost_beat.val() >> self.cost_place[c].val();
                self.lane[r][c].present.next =
                    self.row_present[r].val() && self.column_present[c].val();
                self.lane[r][c].gain.next = self.gain[r].val();
                self.lane[r][c].row_term.next = self.row_term[r].val();
                self.lane[r][c].biased_row_term.next = self.biased_row_term[r].val();
                self.lane[r][c].is_successor.next = self.is_successor[r][c].val();
                self.lane[r][c].column_term.next = self.column_term[c].val();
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
