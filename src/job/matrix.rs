//! A packet with a header and a matrix, whatever it asks.

use std::cmp::Ordering;

use ndarray::Array2;

use super::packet::*;
use crate::spec::Parameters;

/// The beats of a job of this shape.
pub fn beats(rows: usize, columns: usize, stream_bits: u32) -> usize {
    let beats = |values: usize| values.div_ceil(values_per_beat(stream_bits));
    beats(HEADER_VALUES) + rows * beats(columns)
}

/// The packet as 32-bit words, the lowest of each beat first. Its padding is zeros.
pub fn encode(costs: &Array2<u16>, option: u16, flags: u16, stream_bits: u32) -> Vec<u32> {
    let header = vec![costs.nrows() as u16, costs.ncols() as u16, option, flags];
    let mut values = Vec::new();
    for line in [header].into_iter().chain(costs.rows().into_iter().map(|row| row.to_vec())) {
        values.extend(line);
        values.resize(values.len().next_multiple_of(values_per_beat(stream_bits)), 0);
    }
    values.chunks(2).map(|pair| u32::from(pair[1]) << VALUE_BITS | u32::from(pair[0])).collect()
}

/// A packet's value at this place, if it is that long.
pub fn value(words: &[u32], place: usize) -> Option<u16> {
    words.get(place / 2).map(|word| (word >> (place as u32 % 2 * VALUE_BITS)) as u16)
}

/// The start of a packet.
pub struct Header {
    pub rows: usize,
    pub columns: usize,
    /// An assignment's limit, or a tour's budget.
    pub option: u16,
    pub flags: u16,
}

impl Header {
    /// Reads it as `core` does.
    pub fn read(words: &[u32], core: &Parameters) -> Result<Self, Status> {
        let value = |place| value(words, place).ok_or(Status::ShortPacket);
        let (rows, columns) = (usize::from(value(0)?), usize::from(value(1)?));
        if rows.max(columns) > core.size {
            return Err(Status::TooLarge);
        }
        Ok(Self { rows, columns, option: value(2)?, flags: value(3)? })
    }

    pub fn has(&self, flag: u32) -> bool {
        self.flags >> flag & 1 == 1
    }

    /// The matrix that follows it, which must end the packet.
    pub fn matrix(&self, words: &[u32], stream_bits: u32) -> Result<Array2<u16>, Status> {
        let expected = beats(self.rows, self.columns, stream_bits) * words_per_beat(stream_bits);
        let padded = |count: usize| count.next_multiple_of(values_per_beat(stream_bits));
        let cost = |(row, column)| {
            value(words, padded(HEADER_VALUES) + row * padded(self.columns) + column).unwrap_or(0)
        };
        match words.len().cmp(&expected) {
            Ordering::Less => Err(Status::ShortPacket),
            Ordering::Greater => Err(Status::LongPacket),
            Ordering::Equal => Ok(Array2::from_shape_fn((self.rows, self.columns), cost)),
        }
    }
}

/// Refuses a cost that `core` cannot store.
pub fn check_range(costs: &Array2<u16>, core: &Parameters) -> Result<(), Status> {
    let fits = costs.iter().all(|&cost| cost == ABSENT || cost <= core.largest_cost());
    if fits { Ok(()) } else { Err(Status::CostOutOfRange) }
}
