//! Costs that are given pair by pair, from any format, and the problem that they pose.

use ndarray::Array2;

use super::reading::{Found, counted};
use super::{ReadOptions, at_line};
use crate::problem::{AssignmentProblem, Problem, TourProblem, tour_over};
use crate::quoting::quoted;
use crate::{Error, Result};

/// The cost of a 0-based row and column. Neither passes [`crate::problem::MAX_SIDE`].
#[derive(Debug, Clone, Copy)]
pub struct Pair {
    pub line: u32,
    pub ends: [u16; 2],
    pub cost: f64,
}

impl Pair {
    pub fn new(line: usize, ends: [usize; 2], cost: f64) -> Self {
        Self { line: line as u32, ends: ends.map(|end| end as u16), cost }
    }

    fn place(self) -> [usize; 2] {
        self.ends.map(usize::from)
    }
}

/// Pairs with their costs. Every other pair is forbidden.
#[derive(Debug, Default)]
pub struct PairList {
    pub pairs: Vec<Pair>,
    pub shape: (usize, usize),
    /// The names of the rows and of the columns. Without them, messages count from 1.
    pub labels: [Option<Vec<String>>; 2],
    /// Whether a tour may take a pair only in the direction that is given.
    pub directed: bool,
}

impl PairList {
    /// The problem that `options` asks for, still unnamed. `list` is the kind of file.
    pub fn into_problem(self, list: &str, options: &ReadOptions) -> Result<Found> {
        options.refuse_distance(list)?;
        let (rows, columns) = self.shape;
        let tour = options.wants_tour();
        if tour && (rows != columns || rows == 0) {
            let fault = format!("a tour needs a square matrix, not {rows} x {columns}");
            return Err(Error::Input(fault));
        }
        let mut costs = self.costs(tour)?;
        let given = costs.iter().filter(|cost| !cost.is_nan()).count();
        let mut origin = format!("from {list} of {}", counted(given, "pair"));
        if tour && !self.directed {
            let mut mirrored = 0;
            for [from, to] in self.pairs.iter().map(|pair| pair.place()) {
                if from != to && costs[[to, from]].is_nan() {
                    (costs[[to, from]], mirrored) = (costs[[from, to]], mirrored + 1);
                }
            }
            match mirrored {
                0 => {}
                _ if mirrored == given => origin += ", each taken both ways",
                _ => origin += &format!(", {mirrored} of them taken both ways"),
            }
        }
        costs.mapv_inplace(|cost| if cost.is_nan() { f64::INFINITY } else { cost });
        let [row_labels, column_labels] = self.labels;
        let problem = if tour {
            Problem::Tour(TourProblem { labels: row_labels, ..tour_over(costs)? })
        } else {
            let name = String::new();
            Problem::Assignment(AssignmentProblem { name, costs, row_labels, column_labels })
        };
        Ok(Found::new(problem, origin))
    }

    /// The matrix, with NaN where no cost is given.
    fn costs(&self, skips_diagonal: bool) -> Result<Array2<f64>> {
        let mut costs = Array2::from_elem(self.shape, f64::NAN);
        for pair in self.pairs.iter().filter(|it| !skips_diagonal || it.ends[0] != it.ends[1]) {
            let earlier = std::mem::replace(&mut costs[pair.place()], pair.cost);
            if !earlier.is_nan() && earlier != pair.cost {
                return Err(self.conflict(pair));
            }
        }
        Ok(costs)
    }

    fn conflict(&self, again: &Pair) -> Error {
        let first = self.pairs.iter().find(|pair| pair.ends == again.ends).unwrap_or(again);
        let [row, column] = [0, 1].map(|side| {
            let index = again.place()[side];
            self.labels[side].as_ref().map_or((index + 1).to_string(), |all| quoted(&all[index]))
        });
        let fault = format!(
            "the pair {row}, {column} is repeated with another cost: {} here, and {} on line {}",
            again.cost, first.cost, first.line
        );
        at_line(again.line as usize, fault)
    }
}

/// The 0-based place of a row or column that a file numbers from 1 to `count`.
pub fn index_at((line, word): (usize, &str), count: usize, what: &str) -> Result<usize> {
    let index = super::number::count(word).filter(|index| (1..=count).contains(index));
    let fault = || format!("a {what} must be from 1 to {count}, not {}", quoted(word));
    index.map(|index| index - 1).ok_or_else(|| at_line(line, fault()))
}
