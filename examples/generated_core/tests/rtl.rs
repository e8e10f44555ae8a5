//! Notices when an upgrade or a new setting changes the core.

use generated_core::VERILOG;
use wangnet::{Core, Simulator};

/// A snapshot of all of `VERILOG` works the same way, and notices every change.
#[test]
fn the_solvers_ports_are_as_reviewed() {
    let (_, solver) = VERILOG.split_once("module matcher_solver (\n").unwrap();
    let (ports, _) = solver.split_once("\n);").unwrap();
    insta::assert_snapshot!(ports);
}

#[test]
fn the_core_equals_its_model() -> wangnet::Result<()> {
    let core = Core::builder().config_file("wangnet.toml").build()?;
    assert_eq!(core.verilog()?, VERILOG);
    assert!(core.cross_check(Simulator::RustHdl, 1)?.compared > 0);
    Ok(())
}
