//! The output stream.

use super::command::Command;
use super::vector_cursor::VectorCursor;
use crate::hardware::prelude::*;
use crate::hardware::registers::{READ_COLUMN_POTENTIALS, READ_GAINS, WORD_BITS};
use crate::network::format::{FINE_GAIN_BITS, POTENTIAL_BITS};
use crate::spec::{Parameters, latency};

const READ_BACK_LATENCY: i64 = latency::READ_BACK_LATENCY as i64;

declare! {
    /// Sends one vector of the core's state as an AXI4-Stream packet.
    ///
    /// All units are read at once. Their words leave one a cycle, with a pause at each new address.
    pub struct Unloader(core: &Parameters) {
        { let (units, word_bits) = (core.most_units(), POTENTIAL_BITS.max(FINE_GAIN_BITS + 1)); }
        about: About = About::of::<Self>().constants(named![
            READ_COLUMN_POTENTIALS,
            READ_GAINS,
            READ_BACK_LATENCY
        ]),
        reset: Reset,
        pub command: Command<In> = Command::new(),
        pub shape: Shape<In> = Shape::new(core),
        pub read_back: ReadBack<In> = ReadBack::new(core),
        pub stream: Stream<Data<Out>> = Stream::new(Data::new(WORD_BITS)),
        /// High until the last beat has been taken.
        pub busy: Signal<Out, bool>,
        pub address: Signal<Out> = Signal::unsigned(core.host_address_bits()),
        cursor: VectorCursor = VectorCursor::new(core),
        sending: Signal<Wire, bool>,
        reading: Signal<Reg, bool>,
        of_columns: Signal<Reg, bool>,
        of_gains: Signal<Reg, bool>,
        /// The cycles until the words at `address` have arrived.
        settling: Signal<Reg> = Signal::unsigned(bits_for(latency::READ_BACK_LATENCY)),
        /// Each unit's word of the vector that is being read.
        word: Vec<Signal<Reg>> = several(units, || Signal::signed(word_bits)),
        /// A balanced tree that picks one word. A chain of choices would wander across the chip.
        choice: Vec<Signal<Wire>> = several(2 * units - 1, || Signal::signed(word_bits)),
        units: Const<usize> = Const::new(units),
        row_units: Const<usize> = Const::new(core.tile.rows),
    }
}

impl Logic for Unloader {
    #[hdl_gen]
    fn update(&mut self) {
        // Addresses only count up by one, so their lowest bits tell whether they differ.
        self.sending.next = self.reading.val()
            && self.settling.val() == 0
            && self.address.val().get_bit(0) == self.cursor.address.val().get_bit(0)
            && (!self.stream.tvalid.val() || self.stream.tready.val());
        self.of_columns.next = self.command.code.val() == READ_COLUMN_POTENTIALS;
        self.of_gains.next = self.command.code.val() == READ_GAINS;

        self.cursor.rewind.next = !self.reading.val();
        self.cursor.of_columns.next = self.command.code.val() == READ_COLUMN_POTENTIALS;
        Shape::join(&mut self.shape, &mut self.cursor.shape);
        self.cursor.step.next = self.sending.val();
        self.address.next = self.cursor.address.val();
        if !self.reading.val()
            || self.address.val().get_bit(0) != self.cursor.address.val().get_bit(0)
        {
            self.settling.next = READ_BACK_LATENCY;
        } else if self.settling.val() != 0 {
            self.settling.next = self.settling.val() - 1;
        }

        for unit in 0..self.read_back.gain.len() {
            if self.of_gains.val() {
                self.word[unit].next = self.read_back.gain[unit].val();
            } else {
                self.word[unit].next = self.read_back.row_potential[unit].val();
            }
        }
        for unit in 0..self.read_back.column_potential.len() {
            if self.of_columns.val() || unit >= self.row_units.val() {
                self.word[unit].next = self.read_back.column_potential[unit].val();
            }
        }
        for unit in 0..self.word.len() {
            if self.units.val() == 1 || self.cursor.unit[unit].val() {
                self.choice[unit].next = self.word[unit].val();
            } else {
                self.choice[unit].next = 0;
            }
        }
        for pair in 0..(self.word.len() - 1) {
            self.choice[self.units.val() + pair].next =
                self.choice[2 * pair].val() | self.choice[2 * pair + 1].val();
        }
        if self.sending.val() {
            self.stream.tdata[0].next = self.choice[2 * self.units.val() - 2].val();
            self.stream.tlast.next = self.cursor.at_end.val();
        }

        self.stream.tvalid.next = !self.reset.val()
            && (self.sending.val() || (self.stream.tvalid.val() && !self.stream.tready.val()));
        self.reading.next = !self.reset.val()
            && (self.command.read.val()
                || (self.reading.val() && !(self.sending.val() && self.cursor.at_end.val())));
        self.busy.next = !self.reset.val()
            && (self.command.read.val()
                || self.reading.val()
                || (self.stream.tvalid.val() && !self.stream.tready.val()));
    }
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;
    use crate::hardware::registers::READ_ROW_POTENTIALS;
    use crate::hdl::bench::{Bench, Draw, random, set};
    use crate::spec::samples::cores;

