//! The cells of a sheet, written out as a table's text.

use calamine::Data;

use super::limits::{MAX_BYTES, check_extent, too_large};
use crate::Result;
use crate::formats::Decimal;

/// The cells that hold something.
pub struct Cells {
    /// Each one's row and column, and where it stands in `text`.
    places: Vec<((usize, usize), std::ops::Range<usize>)>,
    text: String,
    /// The first and the last row, and the same for the columns.
    bounds: [(usize, usize); 2],
    decimal: Decimal,
}

impl Cells {
    /// Numbers are written with this mark, which is also that of numbers stored as text.
    pub fn new(decimal: Decimal) -> Self {
        Self { places: Vec::new(), text: String::new(), bounds: [(usize::MAX, 0); 2], decimal }
    }

    /// Adds a cell, unless that takes the sheet past a limit.
    pub fn add(&mut self, (row, column): (usize, usize), value: &Data) -> Result<()> {
        let text = match value {
            Data::Empty => return Ok(()),
            Data::String(text) if text.trim().is_empty() => return Ok(()),
            Data::Int(whole) => whole.to_string(),
            Data::Float(number) => self.number(*number),
            Data::Bool(truth) => u8::from(*truth).to_string(),
            // A date may be a name, but must not pass for the number that stores it.
            Data::DateTime(time) if time.is_duration() || time.as_f64() < 1.0 => {
                let seconds = (time.as_f64() * 86_400.0).round() as u64;
                format!("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)
            }
            Data::DateTime(time) => match time.to_ymd_hms_milli() {
                (year, month, day, 0, 0, ..) => format!("{year}-{month:02}-{day:02}"),
                (year, month, day, hour, minute, ..) => {
                    format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}")
                }
            },
            other => format!(
                "\"{}\"",
                other.to_string().replace('"', "\"\"").replace(['\n', '\r', '\t'], " ")
            ),
        };
        for (bounds, at) in self.bounds.iter_mut().zip([row, column]) {
            *bounds = (bounds.0.min(at), bounds.1.max(at));
        }
        check_extent(self.bounds.map(|(first, last)| last - first + 1))?;
        self.places.push(((row, column), self.text.len()..self.text.len() + text.len()));
        self.text += &text;
        if self.text.len() as u64 > MAX_BYTES { Err(too_large()) } else { Ok(()) }
    }

    /// A number whose decimal mark cannot be taken for one of thousands.
    fn number(&self, number: f64) -> String {
        let mut text = if number == 0.0 || (1e-6..1e16).contains(&number.abs()) {
            number.to_string()
        } else {
            format!("{number:e}")
        };
        if !text.contains('e') && text.rsplit_once('.').is_some_and(|(_, digits)| digits.len() == 3)
        {
            text.push('0');
        }
        if self.decimal == Decimal::Comma { text.replace('.', ",") } else { text }
    }

    /// A line for each row of the sheet, from the first column that is used to the last.
    pub fn into_text(mut self) -> Result<String> {
        let [(_, last_row), (left, right)] = self.bounds;
        check_extent([last_row, 1])?;
        self.places.sort_by_key(|(place, _)| *place);
        self.places.dedup_by_key(|(place, _)| *place);
        let (mut table, mut lines) = (String::new(), 0);
        for cells in self.places.chunk_by(|(one, _), (other, _)| one.0 == other.0) {
            let ((row, _), _) = cells[0];
            table += &"\n".repeat(row - std::mem::replace(&mut lines, row));
            let mut reached = left;
            for ((_, column), span) in cells {
                table += &"\t".repeat(column - std::mem::replace(&mut reached, *column));
                table += &self.text[span.clone()];
            }
            table += &"\t".repeat(right - reached);
        }
        Ok(table)
    }
}
