//! Runs `NAME_solver` cycle by cycle, between a sender of jobs and a receiver of results.

use rust_hdl_core::prelude::Block;

use super::Waveform;
use crate::hardware::solver::Solver;
use crate::hdl::{OwnReset, Wiring};
use crate::job::Port;
use crate::{Error, Result};

/// A result packet, and the cycles from its job's first beat to its own last, counting both.
pub type Timed = (Vec<u32>, u64);

/// Which side holds back in a cycle. A beat that is on offer stays so.
#[derive(Debug, Clone, Copy, Default)]
pub struct Stalls {
    pub sender: bool,
    pub receiver: bool,
}

/// A solver, out of reset, and its clock.
pub struct SolverSimulation {
    pub(crate) top: Box<OwnReset<Wiring<Solver>>>,
    cycle: u64,
    pub waveform: Option<Waveform>,
}

impl SolverSimulation {
    pub fn new(port: &Port) -> Self {
        let mut simulation =
            Self { top: Box::new(OwnReset::new(Solver::new(port))), cycle: 0, waveform: None };
        simulation.reset();
        simulation
    }

    /// The clock cycles so far.
    pub fn cycle(&self) -> u64 {
        self.cycle
    }

    fn tick(&mut self) {
        if let Some(waveform) = &mut self.waveform {
            waveform.record(&*self.top);
        }
        self.top.update_all();
        self.cycle += 1;
    }

    /// Holds reset for one cycle.
    pub fn reset(&mut self) {
        (self.top.reset.next, self.top.s_axis.tvalid.next) = (true, false);
        self.tick();
        self.top.reset.next = false;
    }

    /// Sends the packets with no gap between them, and gives their results within `limit` cycles.
    pub fn exchange(
        &mut self,
        packets: &[Vec<u32>],
        limit: u64,
        mut stalls: impl FnMut() -> Stalls,
    ) -> Result<Vec<Timed>> {
        let words = self.top.s_axis.tdata.len();
        let mut beats = packets.iter().flat_map(|packet| {
            let count = packet.len() / words;
            packet
                .chunks(words)
                .enumerate()
                .map(move |(place, beat)| (beat, place == 0, place + 1 == count))
        });
        let (mut offered, mut starts) = (None, Vec::new());
        let (mut results, mut result, deadline) = (Vec::new(), Vec::new(), self.cycle + limit);
        while results.len() < packets.len() {
            if self.cycle == deadline {
                return Err(Error::Failed(format!(
                    "cycle {deadline}: time-out waiting for a result"
                )));
            }
            let Stalls { sender, receiver } = stalls();
            offered = offered.or_else(|| if sender { None } else { beats.next() });
            let jobs = &mut self.top.s_axis;
            jobs.tvalid.next = offered.is_some();
            if let Some((beat, first, last)) = offered {
                jobs.tdata.iter_mut().zip(beat).for_each(|(port, &word)| port.next = word.into());
                jobs.tlast.next = last;
                if jobs.tready.val() {
                    starts.extend(first.then_some(self.cycle));
                    offered = None;
                }
            }
            let answers = &mut self.top.m_axis;
            answers.tready.next = !receiver;
            if answers.tvalid.val() && !receiver {
                result.push(answers.tdata[0].val() as u32);
                if answers.tlast.val() {
                    let stray =
                        || Error::Failed(format!("cycle {}: a result has no job", self.cycle));
                    let start = starts.get(results.len()).ok_or_else(stray)?;
                    results.push((std::mem::take(&mut result), self.cycle + 1 - start));
                }
            }
            self.tick();
        }
        Ok(results)
    }
}
