//! The rust-hdl simulation as a bus.

use super::bus::Bus;
use crate::Result;
use crate::hardware::registers::{STATUS, STATUS_BUSY, extract};
use crate::hardware::simulation::Simulation;

impl Bus for Simulation {
    fn write(&mut self, address: i64, value: u32) -> Result<()> {
        Simulation::write(self, address, value)
    }

    fn read(&mut self, address: i64) -> Result<u32> {
        Simulation::read(self, address)
    }

    fn send(&mut self, words: &[u32]) -> Result<()> {
        Simulation::send(self, words, true)
    }

    fn receive(&mut self, count: usize) -> Result<Vec<u32>> {
        (0..count).map(|_| Simulation::receive(self).map(|(word, _)| word)).collect()
    }

    fn await_idle(&mut self, cycles: u64) -> Result<u32> {
        let deadline = self.cycle() + cycles;
        loop {
            let status = Simulation::read(self, STATUS)?;
            if extract(STATUS, STATUS_BUSY, status) == 0 || self.cycle() > deadline {
                return Ok(status);
            }
        }
    }
}
