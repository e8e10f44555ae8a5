//! The generated core and its kit, judged by tools that we did not write.
//!
//! A test that needs such a tool is ignored by default. `docs/verification.md` has the
//! commands.

mod axi_client;
mod driver;
mod formal;
mod kit;
mod memories;
mod simulators;
mod soc;
mod sweep;
mod testbench;
mod wrapper;
