//! The reset, which passes from a block to its children as the clock does.

use std::cell::Cell;
use std::ops::{Deref, DerefMut};

use rust_hdl_core::prelude::{Block, Probe};

use super::holder::holder;
use super::note::Note;
use super::role::In;
use super::signal::Signal;

// rust-hdl steps a block's children itself, so nothing can be handed down to them as an argument.
thread_local!(static LEVEL: Cell<bool> = const { Cell::new(false) });

/// A block's reset input: synchronous, and active high. It follows the parent's without wiring.
#[derive(Default)]
pub struct Reset;

impl Reset {
    #[inline]
    pub fn val(&self) -> bool {
        LEVEL.get()
    }
}

holder! {
    impl Block for Reset {
        fn update_all(&mut self) {}

        fn accept(&self, name: &str, probe: &mut dyn Probe) {
            let mut port = Signal::<In, bool>::flag();
            port.next = self.val();
            probe.visit_atom(Note::RESET, &Note(name));
            port.accept(name, probe);
        }
    }
}

/// A top, or a child whose reset is not its parent's. Whoever owns it drives `reset`.
pub struct OwnReset<B> {
    pub reset: Signal<In, bool>,
    block: B,
}

impl<B> OwnReset<B> {
    pub fn new(block: B) -> Self {
        Self { reset: Signal::flag(), block }
    }
}

fn while_reset_is(level: bool, act: impl FnOnce()) {
    let outer = LEVEL.replace(level);
    act();
    LEVEL.set(outer);
}

impl<B> Deref for OwnReset<B> {
    type Target = B;

    fn deref(&self) -> &B {
        &self.block
    }
}

impl<B> DerefMut for OwnReset<B> {
    fn deref_mut(&mut self) -> &mut B {
        &mut self.block
    }
}

holder! {
    impl<B: Block> Block for OwnReset<B> {
        fn update_all(&mut self) {
            while_reset_is(self.reset.val(), || self.block.update_all());
        }

        fn accept(&self, name: &str, probe: &mut dyn Probe) {
            probe.visit_atom(Note::OWN_RESET, &Note(""));
            while_reset_is(self.reset.val(), || self.block.accept(name, probe));
        }
    }
}
