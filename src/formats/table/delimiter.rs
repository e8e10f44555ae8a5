//! Finds the delimiter that explains a table best.

use super::rows::{Row, declared, split_line};
use crate::formats::number::{self, Content};
use crate::formats::text::is_comment;
use crate::formats::{Delimiter, ReadOptions};

/// The lines that decide, and how much of each.
const SAMPLE_LINES: usize = 200;
const SAMPLE_CELLS: usize = 24;
const SAMPLE_BYTES: usize = 1 << 14;

/// The given delimiter, the declared one, or else the one that leaves least unexplained.
pub fn delimiter(text: &str, options: &ReadOptions) -> Delimiter {
    if let Some(delimiter) = options.delimiter.or_else(|| Some(declared(text)?.1)) {
        return delimiter;
    }
    let (mut sample, mut bytes) = (Vec::new(), 0);
    let lines = text.lines().filter(|line| !line.trim().is_empty() && !is_comment(line.trim()));
    for line in lines.take(SAMPLE_LINES) {
        sample.push(line);
        bytes += line.len();
        if bytes > SAMPLE_BYTES && sample.len() > 3 {
            break;
        }
    }
    let has_digit = |line: &&str| line.contains(|mark: char| mark.is_ascii_digit());
    let mut body: Vec<&str> = sample.iter().copied().filter(has_digit).collect();
    if body.is_empty() {
        body.clone_from(&sample);
    }
    // Titles and headers are in the first half, and within the first dozen lines. The last rows of
    // a chart may be too short to show any delimiter.
    let lower = &body[(body.len() / 2).min(12)..];
    let unnamed =
        || Vec::from_iter(body.iter().copied().filter(|it| !it.contains(char::is_alphabetic)));
    best_for(lower, &sample).or_else(|| best_for(&unnamed(), &sample)).unwrap_or(Delimiter::Comma)
}

/// The delimiter that explains the cells of `body`, and then the lengths of all rows in `sample`.
fn best_for(body: &[&str], sample: &[&str]) -> Option<Delimiter> {
    let split_up = |lines: &[&str], delimiter| -> Vec<Row> {
        lines.iter().filter_map(|line| split_line(line, delimiter)).collect()
    };
    let occurs = |byte| body.iter().any(|line| line.as_bytes().contains(&byte));
    let present = Delimiter::ALL
        .iter()
        .copied()
        .filter(|delimiter| delimiter.byte().map_or_else(|| occurs(b' ') || occurs(b'\t'), occurs));
    let scored = present.filter_map(|delimiter| {
        let rows = split_up(body, delimiter);
        let split = rows.iter().filter(|row| row.len() > 1).count();
        let misfit: usize = rows.iter().map(|row| row_misfit(row, delimiter)).sum();
        let width = rows.last()?.len();
        // Spaces would hide the empty cells between tabs, so only the cells can speak for them.
        let uneven = match delimiter {
            Delimiter::Tab => 0,
            Delimiter::Space if occurs(b'\t') => usize::MAX,
            _ => split_up(sample, delimiter).iter().filter(|row| row.len() != width).count(),
        };
        (split > 0).then_some(((2 * split < rows.len(), misfit, uneven), delimiter))
    });
    scored.min_by_key(|&(score, _)| score).map(|(_, delimiter)| delimiter)
}

/// How badly a line with digits is explained. Names cost nothing, but hidden numbers do.
fn row_misfit(row: &Row, delimiter: Delimiter) -> usize {
    let cells = || row.cells().take(SAMPLE_CELLS);
    let is_number = |cell: &str| number::content(cell.trim()) == Content::Number;
    let cell_misfit = |cell: &str| match number::content(cell) {
        _ if delimiter == Delimiter::Space && cell.ends_with([',', ';']) => 2,
        // `100 200` is one number only where spreadsheets write it so.
        Content::Number if cell.contains(' ') && delimiter != Delimiter::Semicolon => {
            usize::from(!cell.contains(|mark: char| !mark.is_ascii() || mark == '$'))
        }
        Content::Number | Content::Missing => 0,
        Content::Garbled => 2,
        Content::Text => {
            let is_other = |at: char| ",;|\t".contains(at) && Some(at as u8) != delimiter.byte();
            let words = || cell.split_whitespace();
            let last_numbers = words().rev().take_while(|word| is_number(word)).count();
            // In `Ada cut 5,5`, the comma is more likely a decimal mark.
            let is_cut_number = last_numbers == 1
                && (delimiter, row.len()) == (Delimiter::Comma, 2)
                && words().count() > 2;
            2 * usize::from(cell.split(is_other).any(is_number))
                + usize::from(last_numbers > 1 || is_cut_number)
        }
    };
    let is_blank = |cell| number::content(cell) == Content::Missing || cell == "x";
    let has_values = row.cells().any(is_number) || cells().skip(1).all(is_blank);
    cells().map(cell_misfit).sum::<usize>() + if has_values { 0 } else { 3 }
}
