//! Host algorithms. They drive the network through `Engine` and never know which one it is.

pub mod assignment;
pub mod monitor;
pub mod paper;
pub mod tour;
