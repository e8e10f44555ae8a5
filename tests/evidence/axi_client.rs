//! The bus under cocotbext-axi.

use crate::kit::{Kit, broken, run, source};

#[test]
#[ignore = "needs Icarus, and Python with sim/requirements.txt"]
fn a_third_party_client_drives_the_bus() {
    let kit = Kit::network("--size 6 --tile 2x3");
    let client = || run(kit.command("python3 -B").arg(source("sim/axi_client.py")).arg("."));
    assert!(client().passed().contains("TESTS=3 PASS=3"));

    // Only a client that stalls can tell that this core does not wait.
    let hasty =
        broken(&kit.read("wangnet.v"), ".stream_tready(m_axis_tready)", ".stream_tready(1'b1)");
    kit.write("wangnet.v", &hasty);
    client().failed_with("TESTS=3 PASS=0");
}
