//! Finds the two columns that name the pairs of a list, and says how sure that is.

use std::collections::HashSet;

use super::chance::{conflicts, surprise};
use super::column::Column;
use crate::problem::reading::Evidence;
use crate::problem::table::columns::Columns;
use crate::problem::table::headings::{Role, is_identifier};
use crate::problem::table::layout::counts_from;
use crate::problem::table::rows::Row;
use crate::problem::{Format, Labels, ReadOptions};
use crate::{Error, Result};

/// The most columns that are tried as names. In a wider table, plain numbers are not tried.
const MAX_CANDIDATES: usize = 8;
/// The bits of surprise from which numbers are a hint of a list, as good as a matrix, and better.
const THRESHOLDS: [(f64, Evidence); 3] =
    [(13.0, Evidence::Likely), (10.0, Evidence::Plausible), (7.0, Evidence::Hint)];
/// What it counts for that the headings fit in part, and that the names stand first.
const FOR_HEADINGS: f64 = 6.0;
const FOR_LEADING: f64 = 2.0;

/// The columns of a list.
#[derive(Debug)]
pub struct Keys {
    /// Those that name the row and the column.
    pub ends: [usize; 2],
    /// Those that could hold the cost.
    pub measures: Vec<usize>,
    pub evidence: Option<Evidence>,
    /// Two columns that would make another problem, and fit nearly as well.
    pub rival: Option<[usize; 2]>,
}

/// Two columns on trial.
struct Trial<'a> {
    keys: [&'a Column<'a>; 2],
    measures: Vec<&'a Column<'a>>,
    /// Whether both headings are those of names.
    is_headed: bool,
    bits: f64,
    evidence: Option<Evidence>,
}

/// A table's columns, and what is known of it beforehand.
struct Survey<'a> {
    all: Vec<Column<'a>>,
    columns: &'a Columns<'a>,
    measure: Option<usize>,
    options: &'a ReadOptions,
}

impl Keys {
    /// The given columns, or else the best two if any could be.
    pub fn find(columns: &Columns, rows: &[Row], options: &ReadOptions) -> Result<Option<Self>> {
        let measure =
            options.measure.as_ref().map(|name| columns.find(name, "--measure")).transpose()?;
        let given = options
            .pair_columns
            .as_ref()
            .map(|names| columns.find_all(names, &[2], "--pair-columns"))
            .transpose()?;
        let mut seen = HashSet::new();
        let rows =
            Vec::from_iter(rows.iter().filter(|row| seen.insert(Vec::from_iter(row.cells()))));
        let all =
            columns.layout.columns.clone().map(|at| Column::of(at, columns.heading(at), &rows));
        let survey = Survey { all: all.collect(), columns, measure, options };
        let Some(given) = given else {
            let best = survey.best();
            if best.is_none() && options.layout() == Some(Format::Pairs) {
                let fault = "no two columns name pairs beside a cost (see --pair-columns)";
                return Err(Error::Input(fault.into()));
            }
            return Ok(best);
        };
        let keys = [0, 1].map(|side| &survey.all[given[side] - columns.layout.columns.start]);
        let measures = survey.measures(keys).iter().map(|column| column.at).collect();
        Ok(Some(Self { ends: keys.map(|key| key.at), measures, evidence: None, rival: None }))
    }
}

impl<'a> Survey<'a> {
    fn best(&self) -> Option<Keys> {
        let is_narrow = self.all.len() <= MAX_CANDIDATES;
        let candidates = self.all.iter().filter(|column| {
            let may_name = column.may_name && (is_narrow || column.is_text || column.role.is_key());
            may_name && column.role != Role::Measure && Some(column.at) != self.measure
        });
        let mut candidates = Vec::from_iter(candidates);
        candidates.sort_by_key(|column| (!column.role.is_key(), !column.is_text));
        candidates.truncate(MAX_CANDIDATES);
        candidates.sort_by_key(|column| column.at);
        let mut trials = Vec::new();
        for (place, &first) in candidates.iter().enumerate() {
            trials.extend(
                candidates[place + 1..].iter().filter_map(|&second| self.trial([first, second])),
            );
        }
        trials.sort_by(|one, other| {
            other.rank().cmp(&one.rank()).then(other.bits.total_cmp(&one.bits))
        });
        let (best, others) = trials.split_first()?;
        let rival = others.iter().find(|other| {
            other.rank() == best.rank()
                && other.bits + 2.0 * FOR_LEADING > best.bits
                && other.keys.map(|key| &key.codes) != best.keys.map(|key| &key.codes)
        });
        let measures = best.measures.iter().map(|column| column.at).collect();
        Some(Keys {
            ends: best.ends(),
            measures,
            evidence: best.evidence,
            rival: rival.map(Trial::ends),
        })
    }

    /// The columns beside `keys` that hold numbers other than identifiers.
    fn measures(&self, keys: [&Column; 2]) -> Vec<&Column<'a>> {
        let is_measure = |column: &&Column| match self.measure {
            Some(given) => column.at == given,
            None => column.has_number && !column.is_text && !self.identifies(column),
        };
        let others = self.all.iter().filter(|column| keys.iter().all(|key| key.at != column.at));
        others.filter(is_measure).collect()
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

    /// Whether the table is square, with one value all along its diagonal.
    fn is_distance_matrix(&self) -> bool {
        let (body, columns) = (&self.columns.layout.body, &self.columns.layout.columns);
        let mut diagonal = body.iter().zip(columns.clone()).map(|(row, at)| row.cell(at));
        body.len() == columns.len() && diagonal.all(|cell| cell == body[0].cell(columns.start))
    }

