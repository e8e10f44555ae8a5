//! A list of pairs: two columns that name a row and a column, and one that gives their cost.

mod chance;
mod column;
mod keys;
mod names;
mod survey;
mod trial;

use std::borrow::Cow;

use keys::Keys;
use names::Names;

use super::columns::Columns;
use super::headings::{is_end_of_leg, is_total, noun};
use super::layout::Layout;
use super::rows::Row;
use super::{MAX_LIST_COLUMNS, Table, totals_in};
use crate::formats::number::{self, Content};
use crate::formats::pairs::{Pair, PairList};
use crate::formats::reading::{Evidence, Found, Reading};
use crate::formats::{Format, ReadOptions, at_line};
use crate::quoting::quoted;
use crate::{Error, Result};

/// A table that is taken for a list.
struct List<'a> {
    table: &'a Table<'a>,
    columns: Columns<'a>,
    /// The first rows, without any header.
    rows: &'a [Row],
    options: &'a ReadOptions,
}

/// Offers to read each row as a pair.
pub fn offer<'a>(
    table: &'a Table,
    layout: &'a Layout,
    options: &'a ReadOptions,
) -> Option<Reading<'a>> {
    let list = List::of(table, layout, options)?;
    let keys = match Keys::find(&list.columns, list.rows, options) {
        Ok(keys) => keys?,
        Err(fault) => return Some(Reading::certain(|_| Err(fault))),
    };
    let [first, second] = keys.ends.map(|column| list.columns.cited(column));
    let what = format!("a list of pairs named by {first} and {second}");
    let evidence = options.weigh(Format::Pairs, keys.evidence)?;
    Some(Reading::new(evidence, what, "--input-format pairs", move |notes| list.read(&keys, notes)))
}

/// Refuses too many names, given the beginning of a table that looks like a list.
pub fn check_size(table: &Table, layout: &Layout, options: &ReadOptions) -> Option<Result<()>> {
    let list = List::of(table, layout, options)?;
    let keys = match Keys::find(&list.columns, list.rows, options) {
        Ok(keys) => keys?,
        Err(fault) => return Some(Err(fault)),
    };
    options.weigh(Format::Pairs, keys.evidence).filter(|&evidence| evidence > Evidence::Hint)?;
    let mut names = Names::new(options.wants_tour());
    Some(list.all_rows().try_for_each(|row| list.ends(&row, &keys, &mut names).map(drop)))
}

impl<'a> List<'a> {
    fn of(table: &'a Table, layout: &'a Layout, options: &'a ReadOptions) -> Option<Self> {
        let is_given = options.layout() == Some(Format::Pairs);
        if !is_given && (options.layout().is_some() || layout.columns.len() > MAX_LIST_COLUMNS) {
            return None;
        }
        Some(Self { table, columns: Columns::of(table, layout), rows: &layout.body, options })
    }

    fn all_rows(&self) -> impl Iterator<Item = Cow<'a, Row>> {
        self.rows.iter().map(Cow::Borrowed).chain(self.table.rest(self.options).map(Cow::Owned))
    }

    fn ends(&self, row: &Row, keys: &Keys, names: &mut Names) -> Result<[usize; 2]> {
        let width = self.columns.layout.columns.end;
        if row.len() < width || row.end() > width {
            return Err(at_line(row.line, "rows must be equally long (see --delimiter)"));
        }
        let [first, second] = [0, 1].map(|side| match row.cell(keys.ends[side]) {
            "" => Err(at_line(row.line, "a pair needs two names, and one is empty")),
            name if is_total(name) => Err(totals_in(row.line)),
            name => names.place(side, name, row.line),
        });
        Ok([first?, second?])
    }

    /// The one column that holds the costs.
    fn measure(&self, keys: &Keys) -> Result<usize> {
        let fault = match keys.measures[..] {
            [measure] => return Ok(measure),
            [] => "a list needs a column of costs beside its two of names (see --measure)".into(),
            _ => {
                let flag = |&at: &usize| format!("--measure {}", self.columns.name(at));
                let flags = Vec::from_iter(keys.measures.iter().take(8).map(flag)).join(" or ");
                let ends = self.columns.listed(&keys.ends);
                format!(
                    "with --pair-columns {ends}, several columns could be the cost; pass {flags}"
                )
            }
        };
        Err(Error::Input(fault))
    }

    fn read(&self, keys: &Keys, warnings: &mut Vec<String>) -> Result<Found> {
        let Self { columns, options, .. } = self;
        let measure = self.measure(keys)?;
        let cells = self.all_rows().map(|row| (row.line, row.cell(measure).to_owned()));
        let decimal = self.table.decimal(cells, options, warnings)?;
        let (mut names, mut pairs) = (Names::new(options.wants_tour()), Vec::new());
        for row in self.all_rows() {
            let (ends, cell) = (self.ends(&row, keys, &mut names)?, row.cell(measure));
            let cost = match (number::parse_at((row.line, cell), decimal), options.empty_cells) {
                (Err(_), _) if options.wants_tour() && ends[0] == ends[1] => 0.0,
                (Err(_), meaning) if number::content(cell) == Content::Missing => {
                    let fix = "to forbid the pair, leave it out or pass --empty-cells forbidden";
                    let fault = || format!("the cost {} is not a number; {fix}", quoted(cell));
                    meaning.ok_or_else(|| at_line(row.line, fault()))?.cost()
                }
                (cost, _) => cost?,
            };
            pairs.push(Pair::new(row.line, ends, cost));
        }
        warnings.extend(keys.rival.map(|rival| {
            let (taken, other) = (columns.listed(&keys.ends), columns.listed(&rival));
            format!(
                "the pairs are taken from columns {taken}; for others pass --pair-columns {other}"
            )
        }));
        warnings.extend(names.look_alikes());
        let nouns = keys.ends.map(|at| noun(columns.heading(at)));
        let are_legs = keys.ends.iter().all(|&at| is_end_of_leg(columns.heading(at)));
        if options.problem.is_none()
            && !options.wants_tour()
            && nouns == [None; 2]
            && names.are_shared(are_legs)
        {
            let fix = "for a tour pass --problem tsp, and otherwise --problem assignment";
            warnings.push(format!("both columns hold the same names, as places do; {fix}"));
        }
        let labels = names.finish(&mut pairs);
        let shape = (labels[0].len(), labels[1].len());
        let list = PairList { pairs, shape, labels: labels.map(Some), directed: false };
        Ok(Found { nouns, ..list.into_problem("a list", options)? })
    }
}
