//! A test for your own crate, which notices when an upgrade or a setting changes your core. It
//! needs `insta` and `wangnet` as development dependencies.
//!
//! Try it with `cargo test --example snapshot_test`.

#[test]
fn the_solvers_ports_are_as_reviewed() -> wangnet::Result<()> {
    let core = wangnet::Core::builder().name("matcher").size(32).stream_bits(64).build()?;
    let verilog = core.verilog()?;
    // A snapshot of all of `verilog` works the same way, and notices every change.
    let (_, solver) = verilog.split_once("module matcher_solver (\n").unwrap();
    let (ports, _) = solver.split_once("\n);").unwrap();
    insta::assert_snapshot!(ports);
    Ok(())
}
