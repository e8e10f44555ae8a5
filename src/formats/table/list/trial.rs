//! Weighs the evidence that two columns name the pairs of a list.

use std::cmp::Ordering;
use std::collections::HashSet;

use super::chance::{are_scattered, conflicts, surprise};
use super::column::Column;
use super::survey::Survey;
use crate::formats::Labels;
use crate::formats::reading::Evidence;
use crate::formats::table::headings::{
    Role, is_bare_noun, is_end_of_leg, is_general_noun, is_identifier, noun,
};

/// With more repeated pairs than this, two of many columns of plain numbers are no names.
const MAX_SLIPS: usize = 8;
/// The bits of surprise from which numbers are a hint of a list, as good as a matrix, and better.
const THRESHOLDS: [(f64, Evidence); 3] =
    [(13.0, Evidence::Likely), (10.0, Evidence::Plausible), (7.0, Evidence::Hint)];
/// Those that settle it beside fitting headings.
const BESIDE_HEADINGS: f64 = 20.0;
/// Sorted rows and repeated sentinels can earn a matrix nearly this many.
const BEYOND_FLUKES: f64 = 30.0;
/// What it counts for that the headings fit in part, and that the names stand first.
const FOR_HEADINGS: f64 = 6.0;
const FOR_LEADING: f64 = 2.0;

/// Two columns on trial.
pub struct Trial<'a> {
    keys: [&'a Column<'a>; 2],
    pub measures: Vec<&'a Column<'a>>,
    /// Whether both headings are those of names.
    is_headed: bool,
    /// How many rows repeat the pair of an earlier one.
    conflicts: usize,
    bits: f64,
    pub evidence: Option<Evidence>,
}

impl<'a> Survey<'a> {
    /// Whether the table is square, with one value all along its diagonal.
    fn is_distance_matrix(&self) -> bool {
        let (body, columns) = (&self.columns.layout.body, &self.columns.layout.columns);
        let mut diagonal = body.iter().zip(columns.clone()).map(|(row, at)| row.cell(at));
        body.len() == columns.len() && diagonal.all(|cell| cell == body[0].cell(columns.start))
    }

