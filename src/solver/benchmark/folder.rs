//! Solves a folder of instances: Tables 4 and 5, or a user's own.

use std::path::Path;
use std::time::Instant;

use ndarray::Array2;
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_pcg::Pcg32;
use rayon::prelude::*;
use serde::Serialize;

use super::index::Entry;
use super::{OpenEngine, error_percent, mean};
use crate::formats::{self, ReadOptions};
use crate::problem::{Problem, TourProblem};
use crate::solver::dispatch::{self, Solution, SolveOptions};
use crate::solver::monitor::Unwatched;
use crate::solver::tour::Polish;
use crate::{Error, Result};

/// One run over a folder.
pub struct Benchmark<'a> {
    pub folder: &'a Path,
    pub options: SolveOptions,
    /// Whether to shuffle each tour problem's cities first.
    pub renumber: bool,
    pub open: OpenEngine<'a>,
}

/// The outcome for every instance, in the order of the index.
#[derive(Debug, Serialize)]
pub struct Report {
    pub instances: Vec<Row>,
    pub groups: Vec<Summary>,
}

/// One instance: what was measured, or why nothing was.
#[derive(Debug, Serialize)]
pub struct Row {
    pub file: String,
    pub group: Option<String>,
    pub optimum: Option<f64>,
    #[serde(flatten)]
    pub errors: Errors,
    #[serde(flatten)]
    pub measured: Option<Measurement>,
    #[serde(serialize_with = "as_message", skip_serializing_if = "Option::is_none")]
    pub failure: Option<Error>,
}

/// Errors in percent. The published ones are with 2-opt, unless the run has no polish.
#[derive(Debug, Clone, Copy, Serialize)]
pub struct Errors {
    pub error_percent: Option<f64>,
    pub paper_percent: Option<f64>,
    pub soft_wta_percent: Option<f64>,
}

/// One solve. The time leaves out reading the file.
#[derive(Debug, Serialize)]
pub struct Measurement {
    pub size: usize,
    pub cost: f64,
    pub bound: f64,
    pub iterations: u64,
    pub routes: Option<u32>,
    pub seconds: f64,
    #[serde(skip)]
    pub warnings: Vec<String>,
}

/// A group's mean errors and total time, over the instances that were solved.
#[derive(Debug, Serialize)]
pub struct Summary {
    pub group: Option<String>,
    pub solved: usize,
    pub optimal: usize,
    #[serde(flatten)]
    pub errors: Errors,
    pub seconds: f64,
}

impl Benchmark<'_> {
    /// Solves the instances side by side, calling `done` after each.
    pub fn run(&self, entries: &[Entry], done: &(dyn Fn() + Sync)) -> Report {
        let rows = entries.par_iter().with_max_len(1).map(|entry| self.row(entry));
        let instances: Vec<Row> = rows.inspect(|_| done()).collect();
        let mut groups: Vec<Summary> = Vec::new();
        for row in &instances {
            if groups.iter().all(|summary| summary.group != row.group) {
                groups.push(Summary::of(&row.group, &instances));
            }
        }
        Report { instances, groups }
    }

    fn row(&self, entry: &Entry) -> Row {
        let result = self.measure(&self.folder.join(&entry.file));
        let (paper_percent, soft_wta_percent) = match self.options.polish {
            Polish::None => (entry.paper_wta, entry.soft_wta),
            _ => (entry.paper_2opt, entry.soft_2opt),
        };
        let error_percent = (result.as_ref().ok().zip(entry.optimum))
            .and_then(|(found, best)| error_percent(found.cost, best));
        Row {
            file: entry.file.clone(),
            group: entry.group.clone(),
            optimum: entry.optimum,
            errors: Errors { error_percent, paper_percent, soft_wta_percent },
            failure: result.as_ref().err().cloned(),
            measured: result.ok(),
        }
    }

    fn measure(&self, path: &Path) -> Result<Measurement> {
        let mut loaded = formats::read(path, &ReadOptions::default())?;
        if self.renumber
            && let Problem::Tour(problem) = &mut loaded.problem
        {
            *problem = renumbered(problem, self.options.seed);
        }
        let size = dispatch::network_side(&loaded.problem, &self.options);
        let mut engine = (self.open)(size)?;
        let start = Instant::now();
        let solution =
            dispatch::solve(&loaded.problem, &self.options, engine.as_mut(), &mut Unwatched)?;
        Ok(Measurement {
            size,
            cost: solution.cost(),
            bound: solution.bound(),
            iterations: solution.iterations(),
            routes: if let Solution::Tour(tour) = &solution { Some(tour.routes) } else { None },
            seconds: start.elapsed().as_secs_f64(),
            warnings: loaded.warnings,
        })
    }
}

impl Summary {
    fn of(group: &Option<String>, rows: &[Row]) -> Self {
        let solved = || rows.iter().filter(|row| row.group == *group && row.measured.is_some());
        let errors = || solved().map(|row| row.errors);
        let times = solved().flat_map(|row| &row.measured).map(|measured| measured.seconds);
        Self {
            group: group.clone(),
            solved: solved().count(),
            optimal: errors().filter(|errors| errors.error_percent == Some(0.0)).count(),
            errors: Errors {
                error_percent: mean(errors().filter_map(|errors| errors.error_percent)),
                paper_percent: mean(errors().filter_map(|errors| errors.paper_percent)),
                soft_wta_percent: mean(errors().filter_map(|errors| errors.soft_wta_percent)),
            },
            seconds: times.fold(0.0, |total, seconds| total + seconds),
        }
    }
}

/// The same distances and fixed edges with the cities shuffled. Files often list a good tour.
fn renumbered(problem: &TourProblem, seed: u64) -> TourProblem {
    let mut numbers = Vec::from_iter(0..problem.cities());
    numbers.shuffle(&mut Pcg32::seed_from_u64(seed));
    let renumber = |(from, to): (usize, usize)| (numbers[from], numbers[to]);
    let mut distances = Array2::zeros(problem.distances.dim());
    problem.distances.indexed_iter().for_each(|(arc, &length)| distances[renumber(arc)] = length);
    let fixed_edges = problem.fixed_edges.iter().copied().map(renumber).collect();
    TourProblem { distances, fixed_edges, symmetric: problem.symmetric, ..TourProblem::default() }
}

fn as_message<S: serde::Serializer>(
    error: &Option<Error>,
    serializer: S,
) -> std::result::Result<S::Ok, S::Error> {
    error.as_ref().map(Error::to_string).serialize(serializer)
}
