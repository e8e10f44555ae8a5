//! The method of Siqueira, Scheer and Steiner, as published. Its search for a tour is `tour::paper`.

mod assignment;
pub(super) mod network;
mod rules;
mod settings;
#[cfg(test)]
mod tests;
pub(super) mod winners;

pub(super) use assignment::attempt;
pub use assignment::solve_assignment;
pub use settings::{LambdaRule, PaperSettings, TauRule};
