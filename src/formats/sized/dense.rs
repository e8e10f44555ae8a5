//! Every cost, row by row, with line breaks anywhere.

use ndarray::Array2;

use super::SizedFile;
use crate::formats::grid::{Grid, ignores_diagonal};
use crate::formats::number::{self, Content};
use crate::formats::reading::{Evidence, Found, Reading};
use crate::formats::text::content_lines;
use crate::formats::{Format, ReadOptions};

/// Enough to show whether the rows have names.
const SAMPLE_WORDS: usize = 1000;

impl<'a> SizedFile<'a> {
    /// Offers to read a file that has a word for every cost.
    pub(super) fn dense(
        self,
        is_table: bool,
        may_be_listed: bool,
        options: &'a ReadOptions,
    ) -> Option<Reading<'a>> {
        let is_named = || {
            self.words().take(SAMPLE_WORDS).any(|(_, word)| {
                word.starts_with(char::is_alphabetic) && number::content(word) == Content::Text
            })
        };
        let is_first = content_lines(self.text).next().is_some_and(|(line, _)| line == self.line);
        let evidence = match self.more[0] {
            _ if self.body().next().is_none() || is_named() => None,
            None if self.has_width(1) => (!is_table && self.rows > 1).then_some(Evidence::Likely),
            Some(columns) if self.has_width(2) && (self.rows < 2 || columns != 2) => None,
            Some(_) if self.has_width(2) && !is_first => Some(Evidence::Hint),
            Some(_) if self.has_width(2) && !self.has_small_costs() => Some(Evidence::Likely),
            Some(_) if self.has_width(2) => Some(Evidence::Plausible),
            // A table can look like this only if its first row is cut short.
            _ if options.empty_cells.is_some() && self.separator.is_some() => {
                Some(Evidence::Plausible)
            }
            _ if self.is_staircase() => Some(Evidence::Plausible),
            _ if may_be_listed => Some(Evidence::Likely),
            _ => Some(Evidence::Certain),
        };
        let what = format!("a matrix whose size is on line {}", self.line);
        let read = move |warnings: &mut Vec<String>| {
            let decimal = self.decimal(options, warnings)?;
            let mut values = Array2::zeros((self.rows, self.columns()));
            let free_diagonal = ignores_diagonal(values.dim(), options);
            let mut places = values.indexed_iter_mut();
            self.words().try_for_each(|word| {
                let Some(((row, column), value)) = places.next() else { return Ok(()) };
                let is_missing = || number::content(word.1) == Content::Missing;
                *value = match (number::parse_at(word, decimal), options.empty_cells) {
                    (Err(_), _) if free_diagonal && row == column => 0.0,
                    (Err(_), Some(meaning)) if is_missing() => meaning.cost(),
                    (parsed, _) => parsed?,
                };
                Ok(())
            })?;
            let found = Grid { values, ..Grid::default() }.into_problem(options, warnings)?;
            Ok(Found { origin: found.origin + ", after a line of sizes", ..found })
        };
        let evidence = options.weigh(Format::Orlib, evidence)?;
        Some(Reading::new(evidence, what, "--input-format orlib", read))
    }

    /// Whether the sizes would not stand out among the costs.
    fn has_small_costs(self) -> bool {
        let is_small = |(_, word): &(usize, &str)| {
            number::count(word).is_some_and(|cost| cost <= self.rows.max(9))
        };
        4 * self.words().filter(is_small).count() > self.rows * self.columns()
    }
}
