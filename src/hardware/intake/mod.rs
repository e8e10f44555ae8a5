//! Packets in: their framing, and what each kind of content makes of them.

mod framing;
mod matrix;
mod ports;
mod unit;

pub use ports::Terms;
pub use unit::Intake;
