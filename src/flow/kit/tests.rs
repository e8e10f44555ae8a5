use super::{files, vectors};
use crate::flow::config::{Choices, OnChip};

fn kit(on_chip: OnChip) -> Vec<(String, String)> {
    let choices = Choices {
        name: Some("Matcher".into()),
        size: Some(10),
        tile: "3x4".parse().ok(),
        column_units: Some(2),
        cost_bits: Some(9),
        on_chip: Some(on_chip),
        ..Choices::default()
    };
    let config = choices.resolve(None).unwrap();
    files(&config, &vectors(&config).unwrap()).unwrap()
}

fn text_of(on_chip: OnChip, file: &str) -> String {
    kit(on_chip).into_iter().find(|(name, _)| name == file).unwrap().1
}

#[test]
fn the_core_comes_first_and_no_place_is_left_unfilled() {
    let kits = [OnChip::Network, OnChip::Solver].map(kit);
    assert!(kits.iter().all(|kit| kit[0].0 == "Matcher.v"));
    for (file, text) in kits.concat() {
        let mut after_marks = text.split('@').skip(1);
        let unfilled = after_marks.find(|rest| rest.starts_with(char::is_uppercase));
        assert_eq!(unfilled.and_then(|rest| rest.lines().next()), None, "{file}");
    }
}

#[test]
fn the_datasheet_lists_every_port_of_the_verilog() {
    let [verilog, datasheet] =
        ["Matcher.v", "Matcher_datasheet.md"].map(|file| text_of(OnChip::Solver, file));
    let (network, solver) = datasheet.split_once("## The solver").unwrap();
    assert!(listed_ports(&verilog, "Matcher", network) > 20);
    assert_eq!(listed_ports(&verilog, "Matcher_solver", solver), 10);
}

/// Counts a module's ports, each of which `datasheet` must have.
fn listed_ports(verilog: &str, module: &str, datasheet: &str) -> usize {
    let top =
        verilog.split_once(&format!("module {module} (")).unwrap().1.split_once(");").unwrap().0;
    let declarations = top.lines().filter(|line| line.contains(" wire "));
    let ports: Vec<String> = declarations
        .map(|line| match line.trim_end_matches(',').split_whitespace().collect::<Vec<_>>()[2..] {
            [range, name] => format!("`{name}{range}`"),
            ref name => format!("`{}`", name[0]),
        })
        .collect();
    for port in &ports {
        assert!(datasheet.contains(port), "{port}");
    }
    ports.len()
}

#[test]
fn only_a_solvers_kit_describes_jobs() {
    for (file, line) in [
        ("Matcher_datasheet.md", "| 5 | COST_OUT_OF_RANGE |"),
        ("Matcher_datasheet.md", "Its costs, from 0 to 510. `0xFFFF` forbids"),
        ("Matcher_datasheet.md", "    searches = "),
        ("Matcher_registers.h", "MATCHER_JOB_FLAG_PRICES              0x00000002u"),
        ("Makefile", "--top-module $(NAME)_solver"),
        ("Matcher_vectors.txt", "wangnet-vectors 2 "),
    ] {
        assert!(text_of(OnChip::Solver, file).contains(line), "no {line} in {file}");
        assert!(!text_of(OnChip::Network, file).contains(line), "{line} in {file}");
    }
}

#[test]
fn every_kit_has_the_wrapper_and_only_a_solvers_what_needs_jobs() {
    let names = |on_chip| Vec::from_iter(kit(on_chip).into_iter().map(|(name, _)| name));
    let (network, mut solver) = (names(OnChip::Network), names(OnChip::Solver));
    assert!(network.contains(&"Matcher_axi.v".into()));
    solver.retain(|name| !network.contains(name));
    let ends = ["solver_axi_hw.tcl", "litex.py", "litex.h", "example.c"];
    assert_eq!(solver, ends.map(|end| format!("Matcher_{end}")));
}

#[test]
fn the_datasheet_has_this_cores_memory_formats_and_fields() {
    let datasheet = text_of(OnChip::Network, "Matcher_datasheet.md");
    for line in [
        "| `memory.bank[*].costs` | 12 | 12 x 9 | 1 shared | 1296 |",
        "| Cost | 9 | 9 | [0, 1) |",
        "| Potential | 23 | 12 | [-1024, 1024) |",
        "`[6:4] MOMENTUM_SHIFT`",
        "iteration = (C - 1) * max(R, 2) + R + ",
    ] {
        assert!(datasheet.contains(line), "no {line} in\n{datasheet}");
    }
}