    fn trial(&'a self, keys: [&'a Column<'a>; 2]) -> Option<Trial<'a>> {
        let measures = self.measures(keys);
        if measures.is_empty() {
            let is_name = |key: &&Column| {
                key.repeats() > 0 && (key.is_text || is_identifier(self.columns.heading(key.at)))
            };
            let evidence = keys.iter().all(is_name).then_some(Evidence::Plausible);
            return evidence.map(|_| Trial {
                keys,
                measures,
                is_headed: false,
                bits: 0.0,
                evidence,
            });
        }
        // In a matrix, every column may be headed `job`.
        let is_headed =
            keys.iter().all(|key| key.role.is_key()) && !measures.iter().any(|it| it.role.is_key());
        let leads = measures.iter().all(|measure| measure.at > keys[1].at);
        let mut bits = surprise(keys, &measures, self.options.wants_tour())
            - 3.0 * (measures.len() - 1) as f64;
        bits += if leads { FOR_LEADING } else { 0.0 };
        bits += if is_headed || measures.iter().all(|it| it.role == Role::Measure) {
            FOR_HEADINGS
        } else {
            0.0
        };
        let trial = Trial { keys, measures, is_headed, bits, evidence: None };
        Some(Trial { evidence: self.evidence(&trial), ..trial })
    }

    fn evidence(&self, trial: &Trial) -> Option<Evidence> {
        let Trial { keys, measures, is_headed, bits, .. } = trial;
        let tour = self.options.wants_tour();
        if tour && !trial.shares_names() {
            return None;
        }
        let headed_measures = measures.iter().filter(|it| it.role == Role::Measure).count();
        let words = keys.iter().filter(|key| key.is_text).count();
        let rows = keys[0].codes.len();
        // Several numbers beside a name that never repeats are the stuff of a matrix.
        let names_rows = |column: &Column| {
            column.repeats() == 0 && (column.is_text || keys.iter().any(|key| key.at == column.at))
        };
        if measures.len() > 1
            && self.all.iter().any(names_rows)
            && !(*is_headed && trial.both_repeat())
        {
            return match headed_measures {
                _ if !is_headed => (words == 2 && trial.both_repeat() && conflicts(*keys) == 0)
                    .then_some(Evidence::Hint),
                0 => None,
                _ if tour => Some(Evidence::Likely),
                some if some < measures.len() => Some(Evidence::Hint),
                _ => Some(Evidence::Plausible),
            };
        } else if *is_headed && headed_measures > 0 {
            return Some(Evidence::Certain);
        } else if words == 2 {
            let is_dense = keys.iter().all(|key| 4 * key.repeats() >= rows);
            return Some(match measures.len() {
                1 if tour
                    || *is_headed
                    || trial.both_repeat()
                    || self.columns.layout.header.is_none() =>
                {
                    Evidence::Certain
                }
                1 if keys.iter().any(|key| key.repeats() > 0) => Evidence::Likely,
                1 => Evidence::Hint,
                _ if tour || is_dense && 4 * conflicts(*keys) <= rows => Evidence::Certain,
                _ => Evidence::Plausible,
            });
        }
        let is_square = tour && self.is_distance_matrix();
        // A cost that is taken for a name makes any pairs look unique.
        let is_swapped = keys.iter().any(|key| {
            !key.is_text
                && !key.role.is_key()
                && 3 * key.repeats() < rows
                && measures.iter().any(|it| {
                    it.at < key.at
                        && it.role != Role::Measure
                        && it.may_name
                        && 2 * it.values.len() < key.values.len()
                })
        });
        let most = match self.options.labels {
            Some(Labels::Rows | Labels::Both) => Evidence::Hint,
            _ if is_square
                || is_swapped
                || keys.iter().any(|key| key.values.len() < 2) && !is_headed =>
            {
                Evidence::Hint
            }
            _ if trial.both_repeat() && *is_headed && *bits >= 20.0 => {
                return Some(Evidence::Certain);
            }
            _ if trial.both_repeat() || *is_headed => Evidence::Likely,
            // With one leg from each place, only a ring is a tour.
            _ if tour && keys.iter().all(|key| key.repeats() == 0) => Evidence::Likely,
            _ if keys.iter().any(|key| key.is_text && key.repeats() > 0) => Evidence::Plausible,
            _ => return None,
        };
        THRESHOLDS.iter().find(|(least, _)| bits >= least).map(|&(_, evidence)| evidence.min(most))
    }
}

impl Trial<'_> {
    fn both_repeat(&self) -> bool {
        self.keys.iter().all(|key| key.repeats() > 0)
    }

    /// Whether the two columns lead between the same places.
    fn shares_names(&self) -> bool {
        let [first, second] =
            self.keys.map(|key| HashSet::<&str>::from_iter(key.values.iter().map(|it| &**it)));
        let shared = first.intersection(&second).count();
        let [from, to] = self.keys;
        let moves = from
            .codes
            .iter()
            .zip(&to.codes)
            .any(|(&one, &other)| from.values[one] != to.values[other]);
        moves && 2 * shared >= first.len().min(second.len())
    }

    /// What decides between two trials before their bits do.
    fn rank(&self) -> impl Ord + use<> {
        let words = self.keys.iter().filter(|key| key.is_text).count();
        let headed = self.keys.iter().filter(|key| key.role.is_key()).count();
        (self.evidence, self.both_repeat(), headed, words)
    }

    /// The column of the rows, and that of the columns.
    fn ends(&self) -> [usize; 2] {
        let [first, second] = self.keys;
        let is_reversed = first.role != Role::First && second.role == Role::First
            || first.role == Role::Second && second.role != Role::Second;
        if is_reversed { [second.at, first.at] } else { [first.at, second.at] }
    }
}
