//! The manual, held to the product that it describes.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::process::Command;

use crate::{Folder, in_repository};

const PAGE: &str = "docs/integration.md";

/// Each text that stands between `open` and the next `close`.
fn between<'a>(text: &'a str, open: &'a str, close: &'a str) -> impl Iterator<Item = &'a str> {
    text.split(open).skip(1).map(move |rest| rest.split_once(close).unwrap().0)
}

/// The page on integration, and the core whose command it gives.
fn page_and_kit() -> (String, Folder) {
    let (page, folder) = (fs::read_to_string(in_repository(PAGE)).unwrap(), Folder::new());
    let flags = between(&page, "`wangnet generate ", "`").next().unwrap();
    folder.text(&format!("generate {flags} --no-verify"));
    (page, folder)
}

fn number(text: &str) -> u32 {
    text.strip_prefix("0x").map_or(text.parse(), |hex| u32::from_str_radix(hex, 16)).unwrap()
}

/// What a header must define for the table under `heading`. A field is written `NAME[high:low]`.
fn tabulated(page: &str, heading: &str, group: &str) -> BTreeMap<String, u32> {
    let section = between(page, heading, "\n## ").next().unwrap();
    let mut macros = BTreeMap::new();
    for row in section.lines().filter(|line| line.starts_with('|')).skip(2) {
        let cells = Vec::from_iter(row.split('|').map(str::trim));
        let name = cells[2].trim_matches('`');
        macros.insert(format!("{group}_{name}"), number(cells[1]));
        for field in cells[4].split_whitespace() {
            let (field, bits) = field.trim_matches(['`', ']']).split_once('[').unwrap();
            let (high, low) = bits.split_once(':').unwrap_or((bits, bits));
            let field = format!("{}_{field}", name.trim_start_matches("LOAD_"));
            let mask = (u32::MAX >> (31 - number(high))) & (u32::MAX << number(low));
            macros.insert(format!("{field}_POS"), number(low));
            macros.insert(format!("{field}_MASK"), mask);
        }
    }
    macros
}

#[test]
fn the_registers_and_commands_are_those_of_the_header() {
    let (page, kit) = page_and_kit();
    let header = kit.read("out/wangnet_registers.h");
    let tables = &header[header.find("#define WANGNET_REG_").unwrap()..];
    let tables = tables.split_once("/* ---- Jobs").unwrap().0;
    let defined = BTreeMap::from_iter(between(tables, "#define WANGNET_", "u\n").map(|line| {
        let (name, value) = line.split_once(' ').unwrap();
        (name.to_owned(), number(value.trim()))
    }));

    let mut documented = tabulated(&page, "## Register map\n", "REG");
    documented.extend(tabulated(&page, "## Commands\n", "CMD"));
    assert_eq!(documented, defined);
}

#[test]
#[ignore = "needs Verilator"]
fn the_instantiations_lint() {
    let (page, kit) = page_and_kit();
    let examples = Vec::from_iter(between(&page, "```verilog\n", "```"));
    assert_eq!(examples.len(), 2);
    for example in examples {
        let top = "`timescale 1ns / 1ps\n`default_nettype none\nmodule top (input wire clk, input wire reset);";
        kit.write("top.v", format!("{top}\n{example}endmodule\n"));
        // The reader's own logic drives and reads the example's wires.
        let flags = "--lint-only -Wall -Wno-DECLFILENAME -Wno-UNDRIVEN -Wno-UNUSED";
        let mut verilator = Command::new("verilator");
        verilator.args(flags.split(' ')).args(["--top-module", "top", "top.v", "out/wangnet.v"]);
        let output = verilator.current_dir(kit.path("")).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    }
}

/// A page without its fenced code.
fn prose(page: &Path) -> String {
    fs::read_to_string(page).unwrap().split("```").step_by(2).collect()
}

/// The anchor that GitHub gives a line, if that is a heading.
fn anchor(line: &str) -> Option<String> {
    let title = line.strip_prefix('#')?.trim_start_matches('#').trim().to_lowercase();
    Some(title.replace(|c: char| !c.is_alphanumeric() && !" -_".contains(c), "").replace(' ', "-"))
}

#[test]
fn every_link_resolves() {
    let files = fs::read_dir(in_repository("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut checked = 0;
    for page in files.filter(|file| file.is_file()).chain([in_repository("README.md")]) {
        for link in between(&prose(&page), "](", ")").filter(|link| !link.contains("://")) {
            let (file, wanted) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let has_anchor = || prose(&target).lines().filter_map(anchor).any(|has| has == wanted);
            let resolves = target.exists() && (wanted.is_empty() || has_anchor());
            assert!(resolves, "{}: {link}", page.display());
            checked += 1;
        }
    }
    assert!(checked > 0);
}
