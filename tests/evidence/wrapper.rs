//! `NAME_axi` and `NAME_solver_axi`. The driver's tests simulate the first as well.

use crate::kit::{Kit, broken, run, source};

const CORE: &str = "--size 5 --tile 1x2 --jobs pairs --stream-bits 64";

#[test]
#[ignore = "needs Verilator, Icarus and Yosys"]
fn the_wrappers_lint_without_a_warning() {
    for kit in [Kit::generate(CORE), Kit::network("--size 2 --tile 1x1")] {
        assert!(kit.run("make lint").passed().contains("--top-module wangnet_axi"));
        assert_eq!(kit.run("iverilog -g2005 -Wall wangnet.v wangnet_axi.v").passed(), "");
        let mut yosys = kit.command("yosys -q -e . wangnet.v wangnet_axi.v -p");
        run(yosys.arg("hierarchy -check -top wangnet_axi; proc; check -assert")).passed();
    }
}

#[test]
#[ignore = "needs Icarus, and Python with sim/requirements.txt"]
fn a_third_party_client_drives_the_wrappers() {
    let kit = Kit::generate(CORE);
    let client = || run(kit.command("python3 -B").arg(source("sim/wrapper_client.py")).arg("."));
    let log = client().passed();
    assert!(log.contains("TESTS=4 PASS=4") && log.contains("TESTS=1 PASS=1"), "{log}");

    // Only overlapping accesses can tell that the core and the feed now both owe a response.
    kit.write("wangnet_axi.v", &broken(&kit.read("wangnet_axi.v"), " && !feed_bus_rvalid)", ")"));
    client().failed_with("TESTS=4 PASS=3");
}

/// Platform Designer is not at hand, so this stands in for it, and prints the ports that it is told of.
const DESIGNER: &str = "
    proc package args {}
    proc unknown {command args} {if {![regexp ^(add|set)_ $command]} {error $command}}
    proc add_interface_port {interface port role direction bits} {
        set range [expr {$bits > 1 ? \"\\[[expr {$bits - 1}]:0\\]\" : {[0:0]}}]
        puts \"[string tolower $direction] $range $port\"
    }
    source $argv";

#[test]
#[ignore = "needs Tcl and Yosys"]
fn platform_designers_components_have_the_ports_of_the_verilog() {
    let kit = Kit::generate(CORE);
    kit.write("designer.tcl", DESIGNER);
    for module in ["wangnet_axi", "wangnet_solver_axi"] {
        let described = kit.run(&format!("tclsh designer.tcl {module}_hw.tcl")).passed();
        let script = format!("read_verilog wangnet_axi.v; tee -o ports.txt portlist {module}");
        run(kit.command("yosys -q -p").arg(script)).passed();
        let declared = kit.read("ports.txt");
        let [described, declared] = [&described, &declared].map(|text| {
            std::collections::BTreeSet::from_iter(text.lines().filter(|line| line.contains('[')))
        });
        assert!(declared.len() >= 12);
        assert_eq!(described, declared);
    }
}
