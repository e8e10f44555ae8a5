//! The serial protocol between a host and a board: the one source for both ends.
//!
//! A frame is a header word, a payload of words and a CRC word, each least significant byte first.
//! The host sends a request and waits. The board acts only on a whole frame with a good CRC, and
//! answers with the request's header and any words that were asked for. It answers a repeated
//! sequence number without acting again, so a request whose reply was lost can be sent once more.
//! After a damaged frame the board ignores the line until it has been silent for [`GAP_BITS`].

/// Bits per second, with 8 data bits, no parity and one stop bit.
pub const BAUD: u32 = 3_000_000;
/// The silence, in bit times, that ends a frame: about 11 ms, well beyond USB's jitter.
pub const GAP_BITS: u32 = 1 << 15;
/// The CRC is CRC-32 without its final inversion (JAMCRC), so a good frame leaves zero.
pub const CRC: crc::Algorithm<u32> = crc::CRC_32_JAMCRC;

/// The header's first byte.
pub const SYNC: i64 = 0xA5;
/// Where the header has its sequence number, its operation and its argument. Each is a byte.
pub const HEADER_SEQUENCE: u32 = 8;
pub const HEADER_OPERATION: u32 = 16;
pub const HEADER_ARGUMENT: u32 = 24;
/// The most words in a payload. An argument that counts words is one less than their number.
pub const MOST_WORDS: usize = 128;

/// Writes the one word of the payload to the register at the argument.
pub const WRITE: i64 = 0;
/// Answers with the register at the argument.
pub const READ: i64 = 1;
/// Streams the payload in.
pub const SEND: i64 = 2;
/// Streams the payload in, with TLAST on its final word.
pub const SEND_LAST: i64 = 3;
/// Answers with words from the output stream.
pub const RECEIVE: i64 = 4;
/// Resets the core.
pub const RESET: i64 = 5;
/// Width of an operation's code.
pub const OPERATION_BITS: u32 = RESET.ilog2() + 1;
