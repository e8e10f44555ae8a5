//! Blocks that only connect other blocks.

use std::ops::{Deref, DerefMut};

use rust_hdl_core::prelude::{Block, Logic, Probe};

use super::Note;

/// Wraps a block that has no registers of its own and whose `Forward` outputs follow its children's.
///
/// Its kernel runs again after the clock edge, so that those outputs are fresh when next read.
pub struct Wiring<B>(pub B);

impl<B> Deref for Wiring<B> {
    type Target = B;

    fn deref(&self) -> &B {
        &self.0
    }
}

impl<B> DerefMut for Wiring<B> {
    fn deref_mut(&mut self) -> &mut B {
        &mut self.0
    }
}

impl<B: Block> Logic for Wiring<B> {
    fn update(&mut self) {}
}

impl<B: Block> Block for Wiring<B> {
    fn connect_all(&mut self) {
        self.0.connect_all();
    }

    fn update_all(&mut self) {
        self.0.update_all();
        self.0.update();
    }

    fn has_changed(&self) -> bool {
        false
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        probe.visit_atom(Note::WIRING, &Note(""));
        self.0.accept(name, probe);
    }
}
