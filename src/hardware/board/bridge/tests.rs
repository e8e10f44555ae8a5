use rand::Rng;
use rand_pcg::Pcg32;

use super::*;
use crate::hdl::bench::{Bench, random};

const BIT_CYCLES: usize = link::FEWEST_BIT_CYCLES;
/// A bridge that does nothing for this many cycles is not going to.
const PATIENCE: usize = 60;
const IN_ORDER: i64 = 1 << ORDERED;
const UNANSWERED: i64 = IN_ORDER | 1 << QUIET;

/// What the bridge does to the core.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Act {
    Write(u8, u32),
    Read(u8, u32),
    Send(u32, bool),
    Receive(u32),
    Reset,
}

/// A bridge between a host and a core that stalls at random, and gives random words.
struct Rig {
    bench: Bench<Bridge>,
    dice: Pcg32,
    /// The chance that the core is ready in a cycle.
    eagerness: f64,
    /// The address of a read that awaits its data.
    reading: Option<u8>,
    acts: Vec<Act>,
}

fn header(number: u8, operation: i64, argument: u8) -> u32 {
    u32::from_le_bytes([SYNC as u8, number, operation as u8, argument])
}

fn frame(header: u32, payload: &[u32]) -> Vec<u8> {
    let bytes = Vec::from_iter([header].iter().chain(payload).flat_map(|word| word.to_le_bytes()));
    let check = crc::Crc::<u32>::new(&link::CRC).checksum(&bytes);
    [&bytes[..], &check.to_le_bytes()].concat()
}

/// A frame that gets no reply, and the zeros for which the bridge may then be deaf.
fn quiet(number: u8, operation: i64, payload: &[u32]) -> Vec<u8> {
    let request = frame(header(number, operation | UNANSWERED, payload.len() as u8 - 1), payload);
    let deaf = link::REQUEST_CYCLES + payload.len() * link::WORD_CYCLES;
    [request, vec![0; deaf.div_ceil(link::CHARACTER_BITS * BIT_CYCLES)]].concat()
}

/// One with each kind of RAM.
fn rigs() -> [Rig; 2] {
    [false, true].map(|slow_ram| {
        let bench = Bench::new(Bridge::new(slow_ram));
        let mut rig =
            Rig { bench, dice: random(1), eagerness: 0.5, reading: None, acts: Vec::new() };
        rig.bench.pulse(|bridge| &mut bridge.reset);
        rig
    })
}

impl Rig {
    fn tick(&mut self) {
        let (ready, answer) = (self.dice.random_bool(self.eagerness), self.dice.random::<u32>());
        let bridge = &mut *self.bench;
        let (address, word) = (bridge.argument.val() as u8, bridge.word.val() as u32);
        let read = self.reading.take_if(|_| ready);
        bridge.write_ready.next = ready && bridge.write_valid.val();
        (bridge.arready.next, bridge.rvalid.next) = (ready && bridge.arvalid.val(), read.is_some());
        (bridge.in_ready.next, bridge.out_valid.next) = (ready, ready);
        (bridge.rdata.next, bridge.out_data.next) = (answer.into(), (!answer).into());
        if bridge.arready.next {
            self.reading = Some(address);
        }
        let acts = [
            bridge.write_ready.next.then_some(Act::Write(address, word)),
            read.map(|address| Act::Read(address, answer)),
            (ready && bridge.in_valid.val()).then_some(Act::Send(word, bridge.in_last.val())),
            (ready && bridge.out_ready.val()).then_some(Act::Receive(!answer)),
            bridge.core_reset.val().then_some(Act::Reset),
        ];
        self.acts.extend(acts.into_iter().flatten());
        self.bench.tick();
    }

    fn run(&mut self, cycles: usize) {
        (0..cycles).for_each(|_| self.tick());
    }

    /// Raises an input for the first cycle of a bit time.
    fn pulse(&mut self, input: fn(&mut Bridge) -> &mut Signal<In, bool>) {
        input(&mut self.bench).next = true;
        self.tick();
        input(&mut self.bench).next = false;
        self.run(BIT_CYCLES - 1);
    }

