//! The files that other programs read: TSPLIB tours, and solutions and traces as CSV.

use super::answer::{Answer, Kind, name_of};
use super::figure;
use super::trace::{Sample, Trace};
use crate::quoting::printable;

/// A tour as a TSPLIB `.tour` file, or nothing for an assignment.
pub fn tsplib_tour(answer: &Answer) -> Option<Vec<u8>> {
    let Kind::Tour(problem, solution) = answer.kind() else { return None };
    let length = if solution.open { "Open path of length" } else { "Length" };
    let header = [
        format!("NAME : {}.tour", printable(&problem.name)),
        format!("COMMENT : {length} {}", figure(solution.cost)),
        "TYPE : TOUR".into(),
        format!("DIMENSION : {}", problem.cities()),
        "TOUR_SECTION".into(),
    ];
    let cities = solution.tour.iter().map(|city| (city + 1).to_string());
    let lines = header.into_iter().chain(cities).chain(["-1".into(), "EOF".into()]);
    Some(lines.flat_map(|line| (line + "\n").into_bytes()).collect())
}

/// The pairs of an assignment, or the legs of a tour, with their costs and any labels.
pub fn solution_csv(answer: &Answer) -> Vec<u8> {
    let (ends, first, costs, labels, pairs) = match answer.kind() {
        Kind::Tour(problem, solution) => {
            let labels = [&problem.labels; 2];
            (["from", "to"], 1, &problem.distances, labels, super::legs(solution).collect())
        }
        Kind::Assignment(problem, solution) => {
            let labels = [&problem.row_labels, &problem.column_labels];
            (["row", "column"], 0, &problem.costs, labels, solution.pairs.clone())
        }
    };
    let width = if labels.iter().any(|labels| labels.is_some()) { 5 } else { 3 };
    let [from, to] = ends;
    let header =
        [from, to, "cost", &format!("{from}_label"), &format!("{to}_label")].map(String::from);
    let records = pairs.into_iter().map(|(row, column)| {
        [
            (row + first).to_string(),
            (column + first).to_string(),
            costs[[row, column]].to_string(),
            inert(&name_of(labels[0], row, first)),
            inert(&name_of(labels[1], column, first)),
        ]
    });
    csv([header].into_iter().chain(records).map(|record| record[..width].to_vec()))
}

/// One line for each recorded iteration.
pub fn trace_csv(trace: &Trace) -> Vec<u8> {
    let header = ["iteration", "run", "gain", "largest_violation", "mean_violation", "best_cost"];
    let record = |sample: &Sample| {
        [
            sample.iteration.to_string(),
            sample.run.to_string(),
            sample.gain.to_string(),
            sample.largest_violation.to_string(),
            sample.mean_violation.to_string(),
            sample.best_cost.map(figure).unwrap_or_default(),
        ]
    };
    csv([header.map(String::from)].into_iter().chain(trace.samples.iter().map(record)))
}

fn csv(records: impl Iterator<Item = impl IntoIterator<Item = String>>) -> Vec<u8> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    for record in records {
        writer.write_record(record).expect("records of one length go to memory");
    }
    writer.into_inner().expect("memory takes any bytes")
}

/// A label that a spreadsheet will not take for a formula.
fn inert(label: &str) -> String {
    let label = printable(label);
    if label.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{label}") } else { label }
}
