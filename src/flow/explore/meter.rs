//! Counts what a solve would ask of a core, while the model answers.

use std::time::{Duration, Instant};

use crate::Result;
use crate::engine::Engine;
use crate::engine::bus::{Bus, BusEngine};
use crate::engine::tee::Tee;
use crate::hardware::link;
use crate::hardware::registers::*;
use crate::network::model::Model;
use crate::network::{Dynamics, Outcome};
use crate::spec::Parameters;

/// The cycles of a register access by a master that never stalls.
const ACCESS_CYCLES: u64 = 3;
/// A request and its reply each have a header and a CRC.
const FRAMING_WORDS: u64 = 4;
/// Four bytes, each with a start bit and a stop bit.
const LINE_BITS_PER_WORD: f64 = 40.0;

/// What crossed the bus and what the core did in one solve. It is the same for every tile.
#[derive(Debug, Clone, Copy, Default)]
pub struct Workload {
    shape: (usize, usize),
    runs: u64,
    iterations: u64,
    accesses: u64,
    beats_in: u64,
    beats_out: u64,
    /// The request-and-reply exchanges that the serial link would take.
    pub exchanges: u64,
    pub overflow: bool,
    /// The time that was spent in the engine, and so not by the host's own algorithms.
    pub engine_time: Duration,
}

impl Workload {
    /// The traffic of one job, in 32-bit words, after the command that starts it.
    pub fn of_job(words_in: usize, words_out: usize) -> Self {
        let frames = words_in.div_ceil(link::MOST_WORDS) + words_out.div_ceil(link::MOST_WORDS);
        Self {
            accesses: 1,
            beats_in: words_in as u64,
            beats_out: words_out as u64,
            exchanges: 1 + frames as u64,
            ..Self::default()
        }
    }

    /// The runs' cycles exactly, and the transfers' approximately.
    pub fn cycles(&self, core: &Parameters) -> u64 {
        let (rows, columns) = self.shape;
        if self.runs == 0 {
            return 0;
        }
        let running = self.runs * core.cycles_per_run(rows, columns, 0)
            + self.iterations * core.cycles_per_iteration(rows, columns);
        let loading = self.beats_in * 2 / core.costs_per_write() as u64;
        // Read-back pauses at each new address, which all units share.
        let pauses = self.beats_out * Parameters::READ_BACK_PAUSE as u64
            / core.tile.rows.min(core.column_units) as u64;
        running + loading + self.beats_out + pauses + self.accesses * ACCESS_CYCLES
    }

    /// The time on the wires of the serial link, without the latency of USB.
    pub fn line_seconds(&self) -> f64 {
        let words = self.accesses + self.beats_in + self.beats_out + FRAMING_WORDS * self.exchanges;
        words as f64 * LINE_BITS_PER_WORD / f64::from(link::BAUD)
    }
}

/// A bus with nothing behind it but a core's identity.
struct CountingBus {
    core: Parameters,
    workload: Workload,
}

impl CountingBus {
    fn access(&mut self) {
        self.workload.accesses += 1;
        self.workload.exchanges += 1;
    }
}

impl Bus for CountingBus {
    fn write(&mut self, address: i64, value: u32) -> Result<()> {
        self.access();
        match address {
            ROWS => self.workload.shape.0 = value as usize,
            COLUMNS => self.workload.shape.1 = value as usize,
            _ => {}
        }
        Ok(())
    }

    fn read(&mut self, address: i64) -> Result<u32> {
        self.access();
        Ok(match address {
            ID => MAGIC as u32,
            VERSION => INTERFACE_VERSION as u32,
            GEOMETRY => geometry_word(&self.core),
            BUILD => build_word(&self.core),
            _ => 0,
        })
    }

    fn send(&mut self, words: &[u32]) -> Result<()> {
        self.workload.beats_in += words.len() as u64;
        self.workload.exchanges += words.len().div_ceil(link::MOST_WORDS) as u64;
        Ok(())
    }

    fn receive(&mut self, count: usize) -> Result<Vec<u32>> {
        self.workload.beats_out += count as u64;
        self.workload.exchanges += count.div_ceil(link::MOST_WORDS) as u64;
        Ok(vec![0; count])
    }

    fn await_idle(&mut self, _: u64) -> Result<u32> {
        self.read(STATUS)
    }
}

/// The model, with the real driver's traffic counted beside it.
pub struct Meter {
    model: Model,
    driver: BusEngine<CountingBus>,
}

impl Meter {
    pub fn new(core: &Parameters) -> Result<Self> {
        let mut driver =
            BusEngine::connect(CountingBus { core: *core, workload: Workload::default() })?;
        // Connecting is not part of a solve.
        driver.bus().workload = Workload::default();
        Ok(Self { model: Model::new(core.precision), driver })
    }

    pub fn workload(&mut self) -> &mut Workload {
        &mut self.driver.bus().workload
    }
}

impl Tee for Meter {
    fn pass<T>(&mut self, call: impl Fn(&mut dyn Engine) -> Result<T>) -> Result<T> {
        let start = Instant::now();
        let answer = call(&mut self.driver).and_then(|_| call(&mut self.model));
        self.workload().engine_time += start.elapsed();
        answer
    }

    fn pass_run(&mut self, dynamics: &Dynamics) -> Result<Outcome> {
        let outcome = self.pass(|engine| engine.run(dynamics))?;
        let workload = self.workload();
        workload.runs += 1;
        workload.iterations += u64::from(outcome.iterations);
        workload.overflow |= outcome.overflow;
        Ok(outcome)
    }
}
