//! What the columns of lanes need.

use super::{COARSE_SHIFT, TERM_BITS};
use crate::hardware::Parameters;
use crate::hardware::hdl::prelude::*;
use crate::hardware::primitive::Ram;
use crate::network::format::{COARSE_POTENTIAL_BITS, POTENTIAL_BITS};
use crate::network::sigmoid::LOWEST_DRIVE;

const ROM_ORIGIN: i64 = -LOWEST_DRIVE.to_bits() as i64;

/// Holds the potentials of one block of columns while the rows pass, and fetches the next block's.
///
/// A term is a potential measured from the ROM's lower edge. Terms change two cycles after `advance`.
#[derive(LogicBlock, Documented, DocumentedFieldsOpt)]
pub struct ColumnFeed {
    about: About,
    /// High once for each tile column that this unit serves.
    pub fetch: Signal<In, bool>,
    pub address: Signal<In>,
    pub exists: Signal<In, bool>,
    /// High with a block's first row.
    pub advance: Signal<In, bool>,
    /// Keeps the copy of the potentials in step with their bank.
    pub write: Signal<In, bool>,
    pub write_address: Signal<In>,
    pub new_potential: Signal<In>,
    pub present: Vec<Signal<Out, bool>>,
    pub term: Vec<Signal<Out>>,
    potentials: Ram,
    potential: Signal<Wire>,
    fetched: Signal<Reg, bool>,
    fetched_exists: Signal<Reg, bool>,
    advancing: Signal<Reg, bool>,
    next_present: Vec<Signal<Reg, bool>>,
    next_term: Vec<Signal<Reg>>,
    last_turn: Const<usize>,
}

impl ColumnFeed {
    pub fn new(core: &Parameters) -> Self {
        let turns = core.turns();
        let far = core.is_widespread();
        Self {
            about: About::of::<Self>().constants(named![COARSE_SHIFT, ROM_ORIGIN]),
            fetch: Signal::flag().relayed(far),
            address: Signal::unsigned(core.column_address_bits()).relayed(far),
            exists: Signal::flag().relayed(far),
            advance: Signal::flag().relayed(far),
            write: Signal::flag(),
            write_address: Signal::unsigned(core.column_address_bits()),
            new_potential: Signal::signed(POTENTIAL_BITS),
            present: several(turns, Signal::flag),
            term: several(turns, || Signal::signed(TERM_BITS)),
            potentials: Ram::new(core.column_depth(), COARSE_POTENTIAL_BITS),
            potential: Signal::signed(COARSE_POTENTIAL_BITS),
            fetched: Signal::flag(),
            fetched_exists: Signal::flag(),
            advancing: Signal::flag(),
            next_present: several(turns, Signal::flag),
            next_term: several(turns, || Signal::signed(TERM_BITS)),
            last_turn: Const::new(turns - 1),
        }
    }
}

impl Logic for ColumnFeed {
    #[hdl_gen]
    fn update(&mut self) {
        self.potentials.write.next = self.write.val();
        self.potentials.write_address.next = self.write_address.val();
        self.potentials.write_data.next = self.new_potential.val() >> COARSE_SHIFT;
        self.potentials.read_address.next = self.address.val();
        self.fetched.next = self.fetch.val();
        self.fetched_exists.next = self.exists.val();
        self.advancing.next = self.advance.val();

        self.potential.next = self.potentials.read_data.val();
        if self.fetched.val() {
            for turn in 0..self.last_turn.val() {
                self.next_present[turn].next = self.next_present[turn + 1].val();
                self.next_term[turn].next = self.next_term[turn + 1].val();
            }
            self.next_present[self.last_turn.val()].next = self.fetched_exists.val();
            self.next_term[self.last_turn.val()].next = self.potential.val() + ROM_ORIGIN;
        }
        if self.advancing.val() {
            for turn in 0..self.term.len() {
                self.present[turn].next = self.next_present[turn].val();
                self.term[turn].next = self.next_term[turn].val();
            }
        }
    }
}
