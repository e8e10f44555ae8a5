//! How a caller follows a search, and stops it early.

/// Called now and then in a long search, which it can stop.
pub type Poll<'a> = &'a mut dyn FnMut() -> std::ops::ControlFlow<()>;

/// The state of a search after a run of the network.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Progress {
    /// The network's iterations so far.
    pub iterations: u64,
    /// The share of the budget that is used, from 0 to 1.
    pub fraction: f64,
    /// The cost of the best solution so far.
    pub best_cost: Option<f64>,
}

/// Follows a search.
pub trait Monitor {
    /// Called after each run of the network. On `Break` the search returns its best solution.
    fn report(&mut self, progress: &Progress) -> std::ops::ControlFlow<()>;
}

/// Lets every search run to its end.
#[derive(Debug, Clone, Copy)]
pub struct Unwatched;

impl Monitor for Unwatched {
    fn report(&mut self, _: &Progress) -> std::ops::ControlFlow<()> {
        std::ops::ControlFlow::Continue(())
    }
}
