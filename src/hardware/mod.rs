//! The core, described in rust-hdl, and its Verilog.

pub mod board;
pub mod bus;
mod control;
mod core;
mod datapath;
mod hdl;
pub mod link;
mod parameters;
mod pipeline;
mod primitive;
pub mod registers;
pub mod simulation;
pub mod verilog;

pub use parameters::{Parameters, Tile};
