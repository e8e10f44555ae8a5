//! Long work that lets other threads run, and ends at Ctrl-C.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use pyo3::prelude::*;

use crate::solver::monitor::Poll;

/// A look for signals may have to wait for the GIL, so it is rare.
pub const PERIOD: Duration = Duration::from_millis(50);

/// Runs `work` without the GIL. Its poll breaks once a signal's handler has raised, and that
/// exception then replaces the result.
pub fn detached<T: Send>(py: Python<'_>, work: impl FnOnce(Poll) -> T + Send) -> PyResult<T> {
    py.detach(|| {
        let (mut raised, mut last_look) = (Ok(()), Instant::now());
        let result = work(&mut || {
            if raised.is_ok() && last_look.elapsed() >= PERIOD {
                raised = Python::try_attach(|py| py.check_signals()).unwrap_or(Ok(()));
                last_look = Instant::now();
            }
            if raised.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        raised.map(|()| result)
    })
}
