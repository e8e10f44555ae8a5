//! The exp-decay unit.

use super::FINE_SHIFT;
use crate::hardware::prelude::*;
use crate::hardware::registers::{GAINS_VALUE, SCHEDULES_LIMIT, SCHEDULES_RATE};
use crate::network::format::{FINE_GAIN_BITS, GAIN_BITS};
use crate::network::schedule::Rate;

const MANTISSA_BITS: u32 = Rate::MANTISSA_BITS;
const MANTISSA_MASK: i64 = Rate::LEADING_ONE as i64 - 1;
const ALIGNMENT: u32 = Rate::ALIGNMENT;

states! {
    /// What is ready in each cycle after a row's address.
    enum Decay {
        Read,
        Gap,
        ScaledGap,
        Step,
    }
}

declare! {
    /// `gain += (limit - gain) * rate`, with a limit and a rate for each row.
    ///
    /// The gap to the limit decays as `exp(-t / tau)`, and so does the step. The rate is below 1,
    /// so nothing overflows. Takes an address at stage 0 and gives that row's gain at stage 2, or 3
    /// in a large tile.
    pub struct ExpDecay(core: &Parameters) {
        {
            let address_bits = core.row_address_bits();
            let far = core.is_widespread();
        }
        about: About = About::of::<Self>().constants(named![
            FINE_SHIFT,
            MANTISSA_BITS,
            MANTISSA_MASK,
            ALIGNMENT,
            GAINS_VALUE,
            SCHEDULES_LIMIT,
            SCHEDULES_RATE,
        ]),
        reset: Reset,
        /// In the last block of columns a row is used for the last time, so its gain moves on.
        pub tag: TileTag<In> = TileTag::new(core).relayed(far),
        /// The row is being swept. Otherwise the unit reads at the host's address.
        pub exists: Signal<In, bool> = Signal::flag().relayed(far),
        pub load_gain: Signal<In, bool> = Signal::flag().relayed(far),
        pub load_schedule: Signal<In, bool> = Signal::flag().relayed(far),
        pub host: HostWord<In> = HostWord::new(core).relayed(far),
        pub gain: Signal<Out> = Signal::unsigned(FINE_GAIN_BITS),
        gains: Ram = Ram::new(core.row_depth(), FINE_GAIN_BITS),
        schedules: Ram = Ram::new(core.row_depth(), SCHEDULES_RATE + Rate::BITS),
        read_address: Signal<Wire> = Signal::unsigned(address_bits),
        limit: Signal<Wire> = Signal::unsigned(GAIN_BITS),
        signed_gap: Signal<Wire> = Signal::signed(GAIN_BITS + 1),
        significand: Signal<Wire> = Signal::unsigned(MANTISSA_BITS + 1),
        advancing: Pipeline<Decay> = Pipeline::new(address_bits),
        gap: Signal<Reg> = Signal::unsigned(GAIN_BITS),
        rate: Signal<Reg> = Signal::unsigned(Rate::BITS),
        scaled_gap: Signal<Reg> = Signal::unsigned(FINE_GAIN_BITS - ALIGNMENT),
        exponent: Signal<Reg> = Signal::unsigned(Rate::EXPONENT_BITS),
        step: Signal<Reg> = Signal::unsigned(FINE_GAIN_BITS),
        gain_at_scaled_gap: Signal<Reg> = Signal::unsigned(FINE_GAIN_BITS),
        gain_at_step: Signal<Reg> = Signal::unsigned(FINE_GAIN_BITS),
        write: Signal<Reg, bool>,
        write_address: Signal<Reg> = Signal::unsigned(address_bits),
        new_gain: Signal<Reg> = Signal::unsigned(FINE_GAIN_BITS),
    }
}

