//! Each column's price and distance, and the scan of a row that finds the nearest column.

use super::Halt;
use super::matrix::{Matrix, Row};
use crate::network::vector::floats::{Element, Floats, Line, WIDTH};
use crate::solver::assignment::matching::{BLOCK, NONE, refill};

const INFINITY: f64 = f64::INFINITY;
const LINES_PER_BLOCK: usize = BLOCK / WIDTH;

/// Infinity in one lane, and zero in the others.
static INFINITY_AT: [Line; WIDTH] = {
    let (mut lines, mut lane) = ([Line::splat(0.0); WIDTH], 0);
    while lane < WIDTH {
        lines[lane].0[lane] = INFINITY;
        lane += 1;
    }
    lines
};

/// The column at the least distance. Among several a free one comes first, since it ends a search.
#[derive(Debug, Clone, Copy)]
pub struct Nearest {
    pub column: usize,
    pub distance: f64,
    pub is_free: bool,
}

/// What the first reading of the costs learns besides the rows' minima.
#[derive(Clone, Copy)]
pub struct Survey {
    greatest: Line,
    /// It is NaN if a cost is.
    sum: Line,
}

impl Default for Survey {
    #[inline(always)]
    fn default() -> Self {
        Self { greatest: Line::splat(-INFINITY), sum: Line::splat(0.0) }
    }
}

impl Survey {
    #[inline(always)]
    pub fn note(&mut self, floats: impl Floats, costs: Line) {
        self.merge(floats, Self { greatest: costs, sum: costs });
    }

    #[inline(always)]
    pub fn merge(&mut self, floats: impl Floats, Self { greatest, sum }: Self) {
        self.greatest = floats.max(greatest, self.greatest);
        self.sum = floats.add(sum, self.sum);
    }

    /// The greatest cost, unless a cost may be NaN.
    #[inline(always)]
    pub fn greatest(self, floats: impl Floats) -> Option<f64> {
        let greatest = -floats.least(floats.sub(Line::splat(0.0), self.greatest));
        (floats.at_most(self.sum, self.sum) == u8::MAX).then_some(greatest)
    }
}

/// A column that is settled, or beyond the last, hides behind a price of minus infinity.
#[derive(Debug, Clone, Default)]
pub struct Columns {
    prices: Vec<Line>,
    distances: Vec<Line>,
    /// The least distances in each block, lane by lane, so that most blocks need no second look.
    minima: Vec<Line>,
}

impl Columns {
    /// Makes every price zero.
    pub fn reset(&mut self, columns: usize) {
        refill(&mut self.prices, columns.div_ceil(WIDTH), Line::splat(0.0));
        self.prices_mut()[columns..].fill(-INFINITY);
        self.distances.resize(self.prices.len(), Line::splat(0.0));
        self.minima.resize(columns.div_ceil(BLOCK), Line::splat(0.0));
    }

    #[inline(always)]
    pub fn prices(&self) -> &[f64] {
        bytemuck::cast_slice(&self.prices)
    }

    #[inline(always)]
    pub fn prices_mut(&mut self) -> &mut [f64] {
        bytemuck::cast_slice_mut(&mut self.prices)
    }

    /// Sets each price to the column's least cost net of the rows' `minima`.
    #[inline(always)]
    pub fn reduce<F: Floats, T: Element>(
        &mut self,
        floats: F,
        matrix: &mut Matrix<T>,
        minima: impl Iterator<Item = f64>,
    ) -> Result<(), Halt> {
        self.prices_mut()[..matrix.columns()].fill(INFINITY);
        for (row, minimum) in minima.enumerate() {
            let minimum = Line::splat(minimum);
            matrix.row(row).zip(
                floats,
                self.prices.iter_mut(),
                #[inline(always)]
                |costs, prices| {
                    let reduced = floats.sub(costs, minimum);
                    *prices = floats.min(reduced, *prices);
                },
            );
            matrix.poll_after(matrix.columns())?;
        }
        Ok(())
    }

    /// Starts the distances at the row's costs net of prices.
    #[inline(always)]
    pub fn start<F: Floats, T: Element>(
        &mut self,
        floats: F,
        row: Row<T>,
        free: &[u64],
        survey: &mut Survey,
    ) -> Nearest {
        let lows = self.scan(
            floats,
            row,
            survey,
            #[inline(always)]
            |net, _| net,
        );
        self.find(floats, Line::splat(floats.least(lows)), free)
    }

