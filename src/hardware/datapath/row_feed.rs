//! What a row of lanes needs, other than the gain.

use super::{COARSE_SHIFT, TERM_BITS};
use crate::hardware::Parameters;
use crate::hardware::hdl::prelude::*;
use crate::hardware::primitive::Ram;
use crate::hardware::registers::{FEEDBACK_BIAS, FEEDBACK_SUCCESSOR, WORD_BITS};
use crate::network::format::{BIAS_BITS, Bias, COARSE_POTENTIAL_BITS, Drive, POTENTIAL_BITS};

/// Aligns a bias with a drive.
const BIAS_SHIFT: u32 = Drive::FRAC_NBITS - Bias::FRAC_NBITS;

/// A new row in each cycle: its potential with and without its bias, and where its successor is.
///
/// Takes an address at stage 0 and answers at stage 2.
#[derive(LogicBlock, Documented, DocumentedFieldsOpt)]
pub struct RowFeed {
    about: About,
    pub address: Signal<In>,
    pub exists: Signal<In, bool>,
    /// The first column of the tile.
    pub column_base: Signal<In>,
    /// Keeps the copy of the potentials in step with their bank.
    pub write: Signal<In, bool>,
    pub write_address: Signal<In>,
    pub new_potential: Signal<In>,
    pub load_feedback: Signal<In, bool>,
    pub host_address: Signal<In>,
    pub host_data: Signal<In>,
    pub present: Signal<Out, bool>,
    pub term: Signal<Out>,
    pub biased_term: Signal<Out>,
    /// One for each tile column.
    pub is_successor: Vec<Signal<Out, bool>>,
    potentials: Ram,
    feedback: Ram,
    was_present: Signal<Reg, bool>,
    base: Signal<Reg>,
    potential: Signal<Wire>,
    bias: Signal<Wire>,
    /// Wraps when the successor lies before the tile, to a column beyond the core's size.
    successor_offset: Signal<Wire>,
    index_bits: Const,
    index_mask: Const,
}

impl RowFeed {
    pub fn new(core: &Parameters) -> Self {
        let (address_bits, index_bits) = (core.row_address_bits(), core.index_bits());
        let far = core.is_widespread();
        Self {
            about: About::of::<Self>().constants(named![
                COARSE_SHIFT,
                BIAS_SHIFT,
                FEEDBACK_BIAS,
                FEEDBACK_SUCCESSOR
            ]),
            address: Signal::unsigned(address_bits).relayed(far),
            exists: Signal::flag().relayed(far),
            column_base: Signal::unsigned(index_bits).relayed(far),
            write: Signal::flag(),
            write_address: Signal::unsigned(address_bits),
            new_potential: Signal::signed(POTENTIAL_BITS),
            load_feedback: Signal::flag().relayed(far),
            host_address: Signal::unsigned(address_bits).relayed(far),
            host_data: Signal::unsigned(WORD_BITS).relayed(far),
            present: Signal::flag(),
            term: Signal::signed(TERM_BITS),
            biased_term: Signal::signed(TERM_BITS),
            is_successor: several(core.tile.columns, Signal::flag),
            potentials: Ram::new(core.row_depth(), COARSE_POTENTIAL_BITS),
            feedback: Ram::new(core.row_depth(), BIAS_BITS + index_bits),
            was_present: Signal::flag(),
            base: Signal::unsigned(index_bits),
            potential: Signal::signed(COARSE_POTENTIAL_BITS),
            bias: Signal::signed(BIAS_BITS),
            successor_offset: Signal::unsigned(index_bits),
            index_bits: Const::new(index_bits.into()),
            index_mask: Const::new((1 << index_bits) - 1),
        }
    }
}

impl Logic for RowFeed {
    #[hdl_gen]
    fn update(&mut self) {
        self.potentials.write.next = self.write.val();
        self.potentials.write_address.next = self.write_address.val();
        self.potentials.write_data.next = self.new_potential.val() >> COARSE_SHIFT;
        self.feedback.write.next = self.load_feedback.val();
        self.feedback.write_address.next = self.host_address.val();
        self.feedback.write_data.next = ((self.host_data.val() >> FEEDBACK_BIAS)
            << self.index_bits.val())
            | ((self.host_data.val() >> FEEDBACK_SUCCESSOR) & self.index_mask.val());

        self.potentials.read_address.next = self.address.val();
        self.feedback.read_address.next = self.address.val();
        self.was_present.next = self.exists.val();
        self.base.next = self.column_base.val();

        self.potential.next = self.potentials.read_data.val();
        self.bias.next = self.feedback.read_data.val() >> self.index_bits.val();
        self.successor_offset.next =
            (self.feedback.read_data.val() & self.index_mask.val()) - self.base.val();
        self.present.next = self.was_present.val();
        self.term.next = self.potential.val();
        self.biased_term.next = self.potential.val() + (self.bias.val() << BIAS_SHIFT);
        for column in 0..self.is_successor.len() {
            self.is_successor[column].next = self.successor_offset.val() == column.to_bits();
        }
    }
}
