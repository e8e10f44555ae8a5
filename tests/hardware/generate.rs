//! `generate` and `verify`.

use crate::{Folder, assert_error, in_repository};

#[test]
fn generate_checks_a_solver_on_the_example_and_prints_the_jobs_cycles() {
    let folder = Folder::new();
    let report = folder.json("generate -o out");
    assert_eq!(report["solution"]["pairs"].as_array().unwrap().len(), 12);
    for key in ["iterations", "cycles", "cycles_per_iteration", "compared", "job_cycles"] {
        assert!(report[key].as_u64() > Some(0), "{key}: {report}");
    }
    assert!(folder.read("out/wangnet.v").contains("module wangnet_solver ("));
    let text = folder.text("verify");
    assert!(text.contains(&format!("The job takes {} cycles", report["job_cycles"])), "{text}");

    let tour = &report["tour_job"];
    assert!(tour["tour"].as_array().unwrap().len() == 12 && tour["iterations"] != 0, "{tour}");
    assert!(text.contains(&format!("The tour takes {} cycles", tour["job_cycles"])), "{text}");
    assert!(text.contains("\njob time ") && text.contains("\ntour "), "{text}");
}

#[test]
fn generate_checks_the_network_alone_on_a_whole_tour_and_prints_it() {
    let folder = Folder::new();
    let report = folder.json("generate -o out --on-chip network");
    assert_eq!((&report["ok"], &report["mismatches"]), (&true.into(), &0.into()));
    assert_eq!(report["iterations"], report["solve_iterations"]);
    // Each iteration has a sum and a potential for each of 12 rows and 12 columns.
    assert!(
        report["compared"].as_u64()
            > report["iterations"].as_u64().map(|iterations| 48 * iterations)
    );
    assert!(report["cycles_per_iteration"].as_u64().unwrap() <= 3 * 3 + 24);
    assert_eq!(report["solution"]["tour"].as_array().unwrap().len(), 12);
    for file in report["files"].as_array().unwrap() {
        assert!(folder.path(file.as_str().unwrap()).is_file());
    }
    let text = folder.text("generate -o out --on-chip network");
    assert!(text.contains("bit-identical") && text.contains("\ntour "), "{text}");
}

#[test]
fn the_written_configuration_reproduces_every_file() {
    let folder = Folder::new();
    folder.write_matrix("wide.csv", 5, 9, 0);
    let first = folder.json("generate wide.csv -o first --name solver --tile 2x3 --cost-bits 9");
    assert_eq!(first["size"], 9);
    folder.text("generate --config first/wangnet.toml -o second --no-verify");
    for file in first["files"].as_array().unwrap().iter().map(|file| file.as_str().unwrap()) {
        assert!(folder.read(file) == folder.read(&file.replace("first", "second")), "{file}");
    }
}

#[test]
fn a_core_that_is_too_slow_to_check_whole_says_how_much_was_checked() {
    let folder = Folder::new();
    let report = folder.json("verify --max-cycles 3000 --jobs pairs");
    let (checked, all) =
        (report["iterations"].as_u64().unwrap(), report["solve_iterations"].as_u64().unwrap());
    assert!(0 < checked && checked < all);
    assert!(
        folder
            .text("verify --max-cycles 3000 --jobs pairs")
            .contains(&format!("{checked} of the solve's {all}"))
    );
}

#[test]
fn every_kind_of_assignment_is_solved_alike_by_the_model_and_the_hardware() {
    let folder = Folder::new();
    for (rows, columns, flags) in [(7, 7, ""), (4, 9, "--maximize"), (9, 4, "--cost-limit 150")] {
        folder.write_matrix("costs.csv", rows, columns, 1);
        let [model, hardware] = ["model", "rust-hdl"].map(|backend| {
            folder.json(&format!(
                "solve costs.csv --finish wta --tile 3x2 --jobs pairs --backend {backend} {flags}"
            ))
        });
        for key in ["pairs", "cost", "lower_bound", "upper_bound", "iterations"] {
            assert_eq!(model[key], hardware[key], "{key} {flags}");
        }
    }
}

