//! The method of Siqueira, Scheer and Steiner, as published.

mod settings;

pub use settings::{LambdaRule, PaperSettings, TauRule};
