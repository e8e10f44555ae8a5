//! Tells the formats apart and hands a file to its reader.

use std::path::Path;

use super::source::Source;
use super::text::{self, printable};
use super::{Format, Problem, ProblemKind, ReadOptions, npy, orlib, table, tsplib};
use crate::{Error, Result};

/// A problem, and what its reader had to assume.
#[derive(Debug, Clone, PartialEq)]
pub struct Loaded {
    /// The problem.
    pub problem: Problem,
    /// One line each, starting with the file's name.
    pub warnings: Vec<String>,
}

/// Containers that people may take for a table, by their first bytes.
const FOREIGN_FORMATS: [(&[u8], &str); 5] = [
    (b"PK\x03\x04", "a zip archive, such as .xlsx, .ods or .npz"),
    (b"\xD0\xCF\x11\xE0", "an .xls workbook"),
    (b"\xFD7zXZ", "an xz archive"),
    (b"\x28\xB5\x2F\xFD", "a zstd archive"),
    (b"MATLAB 5.0", "a MATLAB file"),
];

/// Reads a problem from a file, or from standard input for `-`.
pub fn read(path: &Path, options: &ReadOptions) -> Result<Loaded> {
    let mut warnings = Vec::new();
    let problem = Source::open(path)
        .and_then(|source| parse(source, path, options, &mut warnings))
        .map_err(|fault| Error::Input(about(path, fault)))?;
    let warnings = warnings.into_iter().map(|warning| about(path, warning)).collect();
    Ok(Loaded { problem, warnings })
}

/// Reads a TSPLIB `.tour` file that visits each of `cities` cities once. The result is 0-based.
pub fn read_tour(path: &Path, cities: usize) -> Result<Vec<usize>> {
    Source::open(path)
        .and_then(Source::into_bytes)
        .and_then(|bytes| tsplib::parse_tour(&text::decode(&bytes)?, cities))
        .map_err(|fault| Error::Input(about(path, fault)))
}

fn about(path: &Path, message: impl std::fmt::Display) -> String {
    if path == Path::new("-") {
        return format!("standard input: {message}");
    }
    format!("{}: {message}", printable(&path.to_string_lossy()))
}

/// Reads a problem from `source`, whose `path` gives a name and hints at the format.
pub(super) fn parse(
    source: Source,
    path: &Path,
    options: &ReadOptions,
    warnings: &mut Vec<String>,
) -> Result<Problem> {
    if options.problem == Some(ProblemKind::Assignment) && options.format == Some(Format::Points) {
        return Err(Error::Input("--input-format points needs --problem tsp".into()));
    }
    let foreign = FOREIGN_FORMATS.iter().find(|(magic, _)| source.head().starts_with(magic));
    if let Some((_, format)) = foreign {
        return Err(Error::Input(format!("this is {format}; save the matrix as CSV or .npy")));
    }
    let (stem, extension) = stem_and_extension(path);
    let mut problem = if source.head().starts_with(npy::MAGIC) {
        npy::parse(source.into_stream(), options)?.into_problem(options, warnings)?
    } else {
        parse_text(source, &extension, options, warnings)?
    };
    let name = match &mut problem {
        Problem::Assignment(problem) => &mut problem.name,
        Problem::Tour(problem) => &mut problem.name,
    };
    *name = printable(if name.is_empty() { &stem } else { name });
    Ok(problem)
}

/// The file's name and its lower-case extension, both without `.gz`.
fn stem_and_extension(path: &Path) -> (String, String) {
    let stem = path.file_stem().unwrap_or_default();
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    if extension == "gz" {
        stem_and_extension(Path::new(stem))
    } else if stem == "-" {
        ("stdin".into(), extension)
    } else {
        (stem.to_string_lossy().into_owned(), extension)
    }
}

fn parse_text(
    source: Source,
    extension: &str,
    options: &ReadOptions,
    warnings: &mut Vec<String>,
) -> Result<Problem> {
    let encoding = options.encoding.as_deref();
    if !source.is_short() {
        // An oversized problem shows in its first lines; gigabytes need not be read to refuse it.
        let head = skip_lines(text::decode_as(source.head(), encoding)?.text, options.skip_lines);
        match format_of(&head, extension, options) {
            Format::Tsplib => tsplib::check_size(&head)?,
            Format::Orlib => orlib::size(&head).map(drop)?,
            Format::Matrix | Format::Points => table::check_size(&head, options)?,
        }
    }
    let bytes = source.into_bytes()?;
    let decoded = text::decode_as(&bytes, encoding)?;
    if decoded.guessed {
        warnings.push("not UTF-8, so read as Windows-1252; --encoding names another".into());
    }
    let text = skip_lines(decoded.text, options.skip_lines);
    if text::content_lines(&text).next().is_none() {
        return Err(Error::Input("the file is empty".into()));
    }
    match format_of(&text, extension, options) {
        Format::Tsplib => tsplib::parse(&text, options, warnings),
        Format::Orlib => orlib::parse(&text, options, warnings)?.into_problem(options, warnings),
        Format::Matrix | Format::Points => {
            if options.format.is_none() && !matches!(extension, "csv" | "tsv") {
                warnings.extend(orlib::doubt(&text));
            }
            table::parse(&text, options, warnings)?.into_problem(options, warnings)
        }
    }
}

/// Blanks the first lines, so that the others keep their numbers.
fn skip_lines(text: std::borrow::Cow<str>, count: usize) -> std::borrow::Cow<str> {
    if count == 0 {
        return text;
    }
    let lines = text.split_inclusive('\n').enumerate();
    lines.map(|(index, line)| if index < count { "\n" } else { line }).collect()
}

/// Contents decide before the name does, since standard input has none and names lie.
fn format_of(text: &str, extension: &str, options: &ReadOptions) -> Format {
    let tabular = matches!(extension, "csv" | "tsv")
        || options.delimiter.is_some()
        || options.labels.is_some();
    match options.format {
        Some(format) => format,
        None if tsplib::recognises(text) => Format::Tsplib,
        None if !tabular && orlib::recognises(text) => Format::Orlib,
        None if matches!(extension, "tsp" | "atsp") && !options.wants_tour() => Format::Tsplib,
        None => Format::Matrix,
    }
}
