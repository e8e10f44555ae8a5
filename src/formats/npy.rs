//! NumPy's `.npy` arrays of two dimensions.

use std::io::Read;

use ndarray::{Array2, ShapeBuilder};
use py_literal::Value;

use super::grid::{Grid, ignores_diagonal};
use super::source::unreadable;
use super::{Format, ReadOptions, chart, long_double};
use crate::problem::check_side;
use crate::quoting::quoted;
use crate::{Error, Result};

/// The first bytes of every `.npy` file.
pub const MAGIC: &[u8] = b"\x93NUMPY";
/// A matrix's header takes about 120 bytes.
const MAX_HEADER_BYTES: usize = 10_000;

struct Header {
    element: Element,
    fortran_order: bool,
    shape: (usize, usize),
}

/// The type of the array's numbers.
struct Element {
    bytes: usize,
    big_endian: bool,
    /// Takes the element's bits, at the low end. Without it, the whole array must show its format.
    value: Option<fn(u128) -> f64>,
}

/// Reads the array.
pub fn parse(mut stream: impl Read, options: &ReadOptions) -> Result<Grid> {
    let Header { element, fortran_order, shape } = read_header(&mut stream)?;
    let (rows, columns) = shape;
    // Memory grows with what the file really holds, not with what it promises.
    let (mut values, mut undecided, mut line) = (Vec::new(), Vec::new(), Vec::new());
    for _ in 0..rows {
        read_up_to(&mut stream, columns * element.bytes, &mut line)?;
        let words = line.chunks_exact(element.bytes).map(|bytes| element.bits(bytes));
        match element.value {
            Some(value) => values.extend(words.map(value)),
            None => undecided.extend(words),
        }
    }
    values.extend(long_double::decode(undecided)?);
    let found = values.len();
    let stored = Array2::from_shape_vec(shape.set_f(fortran_order), values).map_err(|_| {
        Error::Input(format!(
            "the header promises {rows} x {columns} numbers, but the file holds {found}"
        ))
    })?;
    read_up_to(&mut stream, 1, &mut line)?;
    if !line.is_empty() {
        let fault = format!("the file goes on after the {rows} x {columns} numbers of its header");
        return Err(Error::Input(fault));
    }
    let mut values = if fortran_order { stored.as_standard_layout().into_owned() } else { stored };
    if ignores_diagonal(shape, options) {
        values.diag_mut().mapv_inplace(|value| if value.is_nan() { 0.0 } else { value });
        if options.allows(Format::Chart) {
            chart::zero_blank_half(&mut values);
        }
    }
    for ((row, column), value) in values.indexed_iter_mut().filter(|(_, value)| value.is_nan()) {
        let fix = "write inf to forbid a pair, or pass --empty-cells";
        let fault = || Error::Input(format!("element [{row}, {column}] is NaN; {fix}"));
        *value = options.empty_cells.ok_or_else(fault)?.cost();
    }
    Ok(Grid { values, ..Grid::default() })
}

fn read_up_to(stream: &mut impl Read, count: usize, bytes: &mut Vec<u8>) -> Result<()> {
    bytes.clear();
    stream.take(count as u64).read_to_end(bytes).map(drop).map_err(unreadable)
}

fn damaged() -> Error {
    Error::Input("the .npy header is damaged or cut short".into())
}

fn read_header(stream: &mut impl Read) -> Result<Header> {
    let mut bytes = Vec::new();
    let mut next = |count: usize| {
        read_up_to(stream, count, &mut bytes)?;
        if bytes.len() == count { Ok(bytes.clone()) } else { Err(damaged()) }
    };
    let length_bytes = match next(MAGIC.len() + 2)?[MAGIC.len()] {
        1 => 2,
        2 | 3 => 4,
        version => {
            return Err(Error::Input(format!("the .npy version must be 1 to 3, not {version}")));
        }
    };
    let length = next(length_bytes)?.iter().rfold(0, |high, &low| high << 8 | usize::from(low));
    if length > MAX_HEADER_BYTES {
        return Err(damaged());
    }
    parse_header(String::from_utf8_lossy(&next(length)?).trim())
}

fn parse_header(text: &str) -> Result<Header> {
    // Deep nesting costs the literal parser exponential time, and only record types have any.
    if text.matches(['(', '[', '{']).count() > 2 {
        return Err(Error::Input("the array holds records, not plain numbers".into()));
    }
    // Python 2 wrote long integers as `3L`.
    let literal: Value = text.replace('L', "").parse().map_err(|_| damaged())?;
    let entries = literal.as_dict().ok_or_else(damaged)?;
    let field = |name: &str| {
        let entry = entries.iter().find(|(key, _)| key.as_string().is_some_and(|key| key == name));
        entry.map(|(_, value)| value).ok_or_else(damaged)
    };
    let side = |value: &Value, what: &str| {
        let side = value.as_integer().and_then(|side| super::number::count(&side.to_string()));
        let side = side.ok_or_else(damaged)?;
        check_side(side, what).map(|()| side)
    };
    let shape = match field("shape")?.as_tuple().ok_or_else(damaged)?.as_slice() {
        [rows, columns] => (side(rows, "rows")?, side(columns, "columns")?),
        sides => {
            let fault = format!("the array must have 2 dimensions, not {}", sides.len());
            return Err(Error::Input(fault));
        }
    };
    Ok(Header {
        element: Element::described_by(field("descr")?.as_string().ok_or_else(damaged)?)?,
        fortran_order: field("fortran_order")?.as_boolean().ok_or_else(damaged)?,
        shape,
    })
}

impl Element {
    fn described_by(description: &str) -> Result<Self> {
        let big_endian = description.starts_with('>');
        let (bytes, value): (usize, fn(u128) -> f64) =
            match description.trim_start_matches(['<', '>', '|', '=']) {
                "b1" | "u1" => (1, |bits| f64::from(bits as u8)),
                "u2" => (2, |bits| f64::from(bits as u16)),
                "u4" => (4, |bits| f64::from(bits as u32)),
                "u8" => (8, |bits| bits as u64 as f64),
                "i1" => (1, |bits| f64::from(bits as i8)),
                "i2" => (2, |bits| f64::from(bits as i16)),
                "i4" => (4, |bits| f64::from(bits as i32)),
                "i8" => (8, |bits| bits as i64 as f64),
                "f2" => (2, |bits| half::f16::from_bits(bits as u16).into()),
                "f4" => (4, |bits| f32::from_bits(bits as u32).into()),
                "f8" => (8, |bits| f64::from_bits(bits as u64)),
                "f12" => (12, long_double::x87),
                "f16" => return Ok(Self { bytes: 16, big_endian, value: None }),
                _ => {
                    return Err(Error::Input(format!(
                        "the array's type must be boolean, integer or real, not {}",
                        quoted(description)
                    )));
                }
            };
        Ok(Self { bytes, big_endian, value: Some(value) })
    }

    fn bits(&self, bytes: &[u8]) -> u128 {
        let append = |high: u128, &low: &u8| high << 8 | u128::from(low);
        let bytes = bytes.iter();
        if self.big_endian { bytes.fold(0, append) } else { bytes.rfold(0, append) }
    }
}
