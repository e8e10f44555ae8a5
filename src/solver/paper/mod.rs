//! The method of Siqueira, Scheer and Steiner, as published.

mod assignment;
mod network;
mod rules;
mod settings;
#[cfg(test)]
mod tests;
mod tour;
mod winners;

pub(super) use assignment::attempt;
pub use assignment::solve_assignment;
pub use settings::{LambdaRule, PaperSettings, TauRule};
pub(super) use tour::search_tour;
