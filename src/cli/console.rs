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

/// Writes a result as one JSON object.
pub fn print_json(value: &impl serde::Serialize) -> Result<()> {
    let json = serde_json::to_string(value).map_err(|cause| Error::Failed(cause.to_string()))?;
    print(json + "\n")
}

/// Writes a line of progress, a warning or an error.
pub fn note(line: impl Display) {
    // There is nowhere left to report a failure of standard error.
    let _ = writeln!(std::io::stderr(), "{line}");
}

/// Shows that work goes on, if standard error is a terminal. It is cleared when dropped.
pub fn spinner(work: &str) -> indicatif::ProgressBar {
    let style = indicatif::ProgressStyle::with_template("{spinner} {msg} ({elapsed})");
    let spinner = indicatif::ProgressBar::new_spinner()
        .with_style(style.expect("the template is valid"))
        .with_message(work.to_owned());
    spinner.enable_steady_tick(std::time::Duration::from_millis(100));
    spinner
}
