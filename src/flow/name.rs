//! The top module's name, which also names files and C functions.

use crate::{Error, Result};

const LONGEST: usize = 48;
/// Verilog's and SystemVerilog's keywords, since most tools reserve both, and the top's own signals.
const RESERVED: &str = include_str!("reserved_words.txt");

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
    let is_port = ["s_axi", "m_axi"].iter().any(|prefix| name.starts_with(prefix));
    if is_port || RESERVED.split_whitespace().any(|word| word == name) {
        return Err(Error::Input(format!(
            "--name must not be a keyword or a port, as {name:?} is"
        )));
    }
    Ok(())
}
