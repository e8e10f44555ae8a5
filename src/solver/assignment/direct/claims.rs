//! The one pass that every problem needs: it checks the costs, finds each row's least, and gives
//! the row that column if it is free. That ends an easy problem.

use ndarray::Axis;

use super::columns::{Columns, Nearest, Survey};
use super::matrix::{Matrix, Row, is_stored_by_columns};
use super::{Halt, is_ordinary};
use crate::network::vector::floats::{Element, Floats, Line, WIDTH};
use crate::solver::assignment::matching::{Matching, NONE, refill};

#[derive(Debug, Clone, Default)]
pub struct Claims {
    /// Each row's least cost.
    pub minima: Vec<f64>,
    /// The rows whose cheapest columns were all taken.
    pub waiting: Vec<usize>,
    /// The greatest cost, which may be infinity.
    pub greatest: f64,
    /// Room for `offsets` to try other prices in.
    pub column_minima: Vec<f64>,
    pub trial: Matching,
    /// In a matrix that is stored by columns: the rows' least costs, and the first columns with them.
    favourites: Vec<[Line; 2]>,
}

impl Claims {
    /// A row that has nothing within `limit` stays unmatched.
    #[inline(always)]
    pub fn make<F: Floats, T: Element>(
        &mut self,
        floats: F,
        matrix: &mut Matrix<T>,
        limit: f64,
        columns: &mut Columns,
        matching: &mut Matching,
    ) -> Result<(), Halt> {
        self.minima.resize(matrix.rows(), 0.0);
        self.waiting.clear();
        let mut survey = Survey::default();
        self.read_by_columns(floats, matrix, &mut survey)?;
        for row in 0..matrix.rows() {
            let claim = match self.favourite(row) {
                Some((column, distance))
                    if distance > limit || matching.holders[column] == NONE =>
                {
                    Nearest { column, distance, is_free: true }
                }
                _ => {
                    matrix.poll_after(matrix.columns())?;
                    columns.start(floats, matrix.row(row), &matching.free, &mut survey)
                }
            };
            self.minima[row] = claim.distance;
            if claim.distance > limit {
                matrix.forget(row);
            } else if !is_ordinary(claim.distance) {
                return Err(Halt::Blocked { row, rivals: 0 });
            } else if claim.is_free {
                matching.pair(row, claim.column);
                matrix.forget(row);
            } else {
                self.waiting.push(row);
            }
        }
        self.greatest = survey.greatest(floats).ok_or(Halt::Blocked { row: 0, rivals: 0 })?;
        Ok(())
    }

    #[inline(always)]
    fn favourite(&self, row: usize) -> Option<(usize, f64)> {
        let [minima, places] = self.favourites.get(row / WIDTH)?;
        Some((places.0[row % WIDTH] as usize, minima.0[row % WIDTH]))
    }

    /// Finds the favourites if the matrix is stored by columns. Then only the rows that collide
    /// have to be gathered.
    #[inline(always)]
    fn read_by_columns<F: Floats, T: Element>(
        &mut self,
        floats: F,
        matrix: &mut Matrix<T>,
        survey: &mut Survey,
    ) -> Result<(), Halt> {
        self.favourites.clear();
        if !is_stored_by_columns(&matrix.costs) {
            return Ok(());
        }
        let unknown = [Line::splat(f64::INFINITY), Line::splat(0.0)];
        refill(&mut self.favourites, matrix.rows().div_ceil(WIDTH), unknown);
        let costs = matrix.costs;
        for (place, column) in costs.axis_iter(Axis(1)).enumerate() {
            let entries = column.to_slice().expect("its stride is 1");
            let (place, mut own_survey) = (Line::splat(place as f64), Survey::default());
            Row { entries, sign: matrix.sign }.zip(
                floats,
                self.favourites.iter_mut(),
                #[inline(always)]
                |costs, [minima, places]| {
                    own_survey.note(floats, costs);
                    // Places only rise. To choose between two would compile to a slow masked store.
                    let found = floats.if_less(costs, *minima, [place, Line::splat(0.0)]);
                    (*places, *minima) = (floats.max(found, *places), floats.min(costs, *minima));
                },
            );
            survey.merge(floats, own_survey);
            matrix.poll_after(entries.len())?;
        }
        Ok(())
    }
}
