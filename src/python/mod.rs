//! `wangnet._native`, the compiled part of the Python package. Its types are in `_native.pyi`.

mod arrays;
mod assignment;
mod batch;
mod core;
mod interrupt;
mod lap;
mod listed;
mod scipy;
mod tour;

use std::ffi::OsString;

use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;

use crate::Error;

impl From<Error> for PyErr {
    fn from(error: Error) -> Self {
        match error {
            Error::Failed(_) => PyRuntimeError::new_err(error.to_string()),
            _ => PyValueError::new_err(as_keywords(&error.to_string())),
        }
    }
}

/// Spells each `--long-flag` of a message as the keyword `long_flag`.
fn as_keywords(message: &str) -> String {
    let keyword =
        |word: &str| word.strip_prefix("--").map_or(word.into(), |it| it.replace('-', "_"));
    Vec::from_iter(message.split(' ').map(keyword)).join(" ")
}

/// The value that the command line calls `name`.
fn named<T: clap::ValueEnum>(keyword: &str, name: &str) -> PyResult<T> {
    T::from_str(name, true).map_err(|_| {
        let values = T::value_variants().iter().filter_map(T::to_possible_value);
        let names = Vec::from_iter(values.map(|value| format!("'{}'", value.get_name())));
        PyValueError::new_err(format!(
            "{keyword} must be one of {}, not '{name}'",
            names.join(", ")
        ))
    })
}

/// Runs the `wangnet` command on these arguments, its own name first, and gives its exit code.
#[pyfunction]
fn run_command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| crate::cli::run_on(arguments))
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    // Without NumPy the first call would panic.
    module.py().import("numpy")?;
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_function(wrap_pyfunction!(scipy::linear_sum_assignment, module)?)?;
    module.add_function(wrap_pyfunction!(batch::linear_sum_assignment_batch, module)?)?;
    module.add_function(wrap_pyfunction!(lap::lapjv, module)?)?;
    module.add_function(wrap_pyfunction!(listed::match_points, module)?)?;
    module.add_function(wrap_pyfunction!(listed::match_rows, module)?)?;
    module.add_function(wrap_pyfunction!(tour::solve_tour, module)?)?;
    module.add_function(wrap_pyfunction!(run_command, module)?)?;
    module.add_class::<core::Core>()?;
    module.add_class::<core::Response>()?;
    module.add_class::<tour::Tour>()
}
