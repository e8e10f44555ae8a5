//! The kit's LiteX module and its firmware, in a simulated SoC.

use std::process::Command;

use crate::kit::{Kit, run, source};

/// Runs the tests of some files in `sim/soc` whose names pass `filter`.
fn pytest(size: usize, files: &[&str], filter: &str) {
    let core = "--tile 1x8 --cost-bits 16 --jobs pairs,tours,boxes,points --stream-bits 128";
    let kit = Kit::generate(&format!("--size {size} {core}"));
    let mut pytest = kit.command("python3 -B -m pytest -q -s -p no:cacheprovider -k");
    pytest.arg(filter).args(files.iter().map(|file| source(&format!("sim/soc/{file}"))));
    print!("{}", run(pytest.env("WANGNET_KIT", kit.path(""))).passed());
}

#[test]
#[ignore = "needs GCC for RISC-V and Arm, pytest and sim/soc/requirements.txt"]
fn the_litex_module_suits_each_bus_and_processor_or_refuses_it() {
    pytest(16, &["test_litex.py"], "");
}

#[test]
#[ignore = "needs GCC for RISC-V, pytest and sim/soc/requirements.txt"]
fn the_soc_for_the_ulx3s_elaborates_with_its_firmware() {
    pytest(128, &["test_ulx3s.py"], "");
}

#[test]
#[ignore = "needs a C compiler, pytest and sim/soc/requirements.txt"]
fn the_processors_own_solvers_and_the_tracker_give_good_answers() {
    let files = ["test_cpu_tours.py", "test_cpu_items.py", "test_tracker.py"];
    pytest(128, &files, "not real_sequences");
}

#[test]
#[ignore = "needs a C compiler, pytest, sim/soc/requirements.txt and WANGNET_DATA"]
fn the_tracker_follows_real_sequences_as_in_floating_point() {
    pytest(128, &["test_tracker.py"], "real_sequences");
}

/// The script checks each answer. These few matrices say little about speed, so the bounds are loose.
#[test]
#[ignore = "needs Verilator, GCC for RISC-V, sim/soc/requirements.txt and WANGNET_DATA"]
fn a_litex_soc_solves_jobs_in_every_way_and_faster_than_its_processor() {
    let mut script = Command::new(source("sim/soc/run"));
    script.args(["--json", "--matrices", "2"]).env("WANGNET", env!("CARGO_BIN_EXE_wangnet"));
    let report = run(&mut script).json();
    for work in ["uniform-16", "uniform-64", "MOT20-01", "MOT20-01-boxes", "points-64"] {
        let cycles = ["dma_cycles", "bus_dma_cycles", "fed_cycles", "cpu_cycles"]
            .map(|key| report[work][key].as_f64().unwrap());
        assert!(cycles.is_sorted() && 5.0 * cycles[0] < cycles[3], "{report}");
        let [dma, cpu] =
            ["dram_dma_cycles", "dram_cpu_cycles"].map(|key| report[work][key].as_f64().unwrap());
        assert!(cycles[1] < dma && cycles[3] < cpu && 2.0 * dma < cpu, "{report}");
    }
    assert!(report["uniform-64"]["cpu_cycles"].as_f64().unwrap() <= 500_000.0, "{report}");
    assert!(report["MOT20-01-boxes"]["cpu_cycles"].as_f64().unwrap() <= 60_000.0, "{report}");
    assert!(report["points-64"]["cpu_cycles"].as_f64().unwrap() <= 400_000.0, "{report}");
    // The SoC has repeated the host's routes. A short run has fixed efforts, so no ratio holds.
    let tours = ["dma_cycles", "bus_dma_cycles", "fed_cycles"]
        .map(|key| report["tours"][key].as_f64().unwrap());
    assert!(tours.is_sorted(), "{report}");
    assert!(report["tours"]["cpu_cycles"].as_f64().unwrap() <= 1_000_000.0, "{report}");
}
