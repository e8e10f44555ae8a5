//! The outline of a TSPLIB file: `KEY : value` lines, and sections of numbers.

use std::collections::BTreeMap;

use crate::formats::at_line;
use crate::formats::number::{self, Content};
use crate::formats::text::{content_lines, words};
use crate::problem::MAX_SIDE;
use crate::quoting::quoted;
use crate::{Error, Result};

const KEYS: [&str; 10] = [
    "NAME",
    "TYPE",
    "COMMENT",
    "DIMENSION",
    "CAPACITY",
    "EDGE_WEIGHT_TYPE",
    "EDGE_WEIGHT_FORMAT",
    "EDGE_DATA_FORMAT",
    "NODE_COORD_TYPE",
    "DISPLAY_DATA_TYPE",
];

/// The text after a keyword.
#[derive(Debug, Clone, Copy)]
pub struct Entry<'a> {
    /// The keyword's line.
    pub line: usize,
    /// A key's value, or a section's lines.
    pub text: &'a str,
}

/// A file's entries by their upper-case keywords.
#[derive(Debug, Default)]
pub struct Document<'a> {
    entries: BTreeMap<String, Entry<'a>>,
    /// Lines outside any section that have no known keyword.
    pub ignored: Vec<Entry<'a>>,
}

impl<'a> Entry<'a> {
    /// A value's first word in upper case; some files add a remark after it.
    pub fn word(&self) -> String {
        self.text.split_whitespace().next().unwrap_or_default().to_uppercase()
    }

    /// A section's lines, numbered as in the file.
    pub fn lines(self) -> impl Iterator<Item = (usize, &'a str)> + Clone {
        content_lines(self.text).map(move |(number, line)| (self.line + number - 1, line))
    }

    /// A section's words, each with its line.
    pub fn words(self) -> impl Iterator<Item = (usize, &'a str)> + Clone {
        words(self.lines())
    }
}

/// A trimmed line's first word in upper case, and what follows the colon.
pub fn split_keyword(line: &str) -> (String, &str) {
    let end = line.find(|at: char| !at.is_ascii_alphabetic() && at != '_').unwrap_or(line.len());
    let rest = line[end..].trim_start();
    (line[..end].to_ascii_uppercase(), rest.strip_prefix([':', '=']).unwrap_or(rest).trim_start())
}

impl<'a> Document<'a> {
    /// Finds the entries, without reading any section's numbers.
    pub fn parse(text: &'a str) -> Result<Self> {
        let offset = |part: &str| part.as_ptr() as usize - text.as_ptr() as usize;
        let mut document = Self::default();
        let mut open_section: Option<&mut Entry> = None;
        for (number, line) in content_lines(text) {
            let (keyword, value) = split_keyword(line);
            let is_section = keyword.ends_with("_SECTION");
            if keyword == "EOF" {
                break;
            } else if is_section || KEYS.contains(&keyword.as_str()) {
                let entry = Entry { line: number, text: value };
                if let Some(first) = document.entries.get(&keyword)
                    && keyword != "COMMENT"
                    && (is_section || !first.text.eq_ignore_ascii_case(value))
                {
                    let fault = format!("{keyword} was already given on line {}", first.line);
                    return Err(at_line(number, fault));
                }
                let stored = document.entries.entry(keyword).or_insert(entry);
                open_section = is_section.then_some(stored);
            } else if let Some(section) = &mut open_section {
                if !keyword.is_empty() && number::content(&keyword) == Content::Text {
                    let fault = format!("{} is neither data nor a TSPLIB keyword", quoted(line));
                    return Err(at_line(number, fault));
                }
                section.text = &text[offset(section.text)..offset(line) + line.len()];
            } else if document.ignored.len() < 5 {
                document.ignored.push(Entry { line: number, text: line });
            }
        }
        Ok(document)
    }

    /// The entry of a keyword.
    pub fn get(&self, keyword: &str) -> Option<Entry<'a>> {
        self.entries.get(keyword).copied()
    }

    /// The entry of a keyword that the file needs.
    pub fn require(&self, keyword: &str) -> Result<Entry<'a>> {
        let missing = || Error::Input(format!("this TSPLIB file has no {keyword}"));
        self.get(keyword).ok_or_else(missing)
    }

    /// The meaning of a keyword's value, which must be one of `choices`.
    pub fn choice<T: Copy>(&self, keyword: &str, choices: &[(&str, T)]) -> Result<T> {
        let entry = self.require(keyword)?;
        let word = entry.word();
        let chosen = choices.iter().find(|(name, _)| *name == word);
        chosen.map(|&(_, meaning)| meaning).ok_or_else(|| {
            let names = choices.iter().map(|&(name, _)| name).collect::<Vec<_>>().join(", ");
            let fault = format!("{keyword} {} is not supported, only {names}", quoted(&word));
            at_line(entry.line, fault)
        })
    }

    /// Refuses every section but these, since ignoring one would change the problem.
    pub fn allow_sections(&self, allowed: &[&str]) -> Result<()> {
        let foreign = |keyword: &str| keyword.ends_with("_SECTION") && !allowed.contains(&keyword);
        match self.entries.iter().find(|(keyword, _)| foreign(keyword)) {
            Some((keyword, entry)) => {
                let fault =
                    format!("{} is not supported, only {}", quoted(keyword), allowed.join(", "));
                Err(at_line(entry.line, fault))
            }
            None => Ok(()),
        }
    }

    /// The number of cities.
    pub fn dimension(&self) -> Result<usize> {
        let entry = self.require("DIMENSION")?;
        number::count(&entry.word()).filter(|count| (1..=MAX_SIDE).contains(count)).ok_or_else(
            || {
                let fault =
                    format!("DIMENSION must be from 1 to {MAX_SIDE}, not {}", quoted(entry.text));
                at_line(entry.line, fault)
            },
        )
    }
}
