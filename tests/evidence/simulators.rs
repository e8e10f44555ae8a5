//! `verify --sim` and `solve --backend verilator`.

use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::kit::{Kit, broken, run, wangnet};

const TINY_CORE: &str = "--size 5 --tile 2x3 --on-chip network";

fn tsplib(file: &str) -> PathBuf {
    Path::new(&std::env::var_os("WANGNET_DATA").expect("WANGNET_DATA")).join("tsplib").join(file)
}

/// Passes on a solve and on the exercise's vectors, and fails once those expect something else.
fn assert_cross_checks(simulator: &str, exercised: bool) {
    let verify = |flags: &str| wangnet(&format!("verify --json --sim {simulator} {flags}"));
    let report = run(&mut verify(&format!("{TINY_CORE} --max-cycles 500"))).json();
    assert_eq!((&report["ok"], &report["simulator"]), (&true.into(), &simulator.into()));
    assert!(report["iterations"].as_u64() > Some(5), "{report}");

    let kit = Kit::generate(TINY_CORE);
    let replay = |file| run(verify("--vectors").arg(kit.path(file)));
    if exercised {
        assert!(replay("wangnet_vectors.txt").json()["compared"].as_u64() > Some(1000));
    }
    kit.write("wrong.txt", &broken(&kit.read("wangnet_vectors.txt"), "\nR 4 1\n", "\nR 4 2\n"));
    replay("wrong.txt").failed_with("VERSION is 0x00000001 in hardware, 0x00000002 in the model");
}

#[test]
#[ignore = "needs Icarus"]
fn icarus_agrees_with_the_model() {
    assert_cross_checks("icarus", true);
}

#[test]
#[ignore = "needs Verilator"]
fn verilator_agrees_with_the_model() {
    assert_cross_checks("verilator", true);
}

#[test]
#[ignore = "needs Yosys and Icarus"]
fn the_netlist_agrees_with_the_model() {
    assert_cross_checks("netlist", false);
}

#[test]
fn a_missing_tool_is_named_with_its_install_command() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("costs.csv"), "1,2\n4,3\n").unwrap();
    let bare = |line: &str| run(wangnet(line).env("PATH", folder.path()).current_dir(&folder));
    bare("verify --sim icarus").failed_with("apt-get install iverilog");
    bare("verify --sim verilator").failed_with("apt-get install verilator");
    bare("solve costs.csv --backend verilator").failed_with("apt-get install verilator");
    std::fs::write(folder.path().join("iverilog"), "").unwrap();
    bare("verify --sim netlist").failed_with("apt-get install yosys");
}

#[test]
#[ignore = "needs Verilator, and TSPLIB in WANGNET_DATA"]
fn verilator_finds_the_models_tours_with_one_build() {
    let cache = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    let mut builds = Vec::new();
    for (file, flags) in
        [("eil51.tsp", ""), ("kroA200.tsp", "--routes 40"), ("rbg323.atsp", "--routes 15")]
    {
        let [model, hardware] = ["model", "verilator"].map(|backend| {
            let line = format!("solve --json --size 323 --tile 4x4 --backend {backend} {flags}");
            let answer =
                run(wangnet(&line).arg(tsplib(file)).env("WANGNET_CACHE", cache.path())).json();
            ["tour", "cost", "lower_bound", "iterations", "routes"].map(|key| answer[key].clone())
        });
        assert!(!model.contains(&Value::Null), "{model:?}");
        assert_eq!(hardware, model, "{file}");
        println!("{file}: cost {}, {} iterations, {} routes", model[1], model[3], model[4]);

        let built = std::fs::read_dir(&cache).unwrap().map(Result::unwrap);
        let stamp =
            |file: std::fs::DirEntry| (file.path(), file.metadata().unwrap().modified().unwrap());
        builds.push(built.map(stamp).collect::<Vec<_>>());
    }
    builds.dedup();
    assert!(builds.len() == 1 && builds[0].len() == 1, "{builds:?}");
}
