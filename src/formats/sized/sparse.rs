//! A row, a column and a cost on each line. Every other pair is forbidden.

use std::collections::HashMap;

use super::SizedFile;
use crate::Result;
use crate::formats::pairs::{Pair, PairList};
use crate::formats::reading::{Evidence, Reading};
use crate::formats::{Format, ReadOptions, at_line, number};
use crate::problem::check_side;

impl<'a> SizedFile<'a> {
    /// Each line's row and column as written, and its cost.
    fn triples(self) -> impl Iterator<Item = Option<(usize, [usize; 2], &'a str)>> + Clone {
        self.body().map(move |(line, text)| {
            let mut words = self.split(text);
            let ends = [number::whole(words.next()?)?, number::whole(words.next()?)?];
            let cost = words.next()?;
            words.next().is_none().then_some((line, ends, cost))
        })
    }

    /// The shape, and the number of the first row and column, if every line is a pair within them.
    fn listed_shape(self) -> Option<((usize, usize), usize)> {
        let (mut entries, mut lowest, mut highest) = (0, 1, [0; 2]);
        for triple in self.triples() {
            let (_, [row, column], _) = triple.filter(|(_, [row, _], _)| *row <= self.rows)?;
            (entries, lowest) = (entries + 1, lowest.min(row).min(column));
            highest = [highest[0].max(row), highest[1].max(column)];
        }
        let fits = |side: usize, count: usize| highest[side] - lowest < count;
        let columns = match self.more {
            _ if entries == 0 => return None,
            [Some(count), None] if count == entries && fits(1, self.rows) => self.rows,
            [_, Some(count)] if count != entries => return None,
            _ => self.columns(),
        };
        (fits(0, self.rows) && fits(1, columns) && entries >= self.rows.min(columns))
            .then_some(((self.rows, columns), lowest))
    }

    /// Offers to read the pairs. `is_full` if the words would also fill the matrix.
    pub(super) fn sparse(self, is_full: bool, options: &'a ReadOptions) -> Option<Reading<'a>> {
        let (shape, first) = self.listed_shape()?;
        let ends = || self.triples().flatten().map(|(_, ends, _)| ends);
        let has_one_a_row = ends().count() == self.rows;
        let evidence = match self.more {
            // As a row of a list, the sizes would repeat the last pair.
            [Some(columns), Some(_)] if ends().any(|ends| ends == [self.rows, columns]) => {
                Some(Evidence::Certain)
            }
            [_, Some(_)] => {
                Some(if has_one_a_row || self.rows < 2 { Evidence::Hint } else { Evidence::Likely })
            }
            _ if has_one_a_row && (is_full || options.wants_tour()) => {
                // So few pairs have a solution only if they name everything twice.
                let mut uses = HashMap::new();
                ends().flatten().for_each(|end| *uses.entry(end).or_insert(0) += 1);
                uses.values().all(|&count| count == 2).then_some(Evidence::Plausible)
            }
            _ => Some(Evidence::Certain),
        };
        let what = format!("a list of row, column and cost whose size is on line {}", self.line);
        let read = move |warnings: &mut Vec<String>| {
            let sides = check_side(shape.0, "rows").and(check_side(shape.1, "columns"));
            sides.map_err(|fault| at_line(self.line, fault))?;
            let decimal = self.decimal(options, warnings)?;
            let pair = |(line, ends, cost): (usize, [usize; 2], &str)| {
                let cost = number::parse_at((line, cost), decimal)?;
                Ok(Pair::new(line, ends.map(|end| end - first), cost))
            };
            let pairs = self.triples().flatten().map(pair).collect::<Result<_>>()?;
            PairList { pairs, shape, ..PairList::default() }.into_problem("a sparse list", options)
        };
        let evidence = options.weigh(Format::Sparse, evidence)?;
        Some(Reading::new(evidence, what, "--input-format sparse", read))
    }
}
