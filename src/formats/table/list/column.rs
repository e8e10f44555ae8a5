//! What one column of a table holds, as far as that bears on a list of pairs.

use std::borrow::Cow;
use std::collections::HashMap;

use super::names::plain;
use crate::formats::number::{self, Content};
use crate::formats::table::headings::Role;
use crate::formats::table::rows::Row;

/// A column, over the rows that differ.
pub struct Column<'a> {
    /// Its place in a row.
    pub at: usize,
    pub role: Role,
    /// For each row, which of `values` it holds.
    pub codes: Vec<usize>,
    /// The different cells, in the order of their first rows.
    pub values: Vec<Cow<'a, str>>,
    /// Whether it has more words than numbers.
    pub is_text: bool,
    pub has_number: bool,
    /// Whether every cell is a word or a whole number, or missing.
    pub may_name: bool,
}

impl<'a> Column<'a> {
    pub fn of(at: usize, heading: &str, rows: &[&'a Row]) -> Self {
        let (mut seen, mut values) = (HashMap::new(), Vec::new());
        let code = |row: &&'a Row| {
            *seen.entry(plain(row.cell(at))).or_insert_with_key(|value| {
                values.push(value.clone());
                values.len() - 1
            })
        };
        let codes: Vec<usize> = rows.iter().map(code).collect();
        let kinds = Vec::from_iter(values.iter().map(|value| number::content(value)));
        let count = |kind| codes.iter().filter(|&&code| kinds[code] == kind).count();
        let numbers = count(Content::Number);
        let is_text = count(Content::Text) + count(Content::Garbled) > numbers;
        let is_name = |(value, &kind): (&Cow<str>, _)| {
            kind != Content::Number || number::count(value).is_some()
        };
        let may_name = is_text || numbers > 0 && values.iter().zip(&kinds).all(is_name);
        Self {
            at,
            role: Role::of(heading),
            codes,
            values,
            is_text,
            has_number: numbers > 0,
            may_name,
        }
    }

    /// How many rows hold what an earlier row does.
    pub fn repeats(&self) -> usize {
        self.codes.len() - self.values.len()
    }

    /// The different cells as whole numbers, if they all are.
    pub fn wholes(&self) -> Option<Vec<usize>> {
        self.values.iter().map(|value| number::count(value)).collect()
    }
}
