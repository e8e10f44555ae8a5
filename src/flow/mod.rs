//! What surrounds a core: its kit, simulators, synthesis and exploration.

pub mod board;
pub mod check;
pub mod config;
#[cfg(feature = "cli")]
pub mod explore;
pub mod job_list;
#[cfg(feature = "cli")]
pub mod job_timer;
pub mod kit;
mod name;
pub mod rtl;
pub mod synth;
mod template;
mod tool;
pub mod verilated;
