//! Measures a workbook before it is opened, since a small archive can unfold without bound.

use std::io::{BufReader, Cursor, Read};

use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use super::damaged;
use crate::formats::table::MAX_LIST_COLUMNS;
use crate::problem::MAX_SIDE;
use crate::{Error, Result};

/// The most that a workbook may unpack to.
pub const MAX_BYTES: u64 = 1 << 30;
/// The most cells in the rectangle that a sheet uses.
const MAX_CELLS: usize = 1 << 25;
/// Rows and columns beside those of the costs, for titles and names.
const MARGIN: usize = 64;

pub enum Kind {
    Xlsx,
    Ods,
}

pub fn too_large() -> Error {
    let limits = format!("{} GiB unpacked, and {MAX_CELLS} cells", MAX_BYTES >> 30);
    Error::Input(format!("the workbook is too large: the limits are {limits}"))
}

/// Refuses a sheet that uses more rows or columns than any layout may have.
pub fn check_extent([rows, columns]: [usize; 2]) -> Result<()> {
    let what = if columns > MAX_SIDE + MARGIN {
        "columns"
    } else if rows > MAX_SIDE + MARGIN && columns > MAX_LIST_COLUMNS {
        "rows"
    } else if rows.saturating_mul(columns) > MAX_CELLS {
        return Err(too_large());
    } else {
        return Ok(());
    };
    Err(Error::Input(format!("too many {what} in the sheet: the limit is {MAX_SIDE}")))
}

/// The kind of workbook, if the archive is one and keeps within the limits.
pub fn check(bytes: &[u8]) -> Result<Kind> {
    let foreign = || {
        let fault = "this zip archive, perhaps an .npz, is no .xlsx or .ods workbook; save the \
                     matrix as CSV or .npy";
        Error::Input(fault.into())
    };
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(|_| foreign())?;
    let has = |ending: &[u8]| {
        archive.file_names_raw().any(|name| name.to_ascii_lowercase().ends_with(ending))
    };
    let kind = match (has(b"workbook.xml"), has(b"content.xml")) {
        (true, _) => Kind::Xlsx,
        (_, true) => Kind::Ods,
        _ => return Err(foreign()),
    };
    let mut total = 0_u64;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        let promised = part.size();
        total = total.saturating_add(promised);
        if total > MAX_BYTES {
            return Err(too_large());
        }
        let found = std::io::copy(&mut part.take(promised + 1), &mut std::io::sink());
        if found.map_err(damaged)? > promised {
            return Err(damaged("a part is longer than the archive says"));
        }
    }
    if matches!(kind, Kind::Ods) {
        check_repeats(archive.by_name("content.xml").map_err(damaged)?)?;
    }
    Ok(kind)
}

/// A count in an attribute of an element, which is 1 if it is not given.
fn count(element: &BytesStart, attribute: &str) -> usize {
    let value = element.try_get_attribute(attribute).ok().flatten();
    value.map_or(1, |value| value.value.parse().unwrap_or(usize::MAX))
}

/// An `.ods` gives equal cells and rows once, with a count. All its sheets are unfolded together.
fn check_repeats(content: impl Read) -> Result<()> {
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(content));
    reader.config_mut().expand_empty_elements = true;
    let mut buffer = Vec::new();
    // The rows and columns up to the end of this cell, and up to the last one that is filled.
    let (mut reached, mut used) = ([0_usize; 2], [0; 2]);
    let (mut repeats, mut earlier_cells, mut bytes) = ([1_usize; 2], 0_usize, 0_usize);
    loop {
        buffer.clear();
        let mut length = 0;
        match reader.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Eof => return Ok(()),
            Event::Start(element) => match element.name().into_inner() {
                "table:table" => {
                    earlier_cells += used[0] * used[1];
                    (reached, used) = ([0; 2], [0; 2]);
                }
                "table:table-row" => {
                    repeats = [count(&element, "table:number-rows-repeated"), 1];
                    reached = [reached[0].saturating_add(repeats[0]), 0];
                }
                "table:table-cell" | "table:covered-table-cell" => {
                    repeats[1] = count(&element, "table:number-columns-repeated");
                    reached[1] = reached[1].saturating_add(repeats[1]);
                    let mut keys = element.attributes().flatten().map(|it| it.key.into_inner());
                    if keys.any(|key| key.contains("value") || key.contains("formula")) {
                        used = [reached[0], used[1].max(reached[1])];
                        check_extent(used)?;
                        length = element.len();
                    }
                }
                "text:s" => length = count(&element, "text:c"),
                _ => {}
            },
            Event::Text(text) if used[0] == reached[0] && used[1] >= reached[1] => {
                length = text.len()
            }
            _ => {}
        }
        bytes = bytes.saturating_add(length.saturating_mul(repeats[0]).saturating_mul(repeats[1]));
        if bytes as u64 > MAX_BYTES || earlier_cells + used[0] * used[1] > MAX_CELLS {
            return Err(too_large());
        }
    }
}
