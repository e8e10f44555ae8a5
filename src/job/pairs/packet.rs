//! An assignment's packet, and its result's.

use ndarray::Array2;

use crate::job::packet::*;
use crate::spec::Parameters;

/// Where a result's first word has the number of pairs.
pub const RESULT_PAIRS: u32 = 16;
/// The column of a row that has none.
pub const UNMATCHED: u32 = u32::MAX;

/// An assignment problem in whole numbers.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Job {
    /// [`ABSENT`] forbids a pair.
    pub costs: Array2<u16>,
    /// What an unmatched row costs, or earns when maximising.
    pub limit: Option<u16>,
    pub maximise: bool,
    pub wants_prices: bool,
}

/// The beats of a job of this shape.
pub fn beats(rows: usize, columns: usize, stream_bits: u32) -> usize {
    let beats = |values: usize| values.div_ceil(values_per_beat(stream_bits));
    beats(HEADER_VALUES) + rows * beats(columns)
}

impl Job {
    /// The packet as 32-bit words, the lowest of each beat first. Its padding is zeros.
    pub fn encode(&self, stream_bits: u32) -> Vec<u32> {
        let flags =
            u16::from(self.maximise) << FLAG_MAXIMISE | u16::from(self.wants_prices) << FLAG_PRICES;
        let (rows, columns) = self.costs.dim();
        let header = vec![rows as u16, columns as u16, self.limit.unwrap_or(ABSENT), flags];
        let mut values = Vec::new();
        for line in
            [header].into_iter().chain(self.costs.rows().into_iter().map(|row| row.to_vec()))
        {
            values.extend(line);
            values.resize(values.len().next_multiple_of(values_per_beat(stream_bits)), 0);
        }
        values.chunks(2).map(|pair| u32::from(pair[1]) << VALUE_BITS | u32::from(pair[0])).collect()
    }

    /// Reads a packet of one or more whole beats, as `core` does.
    pub fn decode(words: &[u32], stream_bits: u32, core: &Parameters) -> Result<Self, Status> {
        let values = Vec::from_iter(
            words.iter().flat_map(|&word| [word as u16, (word >> VALUE_BITS) as u16]),
        );
        let [rows, columns] = [0, 1].map(|place| usize::from(values[place]));
        if rows.max(columns) > core.size {
            return Err(Status::TooLarge);
        }
        let &[limit, flags, ..] = &values[2..] else { return Err(Status::ShortPacket) };
        if flags >> FLAG_BITS != 0 {
            return Err(Status::UnknownFlag);
        }
        let expected = beats(rows, columns, stream_bits) * words_per_beat(stream_bits);
        match words.len().cmp(&expected) {
            std::cmp::Ordering::Less => return Err(Status::ShortPacket),
            std::cmp::Ordering::Greater => return Err(Status::LongPacket),
            std::cmp::Ordering::Equal => {}
        }
        let padded = |count: usize| count.next_multiple_of(values_per_beat(stream_bits));
        let cost = |(row, column)| values[padded(HEADER_VALUES) + row * padded(columns) + column];
        let costs = Array2::from_shape_fn((rows, columns), cost);
        if costs.iter().any(|&cost| cost != ABSENT && cost > core.largest_cost()) {
            return Err(Status::CostOutOfRange);
        }
        let flag = |bit: u32| flags >> bit & 1 == 1;
        let limit = (limit != ABSENT).then_some(limit);
        Ok(Self { costs, limit, maximise: flag(FLAG_MAXIMISE), wants_prices: flag(FLAG_PRICES) })
    }
}

/// A price for each row and each column, which prove that an answer is optimal.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Prices {
    pub rows: Vec<i32>,
    pub columns: Vec<i32>,
}

/// What a job gets back.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Answer {
    pub status: Status,
    /// The sum of the pairs' costs.
    pub total: u32,
    /// Each row's column.
    pub columns: Vec<Option<usize>>,
    pub prices: Option<Prices>,
}

impl Answer {
    /// The answer to a bad job.
    pub fn refusal(status: Status) -> Self {
        Self { status, total: 0, columns: Vec::new(), prices: None }
    }

    /// The result packet.
    pub fn encode(&self) -> Vec<u32> {
        let pairs = self.columns.iter().flatten().count() as u32;
        let mut words = vec![pairs << RESULT_PAIRS | self.status as u32];
        if !self.status.is_error() {
            words.push(self.total);
            words.extend(
                self.columns.iter().map(|column| column.map_or(UNMATCHED, |column| column as u32)),
            );
            let prices =
                self.prices.iter().flat_map(|prices| prices.rows.iter().chain(&prices.columns));
            words.extend(prices.map(|price| price.cast_unsigned()));
        }
        words
    }

    /// Reads the result of `job`, unless it has a length or a column that none could have.
    pub fn decode(words: &[u32], job: &Job) -> Option<Self> {
        let status = Status::of(words)?;
        if status.is_error() {
            return (words.len() == 1).then(|| Self::refusal(status));
        }
        let (rows, columns) = job.costs.dim();
        let (pairs, prices) = words.get(2..)?.split_at_checked(rows)?;
        let in_range =
            pairs.iter().all(|&column| column == UNMATCHED || (column as usize) < columns);
        let signed = |words: &[u32]| words.iter().map(|word| word.cast_signed()).collect();
        (in_range && prices.len() == usize::from(job.wants_prices) * (rows + columns)).then(|| {
            Self {
                status,
                total: words[1],
                columns: pairs
                    .iter()
                    .map(|&column| (column != UNMATCHED).then_some(column as usize))
                    .collect(),
                prices: job.wants_prices.then(|| Prices {
                    rows: signed(&prices[..rows]),
                    columns: signed(&prices[rows..]),
                }),
            }
        })
    }
}
