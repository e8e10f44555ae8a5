//! The results of `bench` as plain-text tables.

use crate::quoting::printable;
use crate::solver::benchmark::folder::{Errors, Report, Row, Summary};
use crate::solver::benchmark::matrices::{Table, Tally};

/// Each group's instances, then its means.
pub fn folder(report: &Report) -> String {
    let header =
        ["instance", "size", "optimum", "cost", "bound", "error %", "paper %", "2010 %", "seconds"];
    let table = |summary: &Summary| {
        let mut lines = vec![header.map(String::from).to_vec()];
        lines
            .extend(report.instances.iter().filter(|row| row.group == summary.group).map(instance));
        let mut means = vec![String::new(); 5];
        means[0] = "mean, total".into();
        means.extend(percentages(summary.errors).chain([format!("{:.2}", summary.seconds)]));
        lines.push(means);
        let group = printable(summary.group.as_deref().unwrap_or("instances"));
        let (solved, optimal) = (summary.solved, summary.optimal);
        format!("{group}: {solved} solved, {optimal} at a listed optimum\n{}", aligned(&lines))
    };
    Vec::from_iter(report.groups.iter().map(table)).join("\n")
}

/// Tables 1 to 3, with the paper's figure in brackets after each measured one.
pub fn matrices(tables: &[Table]) -> String {
    type Cell = fn(&Tally) -> String;
    let measures: [(&str, Cell); 5] = [
        ("optimal", |tally| tally.optimal.to_string()),
        ("suboptimal", |tally| tally.suboptimal.to_string()),
        ("infeasible", |tally| tally.infeasible.to_string()),
        ("mean error %", |tally| tally.error_percent.map_or("-".into(), |e| format!("{e:.2}"))),
        ("mean iterations", |tally| format!("{:.0}", tally.iterations)),
    ];
    let table = |table: &Table| {
        let mut lines = vec![vec!["lambda, tau".to_string()]];
        lines.extend(measures.map(|(name, _)| vec![name.to_string()]));
        for column in &table.columns {
            lines[0].push(column.rules.into());
            for (line, (_, cell)) in lines[1..].iter_mut().zip(measures) {
                line.push(format!("{} [{}]", cell(&column.measured), cell(&column.paper)));
            }
        }
        format!("{}, measured [paper]\n{}", table.title, aligned(&lines))
    };
    Vec::from_iter(tables.iter().map(table)).join("\n")
}

fn instance(row: &Row) -> Vec<String> {
    let number =
        |value: f64| if value.fract() == 0.0 { format!("{value}") } else { format!("{value:.4}") };
    let found = row.measured.as_ref();
    let mut cells = vec![
        printable(&row.file),
        found.map(|found| found.size.to_string()).unwrap_or_default(),
        row.optimum.map(number).unwrap_or_default(),
        found.map_or("failed".into(), |found| number(found.cost)),
        found.map(|found| number(found.bound)).unwrap_or_default(),
    ];
    cells.extend(percentages(row.errors));
    cells.push(found.map(|found| format!("{:.2}", found.seconds)).unwrap_or_default());
    cells
}

fn percentages(errors: Errors) -> impl Iterator<Item = String> {
    let cells =
        [(errors.error_percent, 3), (errors.paper_percent, 2), (errors.soft_wta_percent, 2)];
    cells
        .into_iter()
        .map(|(error, places)| error.map(|e| format!("{e:.places$}")).unwrap_or_default())
}

/// The first column to the left and the others to the right. One with only a heading is left out.
fn aligned(lines: &[Vec<String>]) -> String {
    let mut rendered = vec![String::new(); lines.len()];
    for column in 0..lines[0].len() {
        let cells = || lines.iter().map(|line| &line[column]);
        let width = cells().map(|cell| cell.chars().count()).max().unwrap_or(0);
        if cells().skip(1).any(|cell| !cell.is_empty()) {
            for (line, cell) in rendered.iter_mut().zip(cells()) {
                *line += &if column == 0 {
                    format!("{cell:width$}")
                } else {
                    format!("  {cell:>width$}")
                };
            }
        }
    }
    rendered.iter().map(|line| line.trim_end().to_owned() + "\n").collect()
}
