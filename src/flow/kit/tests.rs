use super::{driver, files, header, vectors};
use crate::flow::config::{Choices, Config, OnChip};

const NETWORK: Option<&str> = None;
const PAIRS: Option<&str> = Some("pairs");
const TOURS: Option<&str> = Some("tours");
const BOTH: Option<&str> = Some("pairs,tours");
const BOXES: Option<&str> = Some("boxes");
const POINTS: Option<&str> = Some("points");
const POINT_TOURS: Option<&str> = Some("tours,points");

fn config(jobs: Option<&str>) -> Config {
    let choices = Choices {
        name: Some("Matcher".into()),
        size: Some(10),
        tile: "3x4".parse().ok(),
        column_units: Some(2),
        cost_bits: Some(9),
        on_chip: jobs.is_none().then_some(OnChip::Network),
        jobs: jobs.map(|list| list.parse().unwrap()),
        ..Choices::default()
    };
    choices.resolve(None).unwrap()
}

fn kit(jobs: Option<&str>) -> Vec<(String, String)> {
    let config = config(jobs);
    files(&config, &vectors(&config).unwrap()).unwrap()
}

fn text_of<'a>(kit: &'a [(String, String)], file: &str) -> &'a str {
    &kit.iter().find(|(name, _)| name == file).unwrap().1
}

#[test]
fn the_core_comes_first_and_no_place_is_left_unfilled() {
    let kits = [NETWORK, PAIRS, TOURS, BOTH].map(kit);
    assert!(kits.iter().all(|kit| kit[0].0 == "Matcher.v"));
    for (file, text) in kits.concat() {
        let mut after_marks = text.split('@').skip(1);
        let unfilled = after_marks.find(|rest| rest.starts_with(char::is_uppercase));
        assert_eq!(unfilled.and_then(|rest| rest.lines().next()), None, "{file}");
    }
}

#[test]
fn the_datasheet_lists_every_port_of_the_verilog() {
    let kit = kit(BOTH);
    let [verilog, datasheet] =
        ["Matcher.v", "Matcher_datasheet.md"].map(|file| text_of(&kit, file));
    let (network, solver) = datasheet.split_once("## The solver").unwrap();
    assert!(listed_ports(verilog, "Matcher", network) > 20);
    assert_eq!(listed_ports(verilog, "Matcher_solver", solver), 10);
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
fn a_kit_describes_the_jobs_of_its_core_and_no_others() {
    let kits = [NETWORK, PAIRS, TOURS, BOTH].map(kit);
    let [any, pairs, tours] =
        [[false, true, true, true], [false, true, false, true], [false, false, true, true]];
    for (file, line, holders) in [
        ("Matcher_datasheet.md", "| 5 | COST_OUT_OF_RANGE |", any),
        ("Matcher_datasheet.md", "Its costs, from 0 to 510. `0xFFFF` forbids", pairs),
        ("Matcher_datasheet.md", "    searches = ", pairs),
        ("Matcher_datasheet.md", "optimal pairs", pairs),
        ("Matcher_datasheet.md", "| 14:9 | SEED |", tours),
        ("Matcher_datasheet.md", "    least = ceil(", tours),
        ("Matcher_datasheet.md", " + max(budget, least) * 1024 + ", tours),
        ("Matcher_registers.h", "MATCHER_JOB_FLAG_PRICES              0x00000002u", pairs),
        ("Matcher_registers.h", "MATCHER_JOB_FLAG_OPEN                0x00000080u", tours),
        ("Matcher_registers.h", " : MATCHER_LEAST_BUDGET(cities)) * 1024u", tours),
        ("Matcher_driver.h", "Matcher_job_solve", pairs),
        ("Matcher_driver.h", "Matcher_tour_solve", tours),
        ("Makefile", "--top-module $(NAME)_solver", any),
        ("Matcher_vectors.txt", "wangnet-vectors 3 ", any),
    ] {
        assert_eq!(kits.each_ref().map(|kit| text_of(kit, file).contains(line)), holders, "{line}");
    }
}

#[test]
fn the_driver_has_calls_for_the_items_of_its_core_and_no_others() {
    let drivers = [BOTH, BOXES, POINTS, POINT_TOURS].map(|jobs| {
        let core = config(jobs).core;
        let extras = driver::extras(&core).into_iter().map(|(file, text)| text + file);
        driver::header(&core) + &header::template(&core) + &String::from_iter(extras)
    });
    for (line, holders) in [
        ("} @NAME@_box;", [false, true, false, false]),
        ("@NAME@_tracker.c", [false, true, false, false]),
        ("@NAME@_example.c", [true, true, true, false]),
        ("} @NAME@_point;", [false, false, true, true]),
        ("@NAME@_items_solve(", [false, true, true, false]),
        ("@NAME@_dma_items_solve(", [false, true, true, false]),
        ("#define @PREFIX@_MOST_ITEMS_SOLVE_CYCLES", [false, true, true, false]),
        ("@NAME@_point_tour_solve(", [false, false, false, true]),
        ("@NAME@_dma_point_tour_solve(", [false, false, false, true]),
        (" : @PREFIX@_LEAST_POINT_BUDGET(cities)) * 1024u", [false, false, false, true]),
        ("json.loads(\"[]\")", [true, false, false, false]),
    ] {
        assert_eq!(drivers.each_ref().map(|text| text.contains(line)), holders, "{line}");
    }
}

#[test]
fn every_kit_has_the_wrapper_and_only_a_solvers_what_needs_its_jobs() {
    let names = |jobs| Vec::from_iter(kit(jobs).into_iter().map(|(name, _)| name));
    let network = names(NETWORK);
    assert!(network.contains(&"Matcher_axi.v".into()));
    for (jobs, example) in [(PAIRS, "example.c"), (TOURS, "tour_example.c")] {
        let mut solver = names(jobs);
        solver.retain(|name| !network.contains(name));
        let ends = ["solver_axi_hw.tcl", "litex.py", "litex.h", example];
        assert_eq!(solver, ends.map(|end| format!("Matcher_{end}")));
    }
}

#[test]
fn the_datasheet_has_this_cores_memory_formats_and_fields() {
    let kit = kit(NETWORK);
    let datasheet = text_of(&kit, "Matcher_datasheet.md");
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
