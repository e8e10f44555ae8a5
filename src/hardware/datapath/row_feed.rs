//! What a row of lanes needs, other than the gain.

use super::COARSE_SHIFT;
use crate::hardware::prelude::*;
use crate::hardware::registers::{FEEDBACK_BIAS, FEEDBACK_SUCCESSOR};
use crate::network::format::{BIAS_BITS, Bias, COARSE_POTENTIAL_BITS, Drive};

/// Aligns a bias with a drive.
const BIAS_SHIFT: u32 = Drive::FRAC_NBITS - Bias::FRAC_NBITS;

declare! {
    /// A new row in each cycle: its potential with and without its bias, and where its successor
    /// is.
    ///
    /// Takes an address at stage 0 and answers at stage 2, or 3 in a large tile.
    pub struct RowFeed(core: &Parameters) {
        {
            let (address_bits, index_bits) = (core.row_address_bits(), core.index_bits());
            let far = core.is_widespread();
        }
        about: About = About::of::<Self>().constants(named![
            COARSE_SHIFT,
            BIAS_SHIFT,
            FEEDBACK_BIAS,
            FEEDBACK_SUCCESSOR
        ]),
        pub tag: TileTag<In> = TileTag::new(core).relayed(far),
        pub exists: Signal<In, bool> = Signal::flag().relayed(far),
        pub write: Flow<PotentialWrite<In>> = Flow::new(PotentialWrite::new(address_bits)),
        /// Stores the host's word as a row's successor and bias.
        pub load: Signal<In, bool> = Signal::flag().relayed(far),
        pub host: HostWord<In> = HostWord::new(core).relayed(far),
        pub operands: RowOperands<Out> = RowOperands::new(core),
        potentials: Ram = Ram::new(core.row_depth(), COARSE_POTENTIAL_BITS),
        feedback: Ram = Ram::new(core.row_depth(), BIAS_BITS + index_bits),
        was_present: Signal<Reg, bool>,
        base: Signal<Reg> = Signal::unsigned(index_bits),
        potential: Signal<Wire> = Signal::signed(COARSE_POTENTIAL_BITS),
        bias: Signal<Wire> = Signal::signed(BIAS_BITS),
        /// Wraps when the successor lies before the tile, to a column beyond the core's size.
        successor_offset: Signal<Wire> = Signal::unsigned(index_bits),
        index_bits: Const = Const::new(index_bits.into()),
        index_mask: Const = Const::new((1 << index_bits) - 1),
    }
}

impl Logic for RowFeed {
    #[hdl_gen]
    fn update(&mut self) {
        self.potentials.write.next = self.write.valid.val();
        self.potentials.write_address.next = self.write.address.val();
        self.potentials.write_data.next = self.write.potential.val() >> COARSE_SHIFT;
        self.feedback.write.next = self.load.val();
        self.feedback.write_address.next = self.host.address.val();
        self.feedback.write_data.next = ((self.host.data.val() >> FEEDBACK_BIAS)
            << self.index_bits.val())
            | ((self.host.data.val() >> FEEDBACK_SUCCESSOR) & self.index_mask.val());

        self.potentials.read_address.next = self.tag.row_address.val();
        self.feedback.read_address.next = self.tag.row_address.val();
        self.was_present.next = self.exists.val();
        self.base.next = self.tag.column_base.val();

        self.potential.next = self.potentials.read_data.val();
        self.bias.next = self.feedback.read_data.val() >> self.index_bits.val();
        self.successor_offset.next =
            (self.feedback.read_data.val() & self.index_mask.val()) - self.base.val();
        self.operands.present.next = self.was_present.val();
        self.operands.term.next = self.potential.val();
        self.operands.biased_term.next = self.potential.val() + (self.bias.val() << BIAS_SHIFT);
        for column in 0..self.operands.is_successor.len() {
            self.operands.is_successor[column].next =
                self.successor_offset.val() == unsigned_cast(column);
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;
    use crate::hdl::bench::{Bench, Draw, random, stages, values};
    use crate::network::format::{POTENTIAL_BITS, Potential};
    use crate::spec::samples::cores;

    /// Stores a random row at `address`, and gives its potential, its bias and its successor.
    fn store(
        bench: &mut Bench<RowFeed>,
        dice: &mut impl Rng,
        size: usize,
        address: i64,
    ) -> (Drive, Drive, usize) {
        let (potential, bias) = (dice.signed(POTENTIAL_BITS), dice.signed(BIAS_BITS));
        let successor = dice.random_range(0..size);
        (bench.write.address.next, bench.write.potential.next) = (address, potential);
        bench.pulse(|feed| &mut feed.write.valid);
        bench.host.address.next = address;
        bench.host.data.next = bias << FEEDBACK_BIAS | (successor as i64) << FEEDBACK_SUCCESSOR;
        bench.pulse(|feed| &mut feed.load);

        // Without their strobes, these must not be stored.
        (bench.write.potential.next, bench.host.data.next) = (!potential, !bench.host.data.next);
        bench.run(2);
        let potential = Drive::from_num(Potential::from_bits(potential as i32));
        (potential, Bias::from_bits(bias as i8).into(), successor)
    }

    #[test]
    fn a_rows_terms_and_successor_follow_its_address_by_two_cycles() {
        let mut dice = random(1);
        for core in cores().flat_map(|core| [core; 4]) {
            let mut bench = Bench::new(RowFeed::new(&core));
            let addresses = 0..core.row_depth() as i64;
            let rows = Vec::from_iter(
                addresses.map(|address| store(&mut bench, &mut dice, core.size, address)),
            );
            let tiles = several(60, || {
                let base = dice.random_range(0..core.size) / core.tile.columns * core.tile.columns;
                (dice.random_bool(0.8), dice.random_range(0..rows.len()), base)
            });
            for at in stages(tiles) {
                let (exists, address, base) = at[0];
                bench.exists.next = exists;
                bench.tag.row_address.next = address as i64;
                bench.tag.column_base.next = base as i64;

                let (exists, address, base) = at[2 + core.relay_latency()];
                let ((potential, bias, successor), operands) = (rows[address], &bench.operands);
                assert_eq!(operands.present.val(), exists);
                if exists {
                    assert_eq!(operands.term.val(), i64::from(potential.to_bits()));
                    assert_eq!(operands.biased_term.val(), i64::from((potential + bias).to_bits()));
                    for (column, flag) in (base..core.size).zip(values(&operands.is_successor)) {
                        assert_eq!(flag, column == successor, "column {column}");
                    }
                }
                bench.tick();
            }
        }
    }
}
