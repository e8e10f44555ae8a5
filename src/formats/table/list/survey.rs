//! The columns of a table that may be a list, and which of them could hold costs.

use std::collections::HashSet;

use super::column::Column;
use crate::formats::ReadOptions;
use crate::formats::table::HELD_ROWS;
use crate::formats::table::columns::Columns;
use crate::formats::table::headings::{Role, is_identifier};
use crate::formats::table::rows::Row;
use crate::formats::table::runs::counts_from;

/// A table's columns, and what is known of it beforehand.
pub struct Survey<'a> {
    pub all: Vec<Column<'a>>,
    pub columns: &'a Columns<'a>,
    pub measure: Option<usize>,
    pub options: &'a ReadOptions,
}

impl<'a> Survey<'a> {
    /// Surveys the first rows, without those that repeat another.
    pub fn of(
        columns: &'a Columns,
        rows: &'a [Row],
        measure: Option<usize>,
        options: &'a ReadOptions,
    ) -> Self {
        let mut seen = HashSet::new();
        let rows = Vec::from_iter(
            rows.iter().take(HELD_ROWS).filter(|row| seen.insert(Vec::from_iter(row.cells()))),
        );
        let all =
            columns.layout.columns.clone().map(|at| Column::of(at, columns.heading(at), &rows));
        Self { all: all.collect(), columns, measure, options }
    }

    /// The columns beside `keys` that hold numbers other than identifiers.
    pub fn measures(&self, keys: [&Column; 2]) -> Vec<&Column<'a>> {
        let is_measure = |column: &&Column| match self.measure {
            Some(given) => column.at == given,
            None => column.has_number && !column.is_text && !self.identifies(column),
        };
        let others = self.all.iter().filter(|column| keys.iter().all(|key| key.at != column.at));
        let measures = Vec::from_iter(others.clone().filter(is_measure));
        if measures.is_empty()
            && keys.iter().all(|key| key.role.is_key())
            && keys[0].role != keys[1].role
        {
            // Costs such as `5 min` are to be refused, and not taken for names.
            return others.filter(|column| column.role == Role::Measure).collect();
        }
        measures
    }

    /// Whether a column's heading makes it an identifier, or it only numbers the rows.
    fn identifies(&self, column: &Column) -> bool {
        let heading = self.columns.heading(column.at);
        let is_index = || {
            self.columns.headings.is_some() && heading.is_empty()
                || column.repeats() == 0
                    && counts_from(column.values.iter().map(|it| &**it)).is_some()
        };
        let is_long = self.all.len() > 3 || column.codes.len() > 3;
        let is_spare = is_long && column.at == self.all[0].at && column.role != Role::Measure;
        is_identifier(heading) || is_spare && is_index()
    }
}
