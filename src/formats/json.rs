//! JSON objects: a reply of OSRM's table service, a named matrix, records, or costs by name.

use std::collections::HashMap;

use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::number::{self, Content};
use super::reading::{Found, Reading};
use super::table::{self, MAX_LIST_COLUMNS, Row};
use super::text::content_lines;
use super::{EmptyCells, Format, Labels, ReadOptions, pasted};
use crate::problem::check_side;
use crate::quoting::{quoted, shortened};
use crate::{Error, Result};

/// An object's members in their order, each still as text.
struct Members<'a>(Vec<(String, &'a str)>);

impl<'a> Deserialize<'a> for Members<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        deserializer.deserialize_map(Members(Vec::new()))
    }
}

impl<'a> Visitor<'a> for Members<'a> {
    type Value = Self;

    fn expecting(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut map: A) -> std::result::Result<Self, A::Error> {
        while let Some((key, value)) = map.next_entry::<String, &RawValue>()? {
            self.0.push((key, value.get()));
        }
        Ok(self)
    }
}

impl<'a> Members<'a> {
    /// Refuses keys that head the columns of a list or of points, whose cells are no costs.
    fn check_names(&self) -> Result<()> {
        let keys = || self.0.iter().map(|(key, _)| key.as_str());
        if !table::names_point(keys()) && !table::head_a_list(keys()) {
            return Ok(());
        }
        Err(Error::Input("points or pairs in JSON must be a list of records".into()))
    }

    fn get(&self, key: &str) -> Option<&'a str> {
        self.0.iter().find(|(name, _)| name == key).map(|&(_, value)| value)
    }
}

/// Whether the text opens with these marks, with any white space between them.
fn opens(text: &str, marks: &str) -> bool {
    text.chars().filter(|mark| !mark.is_whitespace()).take(marks.len()).eq(marks.chars())
}

fn is_object(text: &str) -> bool {
    (opens(text, "{\"") || opens(text, "[{\""))
        && text.split('"').nth(2).is_some_and(|rest| opens(rest, ":"))
}

/// Offers to read an object, or a list of them.
pub fn offer<'a>(text: &'a str, options: &'a ReadOptions) -> Option<Reading<'a>> {
    let document = Document { text };
    // Comments and Markdown's fences may stand around it.
    let lines = || content_lines(text).filter(|(_, line)| !line.starts_with("//"));
    let (_, first) = lines().next()?;
    let start = document.offset_of(first);
    is_object(&text[start..]).then(|| {
        let last = lines().last().map_or(first, |(_, last)| last);
        let json = &text[start..document.offset_of(last) + last.len()];
        Reading::certain(move |warnings| document.read(json, options, warnings))
    })
}

/// Refuses an oversized matrix or list, given the beginning of a file in this format.
pub fn check_size(head: &str, options: &ReadOptions) -> Option<Result<()>> {
    let document = Document { text: head };
    is_object(head).then(|| {
        let mut values = head.match_indices(':').map(|(at, _)| head[at + 1..].trim_start());
        match values.find(|value| opens(value, "[[")) {
            Some(matrix) => pasted::check_rows(document.line_of(matrix), matrix, options),
            None => table::check_rows(document.rows(&leading_records(head))?, options),
        }
    })
}

/// The whole records at the start of a list of them that is cut short.
fn leading_records(mut head: &str) -> Vec<Members<'_>> {
    let next = || {
        head = head.trim_start_matches(|mark: char| "[,".contains(mark) || mark.is_whitespace());
        let mut stream = serde_json::Deserializer::from_str(head).into_iter();
        let record = stream.next()?.ok()?;
        head = &head[stream.byte_offset()..];
        Some(record)
    };
    std::iter::from_fn(next).collect()
}

fn invalid(cause: serde_json::Error) -> Error {
    Error::Input(format!("cannot read this JSON: {}", shortened(&cause.to_string(), 120)))
}

/// A value as a table's cell.
fn cell(value: &str) -> String {
    serde_json::from_str(value).unwrap_or_else(|_| value.into())
}

#[derive(Clone, Copy)]
struct Document<'a> {
    text: &'a str,
}

impl<'a> Document<'a> {
    fn offset_of(self, part: &str) -> usize {
        part.as_ptr() as usize - self.text.as_ptr() as usize
    }

