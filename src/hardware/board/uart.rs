//! A UART that deals in single bits, since the bridge's CRC and words are built a bit at a time.

use crate::hardware::link;
use crate::hardware::prelude::*;

const GAP_ORDER: u32 = link::GAP_BITS.ilog2();
/// A character's bits are numbered from its start bit, 0.
const STOP_BIT: i64 = 9;

declare! {
    /// Samples 8N1 characters in the middle of each bit, and notices a long silence.
    pub struct UartReceiver(bit_cycles: usize) {
        about: About = About::of::<Self>().constants(named![GAP_ORDER, STOP_BIT]),
        reset: Reset,
        /// Asynchronous.
        pub line: Signal<In, bool>,
        /// One cycle for each data bit.
        pub valid: Signal<Out, bool>,
        pub data: Signal<Out, bool>,
        pub silent: Signal<Out, bool>,
        synchroniser: Vec<Signal<Reg, bool>> = several(2, Signal::flag),
        receiving: Signal<Reg, bool>,
        timer: Signal<Reg> = Signal::unsigned(bits_for(bit_cycles - 1)),
        position: Signal<Reg> = Signal::unsigned(bits_for(STOP_BIT as usize)),
        idle_bits: Signal<Reg> = Signal::unsigned(GAP_ORDER + 1),
        bit_cycles: Const = Const::count(bit_cycles),
    }
}

impl Logic for UartReceiver {
    #[hdl_gen]
    fn update(&mut self) {
        self.synchroniser[0].next = self.line.val();
        self.synchroniser[1].next = self.synchroniser[0].val();
        self.data.next = self.synchroniser[1].val();
        self.valid.next = false;
        self.silent.next = self.idle_bits.val().get_bit(GAP_ORDER);

        if self.reset.val() || (!self.receiving.val() && !self.synchroniser[1].val()) {
            self.receiving.next = !self.reset.val();
            self.timer.next = (self.bit_cycles.val() >> 1) - 1;
            self.position.next = 0;
            self.idle_bits.next = 0;
        } else if self.timer.val() != 0 {
            self.timer.next = self.timer.val() - 1;
        } else {
            self.timer.next = self.bit_cycles.val() - 1;
            if !self.receiving.val() {
                self.idle_bits.next = self.idle_bits.val() + unsigned_cast(!self.silent.val());
            } else if self.position.val() == STOP_BIT
                || (self.position.val() == 0 && self.synchroniser[1].val())
            {
                // The character has ended, or its start bit was a glitch.
                self.receiving.next = false;
            } else {
                self.position.next = self.position.val() + 1;
                self.valid.next = self.position.val() != 0;
            }
        }
    }
}

declare! {
    /// Sends 8N1 characters for as long as `send` is high at the end of a stop bit.
    pub struct UartTransmitter(bit_cycles: usize) {
        about: About = About::of::<Self>().constants(named![STOP_BIT]),
        reset: Reset,
        pub send: Signal<In, bool>,
        pub data: Signal<In, bool>,
        /// One cycle after each data bit is sampled. The next is needed a bit time later.
        pub taken: Signal<Out, bool>,
        pub line: Signal<Out, bool>,
        timer: Signal<Reg> = Signal::unsigned(bits_for(bit_cycles - 1)),
        position: Signal<Reg> = Signal::unsigned(bits_for(STOP_BIT as usize)),
        bit_cycles: Const = Const::count(bit_cycles),
    }
}

