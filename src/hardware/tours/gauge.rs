//! The scale of a job's costs.

use super::ports::{Course, Listed, Phase, Tuning, sampled};
use crate::hardware::prelude::*;
use crate::job::tours::tuning::{self, MAGNIFIED_BITS, SAMPLE_ORDER, SCALED_GAP_BITS, START_BITS};
use crate::network::format::{FineGain, Potential};

const GAP_RANK: i64 = tuning::GAP_RANK as i64;
/// At the lowest exponent, the sum of the minima has this many fractional bits as a start.
const START_FRACTION: u32 = SAMPLE_ORDER + 2;
const START_SHIFT: u32 = Potential::FRAC_NBITS - START_FRACTION;
const GAIN_SHIFT: u32 = FineGain::FRAC_NBITS;

declare! {
    /// Sums the samples' least costs and gaps. As pricing begins it halves them, once in each cycle,
    /// until they suit the network.
    pub struct Gauge(core: &Parameters) {
        { let cost_bits = core.precision.cost_bits; }
        about: About = About::of::<Self>()
            .constants(named![GAP_RANK, SCALED_GAP_BITS, MAGNIFIED_BITS, GAIN_SHIFT])
            .constants(named![START_BITS, START_FRACTION, START_SHIFT]),
        pub course: Course<In> = Course::new(core),
        pub listed: Flow<Listed<In>> = Flow::new(Listed::new(core)),
        pub gaps: Signal<Out> = sampled(core),
        pub tuning: Tuning<Out> = Tuning::new(core),
        pub magnify: Signal<Out, bool>,
        /// A forbidden or missing arc counts as the dearest.
        cost: Signal<Wire> = cost(core),
        minima: Signal<Reg> = sampled(core),
        scaled_gaps: Signal<Reg> = sampled(core),
        /// It has one bit set.
        gain: Signal<Reg> = cost(core),
        cost_mask: Const = Const::new(core.cost_mask()),
        highest_gain: Const = Const::new(1 << (cost_bits - 1)),
        total_bits: Const = Const::new(core.total_bits().into()),
        magnification: Const = Const::new(core.magnification().into()),
    }
}

impl Logic for Gauge {
    #[hdl_gen]
    fn update(&mut self) {
        self.cost.next = self.cost_mask.val();
        if self.listed.candidate.filled.val()
            && !self.listed.candidate.cost.val().get_bit(self.total_bits.val())
        {
            self.cost.next = self.listed.candidate.cost.val();
        }
        if self.course.phase.val() == Phase::Checking {
            self.gaps.next = 0;
            self.minima.next = 0;
        } else if self.course.phase.val() == Phase::Sampling {
            if self.listed.valid.val() && self.listed.rank.val() == GAP_RANK {
                self.gaps.next = self.gaps.val() + self.cost.val();
            } else if self.listed.valid.val() && self.listed.rank.val() == 0 {
                self.gaps.next = self.gaps.val() - self.cost.val();
                self.minima.next = self.minima.val() + self.cost.val();
            }
        } else if self.course.begins.val() {
            self.tuning.exponent.next = 1;
            self.scaled_gaps.next = self.gaps.val() >> 1;
            self.gain.next = self.highest_gain.val();
        } else if (self.scaled_gaps.val() >> SCALED_GAP_BITS) != 0 {
            self.tuning.exponent.next = self.tuning.exponent.val() + 1;
            self.scaled_gaps.next = self.scaled_gaps.val() >> 1;
            self.minima.next = self.minima.val() >> 1;
            self.gain.next = self.gain.val() >> 1;
        }

        self.magnify.next = false;
        self.tuning.gain_word.next = self.gain.val() << GAIN_SHIFT;
        if (self.gain.val() >> MAGNIFIED_BITS) != 0 {
            self.magnify.next = self.course.phase.val() == Phase::Pricing;
            self.tuning.gain_word.next =
                (self.gain.val() >> self.magnification.val()) << GAIN_SHIFT;
        }
        self.tuning.potential_word.next = 0;
        if (self.minima.val() >> (START_BITS + START_FRACTION)) == 0 {
            self.tuning.potential_word.next = self.minima.val() << START_SHIFT;
        }
    }
}
