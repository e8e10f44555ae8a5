//! Which row holds which column.

/// In place of a partner.
pub const NONE: usize = usize::MAX;
/// The columns that one word has a bit for.
pub const BLOCK: usize = u64::BITS as usize;

#[derive(Debug, Clone, Default)]
pub struct Matching {
    /// Each row's column.
    pub columns: Vec<usize>,
    /// Each column's row.
    pub holders: Vec<usize>,
    /// A bit for each column that no row holds.
    pub free: Vec<u64>,
}

impl Matching {
    pub fn reset(&mut self, rows: usize, columns: usize) {
        refill(&mut self.columns, rows, NONE);
        refill(&mut self.holders, columns, NONE);
        refill(&mut self.free, columns / BLOCK, u64::MAX);
        if !columns.is_multiple_of(BLOCK) {
            self.free.push((1 << (columns % BLOCK)) - 1);
        }
    }

    /// Joins the two, whatever either had before.
    #[inline(always)]
    pub fn pair(&mut self, row: usize, column: usize) {
        (self.columns[row], self.holders[column]) = (column, row);
        self.free[column / BLOCK] &= !(1 << (column % BLOCK));
    }

    /// Frees the row's column, if it has one.
    pub fn release(&mut self, row: usize) {
        let column = std::mem::replace(&mut self.columns[row], NONE);
        if column != NONE {
            self.holders[column] = NONE;
            self.free[column / BLOCK] |= 1 << (column % BLOCK);
        }
    }

    pub fn free_columns(&self) -> impl Iterator<Item = usize> {
        let blocks = self.free.iter().enumerate();
        blocks.flat_map(|(block, &bits)| set_bits(bits).map(move |bit| block * BLOCK + bit))
    }
}

/// The places of the ones, from the lowest.
#[inline(always)]
pub fn set_bits(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = (bits != 0).then_some(bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        place
    })
}

/// Makes a buffer `length` copies of `value`, in the memory that it has.
#[inline(always)]
pub fn refill<T: Clone>(buffer: &mut Vec<T>, length: usize, value: T) {
    buffer.clear();
    buffer.resize(length, value);
}
