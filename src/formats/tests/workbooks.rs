//! `.xlsx` and `.ods` workbooks.

use std::io::{Cursor, Write};

use ndarray::array;

use super::*;

fn zipped(parts: &[(String, String)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in parts {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// A workbook with these sheets, each a name and the XML of its rows.
pub fn xlsx(sheets: &[(&str, &str)]) -> Vec<u8> {
    const KINDS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let link = |id, kind, target| {
        format!("<Relationship Id='r{id}' Type='{KINDS}/{kind}' Target='{target}'/>")
    };
    let (mut parts, mut listed, mut links) = (Vec::new(), String::new(), String::new());
    for (id, (name, rows)) in sheets.iter().enumerate() {
        listed += &format!("<sheet name='{name}' sheetId='{id}' r:id='r{id}'/>");
        links += &link(id, "worksheet", format!("worksheets/{id}.xml"));
        parts.push((
            format!("xl/worksheets/{id}.xml"),
            format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"),
        ));
    }
    let book = link(0, "officeDocument", "xl/workbook.xml".into());
    parts.extend([
        ("_rels/.rels".into(), format!("<Relationships>{book}</Relationships>")),
        (
            "xl/workbook.xml".into(),
            format!("<workbook xmlns:r='{KINDS}'><sheets>{listed}</sheets></workbook>"),
        ),
        ("xl/_rels/workbook.xml.rels".into(), format!("<Relationships>{links}</Relationships>")),
    ]);
    zipped(&parts)
}

/// The rows of an `.xlsx` sheet with these cells.
pub fn xlsx_rows(rows: &[Vec<String>]) -> String {
    let cell = |text: &String| match text.parse::<f64>() {
        Ok(number) if number.is_finite() => format!("<c><v>{number}</v></c>"),
        _ => format!("<c t='inlineStr'><is><t>{text}</t></is></c>"),
    };
    rows.iter()
        .map(|row| format!("<row>{}</row>", String::from_iter(row.iter().map(cell))))
        .collect()
}

/// An `.ods` workbook whose one sheet has this XML for its rows.
pub fn ods(rows: &str) -> Vec<u8> {
    let table = format!("<table:table table:name='Costs'>{rows}</table:table>");
    zipped(&[
        ("mimetype".into(), "application/vnd.oasis.opendocument.spreadsheet".into()),
        ("META-INF/manifest.xml".into(), "<manifest:manifest/>".into()),
        ("content.xml".into(), format!("<office:spreadsheet>{table}</office:spreadsheet>")),
    ])
}

/// The rows of an `.ods` sheet with these cells.
pub fn ods_rows(rows: &[Vec<String>]) -> String {
    let cell = |text: &String| match text.parse::<f64>() {
        Ok(number) if number.is_finite() => {
            format!("<table:table-cell office:value-type='float' office:value='{number}'/>")
        }
        _ => format!(
            "<table:table-cell office:value-type='string'><text:p>{text}</text:p></table:table-cell>"
        ),
    };
    let row = |cells: &Vec<String>| String::from_iter(cells.iter().map(cell));
    rows.iter().map(|cells| format!("<table:table-row>{}</table:table-row>", row(cells))).collect()
}

#[test]
fn a_flag_chooses_among_sheets_with_numbers() {
    let [notes, may, june] = ["Notes", "1.125", "7"].map(|cell| xlsx_rows(&[vec![cell.into(); 2]]));
    let one = xlsx(&[("Notes", &notes), ("May", &may)]);
    assert_eq!(assignment(one, &plain()).costs, array![[1.125, 1.125]]);
    let two = xlsx(&[("May", &may), ("June 2", &june)]);
    assert_refused(&two, &plain(), &["--sheet \"May\" or --sheet \"June 2\""]);
    for flag in ["--sheet \"June 2\"", "--sheet \"june 2\"", "--sheet 2"] {
        assert_eq!(assignment(&two, &with(flag)).costs, array![[7.0, 7.0]]);
    }
    assert_refused(&two, &with("--sheet 3"), &["no sheet", "May"]);
    assert_refused("1,2\n", &with("--sheet 1"), &["workbooks"]);
}

#[test]
fn a_formula_counts_by_its_stored_value() {
    let book = |cell| xlsx(&[("May", &format!("<row><c><v>5</v></c>{cell}</row>"))]);
    assert_eq!(assignment(book("<c><f>A1+1</f><v>6</v></c>"), &plain()).costs, array![[5.0, 6.0]]);
    assert_refused(book("<c><f>A1+1</f><v/></c>"), &plain(), &["column 2", "no stored value"]);
    assert_refused(book("<c t='e'><f>A1/0</f><v>#DIV/0!</v></c>"), &plain(), &["#DIV/0!"]);
}

#[test]
fn a_small_archive_cannot_unfold_past_the_limits() {
    let far = "<row r='1'><c r='A1'><v>1</v></c><c r='XFD1'><v>1</v></c></row>";
    assert_refused(xlsx(&[("May", far)]), &plain(), &["columns", "10000"]);
    for (rows, columns, word) in
        [(1, 1_000_000, "columns"), (1_000_000, 100, "rows"), (9_000, 9_000, "too large")]
    {
        let block = format!(
            "<table:table-row table:number-rows-repeated='{rows}'><table:table-cell office:value='1' \
             office:value-type='float' table:number-columns-repeated='{columns}'/></table:table-row>"
        );
        assert_refused(ods(&block), &plain(), &[word]);
    }
    let sound = xlsx(&[("May", "<row><c><v>5</v></c></row>")]);
    let unpacked_size = sound.windows(4).position(|mark| mark == b"PK\x01\x02").unwrap() + 24;
    for (claim, word) in [(3_u32 << 30, "too large"), (1, "cannot read")] {
        let mut file = sound.clone();
        file[unpacked_size..][..4].copy_from_slice(&claim.to_le_bytes());
        assert_refused(file, &plain(), &[word]);
    }
}
