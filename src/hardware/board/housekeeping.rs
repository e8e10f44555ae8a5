//! The reset and the lights.

use super::Surroundings;
use crate::hardware::hdl::prelude::*;

/// Holds reset until the PLL has locked and while the button is down, and drives the lights.
#[derive(LogicBlock, Documented, DocumentedFieldsOpt)]
pub struct Housekeeping {
    about: About,
    /// Asynchronous, as is the button.
    pub locked: Signal<In, bool>,
    pub button: Signal<In, bool>,
    /// The host has asked for a reset of the core alone.
    pub host_reset: Signal<In, bool>,
    pub silent: Signal<In, bool>,
    pub reset: Signal<Out, bool>,
    pub core_reset: Signal<Out, bool>,
    pub ready_led: Signal<Out, bool>,
    pub link_led: Signal<Out, bool>,
    /// Flip-flops leave configuration at 0, so this also gives a reset at power-up.
    ready: Vec<Signal<Reg, bool>>,
    pressed_level: Const<bool>,
    lit_level: Const<bool>,
}

impl Housekeeping {
    pub fn new(board: &Surroundings) -> Self {
        Self {
            about: About::of::<Self>(),
            locked: Signal::flag(),
            button: Signal::flag(),
            host_reset: Signal::flag(),
            silent: Signal::flag(),
            reset: Signal::flag(),
            core_reset: Signal::flag(),
            ready_led: Signal::flag(),
            link_led: Signal::flag(),
            ready: several(3, Signal::flag),
            pressed_level: Const::new(board.pressed_level),
            lit_level: Const::new(board.lit_level),
        }
    }
}

impl Logic for Housekeeping {
    #[hdl_gen]
    fn update(&mut self) {
        self.ready[0].next = self.locked.val() && self.button.val() != self.pressed_level.val();
        self.ready[1].next = self.ready[0].val();
        self.ready[2].next = self.ready[1].val();
        self.reset.next = !self.ready[2].val();
        self.core_reset.next = self.reset.val() || self.host_reset.val();
        self.ready_led.next = self.reset.val() != self.lit_level.val();
        self.link_led.next = self.silent.val() != self.lit_level.val();
    }
}
