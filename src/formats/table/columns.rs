//! A table's columns by name.

use super::Table;
use super::headings::{is_identifier, listed};
use super::layout::Layout;
use crate::formats::number::{self, Content};
use crate::quoting::quoted;
use crate::{Error, Result};

/// The headings of a table's columns, as messages and flags name them.
pub struct Columns<'a> {
    pub layout: &'a Layout,
    pub headings: Option<Vec<String>>,
}

impl<'a> Columns<'a> {
    /// With the header's headings, or else with those in a remark above the table.
    pub fn of(table: &Table, layout: &'a Layout) -> Self {
        Self { layout, headings: layout.header.clone().or_else(|| loose_header(table, layout)) }
    }

    /// A column's heading, or nothing.
    pub fn heading(&self, column: usize) -> &str {
        self.headings.as_ref().map_or("", |all| &all[column - self.layout.columns.start])
    }

    /// The column that a flag names by its heading, or by its number from 1.
    pub fn find(&self, name: &str, flag: &str) -> Result<usize> {
        let (name, all) = (name.trim(), || self.layout.columns.clone());
        let alike = |&column: &usize| self.heading(column).to_lowercase() == name.to_lowercase();
        let headed = all().find(|&column| self.heading(column) == name).or(all().find(alike));
        let numbered = all().find(|column| number::count(name) == Some(column + 1));
        numbered.or(headed).filter(|_| !name.is_empty()).ok_or_else(|| {
            let known = self.listed(&Vec::from_iter(all().take(12)));
            Error::Input(format!("{flag}: there is no column {}, only {known}", quoted(name)))
        })
    }

    /// The different columns that a flag names, with commas between them.
    pub fn find_all(&self, names: &str, counts: &[usize], flag: &str) -> Result<Vec<usize>> {
        let found: Vec<usize> =
            names.split(',').map(|name| self.find(name, flag)).collect::<Result<_>>()?;
        let differ = (1..found.len()).all(|later| !found[..later].contains(&found[later]));
        if differ && counts.contains(&found.len()) {
            return Ok(found);
        }
        let counts = Vec::from_iter(counts.iter().map(usize::to_string)).join(" or ");
        Err(Error::Input(format!("{flag} needs {counts} different columns, not {}", quoted(names))))
    }

    /// What to type for a column: its heading if a shell would leave that alone, else its number.
    pub fn name(&self, column: usize) -> String {
        let heading = self.heading(column);
        let is_plain = heading.starts_with(char::is_alphabetic)
            && heading.len() <= 40
            && heading.chars().all(|mark| mark.is_alphanumeric() || "_.".contains(mark))
            && self.layout.columns.clone().filter(|&at| self.heading(at) == heading).count() == 1;
        if is_plain { heading.into() } else { (column + 1).to_string() }
    }

    /// The value of a flag that names these columns.
    pub fn listed(&self, columns: &[usize]) -> String {
        Vec::from_iter(columns.iter().map(|&column| self.name(column))).join(",")
    }

    /// A column as a message cites it.
    pub fn cited(&self, column: usize) -> String {
        match self.heading(column) {
            "" => format!("column {}", column + 1),
            heading => quoted(heading),
        }
    }
}

/// The comments and titles just above the numbers, nearest first.
pub fn remarks<'a>(table: &Table<'a>, layout: &Layout) -> impl Iterator<Item = &'a str> {
    let above = Vec::from_iter(table.text.lines().take(layout.body[0].line - 1));
    let lines = above.into_iter().rev().map(|line| line.trim_start_matches(['#', '%', '/', ' ']));
    lines.filter(|line| line.contains(char::is_alphabetic)).take(3)
}

/// A remark that splits in some way into one word for each column, as `# x (m), y (m)` does.
fn loose_header(table: &Table, layout: &Layout) -> Option<Vec<String>> {
    remarks(table, layout).find_map(|line| {
        let line = line.split_once(':').map_or(line, |(_, names)| names);
        let with_units = line.replace(" (", "(").replace(" [", "[");
        let splits = [",", ";", "\t", "|", "  ", " "].into_iter().map(|mark| {
            let parts = with_units.split(mark).map(str::trim).filter(|part| !part.is_empty());
            Vec::from_iter(parts.map(String::from))
        });
        splits
            .chain([glued(&with_units)])
            .filter(|parts| parts.len() == layout.columns.len())
            .find(|parts| parts.iter().all(|part| number::content(part) == Content::Text))
    })
}

/// The words of a line, with those that end a heading joined to it: `CUST NO.`, `DUE DATE`.
fn glued(line: &str) -> Vec<String> {
    let mut headings: Vec<String> = Vec::new();
    for word in line.split_whitespace() {
        let is_ending = is_identifier(word) || listed("time date", &word.to_lowercase()).is_some();
        match headings.last_mut().filter(|_| is_ending) {
            Some(heading) => *heading = format!("{heading} {word}"),
            None => headings.push(word.into()),
        }
    }
    headings
}
