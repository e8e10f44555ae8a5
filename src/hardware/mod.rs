//! The core, described in rust-hdl.

pub mod board;
pub mod bus;
mod control;
mod core;
mod datapath;
pub mod link;
mod ports;
pub mod registers;
pub mod simulation;
pub mod solver;
