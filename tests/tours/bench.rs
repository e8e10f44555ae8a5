//! `wangnet bench` on folders made here.

use std::fs;

use super::{json, wangnet};

/// A 6x6 grid with a spacing of 10, whose best tour is 360 long, and a small assignment.
fn folder(index: Option<&str>) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    let mut grid =
        "TYPE: TSP\nDIMENSION: 36\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n".to_owned();
    grid.extend((0..36).map(|city| format!("{} {}0 {}0\n", city + 1, city / 6, city % 6)));
    fs::write(folder.path().join("grid.tsp"), grid).unwrap();
    fs::write(folder.path().join("jobs.csv"), "4,1,3\n2,0,5\n3,2,2\n").unwrap();
    if let Some(index) = index {
        fs::write(folder.path().join("index.tsv"), index).unwrap();
    }
    folder
}

#[test]
fn errors_stand_beside_the_published_ones() {
    let index =
        "file\toptimum\tgroup\tpaper_wta\tpaper_2opt\ngrid.tsp\t360\ta\t7\t3\njobs.csv\t4\tb\n";
    let folder = folder(Some(index));
    let report = json("bench", folder.path(), "--renumber");
    assert_eq!(report["instances"][0]["error_percent"], 0.0);
    assert_eq!(report["instances"][0]["paper_percent"], 3.0);
    assert_eq!(report["groups"][1]["error_percent"], 25.0);

    let output = wangnet("bench", folder.path(), "--group a --polish none");
    let table = String::from_utf8(output.stdout).unwrap();
    assert!(
        table.contains("grid.tsp") && table.contains("7.00") && !table.contains("jobs"),
        "{table}"
    );
}

#[test]
fn results_do_not_depend_on_the_threads() {
    let folder = folder(None);
    let [one, three] = [1, 3].map(|threads| {
        let mut report =
            json("bench", folder.path(), &format!("--polish none --threads {threads}"));
        let mut rows = report["instances"].take().as_array().unwrap().clone();
        rows.iter_mut().for_each(|row| row["seconds"] = 0.into());
        rows
    });
    assert_eq!(one.len(), 2);
    assert_eq!(one, three);
}

#[test]
fn a_bad_instance_is_reported_and_the_rest_are_solved() {
    let folder = folder(Some("file\toptimum\nabsent.tsp\t1\njobs.csv\t5\n"));
    let output = wangnet("bench", folder.path(), "");
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("absent.tsp"));
    assert!(String::from_utf8_lossy(&output.stdout).contains("1 solved, 1 at"));
}

#[test]
fn bad_usage_names_its_cause() {
    for (index, flags, cause) in [
        ("file\tgroup\ngrid.tsp\ta\n", "--group z", "one of [\"a\"]"),
        ("file\toptimum\ngrid.tsp\tlong\n", "", "index.tsv"),
        ("file\n", "", "no instances"),
        ("file\ngrid.tsp\n", "--beta 2", "--method paper"),
        ("file\ngrid.tsp\n", "--method paper --tau-rule 19 --tau 301", "from 5 to 300"),
        ("file\ngrid.tsp\n", "--method paper --pure", "for assignments"),
        ("file\ngrid.tsp\n", "--routes 0", "--routes must be from 1"),
    ] {
        let output = wangnet("bench", folder(Some(index)).path(), flags);
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(2) && message.contains(cause), "{message}");
    }
}

#[test]
fn tables_1_to_3_show_that_ties_defeat_only_the_pure_network() {
    let report = json("bench", "--paper-tables", "");
    let count = |table: usize, column: usize, key: &str| {
        report["tables"][table]["columns"][column]["measured"][key].as_u64().unwrap()
    };
    assert!(count(0, 5, "optimal") >= 42);
    assert_eq!(count(1, 5, "infeasible"), 53);
    for column in 0..5 {
        assert_eq!(count(2, column, "optimal") + count(2, column, "suboptimal"), 100);
    }
    assert!(count(2, 1, "optimal") >= 88);
}
