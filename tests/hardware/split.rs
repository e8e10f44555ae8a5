//! `generate --split`.

use std::collections::BTreeSet;
use std::process::Command;

use crate::{Folder, assert_error};

const SOLVER: &str = "generate --no-verify -o . --size 5 --tile 2x3 --on-chip solver";
const NETWORK: &str = "generate --no-verify -o . --size 3 --tile 1x1 --on-chip network";

fn listed(folder: &Folder, list: &str) -> BTreeSet<String> {
    folder.read(list).lines().filter(|line| !line.starts_with("//")).map(String::from).collect()
}

fn present(folder: &Folder) -> BTreeSet<String> {
    let entries = std::fs::read_dir(folder.path("wangnet_modules")).unwrap();
    entries
        .map(|entry| format!("wangnet_modules/{}", entry.unwrap().file_name().display()))
        .collect()
}

/// Verilator complains of a missing module, of a spare one, and of one in a file of another name.
#[test]
#[ignore = "needs Verilator"]
fn each_list_passes_the_linter_by_itself() {
    let folder = Folder::new();
    folder.text(&format!("{SOLVER} --split"));
    for list in ["wangnet.f", "wangnet_solver.f"] {
        let mut lint = Command::new("verilator");
        lint.args(["--lint-only", "-Wall", "-f", list]).current_dir(folder.path(""));
        let output = lint.output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    }
}

#[test]
fn the_files_are_the_single_files_modules_and_that_opens_with_both_hierarchies() {
    let folder = Folder::new();
    folder.text(&format!("{SOLVER} --split"));
    let (single, files) = (folder.read("wangnet.v"), present(&folder));
    assert_eq!(files, &listed(&folder, "wangnet.f") | &listed(&folder, "wangnet_solver.f"));
    assert_eq!(files.len(), single.matches("\nmodule ").count());
    let header = single.split_once("`timescale").unwrap().0;
    for line in ["// wangnet\n", "// wangnet_solver\n", " lane[2][3]: wangnet_lane\n"] {
        assert!(header.contains(line), "{line}{header}");
    }
    for file in files {
        let text = folder.read(&file);
        assert!(single.contains(
            text.split("`default_nettype ").nth(1).unwrap().trim_start_matches("none\n")
        ));
    }
}

#[test]
fn a_second_run_leaves_nothing_stale_and_keeps_the_users_files() {
    let folder = Folder::new();
    folder.text(&format!("{SOLVER} --split"));
    let copy = "wangnet_modules/my_lane.v";
    folder.write(copy, folder.read("wangnet_modules/wangnet_lane.v"));

    folder.text(&format!("{NETWORK} --split"));
    assert_eq!(present(&folder), &listed(&folder, "wangnet.f") | &BTreeSet::from([copy.into()]));
    assert!(!folder.path("wangnet_solver.f").exists());

    folder.text(NETWORK);
    assert_eq!(present(&folder), BTreeSet::from([copy.into()]));
    assert!(!folder.path("wangnet.f").exists());

    folder.write("wangnet.f", "mine.v\n");
    let single = folder.read("wangnet.v");
    assert_error(&folder.run(&format!("{SOLVER} --split")), 2, "wangnet did not write it");
    assert!(folder.read("wangnet.v") == single);
    folder.text(NETWORK);
    assert_eq!(folder.read("wangnet.f"), "mine.v\n");
}
