//! The threads for parallel work, in place of rayon's global pool.
//!
//! A forked child inherits a pool without its threads, and would wait for them for ever. So each
//! process makes its own, and every parallel iterator runs inside [`install`].

use std::sync::{Arc, Mutex};

use rayon::{ThreadPool, ThreadPoolBuilder};

/// Runs `work` on the caller's pool if it is in one, and otherwise on that of this process.
pub fn install<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    if rayon::current_thread_index().is_some() { work() } else { pool().install(work) }
}

/// The threads that [`install`] would give.
pub fn count() -> usize {
    match rayon::current_thread_index() {
        Some(_) => rayon::current_num_threads(),
        None => pool().current_num_threads(),
    }
}

fn pool() -> Arc<ThreadPool> {
    static SHARED: Mutex<Option<(u32, Arc<ThreadPool>)>> = Mutex::new(None);
    let start = || Arc::new(ThreadPoolBuilder::new().build().expect("the system has threads"));
    // A thread that held the lock during a fork will never release it in the child.
    let Ok(mut shared) = SHARED.try_lock() else { return start() };
    let process = std::process::id();
    // To drop a parent's pool would take its threads' locks.
    std::mem::forget(shared.take_if(|(owner, _)| *owner != process));
    Arc::clone(&shared.get_or_insert_with(|| (process, start())).1)
}
