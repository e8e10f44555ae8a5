//! Which instances a folder holds, and what is known about them.

use std::fmt::Display;
use std::path::Path;

use serde::Deserialize;

use crate::quoting::printable;
use crate::{Error, Result};

/// The files that count as instances in a folder with no index, with or without `.gz`.
const EXTENSIONS: [&str; 6] = ["tsp", "atsp", "txt", "csv", "tsv", "npy"];

/// A line of `index.tsv`. Only `file` must be there. Published errors are in percent.
#[derive(Debug, Clone, Default, Deserialize)]
pub struct Entry {
    pub file: String,
    pub optimum: Option<f64>,
    pub group: Option<String>,
    /// The paper's "Min" column.
    pub paper_wta: Option<f64>,
    /// The paper's "2-opt" column.
    pub paper_2opt: Option<f64>,
    /// The same two from its authors' soft winner-takes-all of 2010.
    pub soft_wta: Option<f64>,
    pub soft_2opt: Option<f64>,
}

/// The instances of `folder`, from its `index.tsv` or else by name. No `groups` means all of them.
pub fn read(folder: &Path, groups: &[String]) -> Result<Vec<Entry>> {
    let index = folder.join("index.tsv");
    let mut entries = if index.is_file() { parse(&index)? } else { list(folder)? };
    if entries.is_empty() {
        let kinds = EXTENSIONS.join(", .");
        return Err(fault(folder, format!("no instances, in an index.tsv or as .{kinds} files")));
    }
    let mut known = Vec::from_iter(entries.iter().filter_map(|entry| entry.group.clone()));
    known.sort();
    known.dedup();
    if let Some(unknown) = groups.iter().find(|group| !known.contains(group)) {
        return Err(fault(folder, format!("--group must be one of {known:?}, not {unknown:?}")));
    }
    if !groups.is_empty() {
        entries.retain(|entry| entry.group.as_ref().is_some_and(|group| groups.contains(group)));
    }
    Ok(entries)
}

fn parse(index: &Path) -> Result<Vec<Entry>> {
    let mut format = csv::ReaderBuilder::new();
    format.delimiter(b'\t').flexible(true).trim(csv::Trim::All);
    let mut reader = format.from_path(index).map_err(|cause| fault(index, cause))?;
    let header = reader.headers().map_err(|cause| fault(index, cause))?.clone();
    let entry = |record: csv::Result<csv::StringRecord>| {
        let mut record = record?;
        // Editors strip the tabs of empty cells from the end of a line.
        record.extend(std::iter::repeat_n("", header.len().saturating_sub(record.len())));
        record.deserialize(Some(&header))
    };
    reader.records().map(entry).collect::<csv::Result<_>>().map_err(|cause| fault(index, cause))
}

fn list(folder: &Path) -> Result<Vec<Entry>> {
    let is_instance = |name: &String| {
        let name = name.to_lowercase();
        let parts = name.trim_end_matches(".gz").rsplit_once('.');
        parts.is_some_and(|(_, extension)| EXTENSIONS.contains(&extension))
    };
    let files = std::fs::read_dir(folder).map_err(|cause| fault(folder, cause))?.flatten();
    let names = files.filter_map(|file| file.file_name().into_string().ok());
    let mut names = Vec::from_iter(names.filter(is_instance));
    names.sort();
    Ok(names.into_iter().map(|file| Entry { file, ..Entry::default() }).collect())
}

fn fault(path: &Path, cause: impl Display) -> Error {
    Error::Input(printable(&format!("{}: {cause}", path.display())))
}
