//! The cost banks.

mod span_access;

pub use span_access::CostPort;
