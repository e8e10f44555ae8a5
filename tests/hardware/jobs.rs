//! An assignment as one job on a solver core, through each verb.

use serde_json::{Value, json};

use crate::{Folder, assert_error};

const SOLVER: &str = "--jobs pairs --tile 2x2";

/// A tall matrix with negative and fractional costs, a sentinel and a forbidden pair.
const AWKWARD: &str = "0.31,-2.5,1e9\n0.3,-2.4,inf\n0.32,7,0.125\n4,-2.45,0.126\n";

fn solves_as_the_model_does(core: &str) {
    let folder = Folder::new();
    folder.write("awkward.csv", AWKWARD);
    for flags in ["", "--maximize", "--cost-limit 0.2", "--cost-limit -9", "--cost-limit 1e30"] {
        // The limit needs no fifth column.
        let found = folder.json(&format!("solve awkward.csv {flags} {core} --size 4"));
        let expected = folder.json(&format!("solve awkward.csv {flags}"));
        assert_eq!((&found["pairs"], &found["cost"]), (&expected["pairs"], &expected["cost"]));
        assert!(found["job_cycles"].is_u64() && expected["job_cycles"].is_null(), "{found}");
        assert_eq!(found["job_cycles_counted"], true);
    }
}

#[test]
fn solve_runs_one_job_in_rust_hdl() {
    solves_as_the_model_does(&format!("{SOLVER} --backend rust-hdl"));
}

#[test]
#[ignore = "needs Verilator"]
fn solve_runs_one_job_in_verilator_in_the_same_cycles() {
    let folder = Folder::new();
    folder.write_matrix("costs.csv", 4, 4, 0);
    for bits in [32, 128] {
        let core = format!("{SOLVER} --stream-bits {bits} --backend");
        solves_as_the_model_does(&format!("{core} verilator"));
        let cycles = |backend| {
            folder.json(&format!("solve costs.csv {core} {backend}"))["job_cycles"].as_u64()
        };
        assert_eq!(cycles("verilator"), cycles("rust-hdl"));
    }
    let network = format!("solve costs.csv {SOLVER} --backend verilator --iterations 3");
    assert_eq!(folder.json(&network)["iterations"], 3);
}

#[test]
fn flags_that_ask_for_the_network_get_it() {
    let folder = Folder::new();
    folder.write_matrix("costs.csv", 4, 4, 0);
    let solve = format!("solve costs.csv {SOLVER} --backend rust-hdl");
    assert!(folder.text(&solve).contains("\njob cycles "));
    for flags in ["--finish wta", "--iterations 5", "--method paper", "--trace trace.csv"] {
        let found = folder.json(&format!("{solve} {flags}"));
        assert!(found["job_cycles"].is_null() && found["iterations"] != 0, "{flags}: {found}");
    }
}

#[test]
fn a_job_fails_as_the_network_does() {
    let folder = Folder::new();
    folder.write("stuck.csv", "1,inf,inf\n2,inf,inf\n3,4,5");
    let solve = format!("solve stuck.csv {SOLVER} --backend rust-hdl");
    assert_error(&folder.run(&solve), 1, "infeasible");
    assert_eq!(folder.run(&solve).stderr, folder.run("solve stuck.csv").stderr);
    assert_error(&folder.run(&format!("{solve} --size 2")), 2, "size 3");
}

#[test]
fn generate_and_verify_check_an_assignment_as_one_job() {
    let folder = Folder::new();
    folder.write("awkward.csv", AWKWARD);
    let task = format!("awkward.csv --cost-limit 0.2 {SOLVER}");
    let solved = folder.json(&format!("solve {task} --backend rust-hdl --size 4"));
    for verb in ["verify", "generate -o out"] {
        let found = folder.json(&format!("{verb} {task} --size 4"));
        assert!(found["ok"] == true && found["cycles_per_iteration"].is_u64(), "{found}");
        assert_eq!(found["job_cycles"], solved["job_cycles"]);
        assert_eq!(found["solution"]["pairs"], solved["pairs"]);
    }
    let example = folder.text(&format!("verify {SOLVER} --size 7"));
    assert!(example.contains("The job takes") && example.contains("7 rows"), "{example}");

    folder.write("towns.csv", "x,y\n0,0\n0,3\n4,3\n4,0\n2,5");
    for network in ["towns.csv --problem tsp --routes 2", "awkward.csv --max-cycles 500"] {
        let found = folder.json(&format!("verify {network} {SOLVER}"));
        assert!(found["job_cycles"].is_null() && found["iterations"] != 0, "{found}");
    }
}

#[test]
fn explore_rates_solvers_by_their_jobs() {
    let folder = Folder::new();
    folder.write_matrix("small.csv", 5, 5, 0);
    folder.write_matrix("large.csv", 60, 60, 1);
    let sweep = "--stream-bits 128 --cost-bits 4,12 --activation-bits 12 --rom-size 64 \
                 --tile 1x1,2x4 --cost-limit 900 --max-error 0 --size 60";
    let best = |files: &str| -> (Value, Value) {
        let found = folder.json(&format!("explore {files} {sweep} -o best"));
        (found["candidates"][found["best"].as_u64().unwrap() as usize].clone(), found)
    };
    let [small, large] = ["small.csv", "large.csv"]
        .map(|file| best(file).0)
        .map(|core| core["mean_cycles"].as_f64().unwrap());
    let (core, found) = best("small.csv large.csv");
    assert_eq!((&core["tile"], &core["cost_bits"]), (&json!("2x4"), &json!(12)), "{found}");
    let mean = core["mean_cycles"].as_f64().unwrap();
    assert!(small < mean && mean < large && core["worst_cycles"] == large as u64, "{core}");
    let hertz = found["clock_mhz"].as_f64().unwrap() * 1e6;
    assert!((core["core_seconds"].as_f64().unwrap() * hertz - mean).abs() < 1e-6, "{core}");
    assert!(folder.read("best/wangnet.toml").contains("stream_bits = 128"));
    assert!(folder.text(&format!("explore small.csv {sweep}")).contains("worst cycles"));
}

#[test]
fn a_solver_that_nobody_asked_for_is_left_out_where_it_has_no_room() {
    let folder = Folder::new();
    for (board, on_chip) in [
        ("icebreaker", "network"),
        ("ulx3s-25f", "solver"),
        ("ulx3s-85f", "solver"),
        ("arty-a7-35", "solver"),
    ] {
        assert_eq!(folder.json(&format!("synth --estimate --board {board}"))["on_chip"], on_chip);
    }
    let crowded = "generate --no-verify -o out --board ulx3s-25f --size 128 --tile 7x4";
    let output = folder.run(crowded);
    let notes = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && notes.matches("solver is left out").count() == 1, "{notes}");
    assert!(folder.read("out/wangnet.toml").contains("on_chip = \"network\""));
    assert_error(&folder.run(&format!("{crowded} --on-chip solver")), 1, "--on-chip network");
}

#[test]
fn a_solver_that_does_not_fit_is_refused_with_a_way_out() {
    let folder = Folder::new();
    let estimate = "synth --board icebreaker --estimate --on-chip";
    assert_error(&folder.run(&format!("{estimate} solver")), 1, "--on-chip network");
    folder.text(&format!("{estimate} network"));
    // Without the solver it would still have too many lanes.
    let output = folder.run(&format!("{estimate} solver --tile 4x4"));
    assert_error(&output, 1, "use a smaller --tile");
}
