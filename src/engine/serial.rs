//! A board on a serial port, as a bus. `hardware::link` defines the protocol.

use std::io::{Read, Write};
use std::time::{Duration, Instant};

use serialport::{ClearBuffer, SerialPort};

use super::bus::Bus;
use crate::hardware::link::{self, HEADER_ARGUMENT, HEADER_OPERATION, HEADER_SEQUENCE};
use crate::hardware::registers::{STATUS, STATUS_BUSY, extract};
use crate::{Error, Result};

const ATTEMPTS: u32 = 10;
/// How long the first attempt waits for each part of a reply. Each further attempt adds as much.
const PATIENCE: Duration = Duration::from_millis(60);
/// A run may take as long as it would at this clock, which leaves room for a simulated board.
const SLOWEST_CLOCK_HZ: f64 = 1e5;
const CHECKSUM: crc::Crc<u32> = crc::Crc::<u32>::new(&link::CRC);

pub struct SerialBus {
    port: Box<dyn SerialPort>,
    name: String,
    sequence: u8,
}

fn frame(header: u32, payload: &[u32]) -> Vec<u8> {
    let mut bytes: Vec<u8> =
        [header].iter().chain(payload).flat_map(|word| word.to_le_bytes()).collect();
    bytes.extend(CHECKSUM.checksum(&bytes).to_le_bytes());
    bytes
}

impl SerialBus {
    /// Opens the port and resets the core, whatever an earlier host left it doing.
    pub fn open(name: &str) -> Result<Self> {
        let port = serialport::new(name, link::BAUD).open().map_err(|cause| {
            Error::Input(format!("cannot open the serial port {name}: {cause}"))
        })?;
        let mut bus = Self { port, name: name.into(), sequence: 0 };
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
        let header = link::SYNC as u32
            | u32::from(self.sequence) << HEADER_SEQUENCE
            | (operation as u32) << HEADER_OPERATION
            | (argument as u32) << HEADER_ARGUMENT;
        let request = frame(header, payload);
        let mut problem = String::new();
        for attempt in 1..=ATTEMPTS {
            match self.attempt(&request, words, PATIENCE * attempt) {
                Ok(reply) => return Ok(reply),
                Err(cause) => problem = cause.to_string(),
            }
            // Both ends find the next frame's start by this silence.
            std::thread::sleep(Duration::from_secs(2) * link::GAP_BITS / link::BAUD * attempt);
        }
        Err(Error::Failed(format!(
            "no good reply on {} in {ATTEMPTS} attempts ({problem}); check the cable, and that the \
             board holds a bitstream from `wangnet synth`",
            self.name
        )))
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
        let mut reply = vec![0; 4 * (words + 2)];
        self.port.read_exact(&mut reply)?;
        if CHECKSUM.checksum(&reply) != 0 || reply[..4] != request[..4] {
            return Err(std::io::Error::other("a damaged reply"));
        }
        Ok(reply.as_chunks().0[1..=words].iter().copied().map(u32::from_le_bytes).collect())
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