impl Logic for UartTransmitter {
    #[hdl_gen]
    fn update(&mut self) {
        self.taken.next = false;
        if self.reset.val() {
            self.timer.next = 0;
            self.position.next = 0;
            self.line.next = true;
        } else if self.timer.val() != 0 {
            self.timer.next = self.timer.val() - 1;
        } else {
            self.timer.next = self.bit_cycles.val() - 1;
            if self.position.val() == 0 {
                self.line.next = !self.send.val();
                self.position.next = unsigned_cast(self.send.val());
            } else if self.position.val() == STOP_BIT {
                self.line.next = true;
                self.position.next = 0;
            } else {
                self.line.next = self.data.val();
                self.taken.next = true;
                self.position.next = self.position.val() + 1;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::iter::repeat_n;

    use super::*;
    use crate::hdl::bench::Bench;

    const BYTES: [u8; 6] = [0x00, 0xFF, 0x55, 0x01, 0x80, 0xC6];
    const BIT_CYCLES: [usize; 4] = [4, 5, 16, 17];
    /// The synchroniser, and the output's register.
    const HEARING_LATENCY: usize = 3;

    fn bits(byte: u8) -> [bool; 8] {
        std::array::from_fn(|bit| byte >> bit & 1 == 1)
    }

    /// The line in each cycle of an 8N1 character.
    fn character(byte: u8, bit_cycles: usize) -> Vec<bool> {
        let levels = [&[false][..], &bits(byte), &[true]].concat();
        levels.into_iter().flat_map(|level| repeat_n(level, bit_cycles)).collect()
    }

    fn receiver(bit_cycles: usize) -> Bench<UartReceiver> {
        let mut bench = Bench::new(UartReceiver::new(bit_cycles));
        bench.line.next = true;
        bench.run(HEARING_LATENCY);
        bench.pulse(|receiver| &mut receiver.reset);
        bench
    }

    /// Each bit that is heard, with the cycle in which the line was sampled for it.
    fn hear(bench: &mut Bench<UartReceiver>, line: &[bool]) -> Vec<(usize, bool)> {
        let heard = bench.responses(
            HEARING_LATENCY,
            line,
            |receiver, &level| receiver.line.next = level,
            |receiver| receiver.valid.val().then(|| receiver.data.val()),
        );
        heard.into_iter().enumerate().filter_map(|(cycle, bit)| Some((cycle, bit?))).collect()
    }

    #[test]
    fn each_data_bit_is_sampled_in_its_middle_whatever_the_gap_before_its_character() {
        for bit_cycles in BIT_CYCLES {
            let (mut line, mut expected) = (Vec::new(), Vec::new());
            for (byte, gap) in BYTES.into_iter().zip([0, 0, 0, 1, 2, 50]) {
                line.extend(repeat_n(true, gap));
                let middles = (line.len() + bit_cycles + bit_cycles / 2..).step_by(bit_cycles);
                expected.extend(middles.zip(bits(byte)));
                line.extend(character(byte, bit_cycles));
            }
            assert_eq!(
                hear(&mut receiver(bit_cycles), &line),
                expected,
                "{bit_cycles} cycles a bit"
            );
        }
    }

    #[test]
    fn a_dip_that_ends_before_the_middle_of_a_bit_starts_no_character() {
        for bit_cycles in BIT_CYCLES {
            for (dip, heard) in [(1, 0), (bit_cycles / 2, 0), (bit_cycles / 2 + 1, 8)] {
                let line = Vec::from_iter((0..10 * bit_cycles).map(|cycle| cycle >= dip));
                assert_eq!(hear(&mut receiver(bit_cycles), &line).len(), heard, "a dip of {dip}");
            }
        }
    }

    #[test]
    fn silence_begins_a_gap_after_a_character_and_lasts_until_the_next() {
        let (mut bench, gap) = (receiver(4), 4 * link::GAP_BITS as usize);
        bench.run(100);
        hear(&mut bench, &character(0, 4));
        bench.run(gap - 4);
        assert!(!bench.silent.val());
        bench.run(4);
        // A count that went on would wrap in this time.
        for _ in 0..gap + 20 {
            assert!(bench.silent.val());
            bench.tick();
        }
        hear(&mut bench, &[false; 2]);
        assert!(!bench.silent.val());
    }

    #[test]
    fn characters_are_sent_back_to_back_and_then_the_line_rests_high() {
        for bit_cycles in BIT_CYCLES {
            let mut bench = Bench::new(UartTransmitter::new(bit_cycles));
            // A reset abandons the character that this begins.
            bench.pulse(|transmitter| &mut transmitter.send);
            bench.pulse(|transmitter| &mut transmitter.reset);
            assert!(bench.line.val());

            let mut unsent = BYTES.into_iter().flat_map(bits).peekable();
            let line = BYTES.map(|byte| character(byte, bit_cycles)).concat();
            for (cycle, &level) in line.iter().chain(&[true; 200]).enumerate() {
                (bench.send.next, bench.data.next) =
                    (unsent.peek().is_some(), unsent.peek() == Some(&true));
                bench.tick();
                let in_data = cycle < line.len() && (1..=8).contains(&(cycle / bit_cycles % 10));
                assert_eq!(bench.line.val(), level, "cycle {cycle}");
                assert_eq!(bench.taken.val(), in_data && cycle % bit_cycles == 0, "cycle {cycle}");
                unsent.next_if(|_| bench.taken.val());
            }
        }
    }
}
