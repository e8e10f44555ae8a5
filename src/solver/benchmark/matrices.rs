//! Tables 1 to 3 of the paper, on seeded matrices like the ones that it describes.

use ndarray::Array2;
use rand::Rng;
use rand_pcg::Pcg32;
use rayon::prelude::*;
use serde::Serialize;

use super::{OpenEngine, error_percent, mean};
use crate::Result;
use crate::network::Precision;
use crate::network::model::Model;
use crate::solver::assignment::{self, AssignmentOptions, Finish};
use crate::solver::monitor::Unwatched;
use crate::solver::paper::{self, LambdaRule, PaperSettings, TauRule};

/// As in the paper, 47 of 100 matrices have one optimum and the rest have several.
pub const MATRICES: usize = 100;
const UNIQUE: usize = 47;

/// Each column's name and rules. The last is the pure network.
const COLUMNS: [(&str, LambdaRule, TauRule); 6] = [
    ("(14), (19)", LambdaRule::Max, TauRule::Short),
    ("(15), (19)", LambdaRule::Deviation, TauRule::Short),
    ("(17), (19)", LambdaRule::RowMax, TauRule::Short),
    ("(16), (20)", LambdaRule::RowDeviation, TauRule::RowMean),
    ("(16), (21)", LambdaRule::RowDeviation, TauRule::RowDecay),
    ("(14), (18) pure", LambdaRule::Max, TauRule::Long),
];

/// A table as Siqueira, Scheer and Steiner print it.
struct Printed {
    title: &'static str,
    matrices: std::ops::Range<usize>,
    optimal: [usize; 6],
    infeasible_when_pure: usize,
    /// Shorter where the pure network's is left blank.
    error_percent: &'static [f64],
    iterations: [f64; 6],
}

const PRINTED: [Printed; 3] = [
    Printed {
        title: "Table 1: 47 matrices with one optimum",
        matrices: 0..UNIQUE,
        optimal: [40, 45, 40, 40, 46, 47],
        infeasible_when_pure: 0,
        error_percent: &[2.35, 0.98, 0.74, 5.10, 0.02, 0.0],
        iterations: [37.0, 46.0, 41.0, 72.0, 51.0, 3625.0],
    },
    Printed {
        title: "Table 2: 53 matrices with several optima",
        matrices: UNIQUE..MATRICES,
        optimal: [33, 43, 32, 39, 46, 0],
        infeasible_when_pure: 53,
        error_percent: &[4.87, 1.63, 6.37, 4.79, 2.14],
        iterations: [39.0, 42.0, 41.0, 76.0, 47.0, 6164.0],
    },
    Printed {
        title: "Table 3: all 100 matrices",
        matrices: 0..MATRICES,
        optimal: [73, 88, 72, 79, 92, 47],
        infeasible_when_pure: 53,
        error_percent: &[3.17, 1.19, 2.57, 5.00, 0.71],
        iterations: [38.0, 44.0, 41.0, 74.0, 49.0, 4970.0],
    },
];

/// One of the three tables.
#[derive(Debug, Serialize)]
pub struct Table {
    pub title: &'static str,
    pub columns: Vec<Column>,
}

/// One choice of rules for lambda and tau.
#[derive(Debug, Serialize)]
pub struct Column {
    pub rules: &'static str,
    pub measured: Tally,
    pub paper: Tally,
}

/// Counts of matrices, the mean error of the feasible answers, and the mean iterations.
#[derive(Debug, Serialize)]
pub struct Tally {
    pub optimal: usize,
    pub suboptimal: usize,
    pub infeasible: usize,
    pub error_percent: Option<f64>,
    pub iterations: f64,
}

/// One matrix under one column's rules. There is no error if the answer stayed fractional.
#[derive(Debug, Clone, Copy)]
struct Trial {
    error_percent: Option<f64>,
    iterations: u64,
}

/// Solves every matrix in all six ways, calling `done` after each matrix. The rest of the
/// parameters come from `base`.
pub fn run(
    base: &PaperSettings,
    iterations: Option<u32>,
    seed: u64,
    open: OpenEngine,
    done: &(dyn Fn() + Sync),
) -> Result<Vec<Table>> {
    let options = AssignmentOptions { finish: Finish::Wta, iterations, ..Default::default() };
    let trials_of = |index: usize| -> Result<Vec<Trial>> {
        let (costs, optimum) = generate(index >= UNIQUE, &mut Pcg32::new(seed, index as u64))?;
        let mut engine = open(costs.nrows())?;
        let trial = |&(_, lambda_rule, tau_rule): &(_, _, _)| {
            let pure = tau_rule == TauRule::Long;
            let settings = PaperSettings { lambda_rule, tau_rule, tau: None, pure, ..*base };
            let (answer, undecided) =
                paper::attempt(costs.view(), &options, &settings, engine.as_mut(), &mut Unwatched)?;
            let error_percent = error_percent(answer.cost, optimum).filter(|_| undecided == 0);
            Ok(Trial { error_percent, iterations: answer.iterations })
        };
        COLUMNS.iter().map(trial).collect()
    };
    let trials = (0..MATRICES).into_par_iter().map(trials_of).inspect(|_| done());
    let trials = trials.collect::<Result<Vec<_>>>()?;
    Ok(PRINTED.iter().map(|printed| printed.beside(&trials[printed.matrices.clone()])).collect())
}

impl Printed {
    fn beside(&self, trials: &[Vec<Trial>]) -> Table {
        let tally = |optimal, infeasible, error_percent, iterations| {
            let suboptimal = trials.len() - optimal - infeasible;
            Tally { optimal, suboptimal, infeasible, error_percent, iterations }
        };
        let column = |index: usize| {
            let errors = || trials.iter().filter_map(|trial| trial[index].error_percent);
            let iterations = trials.iter().map(|trial| trial[index].iterations as f64);
            let (rules, _, tau_rule) = COLUMNS[index];
            Column {
                rules,
                measured: tally(
                    errors().filter(|&error| error == 0.0).count(),
                    trials.len() - errors().count(),
                    mean(errors()),
                    mean(iterations).unwrap_or(0.0),
                ),
                paper: tally(
                    self.optimal[index],
                    if tau_rule == TauRule::Long { self.infeasible_when_pure } else { 0 },
                    self.error_percent.get(index).copied(),
                    self.iterations[index],
                ),
            }
        };
        Table { title: self.title, columns: (0..COLUMNS.len()).map(column).collect() }
    }
}

/// A matrix from 3x3 to 20x20 of costs from 0.1 to 10.0, and its optimum. A tied one has two equal
/// rows, as the paper's (11) has.
fn generate(tied: bool, random: &mut Pcg32) -> Result<(Array2<f64>, f64)> {
    let mut model = Model::new(Precision::default());
    let mut solve = |costs: &Array2<f64>| {
        assignment::solve(costs.view(), &AssignmentOptions::default(), &mut model, &mut Unwatched)
    };
    let size = random.random_range(3..=20);
    loop {
        let draw = || f64::from(random.random_range(1..=100)) / 10.0;
        let mut costs = Array2::from_shape_simple_fn((size, size), draw);
        if tied {
            let twin = costs.row(random.random_range(1..size)).to_owned();
            costs.row_mut(0).assign(&twin);
        }
        let best = solve(&costs)?;
        // A surcharge too small to favour a dearer matching still makes any rival optimum win.
        let mut surcharged = costs.clone();
        best.pairs.iter().for_each(|&pair| surcharged[pair] += 0.001);
        if tied == (solve(&surcharged)?.pairs != best.pairs) {
            return Ok((costs, best.cost));
        }
    }
}
