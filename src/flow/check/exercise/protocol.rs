//! The registers, and every misuse of the bus.

use rand::Rng;

use super::setup::{Exercise, Regime, plain};
use crate::Result;
use crate::engine::Engine;
use crate::flow::check::vectors::Step;
use crate::hardware::registers::*;
use crate::network::Dynamics;
use crate::network::format::FINE_GAIN_BITS;

impl Exercise {
    /// Every setting has its reset value, and reads back as written.
    pub(super) fn registers(&mut self) {
        let script = &mut self.script;
        let settings = [ITERATIONS, DYNAMICS, TOLERANCE, IRQ_ENABLE];
        for pattern in [0x5555_5555, 0xAAAA_AAAA, 0x3333_3333, 0x0F0F_0F0F, u32::MAX] {
            settings.iter().for_each(|&address| script.write(address, pattern));
            settings
                .iter()
                .for_each(|&address| script.expect(address, pattern & writable_mask(address)));
        }
        let targets = [2, 1, 2].map(|target| (TARGET_SUM, target));
        for (address, count) in
            targets.into_iter().chain([(ROWS, self.core.size as u32), (COLUMNS, 1)])
        {
            script.write(address, count);
            script.expect(address, count);
        }
        script.push(Step::Reset);
        script.expect(TARGET_SUM, 1);
        let unmapped = (1 << ADDRESS_BITS) - 4;
        let zeros = [STATUS, COMMAND, ROWS, COLUMNS, ITERATIONS_DONE, CYCLES, unmapped];
        settings.iter().chain(&zeros).for_each(|&address| script.expect(address, 0));
    }

    /// Expects an error bit with its interrupt, and clears it.
    pub(super) fn expect_error(&mut self, bits: &[u32]) {
        let script = &mut self.script;
        script.push(Step::Quiet { cycles: 4 });
        script.write(IRQ_ENABLE, 1 << IRQ_ENABLE_ERROR);
        script.await_irq();
        script.write(STATUS, !(1 << bits[0]) & error_mask());
        script.expect_status(bits);
        script.write(STATUS, 1 << bits[0] | 1 << STATUS_DONE);
        script.push(Step::Quiet { cycles: 4 });
        script.expect_status(if bits.contains(&STATUS_BUSY) { &[STATUS_BUSY] } else { &[] });
        script.write(IRQ_ENABLE, 0);
    }

    /// Bad sizes, commands and strobes set their bits, and a refused packet is swallowed.
    pub(super) fn refusals(&mut self) {
        for (address, other) in [(ROWS, COLUMNS), (COLUMNS, ROWS)] {
            self.script.write(other, 2);
            for count in [0, self.core.size as u32 + 1, 1 << 31 | 1] {
                self.script.write(address, 1);
                self.script.write(address, count);
                self.script.expect(address, 0);
                self.expect_error(&[STATUS_BAD_SIZE]);
            }
            self.script.write(COMMAND, LOAD_COSTS as u32);
            self.script.push(Step::Send { words: vec![1, 2, 3], last: true });
            self.expect_error(&[STATUS_BAD_SIZE]);
        }
        for code in [0, ABORT as u32 + 1, 1 << 20 | ABORT as u32] {
            self.script.write(COMMAND, code);
            self.expect_error(&[STATUS_BAD_WRITE]);
        }
        self.script.push(Step::Write { address: ROWS as u32, value: 1, strobes: 0b0111 });
        self.script.expect(ROWS, 2);
        self.expect_error(&[STATUS_BAD_WRITE]);
        self.write_nothing(&[]);
        self.script.expect(ROWS, 2);
    }

    /// `FEATURES` tells whether there is a solver. Without one, `SOLVE` is an unknown command.
    pub(super) fn features(&mut self) {
        self.script.reset();
        self.script.expect(FEATURES, features_word(&self.core));
        if !self.core.can.takes_jobs() {
            self.script.write(COMMAND, SOLVE as u32);
            self.expect_error(&[STATUS_BAD_WRITE]);
            self.script.reset();
        }
    }

