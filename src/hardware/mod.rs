//! The core, described in rust-hdl.

pub mod board;
pub mod bus;
mod control;
mod core;
mod datapath;
mod id_cursor;
mod intake;
mod job_unit;
pub mod link;
mod memory;
mod pairs;
mod ports;
mod prelude;
pub mod registers;
pub mod simulation;
pub mod solver;
mod tours;
