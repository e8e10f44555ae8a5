//! The reset and the lights.

use crate::hardware::prelude::*;

/// What the logic must know about its board.
#[derive(Debug, Clone, Copy)]
pub struct Surroundings {
    /// The clock cycles in one bit of the UART.
    pub bit_cycles: usize,
    /// The level of the reset button when it is down.
    pub pressed_level: bool,
    /// The level that lights an LED.
    pub lit_level: bool,
    /// Whether a block RAM's output needs a register before any logic.
    pub slow_ram: bool,
}

declare! {
    /// Holds reset until the PLL has locked and while the button is down, and drives the lights.
    pub struct Housekeeping(board: &Surroundings) {
        about: About = About::of::<Self>(),
        /// Asynchronous, as is the button.
        pub locked: Signal<In, bool>,
        pub button: Signal<In, bool>,
        /// The host has asked for a reset of the core alone.
        pub host_reset: Signal<In, bool>,
        pub silent: Signal<In, bool>,
        pub link_reset: Signal<Out, bool>,
        pub core_reset: Signal<Out, bool>,
        pub ready_led: Signal<Out, bool>,
        pub link_led: Signal<Out, bool>,
        /// Flip-flops leave configuration at 0, so this also gives a reset at power-up.
        ready: Vec<Signal<Reg, bool>> = several(3, Signal::flag),
        pressed_level: Const<bool> = Const::new(board.pressed_level),
        lit_level: Const<bool> = Const::new(board.lit_level),
    }
}

impl Logic for Housekeeping {
    #[hdl_gen]
    fn update(&mut self) {
        self.ready[0].next = self.locked.val() && self.button.val() != self.pressed_level.val();
        self.ready[1].next = self.ready[0].val();
        self.ready[2].next = self.ready[1].val();
        self.link_reset.next = !self.ready[2].val();
        self.core_reset.next = self.link_reset.val() || self.host_reset.val();
        self.ready_led.next = self.link_reset.val() != self.lit_level.val();
        self.link_led.next = self.silent.val() != self.lit_level.val();
    }
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;
    use crate::hdl::bench::{Bench, random, stages};

    /// Three registers against metastability, and the output's own.
    const RESET_LATENCY: usize = 4;

    #[derive(Clone, Copy, Default)]
    struct Cycle {
        locked: bool,
        pressed: bool,
        host_reset: bool,
        silent: bool,
    }

    fn on_board(pressed_level: bool, lit_level: bool) -> Bench<Housekeeping> {
        let board = Surroundings { bit_cycles: 4, pressed_level, lit_level, slow_ram: false };
        Bench::new(Housekeeping::new(&board))
    }

    #[test]
    fn resets_and_lights_follow_their_causes_at_either_level_of_the_pins() {
        let mut dice = random(1);
        for (pressed_level, lit) in [(false, false), (false, true), (true, false), (true, true)] {
            let mut bench = on_board(pressed_level, lit);
            bench.run(2);
            let cycles = several(100, || {
                let [locked, pressed, host_reset, silent] =
                    [0.8, 0.2, 0.2, 0.5].map(|chance| dice.random_bool(chance));
                Cycle { locked, pressed, host_reset, silent }
            });
            for at in stages(cycles) {
                (bench.locked.next, bench.button.next) =
                    (at[0].locked, at[0].pressed == pressed_level);
                (bench.host_reset.next, bench.silent.next) = (at[0].host_reset, at[0].silent);

                let held = |stage: usize| !at[stage].locked || at[stage].pressed;
                assert_eq!(bench.link_reset.val(), held(RESET_LATENCY));
                assert_eq!(bench.core_reset.val(), held(RESET_LATENCY + 1) || at[1].host_reset);
                assert_eq!(bench.ready_led.val() == lit, !held(RESET_LATENCY + 1));
                assert_eq!(bench.link_led.val() == lit, !at[1].silent);
                bench.tick();
            }
        }
    }

    #[test]
    fn power_up_gives_a_reset_even_if_the_clock_is_locked_from_the_start() {
        let resets = on_board(true, true).responses(
            1,
            &[true; 5],
            |block, &locked| block.locked.next = locked,
            |block| block.link_reset.val(),
        );
        assert_eq!(resets, [true, true, true, false, false]);
    }
}
