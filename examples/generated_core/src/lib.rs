//! The generated files, for whatever builds the rest of the design.

/// The core.
pub const VERILOG: &str = include_str!(concat!(env!("OUT_DIR"), "/matcher.v"));
/// The register map, for firmware.
pub const REGISTERS: &str = include_str!(concat!(env!("OUT_DIR"), "/matcher_registers.h"));
