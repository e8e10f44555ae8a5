//! A board on a serial port, as a bus or as a solver. `hardware::link` defines the protocol.

mod bursts;
mod jobs;
#[cfg(target_os = "linux")]
mod latency;
mod port;

use std::io::{Read, Write};
use std::time::{Duration, Instant};

use serialport::{ClearBuffer, SerialPort};

pub use jobs::SerialJobs;

use self::port::ATTEMPTS;
use super::bus::Bus;
use crate::Result;
use crate::hardware::link;
use crate::hardware::registers::{STATUS, STATUS_BUSY, extract};

/// How long the first attempt waits for each part of a reply. Each further attempt adds as much.
const PATIENCE: Duration = Duration::from_millis(60);
/// A run may take as long as it would at this clock, which leaves room for a simulated board.
const SLOWEST_CLOCK_HZ: f64 = 1e5;

/// Waits for each reply, as version 1 of the link does, and so drives every board.
pub struct SerialBus {
    port: Box<dyn SerialPort>,
    name: String,
    sequence: u8,
}

impl SerialBus {
    /// Opens the port and resets the core, whatever an earlier host left it doing.
    pub fn open(name: &str) -> Result<Self> {
        let mut bus = Self { port: port::open(name)?, name: name.into(), sequence: 0 };
        // The board may take the first for a repeat of the earlier host's last request.
        bus.exchange(link::RESET, 0, &[], 0)?;
        bus.exchange(link::RESET, 0, &[], 0)?;
        Ok(bus)
    }

    /// Sends a request until its reply of `words` words arrives intact.
    fn exchange(
        &mut self,
        operation: i64,
        argument: usize,
        payload: &[u32],
        words: usize,
    ) -> Result<Vec<u32>> {
        self.sequence = self.sequence.wrapping_add(1);
        let request = port::frame(port::header(self.sequence, operation, argument), payload);
        let mut problem = String::new();
        for attempt in 1..=ATTEMPTS {
            match self.attempt(&request, words, PATIENCE * attempt) {
                Ok(reply) => return Ok(reply),
                Err(cause) => problem = cause.to_string(),
            }
            std::thread::sleep(port::safe_gap() * attempt);
        }
        Err(port::no_good_reply(&self.name, problem))
    }

    fn attempt(
        &mut self,
        request: &[u8],
        words: usize,
        patience: Duration,
    ) -> std::io::Result<Vec<u32>> {
        self.port.set_timeout(patience)?;
        self.port.clear(ClearBuffer::Input)?;
        self.port.write_all(request)?;
        let mut reply = vec![0; port::frame_length(words)];
        self.port.read_exact(&mut reply)?;
        let payload = port::payload(&reply).filter(|_| reply[..4] == request[..4]);
        payload.ok_or_else(|| std::io::Error::other("a damaged reply"))
    }
}

impl Bus for SerialBus {
    fn write(&mut self, address: i64, value: u32) -> Result<()> {
        self.exchange(link::WRITE, address as usize, &[value], 0).map(drop)
    }

    fn read(&mut self, address: i64) -> Result<u32> {
        Ok(self.exchange(link::READ, address as usize, &[], 1)?[0])
    }

    fn send(&mut self, words: &[u32]) -> Result<()> {
        let mut chunks = words.chunks(link::MOST_WORDS).peekable();
        while let Some(chunk) = chunks.next() {
            let operation = if chunks.peek().is_some() { link::SEND } else { link::SEND_LAST };
            self.exchange(operation, chunk.len() - 1, chunk, 0)?;
        }
        Ok(())
    }

    fn receive(&mut self, count: usize) -> Result<Vec<u32>> {
        let mut words = Vec::new();
        while words.len() < count {
            let chunk = link::MOST_WORDS.min(count - words.len());
            words.extend(self.exchange(link::RECEIVE, chunk - 1, &[], chunk)?);
        }
        Ok(words)
    }

    fn await_idle(&mut self, cycles: u64) -> Result<u32> {
        let deadline = Instant::now() + Duration::from_secs_f64(cycles as f64 / SLOWEST_CLOCK_HZ);
        loop {
            let late = Instant::now() > deadline;
            let status = self.read(STATUS)?;
            if late || extract(STATUS, STATUS_BUSY, status) == 0 {
                return Ok(status);
            }
        }
    }
}
