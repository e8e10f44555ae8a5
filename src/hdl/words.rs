//! Vectors that are wider than a number.

use std::ops::{Deref, DerefMut};

use rust_hdl_core::prelude::Probe;

use super::bundle::{Join, Relay};
use super::holder::holder;
use super::signal::Vector;
use super::{Kind, Signal};

/// One Verilog vector of any width, which a kernel sees as a list of unsigned words, lowest first.
pub struct Words<K>(Vec<Signal<K>>);

impl<K: Kind> Words<K> {
    /// `bits` bits in words of `word_bits`. The last word has what is left.
    pub fn new(bits: u32, word_bits: u32) -> Self {
        let lows = (0..bits.max(1)).step_by(word_bits as usize);
        Self(lows.map(|low| Signal::unsigned(word_bits.min(bits - low))).collect())
    }
}

impl<K> Deref for Words<K> {
    type Target = [Signal<K>];

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<K> DerefMut for Words<K> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

impl<K: Kind> Relay for Words<K> {
    fn relayed(self, relayed: bool) -> Self {
        Self(self.0.relayed(relayed))
    }
}

impl<From: Kind, To: Kind> Join<Words<To>> for Words<From> {
    #[inline]
    fn join(&mut self, to: &mut Words<To>) {
        Join::join(&mut self.0, &mut to.0);
    }
}

holder! {
    impl<K: Kind> Block for Words<K> {
        #[inline]
        fn update_all(&mut self) {
            self.0.update_all();
        }

        fn accept(&self, name: &str, probe: &mut dyn Probe) {
            probe.visit_atom(name, &Vector { words: &self.0, indexed: true });
        }
    }
}
