//! The serial port, and the frames that cross it.

use std::time::Duration;

use serialport::SerialPort;

use crate::hardware::link::{self, HEADER_ARGUMENT, HEADER_OPERATION, HEADER_SEQUENCE};
use crate::{Error, Result};

/// How often a request is tried before the host gives up.
pub const ATTEMPTS: u32 = 10;
const WORD_BYTES: usize = size_of::<u32>();
const CHECKSUM: crc::Crc<u32> = crc::Crc::<u32>::new(&link::CRC);

pub fn open(name: &str) -> Result<Box<dyn SerialPort>> {
    let port = serialport::new(name, link::BAUD)
        .open_native()
        .map_err(|cause| Error::Input(format!("cannot open the serial port {name}: {cause}")))?;
    #[cfg(target_os = "linux")]
    super::latency::ask_for_low(&port);
    Ok(Box::new(port))
}

pub fn no_good_reply(name: &str, problem: impl std::fmt::Display) -> Error {
    Error::Failed(format!(
        "no good reply on {name} in {ATTEMPTS} attempts ({problem}); check the cable, and that the \
         board holds a bitstream from `wangnet synth`"
    ))
}

/// The time that the line takes for some bits.
pub fn line_time(bits: usize) -> Duration {
    Duration::from_secs_f64(bits as f64 / f64::from(link::BAUD))
}

/// The silence by which both ends find the next frame's start, with as much again to spare.
pub fn safe_gap() -> Duration {
    line_time(2 * link::GAP_BITS as usize)
}

pub fn header(sequence: u8, operation: i64, argument: usize) -> u32 {
    link::SYNC as u32
        | u32::from(sequence) << HEADER_SEQUENCE
        | (operation as u32) << HEADER_OPERATION
        | (argument as u32) << HEADER_ARGUMENT
}

/// The bytes of a frame with so many words of payload.
pub fn frame_length(words: usize) -> usize {
    WORD_BYTES * (words + 2)
}

pub fn frame(header: u32, payload: &[u32]) -> Vec<u8> {
    let mut bytes: Vec<u8> =
        [header].iter().chain(payload).flat_map(|word| word.to_le_bytes()).collect();
    bytes.extend(CHECKSUM.checksum(&bytes).to_le_bytes());
    bytes
}

/// The payload of a frame, if its CRC is good.
pub fn payload(frame: &[u8]) -> Option<Vec<u32>> {
    let [_, words @ .., _] = frame.as_chunks().0 else { return None };
    (CHECKSUM.checksum(frame) == 0).then(|| words.iter().copied().map(u32::from_le_bytes).collect())
}
