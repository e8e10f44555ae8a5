//! `explore`.

use serde_json::Value;

use crate::{Folder, assert_error};

const SWEEP: &str = "explore 0.csv 1.csv 2.csv --board icebreaker --cost-bits 4,12 --activation-bits 4,12 \
                     --rom-size 64 --tile 1x1,1x8,4x4 --iterations 6";

fn with_problems() -> Folder {
    let folder = Folder::new();
    (0..3).for_each(|seed| folder.write_matrix(&format!("{seed}.csv"), 20, 20, seed));
    folder
}

fn costs(core: &Value) -> [f64; 3] {
    ["core_seconds", "luts", "error_percent"].map(|key| core[key].as_f64().unwrap())
}

#[test]
fn the_best_core_fits_is_within_the_error_and_can_be_generated() {
    let folder = with_problems();
    let all = folder.json(&format!("{SWEEP} --max-error 100"));
    let errors = all["candidates"].as_array().unwrap().iter().map(|core| costs(core)[2]);
    let limit = errors.fold(f64::MAX, f64::min) + 1e-9;
    let found = folder.json(&format!("{SWEEP} --max-error {limit} -o best"));
    let cores = found["candidates"].as_array().unwrap();
    let best = &cores[found["best"].as_u64().unwrap() as usize];
    assert!(best["tile"] == "1x8" && best["pareto"] == true && costs(best)[2] <= limit, "{best}");
    assert!(cores.len() == 12 && cores.iter().any(|core| costs(core)[2] > limit), "{found}");
    // Sixteen lanes need more multipliers than the part has.
    assert!(cores.iter().all(|core| (core["fits"] == true) == (core["tile"] != "4x4")));

    let front: Vec<[f64; 3]> =
        cores.iter().filter(|core| core["pareto"] == true).map(costs).collect();
    for core in cores.iter().filter(|core| core["fits"] == true) {
        let beats = |other: &[f64; 3]| {
            *other != costs(core) && (0..3).all(|key| other[key] <= costs(core)[key])
        };
        assert_eq!(front.iter().any(beats), core["pareto"] == false);
    }

    let check = folder
        .json("generate 0.csv --config best/wangnet.toml --finish wta --iterations 6 -o best");
    assert_eq!((&check["lanes"], &check["size"]), (&8.into(), &20.into()));
    let predicted =
        best["core_seconds"].as_f64().unwrap() * found["clock_mhz"].as_f64().unwrap() * 1e6;
    // The cross-check ends by reading three more vectors, at six cycles a word.
    let simulated = check["simulated_cycles"].as_f64().unwrap() - 3.0 * 20.0 * 6.0;
    assert!((predicted / simulated - 1.0).abs() < 0.1, "{predicted} {check}");
    assert!(folder.read("best/explore.svg").contains("Pareto front"));
}

#[test]
fn under_a_cost_limit_pairs_that_break_even_are_no_error() {
    let folder = Folder::new();
    folder.write("even.csv", "1,9,9\n9,5,9\n9,9,5");
    let found = folder.json("explore even.csv --cost-limit 5 --tile 2x2 --max-error 0");
    assert!(found["candidates"].as_array().unwrap().iter().all(|core| costs(core)[2] == 0.0));
}

#[test]
fn the_table_does_not_depend_on_the_threads() {
    let folder = with_problems();
    let [one, three] = ["1", "3"].map(|threads| {
        folder
            .command(SWEEP)
            .arg("--max-error=100")
            .env("RAYON_NUM_THREADS", threads)
            .output()
            .unwrap()
    });
    assert!(one.status.success() && String::from_utf8_lossy(&one.stdout).contains("\n>   1x8"));
    assert_eq!(one.stdout, three.stdout);
}

#[test]
fn when_no_core_qualifies_it_says_why_and_writes_nothing() {
    let folder = with_problems();
    let coarse = "explore 0.csv 1.csv -o best --cost-bits 4 --activation-bits 4 --rom-size 16 --iterations 2";
    assert_error(&folder.run(coarse), 1, "the least error is");
    assert_error(
        &folder.run(&format!("{coarse} --board icebreaker --size 1000")),
        1,
        "no core of size 1000 fits",
    );
    assert_error(&folder.run("explore 0.csv --cost-bits 3"), 2, "from 4 to 16");
    assert!(!folder.path("best").exists());
}