    /// Dijkstra's step: lowers each distance to cost - price + `offset`, where that is shorter.
    /// `level` is the distance that the search has come.
    #[inline(always)]
    pub fn relax<F: Floats, T: Element>(
        &mut self,
        floats: F,
        row: Row<T>,
        free: &[u64],
        (offset, level): (f64, f64),
    ) -> Nearest {
        let (offset, level) = (Line::splat(offset), Line::splat(level));
        let lows = self.scan(
            floats,
            row,
            &mut Survey::default(),
            #[inline(always)]
            |net, distances| floats.min(floats.add(net, offset), distances),
        );
        // No column is nearer than the level, so a tie with it saves the wait for the minimum.
        match floats.at_most(lows, level) {
            0 => self.find(floats, Line::splat(floats.least(lows)), free),
            _ => self.find(floats, level, free),
        }
    }

    /// Hides a column from the rest of the search. Whole lines are written, because the next scan
    /// would have to wait for a narrower store.
    #[inline(always)]
    pub fn settle<F: Floats>(&mut self, floats: F, column: usize) {
        let infinity = INFINITY_AT[column % WIDTH];
        let (prices, distances) =
            (&mut self.prices[column / WIDTH], &mut self.distances[column / WIDTH]);
        *prices = floats.sub(*prices, infinity);
        *distances = floats.add(*distances, infinity);
    }

    /// Sets the distances to `update` of the net costs and themselves, and gives their least in each
    /// lane. A survey that nobody reads is compiled away.
    #[inline(always)]
    fn scan<F: Floats, T: Element>(
        &mut self,
        floats: F,
        row: Row<T>,
        survey: &mut Survey,
        update: impl Fn(Line, Line) -> Line,
    ) -> Line {
        let (blocks, rest) = row.entries.as_chunks::<BLOCK>();
        let (prices, last_prices) = self.prices.split_at(blocks.len() * LINES_PER_BLOCK);
        let (distances, last_distances) = self.distances.split_at_mut(prices.len());
        let mut least = Line::splat(INFINITY);
        let lines = prices.as_chunks::<LINES_PER_BLOCK>().0.iter();
        let lines = lines.zip(distances.as_chunks_mut::<LINES_PER_BLOCK>().0);
        for ((entries, (prices, distances)), minima) in
            blocks.iter().zip(lines).zip(&mut self.minima)
        {
            let lows =
                scan_block(floats, Row { entries, ..row }, prices, distances, survey, &update);
            (*minima, least) = (lows, floats.min(lows, least));
        }
        if !rest.is_empty() {
            let row = Row { entries: rest, ..row };
            let lows = scan_block(floats, row, last_prices, last_distances, survey, &update);
            (self.minima[blocks.len()], least) = (lows, floats.min(lows, least));
        }
        least
    }

    /// The first free column within `reach`, or else the first of any.
    #[inline(always)]
    fn find<F: Floats>(&self, floats: F, reach: Line, free: &[u64]) -> Nearest {
        let (mut column, mut is_free) = (NONE, false);
        for (block, (minima, &free)) in self.minima.iter().zip(free).enumerate() {
            if floats.at_most(*minima, reach) == 0 || (column != NONE && free == 0) {
                continue;
            }
            let lines = &self.distances[block * LINES_PER_BLOCK..];
            let mut ties = 0;
            for (place, line) in lines.iter().take(LINES_PER_BLOCK).enumerate() {
                ties |= u64::from(floats.at_most(*line, reach)) << (place * WIDTH);
            }
            if ties & free != 0 {
                (column, is_free) = (block * BLOCK + (ties & free).trailing_zeros() as usize, true);
                break;
            }
            if column == NONE {
                column = block * BLOCK + ties.trailing_zeros() as usize;
            }
        }
        let distances: &[f64] = bytemuck::cast_slice(&self.distances);
        Nearest { column, distance: *distances.get(column).unwrap_or(&INFINITY), is_free }
    }
}

/// The least of a block's new distances. Blocks share no chain of operations, so they overlap.
#[inline(always)]
fn scan_block<F: Floats, T: Element>(
    floats: F,
    row: Row<T>,
    prices: &[Line],
    distances: &mut [Line],
    survey: &mut Survey,
    update: &impl Fn(Line, Line) -> Line,
) -> Line {
    let (mut lows, mut own_survey) = (Line::splat(INFINITY), Survey::default());
    row.zip(
        floats,
        prices.iter().zip(distances),
        #[inline(always)]
        |costs, (prices, distances)| {
            own_survey.note(floats, costs);
            let net = floats.sub(costs, *prices);
            let updated = update(net, *distances);
            (*distances, lows) = (updated, floats.min(updated, lows));
        },
    );
    survey.merge(floats, own_survey);
    lows
}
