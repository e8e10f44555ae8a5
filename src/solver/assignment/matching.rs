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

    /// Forgets the fillers, which are the rows from `first` on.
    pub fn drop_rows_from(&mut self, first: usize) {
        (first..self.columns.len()).for_each(|row| self.release(row));
        self.columns.truncate(first);
    }

    /// Gives each of the `rows` that has no column a free one that it `allows`. Such a pair costs
    /// exactly a limit or a sentinel, and ties with no pair. Users expect it to be matched.
    pub fn match_idle(
        &mut self,
        rows: impl Iterator<Item = usize>,
        allows: impl Fn((usize, usize)) -> bool,
    ) {
        for row in rows {
            if self.columns[row] == NONE {
                let open = self.free_columns().find(|&column| allows((row, column)));
                open.into_iter().for_each(|column| self.pair(row, column));
            }
        }
    }

    /// Each row's column and each column's row, in the user's orientation.
    pub fn partners(&self, transposed: bool) -> [&[usize]; 2] {
        if transposed { [&self.holders, &self.columns] } else { [&self.columns, &self.holders] }
    }

    pub fn free_columns(&self) -> impl Iterator<Item = usize> {
        let blocks = self.free.iter().enumerate();
        blocks.flat_map(|(block, &bits)| set_bits(bits).map(move |bit| block * BLOCK + bit))
    }
}

/// Each matched row and its column, in order of row.
pub fn pairs(columns: &[usize]) -> impl Iterator<Item = (usize, usize)> {
    columns.iter().copied().enumerate().filter(|&(_, column)| column != NONE)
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
