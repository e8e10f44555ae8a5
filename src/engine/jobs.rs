//! The interface to something that solves a whole assignment as one job, and its back ends.

use std::path::Path;

use super::piped::Server;
use crate::hardware::simulation::{SolverSimulation, Stalls, Timed};
use crate::job::packet::{Answer, Job};
use crate::job::{Port, predict, timing};
use crate::{Error, Result};

/// `NAME_solver`, or its model. All give the same results in the same cycles.
pub trait JobEngine {
    fn port(&self) -> Port;

    /// Sends one packet, and waits about `limit` cycles for its result. Neither stream stalls.
    fn exchange(&mut self, packet: Vec<u32>, limit: u64) -> Result<Timed>;

    /// The answer to a good job, and the cycles from its first beat to its result's last.
    fn run(&mut self, job: &Job) -> Result<(Answer, u64)> {
        let (port, (rows, columns)) = (self.port(), job.costs.dim());
        // The margin covers the wait before the first beat is taken.
        let limit = 2 * timing::most_cycles(&port, rows, columns);
        let (words, cycles) = self.exchange(job.encode(port.stream_bits), limit)?;
        match Answer::decode(&words, job) {
            None => Err(Error::Failed("the solver's result does not fit its job".into())),
            Some(Answer { status, .. }) if status.is_error() => {
                Err(Error::Failed(format!("the solver refused a job with status {}", status as u8)))
            }
            Some(answer) => Ok((answer, cycles)),
        }
    }
}

/// The bit-exact model.
pub struct ModelledJobs(pub Port);

impl JobEngine for ModelledJobs {
    fn port(&self) -> Port {
        self.0
    }

    fn exchange(&mut self, packet: Vec<u32>, _: u64) -> Result<Timed> {
        let prediction = predict(&self.0, &packet);
        Ok((prediction.answer.encode(), prediction.cycles))
    }
}

/// The rust-hdl description, cycle by cycle.
pub struct SimulatedJobs {
    port: Port,
    simulation: SolverSimulation,
}

impl SimulatedJobs {
    pub fn new(port: Port) -> Self {
        Self { port, simulation: SolverSimulation::new(&port) }
    }
}

impl JobEngine for SimulatedJobs {
    fn port(&self) -> Port {
        self.port
    }

    fn exchange(&mut self, packet: Vec<u32>, limit: u64) -> Result<Timed> {
        Ok(self.simulation.exchange(&[packet], limit, Stalls::default)?.remove(0))
    }
}

/// The Verilog in a child process. `sim/verilator/job_server.cpp` is the other end.
pub struct PipedJobs {
    port: Port,
    server: Server,
}

impl PipedJobs {
    pub fn start(port: Port, program: &Path) -> Result<Self> {
        Ok(Self { port, server: Server::start(program)? })
    }
}

impl JobEngine for PipedJobs {
    fn port(&self) -> Port {
        self.port
    }

    fn exchange(&mut self, packet: Vec<u32>, limit: u64) -> Result<Timed> {
        self.server.request(b'J', [packet.len() as u32, limit.div_ceil(1000) as u32], &packet)?;
        let header = self.server.reply(3)?;
        let cycles = u64::from(header[1]) << u32::BITS | u64::from(header[0]);
        match header[2] {
            0 => Err(Error::Failed(format!("cycle {cycles}: time-out waiting for a result"))),
            count => Ok((self.server.reply(count as usize)?, cycles)),
        }
    }
}
