//! Drives one block for some cycles, for the unit tests beside it.

mod icarus;
mod stimulus;

use std::ops::{Deref, DerefMut};

use rand::SeedableRng;
use rand_pcg::Pcg32;
use rust_hdl_core::prelude::Block;

pub use stimulus::{Draw, raised, set, stages, values};

use crate::hdl::OwnReset;
use crate::hdl::verilog::{self, Library};

/// The same random numbers in every run.
pub fn random(seed: u64) -> Pcg32 {
    Pcg32::seed_from_u64(seed)
}

/// A block and its clock. Set an input's `next`, tick, and read an output's `val()`.
pub struct Bench<B> {
    block: OwnReset<B>,
    verilog: String,
    /// The ports in each cycle so far.
    trace: Vec<icarus::Sample>,
}

impl<B: Block> Bench<B> {
    /// Fails if the emitter refuses the block.
    #[track_caller]
    pub fn new(block: B) -> Self {
        Self::try_new(block).unwrap()
    }

    pub fn try_new(block: B) -> crate::Result<Self> {
        let verilog = verilog::file("", Library::new("dut").add(&block, "dut")?);
        Ok(Self { block: OwnReset::new(block), verilog, trace: Vec::new() })
    }

    /// The block's Verilog, in which it is called `dut`.
    pub fn verilog(&self) -> &str {
        &self.verilog
    }

    /// One clock cycle.
    pub fn tick(&mut self) {
        let inputs = icarus::ports(&self.block, false);
        self.block.update_all();
        self.trace.push(icarus::Sample { inputs, outputs: icarus::ports(&self.block, true) });
    }

    /// That many cycles, with the inputs as they are.
    pub fn run(&mut self, cycles: usize) {
        (0..cycles).for_each(|_| self.tick());
    }

    /// Drives one input in each cycle, and gives what `observe` sees `latency` cycles after each.
    /// The last input stays while the pipeline drains.
    pub fn responses<I, O>(
        &mut self,
        latency: usize,
        inputs: &[I],
        mut drive: impl FnMut(&mut OwnReset<B>, &I),
        mut observe: impl FnMut(&B) -> O,
    ) -> Vec<O> {
        let cycle = |cycle: usize| {
            inputs.get(cycle).inspect(|input| drive(&mut self.block, input));
            self.tick();
            observe(&self.block)
        };
        Vec::from_iter((0..inputs.len() + latency - 1).map(cycle)).split_off(latency - 1)
    }

    /// Replays every cycle so far on the block's Verilog, and expects the same outputs.
    #[track_caller]
    pub fn assert_same_in_icarus(&self) {
        let log = icarus::replay(&verilog::elaborate(&self.block), &self.verilog, &self.trace);
        assert!(log.trim() == "PASS", "{log}\n{}", self.verilog);
    }
}

impl<B> Deref for Bench<B> {
    type Target = OwnReset<B>;

    fn deref(&self) -> &OwnReset<B> {
        &self.block
    }
}

impl<B> DerefMut for Bench<B> {
    fn deref_mut(&mut self) -> &mut OwnReset<B> {
        &mut self.block
    }
}
