//! How unlikely it is that two columns of a matrix would look like the names of pairs.
//!
//! Each measure is in bits: 10 bits is about one matrix in a thousand.

use std::collections::HashSet;

use super::column::Column;
use crate::formats::{Decimal, number};

/// Many matrices are sorted, so order alone must not decide.
const MOST_FOR_ORDER: f64 = 7.0;
const FOR_A_REPEATED_WORD: f64 = 3.0;
const FOR_EVERY_LEG: f64 = 8.0;

/// The evidence that `keys` name pairs, whose costs are in one of `measures`.
pub fn surprise(
    keys: [&Column; 2],
    conflicts: usize,
    measures: &[&Column],
    are_cities: bool,
) -> f64 {
    let numeric = keys.iter().chain(measures).filter(|column| !column.is_text);
    let pool =
        HashSet::<&str>::from_iter(numeric.flat_map(|column| &column.values).map(|it| &**it));
    let few_values = |key: &&Column| match key.is_text {
        true => FOR_A_REPEATED_WORD * key.repeats() as f64,
        false => narrowness(key, pool.len()),
    };
    uniqueness(keys, conflicts)
        + order(keys).min(MOST_FOR_ORDER)
        + keys.iter().map(few_values).sum::<f64>()
        + numbering(keys, measures, are_cities)
        + if are_cities && joins_all_once(keys) { FOR_EVERY_LEG } else { 0.0 }
}

/// Whether the rows are the legs between all the places that they name, each in one direction.
fn joins_all_once([from, to]: [&Column; 2]) -> bool {
    let places = HashSet::<_>::from_iter(from.values.iter().chain(&to.values)).len();
    let ends = from
        .codes
        .iter()
        .zip(&to.codes)
        .map(|(&one, &other)| [&from.values[one], &to.values[other]]);
    let legs = ends
        .filter(|[one, other]| one != other)
        .map(|[one, other]| [one.min(other), one.max(other)]);
    let count = HashSet::<_>::from_iter(legs).len();
    places > 2 && count == from.codes.len() && 2 * count == places * (places - 1)
}

/// How many rows repeat the pair of an earlier one.
pub fn conflicts([first, second]: [&Column; 2]) -> usize {
    let pairs = first.codes.iter().zip(&second.codes);
    let mut pairs = Vec::from_iter(pairs.map(|(one, other)| one * second.values.len() + other));
    pairs.sort_unstable();
    pairs.windows(2).filter(|pair| pair[0] == pair[1]).count()
}

/// Whether the pairs are few of those that their names could make, and not grouped by a name.
pub fn are_scattered(keys: [&Column; 2]) -> bool {
    let rows = keys[0].codes.len();
    let is_grouped = order(keys) > 0.0 && keys.iter().all(|key| 3 * key.repeats() >= rows);
    2 * rows < keys[0].values.len() * keys[1].values.len() && !is_grouped
}

fn log2_factorial(count: usize) -> f64 {
    libm::lgamma(count as f64 + 1.0) / std::f64::consts::LN_2
}

/// For no pair coming twice, and against each one that does.
fn uniqueness(keys: [&Column; 2], repeated: usize) -> f64 {
    let rows = keys[0].codes.len();
    let possible = (keys[0].values.len() * keys[1].values.len()) as f64;
    let missed: f64 =
        (0..rows - repeated).map(|taken| -libm::log2(1.0 - taken as f64 / possible)).sum();
    missed - repeated as f64 * (libm::log2(rows as f64) + 4.0)
}

/// For the rows of one name standing together, and the other names rising among them.
fn order([first, second]: [&Column; 2]) -> f64 {
    let bits = |outer: &Column, inner: &Column| {
        let runs =
            Vec::from_iter(outer.codes.chunk_by(|above, below| above == below).map(<[_]>::len));
        if runs.len() != outer.values.len() {
            return 0.0;
        }
        let within: f64 = runs.iter().map(|&length| log2_factorial(length)).sum();
        let wholes = inner.wholes();
        let rank =
            |row: usize| wholes.as_ref().map_or(inner.codes[row], |all| all[inner.codes[row]]);
        let rises = (1..outer.codes.len())
            .all(|row| outer.codes[row - 1] != outer.codes[row] || rank(row - 1) < rank(row));
        // People type the rows of one word together, whatever they hold.
        let together = if outer.is_text {
            0.0
        } else {
            log2_factorial(outer.codes.len()) - log2_factorial(runs.len()) - within
        };
        together + if rises { within } else { 0.0 }
    };
    bits(first, second).max(bits(second, first))
}

/// For a column keeping to few of the `pool` numbers that the table holds.
fn narrowness(key: &Column, pool: usize) -> f64 {
    let (rows, used) = (key.codes.len(), key.values.len());
    let choices = log2_factorial(pool) - log2_factorial(used) - log2_factorial(pool - used);
    (rows as f64 * libm::log2(pool as f64 / used as f64) - choices).max(0.0)
}

/// For the names being 1, 2, 3 and so on without a gap, while the costs lie elsewhere.
fn numbering(keys: [&Column; 2], measures: &[&Column], are_cities: bool) -> f64 {
    let numbers =
        Vec::from_iter(keys.iter().filter(|key| !key.is_text).filter_map(|key| key.wholes()));
    let end_of_run = |numbers: &[usize]| {
        let (lowest, highest) = (*numbers.iter().min()?, *numbers.iter().max()?);
        let different = HashSet::<&usize>::from_iter(numbers).len();
        (lowest <= 1 && highest - lowest < different).then_some(highest)
    };
    let apart: Option<Vec<usize>> = numbers.iter().map(|key| end_of_run(key)).collect();
    let apart = apart.and_then(|ends| ends.into_iter().max()).filter(|_| !are_cities);
    let Some(highest) = apart.or_else(|| end_of_run(&numbers.concat())) else { return 0.0 };
    let outside = |measure: &&Column| {
        let is_name = |value: &str| {
            number::parse(value, Decimal::Point)
                .is_some_and(|it| it.fract() == 0.0 && (0.0..=highest as f64).contains(&it))
        };
        let are_names = Vec::from_iter(measure.values.iter().map(|value| is_name(value)));
        let names = measure.codes.iter().filter(|&&code| are_names[code]).count();
        measure.codes.len().saturating_sub(2 * names)
    };
    // Of three numbers that are drawn alike, the cost is the largest one time in three.
    let columns = (numbers.len() + 1) as f64;
    measures.iter().map(outside).max().unwrap_or(0) as f64 * libm::log2(columns)
}
