//! What the blocks' tests have in common: numbers to feed, and ways to feed them.

use std::iter::repeat_n;

use rand::Rng;
use rust_hdl_core::prelude::Block;

use super::Bench;
use crate::hdl::prelude::{OwnReset, Signal};
use crate::hdl::{Kind, Value};

/// More stages than any tested block has.
const STAGES: usize = 14;

/// Random numbers of every magnitude, which are often at the ends of their range.
pub trait Draw: Rng {
    fn unsigned(&mut self, bits: u32) -> i64 {
        let largest = (1 << bits) - 1;
        match self.random_range(0..8) {
            0 => self.random_range(0..=1),
            1 => largest - self.random_range(0..=1),
            2..5 => self.random_range(0..=largest) >> self.random_range(0..bits),
            _ => self.random_range(0..=largest),
        }
    }

    fn signed(&mut self, bits: u32) -> i64 {
        let magnitude = self.unsigned(bits - 1);
        if self.random() { magnitude } else { -1 - magnitude }
    }
}

impl<R: Rng> Draw for R {}

/// The cycles in which `items` pass through a pipeline, until it has drained.
///
/// In each, `at[stage]` is the item that entered `stage` cycles ago, or else the default.
pub fn stages<I: Copy + Default>(items: Vec<I>) -> impl Iterator<Item = [I; STAGES]> {
    let entering = items.into_iter().chain(repeat_n(I::default(), STAGES - 1));
    entering.scan([I::default(); STAGES], |at, item| {
        at.rotate_right(1);
        at[0] = item;
        Some(*at)
    })
}

/// Drives a list of inputs.
pub fn set<K, T>(inputs: &mut [Signal<K, T>], values: impl IntoIterator<Item = T>) {
    inputs.iter_mut().zip(values).for_each(|(input, value)| input.next = value);
}

/// Reads a list of signals.
pub fn values<K: Kind, T: Value>(signals: &[Signal<K, T>]) -> Vec<T> {
    signals.iter().map(Signal::val).collect()
}

/// The places of the flags that are high.
pub fn raised<K: Kind>(flags: &[Signal<K, bool>]) -> Vec<usize> {
    (0..flags.len()).filter(|&place| flags[place].val()).collect()
}

impl<B: Block> Bench<B> {
    /// One cycle with this input high.
    pub fn pulse<K>(&mut self, input: impl Fn(&mut OwnReset<B>) -> &mut Signal<K, bool>) {
        input(self).next = true;
        self.tick();
        input(self).next = false;
    }
}
