//! Whether a first row of numbers names the columns, as in data frames and pivot tables.

use std::collections::HashSet;

use super::headings::{Role, announces_names, is_bare_noun};
use super::rows::{Row, mostly_text};
use super::runs::{are_bunched, counts_from, identifiers, rise, run_start};
use crate::Result;
use crate::formats::number::{self, Content};
use crate::formats::{Decimal, ReadOptions, at_line};

/// The top row, and the first column below it.
struct Edges<'a> {
    top: &'a Row,
    below: &'a [Row],
    /// The column of the corner.
    start: usize,
}

/// Whether the first of `rows` is a header. If that stays in doubt, `doubt` says so.
pub fn has_numeric_header(
    rows: &[Row],
    options: &ReadOptions,
    doubt: &mut Option<String>,
) -> Result<bool> {
    let [top, below @ ..] = rows else { return Ok(false) };
    let Some(start) = below.iter().map(Row::indent).min() else { return Ok(false) };
    let start = start.min(top.indent());
    let edges = Edges { top, below, start };
    let corner = top.cell(start);

    let is_marked = number::content(corner) != Content::Number && !edges.starts_diagonal();
    if is_marked && edges.counts_both_ways() || edges.heads_series(options)? {
        Ok(true)
    } else if corner.is_empty() || is_marked && ["-", "–", "—"].contains(&corner) {
        edges.beside_blank(options)
    } else if number::content(corner) == Content::Text {
        edges.beside_word(doubt)
    } else {
        edges.beside_number(doubt)
    }
}