    fn fall_silent(&mut self) {
        self.pulse(|bridge| &mut bridge.silent);
    }

    /// Sends a request, and gives what the bridge did and what it replied.
    fn exchange(&mut self, request: &[u8]) -> (Vec<Act>, Vec<u8>) {
        for byte in request {
            // The stop bit and the start bit.
            self.run(2 * BIT_CYCLES);
            for bit in 0..8 {
                self.bench.heard_bit.next = byte >> bit & 1 == 1;
                self.pulse(|bridge| &mut bridge.heard);
            }
        }
        let mut done = None;
        while done.replace(self.acts.len()) != Some(self.acts.len()) {
            self.run(PATIENCE);
            assert!(self.acts.len() <= 3 * MOST_WORDS, "the transfer does not end");
        }
        let mut reply = Vec::new();
        while self.bench.talking.val() {
            reply.push((0..8).map(|bit| self.take_bit() << bit).sum());
            // The stop bit and the next start bit.
            self.run(2 * BIT_CYCLES);
            assert!(reply.len() <= 4 * (MOST_WORDS + 2), "the reply does not end");
        }
        (std::mem::take(&mut self.acts), reply)
    }

    fn take_bit(&mut self) -> u8 {
        let bit = self.bench.said_bit.val();
        self.pulse(|bridge| &mut bridge.said);
        bit.into()
    }

    /// Sends a good request, and gives what the bridge did. The reply must have the core's words.
    #[track_caller]
    fn request(&mut self, header: u32, payload: &[u32]) -> Vec<Act> {
        let (acts, reply) = self.exchange(&frame(header, payload));
        let words = acts.iter().filter_map(|act| match *act {
            Act::Read(_, word) | Act::Receive(word) => Some(word),
            _ => None,
        });
        assert_eq!(reply, frame(header, &Vec::from_iter(words)));
        acts
    }

    /// Lets the line fall silent, and gives the sequence number of the report, if there is one.
    fn report(&mut self) -> Option<u8> {
        self.bench.silent.next = true;
        let (acts, reply) = self.exchange(&[]);
        self.bench.silent.next = false;
        self.run(BIT_CYCLES);
        assert_eq!(acts, []);
        let &[_, number, _, argument] = reply.first_chunk()?;
        assert_eq!(reply, frame(header(number, REPORT | IN_ORDER, argument), &[]));
        Some(number)
    }

    #[track_caller]
    fn assert_ignores(&mut self, request: &[u8]) {
        assert_eq!(self.exchange(request), (vec![], vec![]), "{request:02X?}");
    }
}

#[test]
fn a_write_a_read_and_a_reset_each_act_once_and_are_answered() {
    for mut rig in rigs() {
        assert_eq!(
            rig.request(header(1, WRITE, 0x9C), &[0x8765_4321]),
            [Act::Write(0x9C, 0x8765_4321)]
        );
        assert!(matches!(rig.request(header(2, READ, 0x34), &[])[..], [Act::Read(0x34, _)]));
        assert_eq!(rig.request(header(255, RESET, 0), &[]), [Act::Reset]);
    }
}

#[test]
fn payloads_of_any_length_are_streamed_in_and_out() {
    for mut rig in rigs() {
        for length in [1, 2, 5, MOST_WORDS] {
            let (words, argument) = (several(length, || rig.dice.random()), length as u8 - 1);
            for (number, operation) in [(1, SEND), (2, SEND_LAST)] {
                let beat =
                    |i: usize| Act::Send(words[i], operation == SEND_LAST && i == length - 1);
                let acts = rig.request(header(number, operation, argument), &words);
                assert_eq!(acts, Vec::from_iter((0..length).map(beat)));
            }
            let acts = rig.request(header(3, RECEIVE, argument), &[]);
            assert!(acts.len() == length && acts.iter().all(|act| matches!(act, Act::Receive(_))));
        }
    }
}

