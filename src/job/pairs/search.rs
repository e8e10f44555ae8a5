//! The solver's arithmetic: claims and shortest augmenting paths, with the hardware's ties.
//!
//! It shares no code with the host's searches. It is in the chip's whole numbers, whose width it
//! checks, and it is what those searches are tested against.

use std::collections::VecDeque;

use ndarray::Array2;

/// A minimising problem in which any row may stay unmatched, at the cost of an `exit`.
pub struct Matching {
    /// `None` forbids a pair.
    pub costs: Array2<Option<i64>>,
    exit: i64,
    pub row_prices: Vec<i64>,
    pub column_prices: Vec<i64>,
    pub column_of: Vec<Option<usize>>,
    row_of: Vec<Option<usize>>,
    /// The rows that lost their cheapest column to an earlier row.
    pub waiting: VecDeque<usize>,
    /// The largest magnitude that any sum has had.
    pub largest: i64,
}

/// How a scan's nearest column first showed.
#[derive(Clone, Copy)]
pub enum Cue {
    /// As the runner-up of the scan before: the nearest in any span but its winner's.
    Expected,
    /// In the span with this number.
    Span(usize),
}

/// What one search took.
pub struct Path {
    /// For each scan after the first, what called for it.
    pub cues: Vec<Cue>,
    /// The rows that got a new column.
    pub steps: usize,
    /// Whether it ended by leaving a row unmatched.
    pub exits: bool,
}

impl Path {
    pub fn scans(&self) -> usize {
        self.cues.len() + 1
    }
}

impl Matching {
    pub fn new(costs: Array2<Option<i64>>, exit: i64) -> Self {
        let (rows, columns) = costs.dim();
        Self {
            costs,
            exit,
            row_prices: vec![exit; rows],
            column_prices: vec![0; columns],
            column_of: vec![None; rows],
            row_of: vec![None; columns],
            waiting: VecDeque::new(),
            largest: 0,
        }
    }

    /// Winner takes all: from no pairs, each row claims its cheapest column net of prices.
    pub fn claim(&mut self) {
        self.column_of.fill(None);
        self.row_of.fill(None);
        self.waiting.clear();
        for (row, costs) in self.costs.rows().into_iter().enumerate() {
            let net =
                costs.iter().zip(&self.column_prices).map(|(cost, price)| Some((*cost)? - price));
            let cheapest = net.zip(0..).filter_map(|(net, column)| Some((net?, column))).min();
            let Some((price, column)) = cheapest.filter(|&(price, _)| price <= self.exit) else {
                continue;
            };
            self.row_prices[row] = price;
            match self.row_of[column] {
                None => (self.row_of[column], self.column_of[row]) = (Some(row), Some(column)),
                Some(_) => self.waiting.push_back(row),
            }
        }
    }

    /// Prices each column at its least reduced cost, which is 0 where a row has claimed it.
    pub fn reduce_columns(&mut self) {
        for (costs, price) in self.costs.columns().into_iter().zip(&mut self.column_prices) {
            let reduced =
                costs.iter().zip(&self.row_prices).filter_map(|(cost, row)| Some((*cost)? - row));
            *price = reduced.min().unwrap_or(0);
        }
    }

    /// Serves the next row that waits, by the shortest path to a free column or to an exit.
    ///
    /// The columns in a `span` change only its cues.
    pub fn augment(&mut self, span: usize) -> Option<Path> {
        let root = self.waiting.pop_front()?;
        let columns = self.costs.ncols();
        let (mut distances, mut closed) = (vec![i64::MAX; columns], vec![false; columns]);
        let (mut reached_from, mut scanned) = (vec![root; columns], Vec::new());
        let (mut row, mut level, mut exit) = (root, 0, (i64::MAX, root));
        let (mut cues, mut expected) = (Vec::new(), None);
        let sink = loop {
            let base = level - self.row_prices[row];
            scanned.push((row, base));
            if base + self.exit < exit.0 {
                exit = (base + self.exit, row);
            }
            self.largest = self.largest.max((base + self.exit).abs());
            for (column, cost) in self.costs.row(row).iter().enumerate() {
                let Some(cost) = cost else { continue };
                let candidate = base - self.column_prices[column] + cost;
                self.largest = self.largest.max(candidate.abs());
                if candidate < distances[column] {
                    (distances[column], reached_from[column]) = (candidate, row);
                }
            }
            // At one distance, a free column comes before an exit, and that before a taken column.
            let key = |column: usize| (distances[column], self.row_of[column].is_some(), column);
            let open = (0..columns).filter(|&column| !closed[column]).map(key);
            let nearest = open.clone().min();
            let Some((distance, _, column)) =
                nearest.filter(|&(distance, taken, _)| (distance, taken) < (exit.0, true))
            else {
                level = exit.0;
                break None;
            };
            level = distance;
            match self.row_of[column] {
                Some(owner) => row = owner,
                None => break Some(column),
            }
            cues.push(if nearest == expected { Cue::Expected } else { Cue::Span(column / span) });
            expected = open.filter(|other| other.2 / span != column / span).min();
            closed[column] = true;
        };

        scanned.iter().for_each(|&(row, base)| self.row_prices[row] = level - base);
        let lowered =
            self.column_prices.iter_mut().zip(distances).filter(|(_, distance)| *distance < level);
        lowered.for_each(|(price, distance)| *price += distance - level);
        let (mut column, mut steps) = (sink.or_else(|| self.column_of[exit.1].take()), 0);
        while let Some(taken) = column {
            self.row_of[taken] = Some(reached_from[taken]);
            column = self.column_of[reached_from[taken]].replace(taken);
            steps += 1;
        }
        Some(Path { cues, steps, exits: sink.is_none() })
    }
}
