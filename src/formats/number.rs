//! Numbers as programs, people and spreadsheets write them.

use super::{Decimal, at_line};
use crate::Result;
use crate::quoting::quoted;

const CURRENCIES: [char; 5] = ['$', '€', '£', '¥', '₹'];
/// Marks that group thousands whatever the decimal mark is.
const GROUPERS: [char; 6] = [' ', '\u{A0}', '\u{202F}', '\u{2009}', '\'', '’'];
const MISSING: [&str; 13] =
    ["", "nan", "-nan", "na", "n/a", "<na>", "#n/a", "null", "none", "-", "–", "—", "?"];

/// What a cell holds, before the decimal mark is known.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Content {
    /// A number with one decimal mark or the other.
    Number,
    /// Nothing, or a word for nothing.
    Missing,
    /// Too like a number to be a name: `1.2.3`, `5%`, `4 7`, `#DIV/0!`.
    Garbled,
    /// A name.
    Text,
}

/// Classifies a trimmed cell.
pub fn content(cell: &str) -> Content {
    let numeric = |mark: char| mark.is_numeric() || " \t.,;+-−eE%()．－".contains(mark);
    let is_range_or_date =
        || cell.trim_matches('-').contains('-') && !cell.contains([' ', '(', 'e', 'E']);
    if parse(cell, Decimal::Point).or_else(|| parse(cell, Decimal::Comma)).is_some() {
        Content::Number
    } else if MISSING.iter().any(|word| cell.eq_ignore_ascii_case(word)) {
        Content::Missing
    } else if cell.starts_with('#') && cell.ends_with(['!', '?', '#']) && cell.len() > 1
        || cell.chars().all(numeric) && !cell.starts_with(['e', 'E']) && !is_range_or_date()
    {
        Content::Garbled
    } else {
        Content::Text
    }
}

/// The value of a trimmed cell. Never NaN, and infinite only if the cell says so.
pub fn parse(cell: &str, decimal: Decimal) -> Option<f64> {
    if let Ok(whole) = cell.parse::<u32>() {
        return Some(whole.into());
    } else if (decimal == Decimal::Point || !cell.contains('.'))
        && let Ok(value) = cell.parse::<f64>()
        && value.is_finite()
    {
        return Some(value);
    }
    let cell = cell.trim_matches(CURRENCIES).trim();
    let (sign, unsigned) = match cell.strip_prefix(['-', '−', '–']) {
        Some(unsigned) => (-1.0, unsigned),
        None => (1.0, cell.strip_prefix('+').unwrap_or(cell)),
    };
    if ["inf", "infinity", "∞"].iter().any(|word| unsigned.eq_ignore_ascii_case(word)) {
        return Some(sign * f64::INFINITY);
    }
    magnitude(unsigned.trim_start_matches(CURRENCIES), decimal).map(|value| sign * value)
}

fn magnitude(digits: &str, decimal: Decimal) -> Option<f64> {
    let (mark, grouper) = if decimal == Decimal::Point { ('.', ',') } else { (',', '.') };
    if !digits.starts_with(|first: char| first.is_ascii_digit() || first == mark) {
        return None;
    }
    let (whole, tail) = digits.split_at(digits.find([mark, 'e', 'E']).unwrap_or(digits.len()));
    let groups: Vec<&str> = whole.split(|at| at == grouper || GROUPERS.contains(&at)).collect();
    let well_grouped = groups[0].len() <= 3
        && !whole.starts_with('0')
        && !tail.starts_with(['e', 'E'])
        && groups[1..].iter().all(|group| group.len() == 3);
    if groups.len() > 1 && !well_grouped || tail.contains(grouper) {
        return None;
    }
    let plain = groups.concat() + &tail.replace(mark, ".");
    plain.parse().ok().filter(|value: &f64| value.is_finite())
}

/// The value of a word on a line, or an error that cites both.
pub fn parse_at((line, word): (usize, &str), decimal: Decimal) -> Result<f64> {
    parse(word, decimal).ok_or_else(|| at_line(line, refusal(word, decimal)))
}

/// Why a cell has no value.
pub fn refusal(cell: &str, decimal: Decimal) -> String {
    let shown = quoted(cell);
    let (mark, other) = match decimal {
        Decimal::Point => ("point", Decimal::Comma),
        Decimal::Comma => ("comma", Decimal::Point),
    };
    if parse(cell, other).is_some() {
        format!("{shown} is not a number in a file with a decimal {mark} (see --decimal)")
    } else if cell.parse().is_ok_and(f64::is_infinite) {
        format!("{shown} is beyond the range of a number, 1.8e308; inf forbids a pair")
    } else {
        format!("{shown} is not a number")
    }
}

/// The decimal mark of a file, from the first cell that only one mark can explain.
///
/// Failing that, every mark is followed by three digits. `1.234` is then a fraction, and `1,234`
/// ambiguous; between semicolons, which go with decimal commas, it is the other way round.
pub fn decimal_mark(
    cells: impl Iterator<Item = (usize, impl AsRef<str>)>,
    semicolons: bool,
    warnings: &mut Vec<String>,
) -> Result<Decimal> {
    let (usual, doubtful) = if semicolons { (Decimal::Comma, '.') } else { (Decimal::Point, ',') };
    let (mut ambiguous, mut assumed) = (None, None);
    let has_mark = |cell: &str| cell.bytes().any(|byte| matches!(byte, b'.' | b','));
    for (line, cell) in cells.filter(|(_, cell)| has_mark(cell.as_ref())) {
        let text = cell.as_ref();
        match (parse(text, Decimal::Point), parse(text, Decimal::Comma)) {
            (Some(_), None) => return Ok(Decimal::Point),
            (None, Some(_)) => return Ok(Decimal::Comma),
            (Some(_), Some(_)) if text.contains(doubtful) => {
                ambiguous = ambiguous.or(Some((line, cell)))
            }
            (Some(_), Some(_)) => assumed = assumed.or(Some((line, cell))),
            (None, None) => {}
        }
    }
    if let Some((line, cell)) = ambiguous {
        let fix = "pass --decimal point or --decimal comma";
        let fault = format!("{} could be a fraction or thousands; {fix}", quoted(cell.as_ref()));
        return Err(at_line(line, fault));
    }
    if let Some((line, cell)) = assumed.filter(|_| semicolons) {
        let cell = quoted(cell.as_ref());
        warnings.push(format!("line {line}: {cell} is read as a fraction (see --decimal)"));
    }
    Ok(usual)
}

/// A count in any spelling: programs that keep only floats write 7 as `7.0` or `7.00e+00`.
pub fn whole(word: &str) -> Option<usize> {
    count(word).or_else(|| {
        // `1.000` may be a thousand.
        let may_group = word.rsplit_once(['.', ',']).is_some_and(|(_, tail)| tail.len() == 3);
        let value: f64 = word.replace(',', ".").parse().ok().filter(|_| !may_group)?;
        (value.fract() == 0.0 && (0.0..1e15).contains(&value)).then_some(value as usize)
    })
}

/// A count written in digits. One too large for any integer is still too large afterwards.
pub fn count(word: &str) -> Option<usize> {
    let digits = !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit());
    digits.then(|| word.parse().unwrap_or(usize::MAX))
}