impl Logic for ExpDecay {
    #[hdl_gen]
    fn update(&mut self) {
        if self.exists.val() {
            self.read_address.next = self.tag.row_address.val();
        } else {
            self.read_address.next = self.host.address.val();
        }
        self.gains.read_address.next = self.read_address.val();
        self.schedules.read_address.next = self.read_address.val();
        self.advancing.entering.valid.next = self.exists.val() && self.tag.last_column.val();
        self.advancing.entering.address.next = self.tag.row_address.val();

        self.limit.next = self.schedules.read_data.val() >> SCHEDULES_LIMIT;
        self.signed_gap.next = self.limit.val() - (self.gains.read_data.val() >> FINE_SHIFT);
        if self.signed_gap.val() < 0 {
            self.gap.next = 0;
        } else {
            self.gap.next = self.signed_gap.val();
        }
        self.rate.next = self.schedules.read_data.val() >> SCHEDULES_RATE;
        self.gain.next = self.gains.read_data.val();

        self.significand.next = (self.rate.val() & MANTISSA_MASK) | (MANTISSA_MASK + 1);
        self.scaled_gap.next = self.gap.val() * self.significand.val();
        self.exponent.next = self.rate.val() >> MANTISSA_BITS;
        self.gain_at_scaled_gap.next = self.gain.val();

        self.step.next = (self.scaled_gap.val() << ALIGNMENT) >> self.exponent.val();
        self.gain_at_step.next = self.gain_at_scaled_gap.val();

        self.write.next = self.load_gain.val() || self.advancing.at[Decay::Step].valid.val();
        if self.load_gain.val() {
            self.write_address.next = self.host.address.val();
            self.new_gain.next = self.host.data.val() >> GAINS_VALUE;
        } else {
            self.write_address.next = self.advancing.at[Decay::Step].address.val();
            self.new_gain.next = self.gain_at_step.val() + self.step.val();
        }

        self.gains.write.next = self.write.val();
        self.gains.write_address.next = self.write_address.val();
        self.gains.write_data.next = self.new_gain.val();
        self.schedules.write.next = self.load_schedule.val();
        self.schedules.write_address.next = self.host.address.val();
        self.schedules.write_data.next = self.host.data.val();
    }
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;
    use crate::hdl::Value;
    use crate::hdl::bench::{Bench, Draw, random, stages};
    use crate::network::format::{FineGain, Gain};
    use crate::network::schedule::DecayState;
    use crate::spec::samples::cores;

    fn load(bench: &mut Bench<ExpDecay>, address: usize, row: &DecayState) {
        bench.host.address.next = address as i64;
        bench.host.data.next = i64::from(row.gain.to_bits()) << GAINS_VALUE;
        bench.pulse(|unit| &mut unit.load_gain);
        bench.host.data.next = i64::from(row.limit.to_bits()) << SCHEDULES_LIMIT
            | i64::from(row.rate.0) << SCHEDULES_RATE;
        bench.pulse(|unit| &mut unit.load_schedule);
        bench.run(1);
    }

    #[derive(Clone, Copy, Default)]
    struct Visit {
        address: i64,
        swept: bool,
        last_column: bool,
        gain: Option<FineGain>,
    }

    /// Visits each row once, for the sweep or for the host, and holds its gain to the model's.
    fn visit_all(
        bench: &mut Bench<ExpDecay>,
        dice: &mut impl Rng,
        rows: &mut [DecayState],
        latency: usize,
    ) {
        let visits = (0..).zip(rows).map(|(address, row)| {
            let (swept, last_column, gain) =
                (dice.random_bool(0.8), dice.random_bool(0.8), row.gain);
            if swept && last_column {
                row.advance();
            }
            Visit { address, swept, last_column, gain: Some(gain) }
        });
        for at in stages(visits.collect()) {
            let Visit { address, swept, last_column, .. } = at[0];
            (bench.exists.next, bench.tag.last_column.next) = (swept, last_column);
            bench.tag.row_address.next = if swept { address } else { !address };
            bench.host.address.next = if swept { !address } else { address };
            if let Some(gain) = at[latency].gain {
                assert_eq!(bench.gain.val(), i64::from(gain.to_bits()));
            }
            bench.tick();
        }
    }

    #[test]
    fn a_gain_follows_its_address_by_two_cycles_and_moves_on_in_the_last_columns() {
        let mut dice = random(1);
        for core in cores() {
            let mut bench = Bench::new(ExpDecay::new(&core));
            for _ in 0..12 {
                let mut rows = several(core.row_depth(), || DecayState {
                    gain: FineGain::from_bits(dice.unsigned(FINE_GAIN_BITS) as u32),
                    limit: Gain::from_bits(dice.unsigned(GAIN_BITS) as u16),
                    rate: Rate(dice.unsigned(Rate::BITS) as u8),
                });
                rows.iter().enumerate().for_each(|(address, row)| load(&mut bench, address, row));
                for _ in 0..4 {
                    visit_all(&mut bench, &mut dice, &mut rows, 2 + core.relay_latency());
                }
            }
        }
    }

    #[test]
    fn a_reset_cancels_a_step_until_it_is_ready() {
        let ready = Decay::VARIANTS.len();
        for core in cores() {
            let mut bench = Bench::new(ExpDecay::new(&core));
            bench.tag.last_column.next = true;
            for stage in 0..=ready {
                load(&mut bench, 0, &DecayState { limit: Gain::MAX, ..DecayState::default() });
                for at in stages(vec![true]) {
                    (bench.exists.next, bench.reset.next) =
                        (at[0], at[core.relay_latency() + stage]);
                    bench.tick();
                }
                assert_eq!(bench.gain.val() > 0, stage == ready, "a reset at stage {stage}");
            }
        }
    }
}
