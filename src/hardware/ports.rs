//! The bundles that join the core's blocks. Each port's width is set here, for both its ends.

use super::registers::WORD_BITS;
use crate::hdl::Kind;
use crate::hdl::prelude::*;
use crate::network::Dynamics;
use crate::network::format::{COARSE_POTENTIAL_BITS, FINE_GAIN_BITS, POTENTIAL_BITS, SUM_BITS};
use crate::spec::Parameters;

/// Width of a coarse potential with a bias, or the ROM's origin, added.
pub const TERM_BITS: u32 = COARSE_POTENTIAL_BITS + 1;

pub fn cost<K: Kind>(core: &Parameters) -> Signal<K> {
    Signal::unsigned(core.precision.cost_bits)
}

pub fn cost_address<K: Kind>(core: &Parameters) -> Signal<K> {
    Signal::unsigned(core.cost_address_bits())
}

/// The tile rows by which a block of columns is skewed.
pub fn skew<K: Kind>(core: &Parameters) -> Signal<K> {
    Signal::unsigned(bits_for(core.skew() - 1))
}

/// A price or a distance.
pub fn price<K: Kind>(core: &Parameters) -> Signal<K> {
    Signal::signed(core.price_bits())
}

pub fn row_id<K: Kind>(core: &Parameters) -> Signal<K> {
    Signal::unsigned(core.row_ids().bits())
}

pub fn column_id<K: Kind>(core: &Parameters) -> Signal<K> {
    Signal::unsigned(core.column_ids().bits())
}

/// The number of a span in a row.
pub fn span_number<K: Kind>(core: &Parameters) -> Signal<K> {
    Signal::unsigned(core.column_ids().block_bits())
}

// Between the network and whoever runs it.
bundle! {
    /// The size of the problem.
    pub struct Shape<K>(core: &Parameters) {
        rows: Signal<K> = Signal::unsigned(core.count_bits()),
        columns: Signal<K> = Signal::unsigned(core.count_bits()),
    }

    /// When a run ends.
    pub struct StopRule<K>() {
        iterations: Signal<K> = Signal::unsigned(Dynamics::ITERATION_BITS),
        early: Signal<K, bool>,
        tolerance: Signal<K> = Signal::unsigned(SUM_BITS),
    }

    /// How a sum moves its potential.
    pub struct UpdateRule<K>() {
        step_shift: Signal<K> = Signal::unsigned(Dynamics::SHIFT_BITS),
        momentum_shift: Signal<K> = Signal::unsigned(Dynamics::SHIFT_BITS),
        clamp_sums: Signal<K, bool>,
        /// The target sum is 2, and not 1.
        doubled: Signal<K, bool>,
    }

    /// All that a run needs beside the memories.
    pub struct Settings<K>(core: &Parameters) {
        shape: Shape<K> = Shape::new(core),
        stop: StopRule<K> = StopRule::new(),
        update: UpdateRule<K> = UpdateRule::new(),
        cap_columns: Signal<K, bool>,
        free_column: Signal<K, bool>,
    }

    /// The state of the latest run.
    pub struct Progress<K>() {
        busy: Signal<K, bool>,
        converged: Signal<K, bool>,
        /// Sticky until the next run.
        overflow: Signal<K, bool>,
        iterations: Signal<K> = Signal::unsigned(Dynamics::ITERATION_BITS),
        cycles: Signal<K> = Signal::unsigned(WORD_BITS),
    }

    /// The word that the host loads, and the address at which it loads or reads.
    pub struct HostWord<K>(core: &Parameters) {
        address: Signal<K> = Signal::unsigned(core.host_address_bits()),
        data: Signal<K> = Signal::unsigned(WORD_BITS),
    }

    /// A write to the network's memories.
    pub struct Load<K>(core: &Parameters) {
        /// Element `i` of a vector is at address `i / units` of unit `i % units`.
        word: HostWord<K> = HostWord::new(core),
        unit: Vec<Signal<K, bool>> = several(core.most_units(), Signal::flag),
        /// These say which memory is written, if any.
        row_potential: Signal<K, bool>,
        column_potential: Signal<K, bool>,
        gain: Signal<K, bool>,
        schedule: Signal<K, bool>,
        feedback: Signal<K, bool>,
    }

    /// All that the network is told. It stays as it is during a run.
    pub struct Control<K>(core: &Parameters) {
        settings: Settings<K> = Settings::new(core),
        run: Signal<K, bool>,
        load: Load<K> = Load::new(core),
    }

    /// Each unit's words at the host's address of two cycles ago, or three in a large tile.
    pub struct ReadBack<K>(core: &Parameters) {
        row_potential: Vec<Signal<K>> = several(core.tile.rows, || Signal::signed(POTENTIAL_BITS)),
        column_potential: Vec<Signal<K>> =
            several(core.column_units, || Signal::signed(POTENTIAL_BITS)),
        gain: Vec<Signal<K>> = several(core.tile.rows, || Signal::unsigned(FINE_GAIN_BITS)),
    }
}

// Inside the core, in the order of the loop.
bundle! {
    /// Where the tile is, at stage 0.
    pub struct TileTag<K>(core: &Parameters) {
        row_address: Signal<K> = Signal::unsigned(core.row_address_bits()),
        column_base: Signal<K> = Signal::unsigned(core.index_bits()),
        first_row: Signal<K, bool>,
        last_row: Signal<K, bool>,
        first_column: Signal<K, bool>,
        last_column: Signal<K, bool>,
    }

    /// What a row of lanes needs, other than the gain.
    pub struct RowOperands<K>(core: &Parameters) {
        present: Signal<K, bool>,
        term: Signal<K> = Signal::signed(TERM_BITS),
        biased_term: Signal<K> = Signal::signed(TERM_BITS),
        /// One for each tile column.
        is_successor: Vec<Signal<K, bool>> = several(core.tile.columns, Signal::flag),
    }

    /// What a column of lanes needs.
    pub struct ColumnOperands<K>() {
        present: Signal<K, bool>,
        term: Signal<K> = Signal::signed(TERM_BITS),
    }

    /// Whether a part is the first of its sum, and whether it is the last.
    pub struct Ends<K>() {
        first: Signal<K, bool>,
        last: Signal<K, bool>,
    }

    /// The row that a part belongs to.
    pub struct RowTag<K>(core: &Parameters) {
        exists: Signal<K, bool>,
        address: Signal<K> = Signal::unsigned(core.row_address_bits()),
        ends: Ends<K> = Ends::new(),
    }

    /// The range of sums that are within the tolerance.
    pub struct SumBounds<K>() {
        ceiling: Signal<K> = Signal::unsigned(SUM_BITS + 1),
        floor: Signal<K> = Signal::signed(SUM_BITS + 1),
    }

    /// A write to a bank, which keeps the lanes' copy of its potentials in step.
    pub struct PotentialWrite<K>(address_bits: u32) {
        address: Signal<K> = Signal::unsigned(address_bits),
        potential: Signal<K> = Signal::signed(POTENTIAL_BITS),
    }

    /// A bank has seen a sum beyond the tolerance, or has saturated.
    pub struct Alarms<K>() {
        violation: Signal<K, bool>,
        overflow: Signal<K, bool>,
    }
}