    fn line_of(self, part: &str) -> usize {
        1 + self.text[..self.offset_of(part)].matches('\n').count()
    }

    /// Gives the line of each of a series of parts, without counting from the top each time.
    fn line_counter(self) -> impl FnMut(&str) -> usize {
        let (mut line, mut counted) = (1, 0);
        move |part| {
            let offset = self.offset_of(part);
            line +=
                self.text[std::mem::replace(&mut counted, offset)..offset].matches('\n').count();
            line
        }
    }

    fn read(
        self,
        json: &'a str,
        options: &ReadOptions,
        warnings: &mut Vec<String>,
    ) -> Result<Found> {
        let parse = |text| serde_json::from_str::<Vec<Members>>(text).map_err(invalid);
        if opens(json, "[") {
            return self.records(&parse(json)?, options, warnings);
        }
        let objects = serde_json::Deserializer::from_str(json).into_iter();
        let objects: Vec<Members> = objects.collect::<serde_json::Result<_>>().map_err(invalid)?;
        let [object] = &objects[..] else { return self.records(&objects, options, warnings) };
        if let Some(code) = object
            .get("code")
            .map(cell)
            .filter(|code| code != "Ok" && object.get("message").is_some())
        {
            return Err(Error::Input(format!(
                "this reply holds no table, but the code {}",
                quoted(&code)
            )));
        }
        if object.get("type").and(object.get("coordinates").or(object.get("features"))).is_some() {
            let fault = "GeoJSON is not supported; save the points as CSV, under lat and lon";
            return Err(Error::Input(fault.into()));
        }
        let holding =
            |marks| Vec::from_iter(object.0.iter().filter(|(_, value)| opens(value, marks)));
        match (&holding("[[")[..], &holding("[{")[..]) {
            ([], [(_, records)]) => self.records(&parse(records)?, options, warnings),
            ([], _) if holding("{").len() == object.0.len() => {
                self.by_name(object, options, warnings)
            }
            ([], _) => {
                Err(Error::Input("this JSON holds no matrix, and no one list of records".into()))
            }
            (matrices, _) => self.matrix(object, matrices, options, warnings),
        }
    }

    /// Reads one of an object's arrays of rows.
    fn matrix(
        self,
        object: &Members,
        matrices: &[&(String, &str)],
        options: &ReadOptions,
        warnings: &mut Vec<String>,
    ) -> Result<Found> {
        let is_osrm = object.get("code").is_some() || object.get("durations").is_some();
        // OSRM lists there which cells it had to estimate.
        let matrices =
            Vec::from_iter(matrices.iter().filter(|(key, _)| key != "fallback_speed_cells"));
        let named = options
            .measure
            .as_ref()
            .and_then(|name| matrices.iter().find(|(key, _)| key.eq_ignore_ascii_case(name)));
        let (key, text) = match (named, &matrices[..]) {
            (Some(matrix), _) | (None, [matrix]) => matrix,
            _ => {
                let flags =
                    matrices.iter().take(8).map(|(key, _)| format!("--measure {}", quoted(key)));
                let flags = Vec::from_iter(flags).join(" or ");
                return Err(Error::Input(format!(
                    "this JSON holds several matrices; pass {flags}"
                )));
            }
        };
        let mut options = options.clone();
        options.measure.take_if(|_| named.is_some());
        let mut rows = pasted::rows(self.line_of(text), text)?;
        if is_osrm {
            check_waypoints(object, &options)?;
            // Where there is no route, OSRM writes null.
            options.empty_cells.get_or_insert(EmptyCells::Forbidden);
            options.format.get_or_insert(Format::Matrix);
        } else if let Some(columns) = object.get("columns").filter(|names| opens(names, "[")) {
            let labels;
            (rows, labels) = data_frame(rows, columns, object.get("index"))?;
            options.labels.get_or_insert(labels);
        }
        let source = if is_osrm { "an OSRM reply" } else { "JSON" };
        Ok(pasted::read_rows(rows, &options, warnings)?
            .within(&format!("the {} of {source}", quoted(key))))
    }

