//! What a core needs on a board: a reset, a UART, a bridge to its bus, and status lights.

mod bridge;
mod housekeeping;
mod system;
mod uart;

pub use bridge::Bridge;
pub use housekeeping::Surroundings;
pub use system::System;
