//! The interface to something that solves whole jobs, and its back ends.

use std::path::Path;

use super::piped::Server;
use crate::hardware::simulation::{SolverSimulation, Stalls, Timed};
use crate::job::packet::Status;
use crate::job::{JobKind, Port, Response, respond};
use crate::{Error, Result};

/// `NAME_solver`, or its model. All give the same results in the same cycles.
pub trait JobEngine {
    fn port(&self) -> Port;

    /// Sends one packet, and waits about `limit` cycles for its result. Neither stream stalls.
    fn exchange(&mut self, packet: Vec<u32>, limit: u64) -> Result<Timed>;

    /// Whether the cycles of an exchange are counted. Otherwise they are the model's.
    fn counts_cycles(&self) -> bool {
        true
    }
}

/// The answer to a good job, and the cycles from its first beat to its result's last.
pub fn run<J: JobKind>(engine: &mut dyn JobEngine, job: &J) -> Result<(J::Answer, u64)> {
    let port = engine.port();
    // The margin covers the wait before the first beat is taken.
    let (result, cycles) = engine.exchange(job.packet(&port), 2 * job.most_cycles(&port))?;
    if let Some(status) = Status::of(&result).filter(|status| status.is_error()) {
        return Err(Error::Failed(format!(
            "the solver refused a job with status {}",
            status as u8
        )));
    }
    let misfit = || Error::Failed("the solver's result does not fit its job".into());
    Ok((job.answer(&result).ok_or_else(misfit)?, cycles))
}

/// The bit-exact model.
pub struct ModelledJobs(pub Port);

impl JobEngine for ModelledJobs {
    fn port(&self) -> Port {
        self.0
    }

    fn exchange(&mut self, packet: Vec<u32>, _: u64) -> Result<Timed> {
        let Response { result, cycles, .. } = respond(&self.0, &packet);
        Ok((result, cycles))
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
