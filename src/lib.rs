//! Wang's recurrent network for assignment and travelling-salesman problems, as a bit-exact
//! software model and as a generated FPGA core.

#![allow(dead_code)]

#[doc(hidden)]
pub mod cli;
mod engine;
mod error;
mod files;
mod flow;
mod hardware;
mod network;
mod problem;
mod report;
mod solver;

pub use error::{Error, Result};