    /// In the order of `ReadBack`.
    const CODES: [i64; 3] = [READ_ROW_POTENTIALS, READ_COLUMN_POTENTIALS, READ_GAINS];

    fn begin(bench: &mut Bench<Unloader>, code: i64, rows: usize, columns: usize) {
        (bench.shape.rows.next, bench.shape.columns.next) = (rows as i64, columns as i64);
        bench.command.code.next = code;
        bench.pulse(|unloader| &mut unloader.command.read);
    }

    /// Stands in for the core's memories, and for a sink that is ready with this chance.
    ///
    /// Gives the cycle, the word and the `tlast` of each beat.
    fn receive(
        bench: &mut Bench<Unloader>,
        core: &Parameters,
        vectors: &[Vec<i64>; 3],
        eagerness: f64,
    ) -> Vec<(usize, i64, bool)> {
        let (mut dice, mut stalled) = (random(vectors[2][0] as u64), None);
        let mut beats: Vec<(usize, i64, bool)> = Vec::new();
        // Until the first address has come through, the memories show other words.
        let mut addresses = vec![1; 2 + core.relay_latency()];
        for cycle in 0..500 {
            let stream = &bench.stream;
            let beat =
                stream.tvalid.val().then(|| (stream.tdata[0].val() as i32, stream.tlast.val()));
            assert!(stalled.is_none() || beat == stalled, "a beat stays until it is taken");
            assert_eq!(bench.busy.val(), !matches!(beats.last(), Some((.., true))));
            if !bench.busy.val() {
                assert_eq!(beat, None);
                return beats;
            }
            let ready = dice.random_bool(eagerness);
            stalled = beat.filter(|_| !ready);
            beats.extend(beat.filter(|_| ready).map(|(word, last)| (cycle, word.into(), last)));

            addresses.push(bench.address.val() as usize);
            let ReadBack { row_potential, column_potential, gain } = &mut bench.read_back;
            for (units, vector) in [row_potential, column_potential, gain].into_iter().zip(vectors)
            {
                let first = addresses[cycle] * units.len();
                set(units, vector.iter().copied().cycle().skip(first));
            }
            bench.stream.tready.next = ready;
            bench.tick();
        }
        panic!("the packet does not end");
    }

    /// Reads every vector at several lengths, and gives `check` each beat's place, address and
    /// cycle.
    fn read_all(eagerness: f64, check: impl Fn(usize, usize, usize)) {
        let mut dice = random(1);
        for core in cores() {
            let mut bench = Bench::new(Unloader::new(&core));
            for (which, rows) in
                (0..3).flat_map(|which| [1, 5, core.size].map(|rows| (which, rows)))
            {
                let columns = core.size + 1 - rows;
                let vectors = [
                    several(rows, || dice.signed(POTENTIAL_BITS)),
                    several(columns, || dice.signed(POTENTIAL_BITS)),
                    several(rows, || dice.unsigned(FINE_GAIN_BITS)),
                ];
                begin(&mut bench, CODES[which], rows, columns);
                let beats = receive(&mut bench, &core, &vectors, eagerness);
                assert_eq!(Vec::from_iter(beats.iter().map(|beat| beat.1)), vectors[which]);
                let units = [core.tile.rows, core.column_units, core.tile.rows][which];
                beats
                    .iter()
                    .enumerate()
                    .for_each(|(place, beat)| check(place, place / units, beat.0));
            }
        }
    }

    #[test]
    fn words_leave_one_a_cycle_with_a_pause_at_each_new_address() {
        read_all(1.0, |place, address, cycle| {
            assert_eq!(cycle, place + (address + 1) * Parameters::READ_BACK_PAUSE);
        });
    }

    #[test]
    fn a_slow_sink_gets_the_same_words_and_none_sooner() {
        read_all(0.3, |place, address, cycle| {
            assert!(cycle >= place + (address + 1) * Parameters::READ_BACK_PAUSE);
        });
    }

    #[test]
    fn a_reset_drops_the_packet_and_the_beat_that_waits() {
        for core in cores() {
            let mut bench = Bench::new(Unloader::new(&core));
            begin(&mut bench, READ_GAINS, core.size, core.size);
            bench.run(Parameters::READ_BACK_PAUSE);
            assert!(bench.stream.tvalid.val());
            bench.pulse(|unloader| &mut unloader.reset);
            for _ in 0..2 * Parameters::READ_BACK_PAUSE {
                assert!(!bench.stream.tvalid.val() && !bench.busy.val());
                bench.tick();
            }
        }
    }
}
