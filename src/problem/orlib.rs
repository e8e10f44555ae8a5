//! OR-Library's assignment files: n, then n² costs with line breaks anywhere.

use ndarray::Array2;

use super::grid::Grid;
use super::number::{self, Content};
use super::text::{content_lines, words};
use super::{ReadOptions, at_line, check_side};
use crate::{Error, Result};

/// The lines from the size on, without any title.
fn body(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    content_lines(text).skip_while(|(_, line)| {
        line.split([' ', '\t', ',', ';']).all(|word| number::content(word) != Content::Number)
            || line.starts_with(char::is_alphabetic) && !line.to_lowercase().starts_with("inf")
    })
}

/// Whether a lone count is followed by something other than a plain column of numbers.
pub fn recognises(text: &str) -> bool {
    let mut lines = body(text);
    let Some(side) = lines.next().and_then(|(_, line)| number::count(line)) else {
        return false;
    };
    !is_one_column(lines.clone()) || side > 1 && side.checked_mul(side) == Some(lines.count())
}

/// A warning if a file that is read as one column may be a damaged OR-Library file.
pub fn doubt(text: &str) -> Option<String> {
    let mut lines = body(text);
    let (line, side) = lines.next().and_then(|(line, text)| Some((line, number::count(text)?)))?;
    (side > 1 && is_one_column(lines.clone()) && lines.count() > side).then(|| {
        format!("read as one column; if line {line} is an OR-Library size, the file does not hold {side}² costs")
    })
}

fn is_one_column<'a>(mut lines: impl Iterator<Item = (usize, &'a str)>) -> bool {
    lines.all(|(_, line)| !line.contains(char::is_whitespace))
}

/// The side that the file promises, and the line that does so.
pub fn size(text: &str) -> Result<(usize, usize)> {
    let first = words(body(text)).next();
    let Some((line, side)) = first.and_then(|(line, word)| Some((line, number::count(word)?)))
    else {
        return Err(Error::Input("an OR-Library file starts with its number of rows".into()));
    };
    check_side(side, "rows").map_err(|fault| at_line(line, fault))?;
    Ok((side, line))
}

/// Reads the matrix.
pub fn parse(text: &str, options: &ReadOptions, warnings: &mut Vec<String>) -> Result<Grid> {
    let (side, line) = size(text)?;
    let costs = words(body(text)).skip(1);
    let (promised, found) = (side * side, costs.clone().count());
    if found != promised {
        let fault = format!(
            "the OR-Library size {side} promises {promised} costs, but the file holds {found}; \
             for a plain table pass --input-format matrix"
        );
        return Err(at_line(line, fault));
    }
    if options.format.is_none() && is_one_column(body(text)) {
        warnings.push(format!(
            "line {line} is read as an OR-Library size; for one column pass --input-format matrix"
        ));
    }
    let decimal =
        options.decimal.map_or_else(|| number::decimal_mark(costs.clone(), false, warnings), Ok)?;
    let mut values = Array2::zeros((side, side));
    for (value, word) in values.iter_mut().zip(costs) {
        *value = number::parse_at(word, decimal)?;
    }
    Ok(Grid { values, ..Grid::default() })
}