#[test]
fn a_repeat_gets_the_same_reply_without_acting_even_after_a_damaged_request() {
    let mut damaged = frame(header(9, SEND, 2), &[1, 2, 3]);
    damaged[4] ^= 1;
    for mut rig in rigs() {
        for (number, (operation, payload)) in
            (1..).zip([(RECEIVE, &[][..]), (WRITE, &[7]), (RESET, &[])])
        {
            let request = frame(header(number, operation, 2), payload);
            let (acts, reply) = rig.exchange(&request);
            assert!(!acts.is_empty() && !reply.is_empty());
            rig.assert_ignores(&damaged);
            rig.fall_silent();
            assert_eq!(rig.exchange(&request), (vec![], reply));
        }
    }
}

#[test]
fn a_reset_forgets_which_request_was_answered() {
    for mut rig in rigs() {
        for _ in 0..2 {
            assert_eq!(rig.request(header(1, WRITE, 4), &[7]), [Act::Write(4, 7)]);
            rig.bench.pulse(|bridge| &mut bridge.reset);
        }
    }
}

#[test]
fn a_frame_with_any_bit_flipped_or_cut_short_anywhere_is_ignored() {
    let [mut rig, _] = rigs();
    let good = frame(header(1, WRITE, 4), &[7]);
    let flipped = (0..8 * good.len()).map(|bit| {
        let mut request = good.clone();
        request[bit / 8] ^= 1 << (bit % 8);
        request
    });
    for request in flipped.chain((1..good.len()).map(|length| good[..length].to_vec())) {
        rig.assert_ignores(&request);
        rig.fall_silent();
    }
    assert_eq!(rig.exchange(&good).0, [Act::Write(4, 7)]);
}

#[test]
fn after_a_wrong_crc_sync_or_operation_the_line_is_ignored_until_it_falls_silent() {
    let [mut rig, _] = rigs();
    let mut wrong_crc = frame(header(9, READ, 0), &[]);
    wrong_crc[7] ^= 0x80;
    let (wrong_sync, unknown) = (header(9, READ, 0) ^ 0x80, header(9, RESET + 1, 0));
    for bad in [wrong_crc, frame(wrong_sync, &[]), frame(unknown, &[])] {
        // The bad frame repeats this number, so a bridge that accepted it would reply at once.
        rig.request(header(9, RESET, 0), &[]);
        rig.assert_ignores(&bad);
        rig.assert_ignores(&frame(header(1, RESET, 0), &[]));
        rig.fall_silent();
        assert_eq!(rig.request(header(1, RESET, 0), &[]), [Act::Reset]);
    }
}

#[test]
fn silence_withdraws_a_transfer_that_the_core_never_completes() {
    let [mut rig, _] = rigs();
    let stuck = [(WRITE, &[7][..]), (READ, &[]), (SEND, &[7]), (RECEIVE, &[])];
    for (number, (operation, payload)) in (1..).zip(stuck) {
        rig.eagerness = 0.0;
        rig.assert_ignores(&frame(header(99, operation, 0), payload));
        rig.fall_silent();
        rig.eagerness = 1.0;
        assert_eq!(rig.request(header(number, RESET, 0), &[]), [Act::Reset]);
    }
}

#[test]
fn every_operation_byte_without_a_meaning_is_ignored() {
    let [mut rig, _] = rigs();
    let known = |byte: i64| match byte >> OPERATION_BITS << OPERATION_BITS {
        0 => byte <= RESET,
        flags @ (IN_ORDER | UNANSWERED) => byte - flags <= PEEK,
        _ => false,
    };
    for byte in (0..=BYTE).filter(|&byte| !known(byte)) {
        for payload in [&[][..], &[7]] {
            rig.assert_ignores(&frame(header(1, byte, 0), payload));
            assert_eq!(rig.report(), None);
        }
    }
}