    fn records(
        self,
        records: &[Members],
        options: &ReadOptions,
        warnings: &mut Vec<String>,
    ) -> Result<Found> {
        let rows = self.rows(records)?;
        // Keys are names even where they look like numbers.
        let is_number = |key| number::content(key) == Content::Number;
        let labels = rows[0].cells().any(is_number).then(|| match is_number(rows[0].cell(0)) {
            true => Labels::Columns,
            false => Labels::Both,
        });
        let options = ReadOptions { labels: options.labels.or(labels), ..options.clone() };
        Ok(table::read_rows(rows, &options, warnings)?.within("JSON records"))
    }

    /// Objects with the same keys, as a header and the rows of a table.
    fn rows(self, records: &[Members]) -> Result<Vec<Row>> {
        let (mut keys, mut places) = (Vec::new(), HashMap::new());
        let members = records.iter().flat_map(|record| &record.0);
        for (key, _) in members.clone().filter(|(_, value)| !value.starts_with(['[', '{'])) {
            places.entry(key).or_insert_with(|| {
                keys.push(key);
                keys.len() - 1
            });
        }
        if keys.len() > MAX_LIST_COLUMNS && keys.len() * records.len() > 2 * members.count() {
            return Err(Error::Input("the records of this JSON have few keys in common".into()));
        }
        let mut line_of = self.line_counter();
        let mut rows = vec![Row::new(1, &keys)];
        for record in records.iter().filter(|record| !record.0.is_empty()) {
            let mut cells = vec![String::new(); keys.len()];
            for (key, value) in &record.0 {
                if let Some(&place) = places.get(key) {
                    cells[place] = cell(value);
                }
            }
            rows.push(Row::new(line_of(record.0[0].1), cells));
        }
        Ok(rows)
    }

    /// Reads `{"Ann": {"weld": 9}}` as a list of pairs.
    fn by_name(
        self,
        object: &Members<'a>,
        options: &ReadOptions,
        warnings: &mut Vec<String>,
    ) -> Result<Found> {
        check_side(object.0.len(), "rows")?;
        object.check_names()?;
        let mut line_of = self.line_counter();
        let mut rows = vec![Row::new(1, ["row", "column", "cost"])];
        for (row, costs) in &object.0 {
            let costs: Members = serde_json::from_str(costs).map_err(invalid)?;
            costs.check_names()?;
            rows.extend(
                costs
                    .0
                    .iter()
                    .map(|(column, cost)| Row::new(line_of(cost), [row, column, &cell(cost)])),
            );
        }
        let options = ReadOptions { labels: Some(Labels::Columns), ..options.clone() };
        Ok(table::read_rows(rows, &options, warnings)?.within("JSON"))
    }
}

/// The rows of pandas' `split` form, with their names around them.
fn data_frame(rows: Vec<Row>, columns: &str, index: Option<&str>) -> Result<(Vec<Row>, Labels)> {
    let names = |list| -> Result<Vec<String>> {
        let names: Vec<&RawValue> = serde_json::from_str(list).map_err(invalid)?;
        Ok(names.iter().map(|name| cell(name.get())).collect())
    };
    let only_counts =
        |index: &Vec<String>| (0..).zip(index).all(|(at, name)| number::count(name) == Some(at));
    let index = index.map(names).transpose()?.filter(|index| !only_counts(index));
    let labels = if index.is_some() { Labels::Both } else { Labels::Columns };
    let header = index.iter().map(|_| String::new()).chain(names(columns)?);
    let named = rows.iter().enumerate().map(|(place, row)| {
        let name = index.as_ref().map(|index| index.get(place).map_or("", String::as_str));
        Row::new(row.line, name.into_iter().chain(row.cells()))
    });
    Ok(([Row::new(1, header)].into_iter().chain(named).collect(), labels))
}

/// Refuses a tour whose rows are other places than its columns.
fn check_waypoints(reply: &Members, options: &ReadOptions) -> Result<()> {
    let locations = |key| {
        let waypoints: Vec<serde_json::Value> = serde_json::from_str(reply.get(key)?).ok()?;
        Some(Vec::from_iter(waypoints.iter().map(|waypoint| waypoint["location"].clone())))
    };
    match locations("sources").zip(locations("destinations")) {
        Some((sources, destinations)) if options.wants_tour() && sources != destinations => {
            Err(Error::Input("a tour needs the same sources as destinations, in one order".into()))
        }
        _ => Ok(()),
    }
}
