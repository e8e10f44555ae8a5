//! How a long solve is stopped.

use crate::solver::monitor::Poll;

/// The rows that are read between two chances to stop: some milliseconds.
const ROWS_PER_POLL: usize = 1 << 12;

/// Why a solve ended without an answer.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Halt {
    Stopped,
    /// `row` and `rivals` others have too little room between them.
    Blocked {
        row: u32,
        rivals: usize,
    },
}

pub struct Pace<'a> {
    poll: Poll<'a>,
    unpolled: usize,
}

impl<'a> Pace<'a> {
    pub fn new(poll: Poll<'a>) -> Self {
        Self { poll, unpolled: 0 }
    }

    /// Counts rows that were read, and gives a chance to stop once they are many.
    #[inline(always)]
    pub fn count(&mut self, rows: usize) -> Result<(), Halt> {
        self.unpolled += rows;
        if self.unpolled < ROWS_PER_POLL {
            return Ok(());
        }
        self.unpolled = 0;
        if (self.poll)().is_break() { Err(Halt::Stopped) } else { Ok(()) }
    }
}
