//! What the columns of lanes need.

use super::COARSE_SHIFT;
use crate::hardware::prelude::*;
use crate::network::format::COARSE_POTENTIAL_BITS;
use crate::network::sigmoid::LOWEST_DRIVE;

const ROM_ORIGIN: i64 = -LOWEST_DRIVE.to_bits() as i64;

declare! {
    /// Holds the potentials of one block of columns while the rows pass, and fetches the next
    /// block's.
    ///
    /// A term is a potential measured from the ROM's lower edge. Terms change two cycles after
    /// `advance`, or three in a large tile.
    pub struct ColumnFeed(core: &Parameters) {
        {
            let turns = core.turns();
            let far = core.is_widespread();
        }
        about: About = About::of::<Self>().constants(named![COARSE_SHIFT, ROM_ORIGIN]),
        /// Valid once for each tile column that this unit serves.
        pub fetch: Slot<In> = Slot::new(core.column_address_bits()).relayed(far),
        pub exists: Signal<In, bool> = Signal::flag().relayed(far),
        /// High with a block's first row.
        pub advance: Signal<In, bool> = Signal::flag().relayed(far),
        pub write: Flow<PotentialWrite<In>> =
            Flow::new(PotentialWrite::new(core.column_address_bits())),
        pub operands: Vec<ColumnOperands<Out>> = several(turns, ColumnOperands::new),
        potentials: Ram = Ram::new(core.column_depth(), COARSE_POTENTIAL_BITS),
        potential: Signal<Wire> = Signal::signed(COARSE_POTENTIAL_BITS),
        fetched: Signal<Reg, bool>,
        fetched_exists: Signal<Reg, bool>,
        advancing: Signal<Reg, bool>,
        upcoming: Vec<ColumnOperands<Reg>> = several(turns, ColumnOperands::new),
        last_turn: Const<usize> = Const::new(turns - 1),
    }
}

impl Logic for ColumnFeed {
    #[hdl_gen]
    fn update(&mut self) {
        self.potentials.write.next = self.write.valid.val();
        self.potentials.write_address.next = self.write.address.val();
        self.potentials.write_data.next = self.write.potential.val() >> COARSE_SHIFT;
        self.potentials.read_address.next = self.fetch.address.val();
        self.fetched.next = self.fetch.valid.val();
        self.fetched_exists.next = self.exists.val();
        self.advancing.next = self.advance.val();

        self.potential.next = self.potentials.read_data.val();
        if self.fetched.val() {
            for turn in 0..self.last_turn.val() {
                self.upcoming[turn].present.next = self.upcoming[turn + 1].present.val();
                self.upcoming[turn].term.next = self.upcoming[turn + 1].term.val();
            }
            self.upcoming[self.last_turn.val()].present.next = self.fetched_exists.val();
            self.upcoming[self.last_turn.val()].term.next = self.potential.val() + ROM_ORIGIN;
        }
        if self.advancing.val() {
            for turn in 0..self.operands.len() {
                ColumnOperands::join(&mut self.upcoming[turn], &mut self.operands[turn]);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;
    use crate::hdl::bench::{Bench, Draw, random, stages};
    use crate::network::format::{Drive, POTENTIAL_BITS, Potential};
    use crate::spec::samples::cores;

    #[derive(Clone, Copy, Default)]
    struct Cycle {
        fetch: bool,
        address: usize,
        exists: bool,
        advance: bool,
    }

    fn term(potential: i64) -> i64 {
        (Drive::from_num(Potential::from_bits(potential as i32)) - LOWEST_DRIVE).to_bits().into()
    }

    #[test]
    fn the_latest_fetches_become_the_terms_two_cycles_after_an_advance_and_stay() {
        let mut dice = random(1);
        for core in cores() {
            let mut bench = Bench::new(ColumnFeed::new(&core));
            let potentials = several(core.column_depth(), || dice.signed(POTENTIAL_BITS));
            for (address, &potential) in (0..).zip(&potentials) {
                (bench.write.address.next, bench.write.potential.next) = (address, potential);
                bench.pulse(|feed| &mut feed.write.valid);
            }
            // Without its strobe, this must not be stored.
            bench.write.potential.next += 1 << COARSE_SHIFT;

            let cycles = several(200, || Cycle {
                fetch: dice.random(),
                address: dice.random_range(0..potentials.len()),
                exists: dice.random(),
                advance: dice.random_bool(0.3),
            });
            let mut fetched = vec![(false, 0); core.turns()];
            let mut held = fetched.clone();
            for at in stages(cycles) {
                (bench.fetch.valid.next, bench.fetch.address.next) =
                    (at[0].fetch, at[0].address as i64);
                (bench.exists.next, bench.advance.next) = (at[0].exists, at[0].advance);

                let due = at[2 + core.relay_latency()];
                if due.advance {
                    held = fetched[fetched.len() - core.turns()..].to_vec();
                }
                fetched.extend(due.fetch.then(|| (due.exists, term(potentials[due.address]))));
                let seen =
                    bench.operands.iter().map(|column| (column.present.val(), column.term.val()));
                assert_eq!(Vec::from_iter(seen), held);
                bench.tick();
            }
        }
    }
}
