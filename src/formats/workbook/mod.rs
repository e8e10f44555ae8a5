//! `.xlsx` and `.ods` workbooks, one sheet of which becomes the text of a table.

mod cells;
mod limits;

use std::io::Cursor;

use calamine::{Data, Ods, Reader, SheetType, SheetVisible, Sheets, Xlsx};
use cells::Cells;

use super::{Decimal, Delimiter, ReadOptions, number};
use crate::quoting::{quoted, shortened};
use crate::{Error, Result};

/// The first bytes of a zip archive.
pub const MAGIC: &[u8] = b"PK\x03\x04";
/// What separates the cells in a sheet's text.
pub const DELIMITER: Delimiter = Delimiter::Tab;

/// One sheet.
pub struct Sheet {
    /// A line for each row, so that messages give the row's number.
    pub text: String,
    pub description: String,
}

type Book<'a> = Sheets<Cursor<&'a [u8]>>;

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::Input(format!("cannot read this workbook: {}", shortened(&cause.to_string(), 120)))
}

/// Reads the sheet that is asked for, or else the only visible one with numbers.
pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<Sheet> {
    let mut book = match limits::check(bytes)? {
        limits::Kind::Xlsx => Sheets::Xlsx(Xlsx::new(Cursor::new(bytes)).map_err(damaged)?),
        limits::Kind::Ods => Sheets::Ods(Ods::new(Cursor::new(bytes)).map_err(damaged)?),
    };
    let name = chosen_sheet(&mut book, options.sheet.as_deref())?;
    let mut cells = Cells::new(options.decimal.unwrap_or(Decimal::Point));
    visit(&mut book, &name, &mut |place, value| cells.add(place, value).map(|()| true))?;
    Ok(Sheet { text: cells.into_text()?, description: format!("sheet {}", quoted(&name)) })
}

/// Takes a cell's row, column and value, and says whether to go on.
type Visit<'a> = dyn FnMut((usize, usize), &Data) -> Result<bool> + 'a;

/// Shows `visit` the cells of a sheet, without holding all of an `.xlsx` in memory.
fn visit(book: &mut Book, name: &str, visit: &mut Visit) -> Result<()> {
    if let Sheets::Xlsx(book) = book {
        let mut cells = book.worksheet_cells_reader(name).map_err(damaged)?;
        while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
            let (place, value) =
                ((cell.pos.0 as usize, cell.pos.1 as usize), Data::from(cell.value));
            if cell.formula.is_some() && value == Data::Empty {
                let fault =
                    "a formula has no stored value; open the workbook in a spreadsheet and save it";
                return Err(Error::Input(format!(
                    "row {}, column {}: {fault}",
                    place.0 + 1,
                    place.1 + 1
                )));
            } else if !visit(place, &value)? {
                break;
            }
        }
        return Ok(());
    }
    let range = book.worksheet_range(name).map_err(damaged)?;
    let (top, left) = range.start().unwrap_or_default();
    for (row, column, value) in range.used_cells() {
        if !visit((top as usize + row, left as usize + column), value)? {
            break;
        }
    }
    Ok(())
}

fn chosen_sheet(book: &mut Book, given: Option<&str>) -> Result<String> {
    let sheets = book.sheets_metadata().to_vec();
    let flags = |names: &[&String]| {
        let flags = names.iter().take(12).map(|name| format!("--sheet {}", quoted(name)));
        Vec::from_iter(flags).join(" or ")
    };
    if let Some(given) = given {
        let names = Vec::from_iter(sheets.iter().map(|sheet| &sheet.name));
        let named = names.iter().find(|name| name.to_lowercase() == given.to_lowercase());
        let numbered = || names.get(number::count(given)?.checked_sub(1)?);
        let fault = || format!("there is no sheet {}; pass {}", quoted(given), flags(&names));
        return named
            .or_else(numbered)
            .map(|name| name.to_string())
            .ok_or_else(|| Error::Input(fault()));
    }
    let mut names = Vec::new();
    for sheet in sheets
        .iter()
        .filter(|it| it.typ == SheetType::WorkSheet && it.visible == SheetVisible::Visible)
    {
        let mut has_number = false;
        visit(book, &sheet.name, &mut |_, value| {
            has_number = match value {
                Data::String(text) => number::content(text.trim()) == number::Content::Number,
                other => matches!(other, Data::Int(_) | Data::Float(_) | Data::Bool(_)),
            };
            Ok(!has_number)
        })?;
        names.extend(has_number.then_some(&sheet.name));
    }
    match names[..] {
        [only] => Ok(only.clone()),
        [] => Err(Error::Input("the workbook is empty: no visible sheet holds numbers".into())),
        _ => Err(Error::Input(format!("several sheets hold numbers; pass {}", flags(&names)))),
    }
}
