//! The series of whole numbers that people use for names.

use std::collections::HashSet;

use crate::formats::number;

/// The first of at least two whole numbers that rise by one, as indices and years do.
pub fn run_start<'a>(cells: impl Iterator<Item = &'a str>) -> Option<usize> {
    let numbers: Vec<usize> = cells.map(number::count).collect::<Option<_>>()?;
    let rises = numbers.windows(2).all(|pair| pair[1].checked_sub(pair[0]) == Some(1));
    (rises && numbers.len() > 1).then(|| numbers[0])
}

/// As [`run_start`], for a run from 0 or from 1.
pub fn counts_from<'a>(cells: impl Iterator<Item = &'a str>) -> Option<usize> {
    run_start(cells).filter(|&first| first <= 1)
}

/// The cells as whole numbers, if no two are the same.
pub fn identifiers<'a>(cells: impl Iterator<Item = &'a str>) -> Option<Vec<usize>> {
    let numbers: Vec<usize> = cells.map(number::whole).collect::<Option<_>>()?;
    (HashSet::<&usize>::from_iter(&numbers).len() == numbers.len()).then_some(numbers)
}

/// Whether the cells are at least `least` whole numbers that rise.
pub fn rise<'a>(cells: impl Iterator<Item = &'a str>, least: usize) -> bool {
    identifiers(cells).is_some_and(|numbers| numbers.len() >= least && numbers.is_sorted())
}

/// Whether the cells are at least three different whole numbers that lie close, as 204, 201, 217 do.
pub fn are_bunched<'a>(cells: impl Iterator<Item = &'a str>) -> bool {
    let numbers = identifiers(cells).unwrap_or_default();
    let ends = numbers.iter().min().zip(numbers.iter().max());
    numbers.len() > 2 && ends.is_some_and(|(lowest, highest)| highest - lowest < lowest / 4)
}
