//! The serial protocol between a host and a board: the one source for both ends.
//!
//! A frame is a header word, a payload of words and a CRC word, each least significant byte first.
//! The board acts only on a whole frame with a good CRC, and answers with the request's header and
//! any words that were asked for. It answers a repeated sequence number without acting again, so a
//! request whose reply was lost can be sent once more. After a damaged frame the board ignores the
//! line until it has been silent for [`GAP_BITS`].
//!
//! In version 1 the host waits for each reply. Version 2 adds [`ORDERED`] requests, which it may
//! send in a burst. The board is deaf while it acts and talks, so zeros fill that time.

/// Bits per second, with 8 data bits, no parity and one stop bit.
pub const BAUD: u32 = 3_000_000;
/// The bit times of a byte.
pub const CHARACTER_BITS: usize = 10;
/// The shortest bit that the UART can make, in clock cycles. Every board has at least twice that.
pub const FEWEST_BIT_CYCLES: usize = 4;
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
/// Only if ordered: answers with the output stream's next word, and leaves it there. It waits for
/// that word until a new request breaks a silence.
pub const PEEK: i64 = 6;
/// Not a request. If the latest good request was ordered, the board sends this when silence ends a
/// damaged frame. Its sequence number is that request's, and its argument means nothing.
pub const REPORT: i64 = 7;
/// Width of an operation's code. Version 1 ignores the bits above it, and clears them in its reply.
pub const OPERATION_BITS: u32 = REPORT.ilog2() + 1;

/// A bit of the operation's byte. The request counts as damaged unless its sequence number is the
/// latest or the next. A reset may have any number, and is never taken for a repeat.
pub const ORDERED: u32 = 6;
/// Another, only if ordered: the request gets no reply.
pub const QUIET: u32 = 5;

/// The clock cycles for which the board is deaf after a request: for each word that it moves when
/// the core does not stall, and once more for the request itself.
pub const WORD_CYCLES: usize = 5;
pub const REQUEST_CYCLES: usize = 20;
