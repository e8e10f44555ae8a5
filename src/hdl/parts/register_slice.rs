//! The stream register slice.

use super::Stream;
use crate::hdl::parts::WORD_BITS;
use crate::hdl::prelude::*;

/// Cuts every path between two ends of a stream, and still passes a beat in each cycle. Latency 1.
///
/// It is empty after a reset, and ready a cycle later.
#[derive(LogicBlock, Documented, DocumentedFieldsOpt)]
pub struct RegisterSlice {
    about: About,
    reset: Reset,
    pub upstream: Stream<In>,
    pub downstream: Stream<Out>,
    /// Catches the beat that was on its way when the output stalled.
    holding: Signal<Reg, bool>,
    held_data: Words<Reg>,
    held_last: Signal<Reg, bool>,
    has_beat: Signal<Wire, bool>,
    stalled: Signal<Wire, bool>,
}

impl RegisterSlice {
    pub fn new(bits: u32) -> Self {
        Self {
            about: About::of::<Self>().variant(bits),
            reset: Reset,
            upstream: Stream::new(bits),
            downstream: Stream::new(bits),
            holding: Signal::flag(),
            held_data: Words::new(bits, WORD_BITS),
            held_last: Signal::flag(),
            has_beat: Signal::flag(),
            stalled: Signal::flag(),
        }
    }
}

impl Logic for RegisterSlice {
    #[hdl_gen]
    fn update(&mut self) {
        self.has_beat.next =
            self.holding.val() || (self.upstream.tvalid.val() && self.upstream.tready.val());
        self.stalled.next = self.downstream.tvalid.val() && !self.downstream.tready.val();

        self.holding.next = !self.reset.val() && self.has_beat.val() && self.stalled.val();
        self.upstream.tready.next =
            !self.reset.val() && (!self.has_beat.val() || !self.stalled.val());
        self.downstream.tvalid.next =
            !self.reset.val() && (self.has_beat.val() || self.stalled.val());

        if !self.holding.val() {
            for word in 0..self.held_data.len() {
                self.held_data[word].next = self.upstream.tdata[word].val();
            }
            self.held_last.next = self.upstream.tlast.val();
        }
        if !self.stalled.val() && self.holding.val() {
            for word in 0..self.held_data.len() {
                self.downstream.tdata[word].next = self.held_data[word].val();
            }
            self.downstream.tlast.next = self.held_last.val();
        } else if !self.stalled.val() {
            for word in 0..self.held_data.len() {
                self.downstream.tdata[word].next = self.upstream.tdata[word].val();
            }
            self.downstream.tlast.next = self.upstream.tlast.val();
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::VecDeque;

    use rand::Rng;

    use super::*;
    use crate::hdl::bench::{Bench, Draw, random, set, values};

    const WIDTHS: [u32; 4] = [8, 32, 40, 256];

    /// The words of `tdata`, and `tlast`.
    type Beat = (Vec<i64>, bool);

    fn random_beat(dice: &mut impl Rng, bits: u32) -> Beat {
        let lows = (0..bits).step_by(WORD_BITS as usize);
        (lows.map(|low| dice.unsigned(WORD_BITS.min(bits - low))).collect(), dice.random())
    }

    fn offer(slice: &mut RegisterSlice, beat: &Beat) {
        set(&mut slice.upstream.tdata, beat.0.clone());
        slice.upstream.tlast.next = beat.1;
    }

    fn output(slice: &RegisterSlice) -> Option<Beat> {
        let stream = &slice.downstream;
        stream.tvalid.val().then(|| (values(&stream.tdata), stream.tlast.val()))
    }

    /// Holds a slice to a queue of two beats, between ends that stall at random.
    fn exercise(bits: u32, chance_of_reset: f64) -> Bench<RegisterSlice> {
        let (mut bench, mut dice) = (Bench::new(RegisterSlice::new(bits)), random(1));
        let (mut queue, mut waiting) = (VecDeque::new(), false);
        let mut beat = Beat::default();
        for (eager_source, eager_sink) in [(0.5, 0.5), (1.0, 0.2), (0.2, 1.0), (0.9, 0.9)] {
            for _ in 0..150 {
                if !waiting {
                    beat = random_beat(&mut dice, bits);
                    offer(&mut bench, &beat);
                }
                let (valid, ready) =
                    (waiting || dice.random_bool(eager_source), dice.random_bool(eager_sink));
                let reset = dice.random_bool(chance_of_reset);
                waiting = valid && !bench.upstream.tready.val();
                if ready {
                    queue.pop_front();
                }
                queue.extend((valid && !waiting).then(|| beat.clone()));
                if reset {
                    queue.clear();
                }

                (bench.upstream.tvalid.next, bench.downstream.tready.next) = (valid, ready);
                bench.reset.next = reset;
                bench.tick();
                assert_eq!(output(&bench).as_ref(), queue.front(), "{bits} bits");
                assert_eq!(bench.upstream.tready.val(), !reset && queue.len() < 2, "{bits} bits");
            }
        }
        bench
    }

    #[test]
    fn a_beat_passes_in_every_cycle_and_takes_one() {
        let mut dice = random(1);
        for bits in WIDTHS {
            let mut bench = Bench::new(RegisterSlice::new(bits));
            bench.tick();
            (bench.upstream.tvalid.next, bench.downstream.tready.next) = (true, true);
            let beats = several(20, || random_beat(&mut dice, bits));
            let passed = bench.responses(1, &beats, offer, output);
            assert_eq!(passed, Vec::from_iter(beats.into_iter().map(Some)));
        }
    }

    #[test]
    fn no_stall_loses_repeats_or_delays_a_beat() {
        for bits in WIDTHS {
            exercise(bits, 0.0);
        }
    }

    #[test]
    fn it_is_empty_after_a_reset_and_ready_a_cycle_later() {
        for bits in WIDTHS {
            exercise(bits, 0.1);
        }
    }

    #[test]
    #[ignore = "needs Icarus"]
    fn its_verilog_does_the_same_at_every_width() {
        for bits in WIDTHS {
            exercise(bits, 0.02).assert_same_in_icarus();
        }
    }
}
