//! Follows a search for the user: the progress bar, `--time-limit` and Ctrl-C.

use std::cell::Cell;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::report::figure;
use crate::solver::monitor::{Monitor, Progress};

/// Work that ends sooner than this shows no bar.
const BAR_DELAY: Duration = Duration::from_millis(300);
const BAR_PERIOD: Duration = Duration::from_millis(80);
const BAR_STEPS: u64 = 1000;
/// What a shell reports for a process that Ctrl-C ended.
const INTERRUPTED_EXIT_CODE: i32 = 130;

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// Why a search ended before its budget did.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Stop {
    TimeLimit,
    Interrupt,
}

impl std::fmt::Display for Stop {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(if *self == Self::Interrupt { "interrupted" } else { "out of time" })
    }
}

/// A bar of `steps` steps on standard error. It is hidden unless that is a terminal.
pub fn bar(steps: u64) -> ProgressBar {
    let style =
        ProgressStyle::with_template("{bar:32.blue/dim} {percent:>3} %  {elapsed}  {wide_msg}");
    let style = style.expect("the template is valid").progress_chars("━╸─");
    ProgressBar::new(steps).with_style(style).with_finish(ProgressFinish::AndClear)
}

/// Shows that work goes on, if standard error is a terminal. It is cleared when dropped.
pub fn spinner(work: &str) -> ProgressBar {
    let style = ProgressStyle::with_template("{spinner} {msg} ({elapsed})");
    let spinner = ProgressBar::new_spinner()
        .with_style(style.expect("the template is valid"))
        .with_finish(ProgressFinish::AndClear)
        .with_message(work.to_owned());
    spinner.enable_steady_tick(Duration::from_millis(100));
    spinner
}

/// Makes the first Ctrl-C stop the search, and the second the process.
pub fn stop_on_interrupt() {
    let first = std::sync::OnceLock::new();
    // Without a handler Ctrl-C just ends the process, which is no reason to refuse the work.
    let _ = ctrlc::set_handler(move || {
        INTERRUPTED.store(true, Ordering::Relaxed);
        // `timeout` and some launchers deliver one interrupt twice in quick succession.
        if first.get_or_init(Instant::now).elapsed() > BAR_DELAY {
            std::process::exit(INTERRUPTED_EXIT_CODE);
        }
    });
}

/// The monitor of a search that a user waits for.
pub struct Watch<'a> {
    started: Instant,
    time_limit: Option<Duration>,
    best_cost: &'a Cell<Option<f64>>,
    bar: ProgressBar,
    next_drawing: Duration,
    stop: Option<Stop>,
}

impl<'a> Watch<'a> {
    /// Starts the clock. The search's best cost is kept in `best_cost`.
    pub fn start(time_limit: Option<Duration>, best_cost: &'a Cell<Option<f64>>) -> Self {
        let (started, bar) = (Instant::now(), bar(BAR_STEPS));
        Self { started, time_limit, best_cost, bar, next_drawing: BAR_DELAY, stop: None }
    }

    /// Clears the bar, and gives the time taken and what, if anything, cut the search short.
    pub fn finish(self) -> (Duration, Option<Stop>) {
        (self.started.elapsed(), self.stop)
    }

    fn draw(&mut self, progress: &Progress, elapsed: Duration) {
        let of_time = self.time_limit.map_or(0.0, |limit| elapsed.div_duration_f64(limit));
        self.bar.set_position((progress.fraction.max(of_time) * BAR_STEPS as f64) as u64);
        let best = progress.best_cost.map(|cost| format!(", best {}", figure(cost)));
        self.bar.set_message(format!(
            "iteration {}{}",
            progress.iterations,
            best.unwrap_or_default()
        ));
        self.next_drawing = elapsed + BAR_PERIOD;
    }
}

impl Monitor for Watch<'_> {
    fn report(&mut self, progress: &Progress) -> ControlFlow<()> {
        self.best_cost.set(progress.best_cost);
        let elapsed = self.started.elapsed();
        if elapsed >= self.next_drawing {
            self.draw(progress, elapsed);
        }
        if INTERRUPTED.load(Ordering::Relaxed) {
            self.stop = Some(Stop::Interrupt);
        } else if self.time_limit.is_some_and(|limit| elapsed >= limit) {
            self.stop = Some(Stop::TimeLimit);
        }
        if self.stop.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}
