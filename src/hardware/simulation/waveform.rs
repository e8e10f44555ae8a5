//! Value change dumps.

use std::fs::File;
use std::io::{self, BufWriter, Write};

use rust_hdl_core::prelude::{Atom, Block, Probe, VCDValue};
use vcd::{IdCode, TimescaleUnit, Value, Writer};

use crate::hdl::Role;
use crate::hdl::verilog::identifier;

const PERIOD_NS: u64 = 10;

/// Dumps a design's top ports and all its registers. Their names are the Verilog's, but that each
/// member of a list stands by itself, with its index in its name.
pub struct Waveform {
    file: BufWriter<File>,
    clock: IdCode,
    /// The code and the latest value of each dumped signal, in the order of a walk.
    signals: Vec<(IdCode, Vec<Value>)>,
    time: u64,
    outcome: io::Result<()>,
}

/// Shows a walk's scopes and dumped signals to a closure, and keeps its first error.
struct Walk<F> {
    depth: usize,
    visit: F,
    outcome: io::Result<()>,
}

enum Stop<'a> {
    Enter(&'a str),
    Signal(&'a str, &'a dyn Atom),
    Leave,
}

impl<F: FnMut(Stop) -> io::Result<()>> Walk<F> {
    fn over(top: &dyn Block, visit: F) -> io::Result<()> {
        let mut walk = Self { depth: 0, visit, outcome: Ok(()) };
        top.accept("dut", &mut walk);
        walk.outcome
    }

    fn stop(&mut self, stop: Stop) {
        if self.outcome.is_ok() {
            self.outcome = (self.visit)(stop);
        }
    }
}

impl<F: FnMut(Stop) -> io::Result<()>> Probe for Walk<F> {
    fn visit_start_scope(&mut self, name: &str, _: &dyn Block) {
        self.depth += 1;
        self.stop(Stop::Enter(name));
    }

    fn visit_atom(&mut self, name: &str, atom: &dyn Atom) {
        // Between cycles, inner wires and inputs still hold the previous cycle's values.
        let current = |role: Role| {
            role.is_register() || role == Role::Forward || (role == Role::In && self.depth == 1)
        };
        if Role::of(atom).is_some_and(current) {
            self.stop(Stop::Signal(name, atom));
        }
    }

    fn visit_end_scope(&mut self, _: &str, _: &dyn Block) {
        self.depth -= 1;
        self.stop(Stop::Leave);
    }
}

impl Waveform {
    /// Declares the signals of `top`.
    pub fn new(file: File, top: &dyn Block) -> io::Result<Self> {
        let (mut file, mut signals) = (BufWriter::new(file), Vec::new());
        let mut writer = Writer::new(&mut file);
        writer.timescale(1, TimescaleUnit::NS)?;
        writer.add_module("bench")?;
        let clock = writer.add_wire(1, "clk")?;
        Walk::over(top, |stop| match stop {
            Stop::Enter(name) => writer.add_module(&identifier(name)),
            Stop::Signal(name, atom) => writer
                .add_wire(atom.bits() as u32, &identifier(name))
                .map(|code| signals.push((code, Vec::new()))),
            Stop::Leave => writer.upscope(),
        })?;
        writer.upscope()?;
        writer.enddefinitions()?;
        Ok(Self { file, clock, signals, time: 0, outcome: Ok(()) })
    }

    /// Adds the cycle that is about to run. An error waits for [`Waveform::finish`].
    pub fn record(&mut self, top: &dyn Block) {
        if self.outcome.is_ok() {
            self.outcome = self.write_cycle(top);
        }
    }

    fn write_cycle(&mut self, top: &dyn Block) -> io::Result<()> {
        let (mut writer, mut signals) = (Writer::new(&mut self.file), self.signals.iter_mut());
        writer.timestamp(self.time)?;
        writer.change_scalar(self.clock, true)?;
        Walk::over(top, |stop| {
            let Stop::Signal(_, atom) = stop else { return Ok(()) };
            match (atom.vcd(), signals.next()) {
                (VCDValue::Vector(value), Some((code, latest))) if value != *latest => {
                    *latest = value;
                    writer.change_vector(*code, latest)
                }
                _ => Ok(()),
            }
        })?;
        writer.timestamp(self.time + PERIOD_NS / 2)?;
        self.time += PERIOD_NS;
        writer.change_scalar(self.clock, false)
    }

    /// Flushes the file, and reports the first error in writing it.
    pub fn finish(mut self) -> io::Result<()> {
        self.outcome.and(self.file.flush())
    }
}
