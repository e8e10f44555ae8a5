//! What the packets of every kind of job have in common.

use crate::hdl::parts::WORD_BITS;

/// Width of a job's values.
pub const VALUE_BITS: u32 = 16;
/// As a cost it forbids the pair, and as a limit it means that there is none.
pub const ABSENT: u16 = u16::MAX;
/// A header has the rows, the columns, the limit and the flags.
pub const HEADER_VALUES: usize = 4;
/// The flags' bits. All others must be 0.
pub const FLAG_MAXIMISE: u32 = 0;
pub const FLAG_PRICES: u32 = 1;
pub const FLAG_BITS: u32 = 2;

/// How a job ended. If several errors apply, it is the first of size, flag, length and cost.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Status {
    Optimal = 0,
    /// Forbidden pairs allow no full matching. The answer has the most pairs, at the best cost.
    Infeasible = 1,
    TooLarge = 2,
    ShortPacket = 3,
    LongPacket = 4,
    CostOutOfRange = 5,
    UnknownFlag = 6,
}

impl Status {
    /// The width that holds every status.
    pub const BITS: u32 = 3;
    pub const ALL: [Self; 7] = [
        Self::Optimal,
        Self::Infeasible,
        Self::TooLarge,
        Self::ShortPacket,
        Self::LongPacket,
        Self::CostOutOfRange,
        Self::UnknownFlag,
    ];

    /// That of a result, which has it in its lowest byte.
    pub fn of(result: &[u32]) -> Option<Self> {
        Self::ALL.get(usize::from(*result.first()? as u8)).copied()
    }

    /// Whether the result is its first word alone.
    pub fn is_error(self) -> bool {
        !matches!(self, Self::Optimal | Self::Infeasible)
    }
}

/// The values in a beat.
pub fn values_per_beat(stream_bits: u32) -> usize {
    (stream_bits / VALUE_BITS) as usize
}

/// The 32-bit words in a beat.
pub fn words_per_beat(stream_bits: u32) -> usize {
    (stream_bits / WORD_BITS) as usize
}
