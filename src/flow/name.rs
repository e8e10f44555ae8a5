//! The top module's name, which also names files and C functions.

use crate::hardware::bus::Top;
use crate::hdl::verilog::elaborate;
use crate::network::Precision;
use crate::spec::{Parameters, Tile};
use crate::{Error, Result};

const LONGEST: usize = 48;
/// Verilog's and SystemVerilog's keywords, since most tools reserve both. Also `TOP`, which
/// Verilator takes for its own, and `core`, which Icarus confuses with the instance of that name.
const RESERVED: &str = include_str!("reserved_words.txt");

/// Linters reject a top module that has the name of one of its ports.
fn is_port(name: &str) -> bool {
    let smallest = Parameters::new(2, Tile { rows: 1, columns: 1 }, Precision::default());
    name == "clk" || elaborate(&Top::new(&smallest)).ports().any(|port| port.name == name)
}

/// Refuses a name that some generated file could not hold as it is.
pub fn check(name: &str) -> Result<()> {
    let legal = name.starts_with(|first: char| first.is_ascii_alphabetic())
        && name.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_')
        && !name.contains("__")
        && name.len() <= LONGEST;
    if !legal {
        return Err(Error::Input(format!(
            "--name must be an identifier: a letter, then letters, digits and single underscores, \
             at most {LONGEST} in all; not {name:?}"
        )));
    }
    if RESERVED.split_whitespace().any(|word| word == name) || is_port(name) {
        return Err(Error::Input(format!(
            "--name must not be a keyword or a port of the top module, as {name:?} is"
        )));
    }
    Ok(())
}
