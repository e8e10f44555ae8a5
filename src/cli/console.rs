//! Standard output and standard error, without the panics of `println!`.

use std::fmt::Display;
use std::io::{ErrorKind, Write};

use crate::{Error, Result};

/// Writes results as they are. A reader that has left, as `head` does, is no error.
pub fn print(text: impl Display) -> Result<()> {
    let mut stdout = std::io::stdout().lock();
    match stdout.write_all(text.to_string().as_bytes()).and_then(|()| stdout.flush()) {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => {
            Err(Error::Failed(format!("cannot write to standard output: {cause}")))
        }
        _ => Ok(()),
    }
}

/// A result as one line of JSON.
pub fn json(value: &impl serde::Serialize) -> Result<String> {
    let json = serde_json::to_string(value).map_err(|cause| Error::Failed(cause.to_string()))?;
    Ok(json + "\n")
}

/// Writes a result as one JSON object.
pub fn print_json(value: &impl serde::Serialize) -> Result<()> {
    print(json(value)?)
}

/// Writes a line of progress, a warning or an error.
pub fn note(line: impl Display) {
    // There is nowhere left to report a failure of standard error.
    let _ = writeln!(std::io::stderr(), "{line}");
}