#[test]
fn bad_flags_get_one_line_and_leave_earlier_output_alone() {
    let folder = Folder::new();
    folder.text("generate -o out --size 4 --jobs pairs --no-verify");
    let before = folder.read("out/wangnet.v");
    folder.write_matrix("big.csv", 9, 9, 0);
    folder.write("typo.toml", "rom_sise = 32");
    for (flags, cause) in [
        ("--size 1", "from 2 to 1024"),
        ("--size 1025", "from 2 to 1024"),
        ("--size many", "--size"),
        ("--tile 0x4", "from 1 to 128"),
        ("--tile 64x64", "at most 1024 lanes"),
        ("--cost-bits 17", "from 4 to 16"),
        ("--activation-bits 3", "from 4 to 12"),
        ("--rom-size 48", "[16, 32, 64, 128, 256]"),
        ("--tile 1x6 --column-units 4", "[1, 2, 3, 6]"),
        ("--name module", "keyword"),
        ("--name 2fast", "identifier"),
        ("--name ../up", "identifier"),
        ("--board de10", "icebreaker"),
        ("--config typo.toml", "did you mean `rom_size`"),
        ("--config absent.toml", "absent.toml"),
        ("absent.csv", "absent.csv"),
        ("big.csv --size 8", "--size 9"),
        ("big.csv --size 8 --no-verify", "--size 9"),
        ("--seed -1", "--seed"),
        ("big.csv --vcd big.csv", "already reads"),
        ("--vcd absent/waves.vcd", "its folder does not exist"),
    ] {
        let output = folder.run(&format!("generate -o out {flags}"));
        assert_error(&output, 2, cause);
        assert_eq!(String::from_utf8_lossy(&output.stderr).lines().count(), 1, "{flags}");
    }
    assert!(folder.read("out/wangnet.v") == before);
}

#[test]
fn a_core_may_have_the_name_of_one_of_its_inner_wires() {
    let folder = Folder::new();
    folder.text("generate --no-verify -o . --size 2 --tile 1x1 --jobs pairs --name loader_busy");
    let verilog = folder.read("loader_busy.v");
    let top = verilog.split_once("module loader_busy (").unwrap().1;
    assert!(top.contains("wire inner_loader_busy;") && top.contains(".busy(inner_loader_busy)"));
    assert!(top.contains("wire unloader_busy;"));
}

#[test]
fn generate_refuses_a_foreign_makefile_and_a_core_too_large_for_its_board() {
    let folder = Folder::new();
    folder.write("Makefile", "mine");
    assert_error(&folder.run("generate --no-verify -o ."), 2, "Makefile");
    assert_eq!(folder.read("Makefile"), "mine");
    assert_error(&folder.run("generate --board icebreaker --tile 8x8 -o out"), 1, "does not fit");
}

#[test]
fn a_mismatch_exits_1_and_names_the_cycle_the_signal_and_both_values() {
    let folder = Folder::new();
    let vectors =
        std::fs::read_to_string(in_repository("tests/hardware/stored/vectors-1.txt")).unwrap();
    let (before, iteration) = vectors.split_once("\nT ").unwrap();
    let (head, words) = iteration.split_once("\n  ").unwrap();
    folder.write(
        "wrong.txt",
        format!("{before}\nT {head}\n  abcde {}", words.split_once(' ').unwrap().1),
    );
    let output = folder.run("verify --vectors wrong.txt");
    assert_error(&output, 1, "mismatch at cycle ");
    assert_error(&output, 1, ": row_sum[0] is 0x0000");
    assert_error(&output, 1, " in hardware, 0x000abcde in the model");
}

#[test]
fn a_waveform_shows_the_core_at_work() {
    let folder = Folder::new();
    folder.text("verify --size 3 --tile 1x2 --jobs pairs --max-cycles 500 --vcd waves.vcd");
    let mut parser = vcd::Parser::new(std::io::BufReader::new(
        std::fs::File::open(folder.path("waves.vcd")).unwrap(),
    ));
    let header = parser.parse_header().unwrap();
    let potential =
        header.find_var(&["bench", "dut", "core", "row_bank_0", "write_potential"]).unwrap().code;
    let changes = parser.map(Result::unwrap).filter(
        |command| matches!(command, vcd::Command::ChangeVector(code, _) if *code == potential),
    );
    assert!(changes.count() > 10);
}

#[test]
#[ignore = "needs TSPLIB and OR-Library in WANGNET_DATA"]
fn real_instances_are_cross_checked_and_solved() {
    let (folder, data) =
        (Folder::new(), std::path::PathBuf::from(std::env::var_os("WANGNET_DATA").unwrap()));
    for (file, flags, size, optimum) in [
        ("tsplib/eil51.tsp", "--jobs pairs", 51u64, 426),
        ("tsplib/ftv70.atsp", "", 71, 1950),
        ("orlib/assign100.txt", "--jobs pairs", 100, 305),
    ] {
        std::fs::copy(data.join(file), folder.path("instance")).unwrap();
        let report = folder.json(&format!("generate instance -o out {flags}"));
        assert_eq!(
            (report["size"].as_u64(), report["solution"]["cost"].as_f64()),
            (Some(size), Some(optimum.into()))
        );
        let on_core = report["tour_job"]["cost"].as_f64();
        assert_eq!(on_core.is_some(), flags.is_empty());
        assert!(on_core.is_none_or(|cost| cost <= 1.05 * f64::from(optimum)), "{report}");
        assert!(report["cycles_per_iteration"].as_u64().unwrap() <= size.div_ceil(4).pow(2) + 24);
    }
}