    /// Tries two columns as the names of pairs.
    pub fn trial(&'a self, keys: [&'a Column<'a>; 2]) -> Option<Trial<'a>> {
        let (measures, conflicts) = (self.measures(keys), conflicts(keys));
        let is_bare = keys.iter().all(|key| !key.is_text && !key.role.is_key());
        if is_bare && measures.len() > 1 && conflicts > MAX_SLIPS {
            return None;
        }
        if measures.is_empty() {
            let evidence = Some(self.evidence_without_costs(keys)?);
            return Some(Trial {
                keys,
                measures,
                is_headed: false,
                conflicts,
                bits: 0.0,
                evidence,
            });
        }
        // In a matrix, every column may be headed `job`.
        let nouns = [keys[0], keys[1], measures[0]].map(|it| noun(self.columns.heading(it.at)));
        if nouns[0].is_some() && nouns.iter().all(|&other| other == nouns[0]) {
            return None;
        }
        let is_headed =
            keys.iter().all(|key| key.role.is_key()) && !measures.iter().any(|it| it.role.is_key());
        let leads = measures.iter().all(|measure| measure.at > keys[1].at);
        let mut bits = surprise(keys, conflicts, &measures, self.options.wants_tour())
            - 3.0 * (measures.len() - 1) as f64;
        bits += if leads { FOR_LEADING } else { 0.0 };
        bits += if is_headed || measures.iter().all(|it| it.role == Role::Measure) {
            FOR_HEADINGS
        } else {
            0.0
        };
        let trial = Trial { keys, measures, is_headed, conflicts, bits, evidence: None };
        Some(Trial { evidence: self.evidence(&trial), ..trial })
    }

    /// Whether two columns are headed `from` and `to`, or `worker` and `task`, or the like.
    fn are_plainly_headed(&self, keys: [&Column; 2]) -> bool {
        let headings = keys.map(|key| self.columns.heading(key.at));
        let is_plain = |heading: &&str| {
            is_end_of_leg(heading)
                || is_general_noun(heading) && (is_bare_noun(heading) || is_identifier(heading))
        };
        headings.iter().all(is_plain) && keys[0].role != keys[1].role
    }

    /// Such a list cannot be solved, but neither may its names be solved as costs.
    fn evidence_without_costs(&self, keys: [&Column; 2]) -> Option<Evidence> {
        let is_name = |key: &&Column| {
            key.repeats() > 0 && (key.is_text || is_identifier(self.columns.heading(key.at)))
        };
        if self.are_plainly_headed(keys) {
            return Some(Evidence::Likely);
        }
        keys.iter().all(is_name).then_some(Evidence::Plausible)
    }

    fn evidence(&self, trial: &Trial) -> Option<Evidence> {
        let is_plain = trial.is_headed && self.are_plainly_headed(trial.keys);
        let is_key = |column: &Column| trial.keys.iter().any(|key| key.at == column.at);
        let has_row_names =
            self.all.iter().any(|it| it.repeats() == 0 && (it.is_text || is_key(it)));
        if self.options.wants_tour() && !is_plain && !trial.shares_names() {
            None
        } else if trial.measures.len() > 1
            && has_row_names
            && !(trial.is_headed && trial.both_repeat())
        {
            self.evidence_against_row_names(trial)
        } else if is_plain || trial.is_headed && trial.headed_measures() > 0 {
            Some(Evidence::Certain)
        } else if trial.words() == 2 {
            Some(self.evidence_of_words(trial))
        } else {
            self.evidence_of_numbers(trial)
        }
    }

    /// Several numbers beside a name that never repeats are the stuff of a matrix.
    fn evidence_against_row_names(&self, trial: &Trial) -> Option<Evidence> {
        match trial.headed_measures() {
            _ if !trial.is_headed => {
                (trial.words() == 2 && trial.both_repeat() && trial.conflicts == 0)
                    .then_some(Evidence::Hint)
            }
            0 => None,
            _ if self.options.wants_tour() => Some(Evidence::Likely),
            some if some < trial.measures.len() => Some(Evidence::Hint),
            _ => Some(Evidence::Plausible),
        }
    }

    /// A matrix has one column of names, so a second speaks for a list.
    fn evidence_of_words(&self, trial: &Trial) -> Evidence {
        let (tour, rows) = (self.options.wants_tour(), trial.keys[0].codes.len());
        let is_dense = trial.keys.iter().all(|key| 4 * key.repeats() >= rows);
        let is_bare = self.columns.layout.header.is_none();
        match trial.measures.len() {
            1 if tour || trial.is_headed || trial.both_repeat() || is_bare => Evidence::Certain,
            1 if trial.keys.iter().any(|key| key.repeats() > 0) => Evidence::Likely,
            1 => Evidence::Hint,
            _ if (tour || is_dense) && 4 * trial.conflicts <= rows => Evidence::Certain,
            _ => Evidence::Plausible,
        }
    }

    /// Numbers are names only as far as chance does not explain how they repeat.
    fn evidence_of_numbers(&self, trial: &Trial) -> Option<Evidence> {
        let &Trial { keys, is_headed, bits, .. } = trial;
        let most = match trial.both_repeat() {
            _ if self.has_matrix_marks(trial) => Evidence::Hint,
            true if is_headed && bits >= BESIDE_HEADINGS => return Some(Evidence::Certain),
            true => Evidence::Likely,
            _ if is_headed => Evidence::Likely,
            // With one leg from each place, only a ring is a tour.
            _ if self.options.wants_tour() && keys.iter().all(|key| key.repeats() == 0) => {
                Evidence::Likely
            }
            _ if keys.iter().any(|key| key.is_text && key.repeats() > 0) => Evidence::Plausible,
            _ => return None,
        };
        let earned = THRESHOLDS.iter().find(|&&(least, _)| bits >= least);
        // A matrix seldom names two rows alike.
        let has_namesakes = keys.iter().any(|key| key.is_text && key.repeats() > 0);
        let is_odd = has_namesakes && trial.conflicts == 0 && trial.measures.len() == 1;
        earned.map(|&(_, earned)| earned.min(most)).or(is_odd.then_some(Evidence::Hint))
    }

    /// Whether a flag or the table itself gives reason to prefer a matrix.
    fn has_matrix_marks(&self, trial: &Trial) -> bool {
        let tour = self.options.wants_tour();
        let is_bare = trial.words() == 0 && !trial.is_headed;
        let has_row_names = self.all.iter().any(|it| it.is_text && it.repeats() == 0);
        let is_fluke = !tour && trial.bits < BEYOND_FLUKES && are_scattered(trial.keys);
        matches!(self.options.labels, Some(Labels::Rows | Labels::Both))
            || tour && self.is_distance_matrix()
            || trial.takes_a_cost()
            || is_bare && (has_row_names || is_fluke)
            || !trial.is_headed && trial.keys.iter().any(|key| key.values.len() < 2)
    }
}

impl Trial<'_> {
    pub fn best_first(&self, other: &Self) -> Ordering {
        let by_rank = (other.rank(), other.words()).cmp(&(self.rank(), self.words()));
        by_rank.then(other.bits.total_cmp(&self.bits))
    }

    /// Whether these columns pose another problem than the `best`, and fit nearly as well.
    pub fn rivals(&self, best: &Self) -> bool {
        let is_close = self.words() == best.words() && self.bits + 2.0 * FOR_LEADING > best.bits;
        self.rank() == best.rank()
            && (is_close || self.both_repeat() && (self.is_headed || self.words() != best.words()))
            && self.keys.map(|key| &key.codes) != best.keys.map(|key| &key.codes)
    }

    fn headed_measures(&self) -> usize {
        self.measures.iter().filter(|measure| measure.role == Role::Measure).count()
    }

    /// Whether a cost seems to be taken for a name, which makes any pairs look unique.
    fn takes_a_cost(&self) -> bool {
        let is_varied = |key: &&&Column| {
            !key.is_text && !key.role.is_key() && 3 * key.repeats() < key.codes.len()
        };
        self.keys.iter().filter(is_varied).any(|key| {
            let mut names =
                self.measures.iter().filter(|it| it.role != Role::Measure && it.may_name);
            names.any(|name| name.at < key.at && 2 * name.values.len() < key.values.len())
        })
    }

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
        let headed = self.keys.iter().filter(|key| key.role.is_key()).count();
        let is_sound = 8 * self.conflicts <= self.keys[0].codes.len();
        let has_both_roles = [Role::First, Role::Second]
            .iter()
            .all(|&role| self.keys.iter().any(|key| key.role == role));
        (self.evidence, has_both_roles, self.both_repeat(), headed, is_sound)
    }

    /// How many of the two columns hold words.
    fn words(&self) -> usize {
        self.keys.iter().filter(|key| key.is_text).count()
    }

    /// The column of the rows, and that of the columns.
    pub fn ends(&self) -> [usize; 2] {
        let [first, second] = self.keys;
        let is_reversed = first.role != Role::First && second.role == Role::First
            || first.role == Role::Second && second.role != Role::Second;
        if is_reversed { [second.at, first.at] } else { [first.at, second.at] }
    }
}
