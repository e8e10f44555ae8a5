//! The folder that `generate` writes: the core, and all that an engineer needs to use and trust it.

use super::check::{Hierarchy, exercise, testbench};
use super::config::{self, Config};
use super::rtl;
use super::template::fill;
use crate::Result;

/// Each file's name and text.
pub fn files(config: &Config) -> Result<Vec<(String, String)>> {
    let name = &config.name;
    Ok(vec![
        (format!("{name}.v"), rtl::core(config)),
        (config::FILE_NAME.into(), config.to_toml()),
        (format!("{name}_tb.v"), testbench(config, Hierarchy::Kept)),
        (format!("{name}_vectors.txt"), exercise(&config.core, 0)?.to_string()),
        ("Makefile".into(), fill(include_str!("../../../sim/kit/Makefile"), &[("NAME", name)])),
    ])
}
