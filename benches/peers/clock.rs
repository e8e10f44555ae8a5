//! CPU time, which other work on the machine disturbs far less than wall time.

use std::hint::black_box;
use std::sync::LazyLock;
use std::time::Instant;

const ROUNDS: usize = 5;
const ROUND_SECONDS: f64 = 0.1;

/// This thread's CPU seconds on Linux, and wall seconds elsewhere.
fn now() -> f64 {
    static START: LazyLock<Instant> = LazyLock::new(Instant::now);
    // The scheduler brings its count up to date when a thread yields.
    std::thread::yield_now();
    let statistics = std::fs::read_to_string("/proc/thread-self/schedstat").ok();
    let nanoseconds = statistics.and_then(|text| text.split(' ').next()?.parse::<f64>().ok());
    nanoseconds.map_or_else(|| START.elapsed().as_secs_f64(), |count| count / 1e9)
}

/// The seconds that `work` takes, and its result.
pub fn timed<T>(work: impl FnOnce() -> T) -> (f64, T) {
    let start = now();
    let result = work();
    (now() - start, result)
}

/// The seconds of one call, from the best of several rounds.
pub fn fastest<T>(mut work: impl FnMut() -> T) -> f64 {
    let (mut calls, mut rounds) = (1, Vec::new());
    while rounds.len() < ROUNDS {
        let (seconds, ()) = timed(|| (0..calls).for_each(|_| drop(black_box(work()))));
        if seconds < ROUND_SECONDS { calls *= 2 } else { rounds.push(seconds / f64::from(calls)) }
    }
    rounds.into_iter().fold(f64::INFINITY, f64::min)
}
