//! Blocks that only connect other blocks.

use std::ops::{Deref, DerefMut};

use rust_hdl_core::prelude::{Block, Probe};

use super::Note;
use super::holder::holder;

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

holder! {
    impl<B: Block> Block for Wiring<B> {
        fn update_all(&mut self) {
            self.0.update_all();
            self.0.update();
        }

        fn accept(&self, name: &str, probe: &mut dyn Probe) {
            probe.visit_atom(Note::WIRING, &Note(""));
            self.0.accept(name, probe);
        }
    }
}
