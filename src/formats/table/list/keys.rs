//! Finds the two columns that name the pairs of a list, and says how sure that is.

use super::column::Column;
use super::survey::Survey;
use super::trial::Trial;
use crate::formats::reading::Evidence;
use crate::formats::table::columns::Columns;
use crate::formats::table::headings::Role;
use crate::formats::table::rows::Row;
use crate::formats::{Format, ReadOptions};
use crate::{Error, Result};

/// The most columns that are tried as names. In a wider table, plain numbers are not tried.
const MAX_CANDIDATES: usize = 8;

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
        if options.layout().is_none() && is_wide_and_nameless(columns) {
            return Ok(None);
        }
        let survey = Survey::of(columns, rows, measure, options);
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

/// Whether a table has too many columns to try them all, and no words or headings that mark names.
fn is_wide_and_nameless(columns: &Columns) -> bool {
    let layout = columns.layout;
    let may_name = |at| Role::of(columns.heading(at)).is_key() || layout.is_wordy(at);
    layout.columns.len() > MAX_CANDIDATES
        && layout.columns.clone().filter(|&at| may_name(at)).count() < 2
}

impl Survey<'_> {
    /// The two columns with the best evidence.
    fn best(&self) -> Option<Keys> {
        let is_narrow = self.all.len() <= MAX_CANDIDATES;
        let has_cost = self.all.iter().any(|column| column.role == Role::Measure);
        let may_name = |column: &&Column| match column.role {
            Role::Measure | Role::Aside => false,
            Role::First | Role::Second => column.may_name || has_cost,
            Role::Either => column.may_name,
            Role::Unknown => column.may_name && (is_narrow || column.is_text),
        };
        let candidates = self.all.iter().filter(may_name).filter(|it| Some(it.at) != self.measure);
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
        trials.sort_by(Trial::best_first);
        let (best, others) = trials.split_first()?;
        let rival = others.iter().find(|other| other.rivals(best));
        let measures = best.measures.iter().map(|column| column.at).collect();
        Some(Keys {
            ends: best.ends(),
            measures,
            evidence: best.evidence,
            rival: rival.map(Trial::ends),
        })
    }
}
