//! Which route is kept.

use super::ports::{BANK_BITS, Banks};
use crate::hardware::prelude::*;
use crate::hardware::tours::ports::{Course, Phase, length, sampled};
use crate::job::tours::tuning::{ASYMMETRIC_SLACK_SHIFT, MANY_CITIES, SLACK_HALVINGS};

declare! {
    /// Keeps a polished route if it is no longer than the kept one, or within a slack of the best.
    ///
    /// No route is copied for that: the banks change their roles.
    pub struct Judge(core: &Parameters) {
        {
            let bank = || Signal::unsigned(BANK_BITS);
            let slack = || Signal::unsigned(core.sample_bits() + ASYMMETRIC_SLACK_SHIFT);
        }
        about: About = About::of::<Self>().constants(named![ASYMMETRIC_SLACK_SHIFT, MANY_CITIES]),
        pub course: Course<In> = Course::new(core),
        pub length: Signal<In> = length(core),
        pub gaps: Signal<In> = sampled(core),
        /// How often the slack is halved.
        pub halvings: Signal<In> = Signal::unsigned(bits_for(SLACK_HALVINGS as usize)),
        pub banks: Banks<Out> = Banks::new(),
        /// The route is as long as the kept one.
        pub returned: Signal<Out, bool>,
        judging: Signal<Wire, bool>,
        judged: Signal<Reg, bool>,
        has_best: Signal<Reg, bool>,
        best: Signal<Reg> = length(core),
        kept: Signal<Reg> = length(core),
        best_bank: Signal<Reg> = bank(),
        kept_bank: Signal<Reg> = bank(),
        most_slack: Signal<Reg> = slack(),
        sized_slack: Signal<Reg> = slack(),
        slack: Signal<Reg> = slack(),
        ceiling: Signal<Reg> = Signal::signed(core.length_bits() + 1),
        is_best: Signal<Reg, bool>,
        is_no_longer: Signal<Reg, bool>,
        is_near: Signal<Reg, bool>,
    }
}

impl Logic for Judge {
    #[hdl_gen]
    fn update(&mut self) {
        self.most_slack.next = (self.gaps.val() << ASYMMETRIC_SLACK_SHIFT) >> 1;
        if self.course.symmetric.val() {
            self.most_slack.next = self.gaps.val() >> 1;
        }
        if self.course.cities.val() >= 2 * MANY_CITIES {
            self.sized_slack.next = self.most_slack.val() >> 2;
        } else if self.course.cities.val() >= MANY_CITIES {
            self.sized_slack.next = self.most_slack.val() >> 1;
        } else {
            self.sized_slack.next = self.most_slack.val();
        }
        self.slack.next = self.sized_slack.val() >> self.halvings.val();
        self.ceiling.next = self.best.val() + self.slack.val();
        self.is_best.next = !self.has_best.val() || self.length.val() - self.best.val() < 0;
        self.is_no_longer.next = self.kept.val() - self.length.val() >= 0;
        self.is_near.next = self.ceiling.val() - self.length.val() >= 0;
        self.returned.next = self.has_best.val() && self.length.val() == self.kept.val();

        self.judging.next = self.course.begins.val()
            && (self.course.phase.val() == Phase::Kicking
                || self.course.phase.val() == Phase::Measuring);
        self.judged.next = self.judging.val();
        if self.judging.val() && self.is_best.val() {
            self.has_best.next = true;
            self.best.next = self.length.val();
            self.best_bank.next = self.banks.work.val();
        }
        if self.judging.val()
            && (self.is_best.val() || self.is_no_longer.val() || self.is_near.val())
        {
            self.kept.next = self.length.val();
            self.kept_bank.next = self.banks.work.val();
        }
        if self.judged.val() {
            if self.best_bank.val() != 0 && self.kept_bank.val() != 0 {
                self.banks.work.next = 0;
            } else if self.best_bank.val() != 1 && self.kept_bank.val() != 1 {
                self.banks.work.next = 1;
            } else {
                self.banks.work.next = 2;
            }
        }
        match self.course.phase.val() {
            Phase::Kicking => self.banks.source.next = self.kept_bank.val(),
            Phase::Measuring => self.banks.source.next = self.best_bank.val(),
            _ => self.banks.source.next = self.banks.work.val(),
        }
        if self.course.phase.val() == Phase::Checking {
            self.has_best.next = false;
            self.banks.work.next = 0;
        }
    }
}