impl<'a> Edges<'a> {
    /// The top row from its corner on.
    fn row(&self) -> impl ExactSizeIterator<Item = &'a str> + Clone {
        self.top.cells().take(self.top.end()).skip(self.start)
    }

    fn across(&self) -> impl ExactSizeIterator<Item = &'a str> + Clone {
        self.row().skip(1)
    }

    fn down(&self) -> impl Iterator<Item = &'a str> + Clone {
        self.below.iter().map(|row| row.cell(self.start))
    }

    fn is_indexed(&self) -> bool {
        mostly_text(self.down()) || counts_from(self.down()).is_some()
    }

    fn counts_both_ways(&self) -> bool {
        self.across().len().min(self.below.len()) > 2
            && counts_from(self.across()).and(counts_from(self.down())).is_some()
    }

    /// Whether this is a header such as `worker,task,0`: pandas gives that 0 to unnamed values.
    fn heads_series(&self, options: &ReadOptions) -> Result<bool> {
        let names = || self.top.cells().take(self.top.end().saturating_sub(1));
        let is_new = |name: &str| {
            let is_below = || self.below.iter().any(|row| row.cells().any(|cell| cell == name));
            number::content(name) == Content::Text && !is_below()
                || name.is_empty() && options.empty_cells.is_none() && !is_below()
        };
        let is_heading =
            |name: &str| name.is_empty() || name.starts_with("level_") || Role::of(name).is_key();
        let is_list = (2..=4).contains(&names().len()) && self.below.len() > 3;
        if !is_list || self.row().last() != Some("0") || !names().all(is_new) {
            return Ok(false);
        } else if names().all(is_heading) {
            return Ok(true);
        }
        let fault = "this row may be a header; pass --labels columns if it is, or --labels none";
        Err(at_line(self.top.line, fault))
    }

    /// Whether the corner is only the first of a diagonal of such marks.
    fn starts_diagonal(&self) -> bool {
        self.below[0].cell(self.start + 1) == self.top.cell(self.start)
    }

    /// The numbers of one row below, after its first cell.
    fn inner(&self, row: &'a Row) -> impl Iterator<Item = f64> + Clone {
        row.cells().skip(self.start + 1).filter_map(|cell| number::parse(cell, Decimal::Point))
    }

    /// Whether the top row holds different whole numbers, all above those that stand below it.
    fn towers(&self) -> bool {
        let across = identifiers(self.across()).filter(|across| across.len() > 2);
        across.and_then(|across| across.into_iter().min()).is_some_and(|lowest| {
            let mut costs = self.below.iter().flat_map(|row| self.inner(row));
            costs.all(|cost| cost < lowest as f64 || cost.is_infinite())
        })
    }

    /// Whether the numbers below the top row are close to its own, so that it does not stand out.
    fn inner_is_bunched(&self) -> bool {
        let first = self.across().next().and_then(number::whole).unwrap_or(0) as f64;
        let mut costs = self.below.iter().flat_map(|row| self.inner(row));
        costs.all(|cost| (cost - first).abs() < first / 2.0)
    }

    /// Whether the top row counts from 0 or 1, while several rows below hold only far larger numbers.
    fn counts_below_costs(&self) -> bool {
        let mut costs = self.below.iter().flat_map(|row| self.inner(row));
        counts_from(self.across()).is_some() && self.below.len() > 2 && costs.all(|cost| cost > 9.0)
    }

    fn warning(&self, flag: &str) -> Option<String> {
        let doubt = "this row may name the columns, but is read as numbers";
        Some(format!("line {}: {doubt}; if it holds names, pass --labels {flag}", self.top.line))
    }

    fn refusal(&self, flags: &str) -> Result<bool> {
        let doubt = "this row numbers the columns, so it may hold their names";
        Err(at_line(self.top.line, format!("{doubt}; pass --labels {flags}")))
    }

    fn beside_blank(&self, options: &ReadOptions) -> Result<bool> {
        let counting = counts_from(self.across()).is_some();
        let is_pivot = !self.starts_diagonal()
            && (rise(self.across(), 3) && rise(self.down(), 3)
                || self.across().eq(self.down()) && identifiers(self.down()).is_some());
        let names_rows = mostly_text(self.down()) || counting && self.is_indexed();
        if names_rows || is_pivot && (options.empty_cells.is_none() || self.towers()) {
            return Ok(true);
        } else if is_pivot {
            return self.refusal("both or --labels none");
        } else if options.empty_cells.is_some()
            || options.wants_tour()
                && !counting
                && number::content(self.below[0].cell(self.start + 1)) != Content::Number
        {
            return Ok(false);
        }
        let fault = "the first cell is empty; if this row and the first column hold names, pass \
                     --labels both, and otherwise fill the cell or pass --empty-cells";
        Err(at_line(self.top.line, fault))
    }

    fn beside_word(&self, doubt: &mut Option<String>) -> Result<bool> {
        let corner = self.top.cell(self.start);
        let are_names = identifiers(self.across()).is_some();
        // A word above numbers is no cost and no name among them, unless it is a slip such as `l0`.
        let heads_numbers = corner.chars().filter(|mark| mark.is_alphabetic()).count() > 1
            && !self.starts_diagonal()
            && identifiers(self.down()).is_some();
        let heads_words = is_bare_noun(corner) && !self.down().any(is_bare_noun);
        if announces_names(corner) && (self.is_indexed() || !self.starts_diagonal())
            || are_names && (heads_numbers || heads_words)
        {
            return Ok(true);
        }
        let width = self.across().len();
        let is_run = width > 2 && run_start(self.across()).is_some();
        if is_run
            && (counts_from(self.across()).is_some() && self.below.len() == width
                || self.below.len() > 1 && self.towers())
        {
            return self.refusal("both or --labels rows");
        } else if is_run
            || are_names && Role::of(corner) == Role::Measure
            || self.counts_below_costs()
            || rise(self.across(), if self.below.len() == width || self.towers() { 3 } else { 5 })
            || width > 3
                && (self.towers() || are_bunched(self.across()) && !self.inner_is_bunched())
        {
            *doubt = self.warning("both");
        }
        Ok(false)
    }

    fn beside_number(&self, doubt: &mut Option<String>) -> Result<bool> {
        let (counting, width, height) =
            (counts_from(self.row()), self.row().len(), self.below.len());
        let lacks_corner = self.below.iter().all(|row| row.len() == self.top.len() + 1);
        let rise_both = rise(self.row(), 3) && rise(self.down(), 3);
        // A data frame numbers its columns from 0, also those of a list.
        let heads_list = counting == Some(0)
            && (self.below.iter().all(|row| row.count(Content::Text) > 0) && !lacks_corner
                || width == 3 && self.repeats_first_pair());
        if lacks_corner && (counting.is_some() && self.is_indexed() || rise_both) || heads_list {
            return Ok(true);
        }
        let runs =
            width > 2 && run_start(self.across()).is_some() && run_start(self.down()).is_some();
        let has_zero_corner = number::whole(self.top.cell(self.start)) == Some(0) && width > 3;
        let towers = has_zero_corner && self.towers() && identifiers(self.down()).is_some();
        let is_bunched = has_zero_corner && are_bunched(self.across()) && are_bunched(self.down());
        let may_be_costs = || self.is_smooth() || self.may_be_distances() && !(runs && towers);
        if (runs && has_zero_corner || towers && rise_both) && height > 2 && !may_be_costs() {
            let line = self.top.line;
            *doubt = Some(format!(
                "line {line} and the first column number the rest, and are read as names; if they \
                 are costs, pass --labels none"
            ));
            return Ok(true);
        }
        match counting.filter(|_| width > 2) {
            Some(0) if height == width && !runs => return self.refusal("columns or --labels none"),
            _ if runs
                || towers
                || is_bunched
                || has_zero_corner && rise_both && width + height > 8 =>
            {
                *doubt = self.warning("both")
            }
            Some(from)
                if height == width
                    || width > 4 && !self.is_smooth()
                    || from == 0 && height + 1 != width =>
            {
                *doubt = self.warning("columns");
            }
            _ => {}
        }
        Ok(false)
    }

    /// Whether the first two cells come again below, where no other two do.
    fn repeats_first_pair(&self) -> bool {
        let pair = |row: &'a Row| [row.cell(0), row.cell(1)];
        let pairs = HashSet::<_>::from_iter(self.below.iter().map(pair));
        let sides =
            [0, 1].map(|side| HashSet::<_>::from_iter(pairs.iter().map(|pair| pair[side])).len());
        pairs.len() == self.below.len()
            && pairs.len() > 3
            && pairs.contains(&pair(self.top))
            && 2 * pairs.len() > sides[0] * sides[1]
    }

    /// Whether the edges could be the distances of a first city, with no shorter way through it.
    fn may_be_distances(&self) -> bool {
        let edge = identifiers(self.across()).filter(|_| self.across().eq(self.down()));
        edge.is_some_and(|edge| {
            self.below.iter().zip(&edge).all(|(row, &to_first)| {
                let mut legs = self.inner(row).zip(&edge);
                legs.all(|(direct, &from_first)| direct <= to_first as f64 + from_first as f64)
            })
        })
    }

    /// Whether the inner numbers step as the edges do, as in a table of sums or differences.
    fn is_smooth(&self) -> bool {
        self.below.iter().all(|row| {
            let costs = self.inner(row);
            costs.clone().zip(costs.skip(1)).all(|(left, right)| (left - right).abs() <= 1.0)
        })
    }
}
