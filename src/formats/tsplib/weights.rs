//! `EDGE_WEIGHT_SECTION`: distances listed in one of nine layouts.

use std::ops::Range;

use ndarray::Array2;

use super::document::Document;
use crate::Result;
use crate::formats::{Decimal, at_line, number};

/// The columns that the file lists for each row. A triangle by columns is its mirror image by rows.
#[derive(Clone, Copy, PartialEq)]
enum Layout {
    Full,
    Upper { diagonal: bool },
    Lower { diagonal: bool },
}

const LAYOUTS: [(&str, Layout); 9] = [
    ("FULL_MATRIX", Layout::Full),
    ("UPPER_ROW", Layout::Upper { diagonal: false }),
    ("LOWER_ROW", Layout::Lower { diagonal: false }),
    ("UPPER_DIAG_ROW", Layout::Upper { diagonal: true }),
    ("LOWER_DIAG_ROW", Layout::Lower { diagonal: true }),
    ("UPPER_COL", Layout::Lower { diagonal: false }),
    ("LOWER_COL", Layout::Upper { diagonal: false }),
    ("UPPER_DIAG_COL", Layout::Lower { diagonal: true }),
    ("LOWER_DIAG_COL", Layout::Upper { diagonal: true }),
];

impl Layout {
    fn columns(self, row: usize, cities: usize) -> Range<usize> {
        match self {
            Self::Full => 0..cities,
            Self::Upper { diagonal } => row + usize::from(!diagonal)..cities,
            Self::Lower { diagonal } => 0..row + usize::from(diagonal),
        }
    }
}

/// Reads the square matrix of distances.
pub fn read(document: &Document, cities: usize, decimal: Decimal) -> Result<Array2<f64>> {
    let layout = document.choice("EDGE_WEIGHT_FORMAT", &LAYOUTS)?;
    let section = document.require("EDGE_WEIGHT_SECTION")?;
    let promised: usize = (0..cities).map(|row| layout.columns(row, cities).len()).sum();
    let found = section.words().count();
    if found != promised {
        let fault = format!(
            "DIMENSION {cities} and EDGE_WEIGHT_FORMAT promise {promised} weights, \
             but EDGE_WEIGHT_SECTION holds {found}"
        );
        return Err(at_line(section.line, fault));
    }
    let mut distances = Array2::zeros((cities, cities));
    let places = (0..cities).flat_map(|row| layout.columns(row, cities).map(move |to| (row, to)));
    for ((from, to), word) in places.zip(section.words()) {
        distances[[from, to]] = number::parse_at(word, decimal)?;
        if layout != Layout::Full {
            distances[[to, from]] = distances[[from, to]];
        }
    }
    Ok(distances)
}
