//! The blocks that decide what the datapath does in each cycle.

mod column_cursor;
mod controller;
mod delay;
mod sweep;

pub use column_cursor::ColumnCursor;
pub use controller::Controller;
pub use delay::Delay;
pub use sweep::Sweep;