#[test]
fn a_burst_is_acted_on_in_order_and_answered_once() {
    for mut rig in rigs() {
        rig.eagerness = 1.0;
        rig.request(header(254, RESET | IN_ORDER, 0), &[]);
        let words = several(2 * MOST_WORDS + 1, || rig.dice.random());
        let last = header(2, SEND_LAST | IN_ORDER, 0);
        let burst = [
            quiet(255, WRITE, &[7]),
            quiet(0, SEND, &words[..MOST_WORDS]),
            quiet(1, SEND, &words[MOST_WORDS..2 * MOST_WORDS]),
            // A repeat, as after a report that came late.
            quiet(1, SEND, &words[MOST_WORDS..2 * MOST_WORDS]),
            frame(last, &words[2 * MOST_WORDS..]),
        ];
        let beats = words.iter().enumerate().map(|(i, &word)| Act::Send(word, i == 2 * MOST_WORDS));
        let acts = Vec::from_iter([Act::Write(0, 7)].into_iter().chain(beats));
        assert_eq!(rig.exchange(&burst.concat()), (acts, frame(last, &[])));
        assert_eq!(rig.report(), None);
    }
}

#[test]
fn a_burst_stops_at_a_damaged_or_missing_frame_and_is_reported_once() {
    let [mut rig, _] = rigs();
    rig.eagerness = 1.0;
    let [first, second, third] = [1, 2, 3].map(|number| quiet(number, SEND, &[number.into()]));
    let (mut flipped, mut shortened) = (second.clone(), second.clone());
    flipped[5] ^= 4;
    shortened.remove(0);
    for rest in [
        [&flipped[..], &third].concat(),
        [&shortened[..], &third].concat(),
        [&third[..], &second].concat(),
        second[..1].to_vec(),
        // This header asks for a reply with words, which the report must not have.
        frame(header(2, RECEIVE | IN_ORDER, 3), &[])[..6].to_vec(),
    ] {
        assert_eq!(rig.request(header(0, RESET | IN_ORDER, 0), &[]), [Act::Reset]);
        assert_eq!(
            rig.exchange(&[&first[..], &rest].concat()),
            (vec![Act::Send(1, false)], vec![])
        );
        assert_eq!([rig.report(), rig.report()], [Some(1), None]);
        let resumed = rig.exchange(&[&second[..], &third].concat());
        assert_eq!(resumed, (vec![Act::Send(2, false), Act::Send(3, false)], vec![]));
    }
}

#[test]
fn an_ordered_reset_always_acts_and_a_plain_request_ends_the_reports() {
    let [mut rig, _] = rigs();
    for (operation, report) in [(RESET | IN_ORDER, Some(9)), (RESET, None)] {
        for _ in 0..2 {
            assert_eq!(rig.request(header(9, RESET | IN_ORDER, 0), &[]), [Act::Reset]);
        }
        rig.request(header(9, operation, 0), &[]);
        rig.assert_ignores(&[0xFF]);
        assert_eq!(rig.report(), report);
    }
}

#[test]
fn a_report_leaves_the_latest_reply_to_be_repeated() {
    for mut rig in rigs() {
        let request = frame(header(1, RECEIVE | IN_ORDER, 2), &[]);
        let (_, reply) = rig.exchange(&request);
        rig.assert_ignores(&request[1..]);
        assert_eq!(rig.report(), Some(1));
        assert_eq!(rig.exchange(&request), (vec![], reply));
    }
}

#[test]
fn a_peek_outlasts_silence_takes_no_word_and_gives_way_to_a_new_request() {
    for mut rig in rigs() {
        let peek = header(1, PEEK | IN_ORDER, 0);
        rig.eagerness = 0.0;
        rig.assert_ignores(&frame(peek, &[]));
        assert_eq!(rig.report(), None);
        assert_eq!(rig.request(header(0, RESET | IN_ORDER, 0), &[]), [Act::Reset]);

        rig.assert_ignores(&frame(peek, &[]));
        rig.bench.silent.next = true;
        rig.assert_ignores(&[]);
        (rig.bench.out_valid.next, rig.bench.out_data.next) = (true, 0x1234_5678);
        assert!(!rig.bench.out_ready.val());
        rig.bench.tick();
        assert_eq!(rig.exchange(&[]), (vec![], frame(peek, &[0x1234_5678])));
    }
}
