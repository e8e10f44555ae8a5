//! Packets in.

mod framing;

pub use framing::Intake;
