//! Wang's recurrent network for assignment and travelling-salesman problems, as a bit-exact
//! software model and as a generated FPGA core.
//!
//! | To | Use |
//! |---|---|
//! | Solve an assignment exactly | [`AssignmentSolver`] |
//! | The same for sparse pairs, points or capacities | Its [`solve_pairs`](AssignmentSolver::solve_pairs), [`match_points`](AssignmentSolver::match_points) and [`transport`](AssignmentSolver::transport) |
//! | Search for a short tour | [`TourSolver`] on [`Cities`] |
//! | Read either problem from a file | [`ProblemFile`] |
//! | Describe a core, emit its Verilog and kit, and cross-check it | [`Core`] |
//! | Predict a job's answer and cycles | [`Core::encode_boxes`], [`Core::encode_tour`] and the like, then [`Core::respond`] |
//!
//! ```
//! use wangnet::AssignmentSolver;
//! use wangnet::ndarray::array;
//!
//! let costs = array![[4.0, 1.0, 3.0], [2.0, 0.0, 5.0], [3.0, 2.0, 2.0]];
//! let answer = AssignmentSolver::new().solve(costs.view())?;
//! assert_eq!(answer.pairs, [(0, 1), (1, 0), (2, 2)]);
//! assert_eq!((answer.cost, answer.bound), (5.0, 5.0));
//! # Ok::<(), wangnet::Error>(())
//! ```
//!
//! # Features
//!
//! The default feature `cli` builds the `wangnet` command. With `default-features = false`, the
//! library is the same and the command's dependencies are left out. `python` is for the wheel.
//!
//! # A warning about `svg` 0.10
//!
//! rust-hdl depends on `svg` 0.10 without using it, and a future Rust will reject that crate. A build
//! of this repository, and `cargo install` with `--path` or `--git`, put an empty crate in its place.
//! Cargo applies such a patch only from the top manifest and leaves it out of a packaged crate, so
//! other builds still get the warning. A crate that depends on wangnet avoids it with:
//!
//! ```toml
//! [patch.crates-io]
//! svg = { path = "path/to/wangnet/src/unused_svg" }
//! ```

// Only the command reaches all of the code.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod api;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod engine;
mod error;
mod files;
mod flow;
mod formats;
mod hardware;
mod hdl;
mod job;
mod network;
mod problem;
#[cfg(feature = "python")]
mod python;
mod quoting;
mod report;
mod solver;
mod spec;
mod threads;

/// What the benchmarks measure. It is no part of the API, and may change in any release.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod internals {
    pub use crate::engine::Engine;
    pub use crate::flow::job_timer::{JobTimer, TimedJob, solver_port};
    pub use crate::flow::synth::fit::Fit;
    pub use crate::formats::{ReadOptions, read};
    pub use crate::job::items::samples::crowd;
    pub use crate::job::items::{Distance, ItemKind, Items};
    pub use crate::network::model::Model;
    pub use crate::network::vector::Kernel;
    pub use crate::network::{
        ColumnRule, Dynamics, Feedback, GainSchedule, Potentials, Precision, TargetSum,
    };
    pub use crate::problem::{Problem, TourProblem};
    pub use crate::solver::benchmark::index::read as read_index;
    pub use crate::solver::monitor::Unwatched;
    pub use crate::solver::tour::{TourOptions, solve as solve_tour};
    pub use crate::solver::tracking::read_frame_pairs;

    pub mod tour_job {
        pub use crate::job::items::Item;
        pub use crate::job::tours::{Job, Prediction, predict, predict_with_minima};
        pub use crate::job::{JobKind, PointTour, Port};
        pub use crate::solver::tour::{SentTour, measured, shifted_points};
    }
}

pub use api::{
    Cities, Core, CoreBuilder, CrossCheck, Distance, PairJob, Problem, ProblemFile, Response,
    TourJob, TourSolver,
};
pub use error::{Error, Result};
pub use flow::check::Simulator;
/// The version of `ndarray` whose views the solver takes.
pub use ndarray;
pub use problem::AssignmentProblem;
pub use solver::assignment::{Assignment, AssignmentSolver, Cost, Finish};
pub use solver::listed::{Metric, Plan, Shipment};
pub use solver::tour::{Polish, TourSolution};