    /// Writes with no strobes leave `STATUS` with these bits alone.
    fn write_nothing(&mut self, status: &[u32]) {
        for (address, value) in [(ROWS, 0), (COMMAND, ABORT as u32)] {
            self.script.push(Step::Write { address: address as u32, value, strobes: 0 });
        }
        self.script.expect_status(status);
    }

    /// Packets that are too short or too long end their command with an error.
    pub(super) fn framing(&mut self) {
        self.script.write(COLUMNS, 2);
        for command in [LOAD_COSTS, LOAD_GAINS] {
            for (beats, error) in [(1, STATUS_SHORT_STREAM), (5, STATUS_LONG_STREAM)] {
                self.script.write(COMMAND, command as u32);
                self.script.expect_status(&[STATUS_BUSY]);
                self.script.push(Step::Send { words: vec![0; beats], last: true });
                self.expect_error(&[error, STATUS_DONE]);
            }
        }
        // A load that never gets its packet can be aborted.
        self.script.write(COMMAND, LOAD_GAINS as u32);
        self.script.push(Step::Send { words: vec![0], last: false });
        self.write_nothing(&[STATUS_BUSY]);
        self.script.write(COMMAND, RUN as u32);
        self.expect_error(&[STATUS_BUSY_WRITE, STATUS_BUSY]);
        self.script.write(COMMAND, ABORT as u32);
        self.script.push(Step::Quiet { cycles: 4 });
        self.script.expect_status(&[STATUS_DONE]);
        // With nothing to abort, the command still ends.
        self.script.write(STATUS, 1 << STATUS_DONE);
        self.script.write(COMMAND, ABORT as u32);
        self.script.push(Step::Quiet { cycles: 4 });
        self.script.expect_status(&[STATUS_DONE]);
        self.script.reset();
    }

    /// A read stays busy until its last beat is taken, and an abort does not take that beat back.
    pub(super) fn back_pressure(&mut self) {
        let words = vec![self.random.random_range(0..1 << FINE_GAIN_BITS)];
        let script = &mut self.script;
        script.write(ROWS, 1);
        script.write(COLUMNS, 1);
        script.write(COMMAND, LOAD_GAINS as u32);
        script.push(Step::Send { words: words.clone(), last: true });
        script.await_irq();
        script.write(COMMAND, READ_GAINS as u32);
        script.push(Step::Quiet { cycles: 20 });
        script.write(COMMAND, ABORT as u32);
        script.expect_status(&[STATUS_BUSY]);
        script.push(Step::Receive { words });
        script.await_irq();
    }

    /// A run survives a write, and the core works again after an abort or a reset at any moment.
    pub(super) fn interruptions(&mut self) -> Result<()> {
        let shape = (self.core.tile.rows + 1, self.core.tile.columns + 1);
        for round in 0..4 {
            self.load_problem(shape, Regime::Soft)?;
            self.script.run(&plain(2))?;
            self.script.write(ITERATIONS, Dynamics::MAX_ITERATIONS);
            self.script.write(COMMAND, RUN as u32);
            self.script.forget_run();
            self.script.push(Step::Quiet { cycles: self.random.random_range(30..70) });
            if round % 2 == 0 {
                self.script.write(ITERATIONS, 1);
                self.script.write(IRQ_ENABLE, 0);
                self.script.write(COMMAND, ABORT as u32);
                self.script.expect(ITERATIONS, Dynamics::MAX_ITERATIONS);
                self.expect_error(&[STATUS_BUSY_WRITE, STATUS_DONE]);
                self.script.write(IRQ_ENABLE, 1 << IRQ_ENABLE_DONE);
            } else {
                self.script.reset();
                self.script.expect_status(&[]);
            }
        }
        Ok(())
    }
}
