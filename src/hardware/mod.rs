//! The core, described in rust-hdl, and its Verilog.
