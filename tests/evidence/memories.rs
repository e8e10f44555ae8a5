//! Broken memories in the emitted Verilog, against the kit's Makefile.

use crate::kit::{Kit, broken};

const COST_READ: &str = "read_data <= memory[address];";
const WHOLE: &str = "Tested every word of every memory.";

/// Makes each cost memory read 0 where `condition` holds.
fn break_costs(kit: &Kit, condition: &str) {
    let read = format!("read_data <= {condition} ? 12'd0 : memory[address];");
    kit.write("wangnet.v", &broken(&kit.read("wangnet.v"), COST_READ, &read));
}

#[test]
#[ignore = "needs Verilator"]
fn make_sim_finds_a_fifth_of_a_large_cost_memory_reading_zero() {
    let kit = Kit::network("--size 256 --tile 2x2");
    // The last quarter of the rows in most columns, which thin and small problems never reach.
    break_costs(&kit, "address[6:0] >= 96 && address >= 3072");
    kit.run("make sim SIMULATOR=verilator").failed_with("_sum[");
}

/// Only Icarus has words that are X, so the campaign in rust-hdl cannot stand in for this.
#[test]
#[ignore = "needs Icarus"]
fn make_sim_finds_a_word_of_any_memory_that_is_never_written() {
    let kit = Kit::network("--size 47 --tile 1x1 --cost-bits 10 --activation-bits 4 --rom-size 16");
    let sound = kit.read("wangnet.v");
    assert!(kit.run("make sim").passed().contains(WHOLE));
    let drop_write = |instance: &str, port: &str, word: usize| {
        let write = format!("memory[{port}] <= write_data;");
        let other = format!(
            "begin : named reg [8*80-1:0] path; $sformat(path, \"%m\"); \
             if ({port} != {word} || path != \"wangnet_tb.dut.{instance}.named\") {write} end"
        );
        kit.write("wangnet.v", &broken(&sound, &write, &other));
        kit.run("make sim").failed_with("FAIL cycle");
    };
    // Row 45 of column 45, which no random problem reaches.
    drop_write("memory.bank.costs", "address", 45 * 47 + 45);
    for instance in [
        "row_feed.potentials",
        "row_feed.feedback",
        "decay.gains",
        "decay.schedules",
        "row_sums.sums",
        "row_bank.state",
        "column_feed.potentials",
        "column_bank.state",
    ] {
        drop_write(&format!("core.{instance}"), "write_address", 45);
    }
}

#[test]
#[ignore = "needs Verilator"]
fn make_sim_says_what_it_left_out_and_sim_full_tests_that() {
    let kit = Kit::network("--size 800 --tile 1x2");
    break_costs(&kit, "address == 300700");
    let log = kit.run("make sim SIMULATOR=verilator").passed();
    assert!(log.contains("Left out the word-by-word test of the 640000 costs"), "{log}");
    assert!(log.contains("make sim-full") && !log.contains(WHOLE), "{log}");
    kit.run("make sim-full SIMULATOR=verilator").failed_with("_sum[");
}

#[test]
#[ignore = "needs Icarus"]
fn a_small_kit_has_one_file_of_vectors_for_both_targets() {
    let kit = Kit::network("--size 2 --tile 1x1");
    assert!(!kit.path("wangnet_full_vectors.txt").exists());
    assert!(kit.run("make sim-full").passed().contains(WHOLE));
    kit.run("make sim SIMULATOR=other").failed_with("must be icarus or verilator");
}
