//! The emitted Verilog.

use std::collections::HashSet;

use crate::{Folder, in_repository};

fn verilog(flags: &str) -> String {
    let folder = Folder::new();
    folder.text(&format!("generate --no-verify -o . {flags}"));
    folder.read("wangnet.v")
}

fn network(flags: &str) -> String {
    verilog(&format!("{flags} --on-chip network"))
}

/// Each module's name, and its text with the comment above it.
fn modules(verilog: &str) -> Vec<(&str, &str)> {
    let body = verilog.split_once("`default_nettype none\n").unwrap().1;
    let texts = body.split_inclusive("\nendmodule\n").map(str::trim);
    texts
        .filter_map(|text| {
            Some((
                text.lines().find_map(|line| line.strip_prefix("module "))?.trim_end_matches(" ("),
                text,
            ))
        })
        .collect()
}

#[test]
fn the_committed_core_is_fresh() {
    let committed = std::fs::read_to_string(in_repository("rtl/wangnet.v")).unwrap();
    assert!(committed == verilog(""), "rtl/wangnet.v is stale: see docs/architecture.md");
}

#[test]
fn each_block_matches_its_snapshot() {
    for (name, text) in modules(&network("--size 6 --tile 2x3 --rom-size 16")) {
        insta::assert_snapshot!(name, text);
    }
}

#[test]
fn small_cores_match_their_snapshots() {
    let narrowest = "--size 2 --tile 1x1 --cost-bits 4 --activation-bits 4 --rom-size 16";
    insta::assert_snapshot!("narrowest_core", network(narrowest));
    let shared = "--size 9 --tile 1x4 --column-units 1 --cost-bits 16 --rom-size 16";
    insta::assert_snapshot!("core_with_a_shared_unit", network(shared));
}

#[test]
fn a_small_solver_matches_its_snapshot() {
    let flags =
        "--size 6 --tile 2x1 --cost-bits 4 --activation-bits 4 --rom-size 16 --jobs pairs,tours";
    insta::assert_snapshot!("core_with_a_solver", verilog(flags));
}

#[test]
fn a_large_core_defines_each_module_once_and_is_the_same_every_time() {
    let large = verilog("--size 256 --tile 8x16 --jobs pairs");
    assert!(large == verilog("--size 256 --tile 8x16 --jobs pairs"));
    let modules = modules(&large);
    let bodies: HashSet<&str> =
        modules.iter().map(|(_, text)| text.split_once(" (\n").unwrap().1).collect();
    // Each shape of RAM is a module of its own.
    let blocks = modules.iter().filter(|(name, _)| !name.starts_with("wangnet_ram_")).count();
    assert!(modules.len() == bodies.len() && blocks < 76, "{blocks}");
    assert!(modules.iter().all(|(name, _)| name.starts_with("wangnet")));
}

#[test]
fn the_command_in_the_header_gives_the_same_file() {
    let original = verilog("--size 10 --tile 3x2 --cost-bits 7 --activation-bits 9 --rom-size 32");
    let command =
        original.split_once("// wangnet generate -o DIR").unwrap().1.split_once("//\n").unwrap().0;
    assert!(original == verilog(&command.replace("\\\n//", "")));
}

/// Yosys 0.23 maps a short comparison with a negative constant to the wrong table.
#[test]
fn nothing_is_ordered_against_a_negative_constant() {
    let core = verilog("--size 64 --tile 4x4 --cost-bits 16 --jobs pairs,tours,boxes,points");
    let is_suspect = |line: &&str| {
        // The first of a statement is its assignment.
        let test =
            if line.ends_with(';') { line.replacen(" <= ", "", 1) } else { line.to_string() };
        [" < -", " > -", " <= -", " >= -"].iter().any(|order| test.contains(order))
    };
    let code = core.lines().filter(|line| !line.trim_start().starts_with("//"));
    assert_eq!(Vec::from_iter(code.filter(is_suspect)), [""; 0]);
}
