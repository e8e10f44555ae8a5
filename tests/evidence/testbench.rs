//! The kit as an engineer without Rust uses it: its Makefile, its FuseSoC file and its testbench.

use crate::kit::{Kit, Outcome, SMALL_CORE, broken, count_from, run, source};

/// Inverts the last bit of what the core reads out.
const MISMATCH: [&str; 2] =
    ["m_axis_tdata = unloader_stream_tdata", "m_axis_tdata = unloader_stream_tdata ^ 32'd1"];

#[test]
#[ignore = "needs Icarus"]
fn make_sim_passes_and_fails_on_a_mismatch_an_x_or_a_time_out() {
    let kit = Kit::network("--size 4 --tile 2x2");
    assert!(kit.run("make sim").passed().contains("PASS"));
    let core = kit.read("wangnet.v");
    for ([old, new], complaint) in [
        (MISMATCH, "m_axis_tdata[0] is"),
        (["irq = registers_irq", "irq = 1'bx"], "irq is X"),
        (
            ["m_axis_tdata = unloader_stream_tdata", "m_axis_tdata = 32'bx"],
            "is 0xxxxxxxxx in hardware",
        ),
        (["s_axis_tready = loader_stream_tready", "s_axis_tready = 1'b0"], "time-out"),
    ] {
        kit.write("wangnet.v", &broken(&core, old, new));
        kit.run("make sim").failed_with(complaint);
    }
}

/// Only a simulator with X shows a register that is read before anything has set it.
#[test]
#[ignore = "needs Icarus"]
fn a_search_that_looks_ahead_and_a_twin_pricer_start_from_unknown_registers() {
    let kit = Kit::generate("--size 9 --tile 2x8 --cost-bits 16 --jobs points");
    assert!(kit.run("make sim").passed().contains("PASS"));
}

#[test]
#[ignore = "needs Icarus"]
fn make_sim_refuses_vectors_that_are_missing_cut_short_or_for_another_core() {
    let kit = Kit::network("--size 2 --tile 1x1");
    kit.run("make sim VECTORS=absent.txt").failed_with("cannot open the vectors");
    let vectors = kit.read("wangnet_vectors.txt");
    kit.write("cut.txt", &vectors[..=vectors.find("\nT ").unwrap()]);
    kit.run("make sim VECTORS=cut.txt").failed_with("the vectors end early");
    kit.write("other.txt", &Kit::network("--size 3 --tile 1x1").read("wangnet_vectors.txt"));
    kit.run("make sim VECTORS=other.txt").failed_with("for another core");
}

fn fusesoc(kit: &Kit, target: &str, name: &str) -> Outcome {
    let mut command = kit.command("fusesoc --cores-root . run --clean --target");
    // Keep the user's own libraries and cache out of it.
    for folder in ["XDG_CONFIG_HOME", "XDG_CACHE_HOME", "XDG_DATA_HOME"] {
        command.env(folder, kit.path("home"));
    }
    run(command.args([target, name]))
}

#[test]
#[ignore = "needs FuseSoC, Icarus and Verilator"]
fn fusesoc_simulates_and_lints_the_kit() {
    // Unquoted, this name would be a Boolean in YAML.
    let kit = Kit::network("--name yes --size 3 --tile 1x2");
    let fusesoc = |target: &str| fusesoc(&kit, target, "yes");
    assert!(fusesoc("sim").passed().contains("PASS"));
    fusesoc("lint").passed();

    let core = kit.read("yes.v");
    kit.write("yes.v", &broken(&core, MISMATCH[0], MISMATCH[1]));
    fusesoc("sim").failed_with("FAIL cycle");
    kit.write("yes.v", &broken(&core, "assign irq", "wire spare = reset;\n    assign irq"));
    fusesoc("lint").failed_with("UNUSED");
}

#[test]
#[ignore = "needs FuseSoC and Verilator"]
fn make_and_fusesoc_lint_the_module_without_registers() {
    let kit = Kit::generate("--size 3 --tile 1x2 --jobs pairs");
    fusesoc(&kit, "lint_solver", "wangnet").passed();
    let data = "assign m_axis_tdata = unit_results_tdata";
    let spoilt = broken(&kit.read("wangnet.v"), data, &format!("wire spare = reset;\n    {data}"));
    kit.write("wangnet.v", &spoilt);
    fusesoc(&kit, "lint_solver", "wangnet").failed_with("UNUSED");
    kit.run("make lint").failed_with("UNUSED");
}

#[test]
#[ignore = "needs Verilator and Icarus"]
fn two_cores_share_a_design() {
    let kit = Kit::generate("--name left --size 5 --tile 2x2 --jobs pairs,tours");
    kit.write(
        "right.v",
        &Kit::generate("--name right --size 9 --tile 2x3 --jobs tours").read("right.v"),
    );
    std::fs::copy(source("sim/two_cores.v"), kit.path("two_cores.v")).unwrap();
    let files = "two_cores.v left.v right.v";
    kit.run(&format!(
        "verilator --lint-only -Wall -Wno-DECLFILENAME --top-module two_cores {files}"
    ))
    .passed();
    assert_eq!(kit.run(&format!("iverilog -g2005 -Wall {files}")).passed(), "");
}

/// `WANGNET_MUTANTS` sets the size of the sample.
fn assert_catches_mutants(kit: &Kit, usual_sample: usize, flags: &str) {
    let sample = count_from("WANGNET_MUTANTS", usual_sample).to_string();
    let mut script = kit.command("python3");
    script.arg(source("sim/mutate.py")).args([".", "--sample", &sample]);
    print!("{}", run(script.args(flags.split(' '))).passed());
}

#[test]
#[ignore = "needs Icarus and Python"]
fn the_testbench_catches_nine_mutants_in_ten() {
    assert_catches_mutants(&Kit::network(SMALL_CORE), 40, "--at-least 90");
}

/// So small a sample finds only a great loss. `docs/verification.md` has a larger one.
#[test]
#[ignore = "needs Icarus and Python"]
fn the_testbench_catches_most_mutants_of_the_tour_unit() {
    let kit = Kit::generate("--size 23 --tile 2x2 --cost-bits 16 --jobs tours");
    assert_catches_mutants(&kit, 8, "--within wangnet_tour_unit --at-least 75");
}

#[test]
#[ignore = "needs Icarus and Python"]
fn the_testbench_catches_most_mutants_of_the_item_unit() {
    let kit = Kit::generate("--size 23 --tile 1x4 --cost-bits 16 --jobs boxes,points");
    assert_catches_mutants(&kit, 6, "--within wangnet_item_unit_32 --at-least 75");
}
