//! Host algorithms. They drive the network through `Engine` and never know which one it is.

pub mod assignment;
pub mod benchmark;
pub mod dispatch;
pub mod gap;
pub mod listed;
pub mod monitor;
pub mod paper;
mod scaling;
mod scan;
pub mod task;
pub mod tour;
pub mod tracking;

/// How the host drives the network.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub enum Method {
    /// Scaled costs, momentum and one gain for all rows.
    #[default]
    Tuned,
    /// The method of Siqueira, Scheer and Steiner, as published.
    Paper(paper::PaperSettings),
}
