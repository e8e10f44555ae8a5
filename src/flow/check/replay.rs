//! Replays test vectors on the rust-hdl description. `sim/testbench.v` does the same for Verilog.

use std::path::Path;

use super::vectors::{Step, Update, Vectors};
use super::{Verdict, timed};
use crate::hardware::Parameters;
use crate::hardware::registers::REGISTERS;
use crate::hardware::simulation::{Quantity, Simulation, Waveform};
use crate::{Error, Result, files};

struct Replay<'a> {
    core: &'a mut Simulation,
    compared: u64,
}

/// Replays on a new core.
pub fn in_rust_hdl(core: &Parameters, vectors: &Vectors, vcd: Option<&Path>) -> Result<Verdict> {
    let mut simulation = Simulation::new(core);
    let Some(path) = vcd else { return Ok(on(&mut simulation, vectors)) };
    let file = files::staging_file(path)?;
    let unwritable = |cause| files::cannot_write(path, cause);
    let waveform = file.reopen().and_then(|file| Waveform::new(file, &*simulation.top));
    simulation.waveform = Some(waveform.map_err(unwritable)?);
    let verdict = on(&mut simulation, vectors);
    simulation.waveform.take().map_or(Ok(()), Waveform::finish).map_err(unwritable)?;
    files::publish(file, path).map(|()| verdict)
}

/// Replays on `core`, up to the first difference.
pub fn on(core: &mut Simulation, vectors: &Vectors) -> Verdict {
    let mut replay = Replay { core, compared: 0 };
    let (outcome, seconds) = timed(|| vectors.steps.iter().try_for_each(|step| replay.step(step)));
    let mismatch = outcome.err().map(|mismatch| mismatch.to_string());
    Verdict { compared: replay.compared, simulated_cycles: replay.core.cycle(), seconds, mismatch }
}

impl Replay<'_> {
    fn compare(
        &mut self,
        cycle: u64,
        signal: impl Fn() -> String,
        found: u32,
        expected: u32,
    ) -> Result<()> {
        self.compared += 1;
        if found == expected {
            return Ok(());
        }
        let signal = signal();
        Err(Error::Failed(format!(
            "cycle {cycle}: {signal} is {found:#010x} in hardware, {expected:#010x} in the model"
        )))
    }

    fn step(&mut self, step: &Step) -> Result<()> {
        if !matches!(step, Step::Iteration { .. }) {
            self.core.observations = None;
        }
        match *step {
            Step::Reset => self.core.reset(),
            Step::Write { address, value, strobes } => {
                self.core.write_bytes(address.into(), value, strobes.into())?
            }
            Step::Read { address, value } => {
                let found = self.core.read(address.into())?;
                let register =
                    REGISTERS.iter().find(|register| register.number == i64::from(address));
                let name = || {
                    register
                        .map_or(format!("register {address:#04x}"), |register| register.name.into())
                };
                self.compare(self.core.cycle(), name, found, value)?;
            }
            Step::Send { ref words, last } => self.core.send(words, last)?,
            Step::Receive { ref words } => {
                for (place, &word) in words.iter().enumerate() {
                    let (found, last) = self.core.receive()?;
                    let (cycle, is_last) = (self.core.cycle(), place + 1 == words.len());
                    self.compare(cycle, || format!("m_axis_tdata[{place}]"), found, word)?;
                    self.compare(
                        cycle,
                        || format!("m_axis_tlast[{place}]"),
                        last.into(),
                        is_last.into(),
                    )?;
                }
            }
            Step::Iteration { cycles, ref rows, ref columns } => {
                self.iteration(cycles, [rows, columns])?
            }
            Step::AwaitIrq { cycles } => {
                // The interrupt of the previous command takes a cycle to fall.
                self.core.tick();
                self.core.wait("irq", cycles.into(), |top| top.irq.val())?;
            }
            Step::Quiet { cycles } => {
                (0..cycles).for_each(|_| self.core.tick());
                self.compare(self.core.cycle(), || "irq".into(), self.core.irq().into(), 0)?;
            }
        }
        Ok(())
    }

    /// Expects each sum and each potential exactly once.
    fn iteration(&mut self, cycles: u32, sides: [&[Update]; 2]) -> Result<()> {
        let mut awaited = sides.map(|side| {
            side.iter().map(|update| [Some(update.sum), Some(update.potential)]).collect::<Vec<_>>()
        });
        let deadline = self.core.cycle() + u64::from(cycles);
        for _ in 0..2 * (sides[0].len() + sides[1].len()) {
            let seen = loop {
                match self.core.observations.get_or_insert_default().pop_front() {
                    Some(seen) => break seen,
                    None if self.core.cycle() < deadline => self.core.tick(),
                    None => {
                        return Err(Error::Failed(format!(
                            "cycle {deadline}: time-out waiting for an iteration"
                        )));
                    }
                }
            };
            let name = || {
                let side = if seen.of_column { "column" } else { "row" };
                let quantity = if seen.quantity == Quantity::Sum { "sum" } else { "potential" };
                format!("{side}_{quantity}[{}]", seen.index)
            };
            let slot = awaited[usize::from(seen.of_column)].get_mut(seen.index);
            let expected = slot.and_then(|slot| slot[seen.quantity as usize].take());
            let stray = || Error::Failed(format!("cycle {}: {} is not due", seen.cycle, name()));
            self.compare(seen.cycle, name, seen.value as u32, expected.ok_or_else(stray)?)?;
        }
        Ok(())
    }
}
