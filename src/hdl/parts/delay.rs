//! The delay line.

use crate::hdl::prelude::*;
use crate::hdl::{Type, Value};

declare! {
    /// `late` is `early`, a fixed number of cycles later, and at least 1.
    pub struct Delay<T: Value>(early: Signal<In, T>, cycles: usize) {
        { let (bits, of_flags) = (early.width(), T::TYPE == Type::Flag); }
        about: About = match of_flags {
            true => About::of::<Self>().variant(cycles),
            false => About::of::<Self>().variant(format!("{cycles}x{bits}")),
        },
        /// Empties a line of flags. Numbers cause nothing by themselves, and pass on.
        reset: Optional<Reset> = Optional::when(of_flags, || Reset),
        pub early: Signal<In, T> = early.alike(bits),
        pub late: Signal<Out, T> = early.alike(bits),
        stages: Vec<Signal<Reg, T>> = several(cycles - 1, || early.alike(bits)),
        count: Const<usize> = Const::new(cycles - 1),
        empty: Const<T> = Const::new(T::default()),
    }
}

impl<T: Value> Logic for Delay<T> {
    #[hdl_gen]
    fn update(&mut self) {
        if self.count.val() == 0 {
            self.late.next = self.early.val();
        } else {
            self.stages[0].next = self.early.val();
            for stage in 1..self.stages.len() {
                self.stages[stage].next = self.stages[stage - 1].val();
            }
            self.late.next = self.stages[self.count.val() - 1].val();
        }
        if self.reset.built.val() && self.reset.val() {
            for stage in 0..self.stages.len() {
                self.stages[stage].next = self.empty.val();
            }
            self.late.next = self.empty.val();
        }
    }
}

#[cfg(test)]
mod tests {
    use std::fmt::Debug;

    use rand::Rng;

    use super::*;
    use crate::hdl::bench::{Bench, Draw, random, stages};

    fn assert_delays<T: Value + PartialEq + Debug>(
        early: Signal<In, T>,
        mut draw: impl FnMut() -> T,
    ) {
        let mut dice = random(1);
        for cycles in [1, 2, 3, 9] {
            let mut bench = Bench::new(Delay::new(early.alike(early.width()), cycles));
            for at in stages(several(200, || (draw(), dice.random_bool(0.04)))) {
                (bench.early.next, bench.reset.next) = at[0];
                let emptied =
                    T::TYPE == Type::Flag && at[1..=cycles].iter().any(|&(_, reset)| reset);
                assert_eq!(bench.late.val(), if emptied { T::default() } else { at[cycles].0 });
                bench.tick();
            }
        }
    }

    #[test]
    fn flags_and_numbers_arrive_on_time_unless_a_reset_meets_a_flag() {
        let mut dice = random(2);
        assert_delays(Signal::flag(), || dice.random());
        assert_delays(Signal::unsigned(5), || dice.unsigned(5));
        assert_delays(Signal::signed(40), || dice.signed(40));
    }
}
