//! Unbounded proofs with Yosys on the emitted Verilog. Broken twins must fail each.

use crate::kit::{Kit, broken, run, source};

/// What decides a proof.
#[derive(Clone, Copy)]
enum Checker {
    /// Induction over this many steps, word by word, with Z3.
    Induction(u32),
    /// ABC's property-directed reachability, which finds an inductive invariant of its own.
    Reachability,
}

impl Checker {
    /// True for a proof and false for a counterexample from the start. No verdict is a failure.
    fn holds(self, kit: &Kit) -> bool {
        let (log, proved, refuted) = match self {
            Self::Induction(steps) => {
                run(kit.command("yosys -q -p").arg("script model.ys :gates")).passed();
                let check = |mode: &str| {
                    let solver = "yosys-smtbmc -s z3 --noprogress --noincr --unroll";
                    kit.run(&format!("{solver} {mode} -t {steps} proof.smt2")).log
                };
                let base = check("");
                let log = if base.contains("Status: PASSED") { check("-i") } else { base };
                (log, "Temporal induction successful", "BMC failed")
            }
            Self::Reachability => {
                kit.run("yosys -q model.ys").passed();
                let script = "read proof.aig; fold; strash; pdr -T 200";
                let log = run(kit.command("yosys-abc -c").arg(script)).log;
                (log, "Property proved", "was asserted in frame")
            }
        };
        assert!(log.contains(proved) != log.contains(refuted), "{log}");
        log.contains(proved)
    }
}

/// Proves `sim/formal/PROOF.v`, and finds a counterexample from reset for each change in `twins`.
#[track_caller]
fn prove(kit: &Kit, proof: &str, checker: Checker, macros: &[(&str, String)], twins: &[[&str; 2]]) {
    let proof_file = format!("{proof}.v");
    let shared = ["host.vh", "stream.vh", "model.ys"].map(|file| (file, file));
    for (from, to) in shared.into_iter().chain([(&*proof_file, "proof.v")]) {
        std::fs::copy(source("sim/formal").join(from), kit.path(to)).unwrap();
    }
    let defines = macros.iter().map(|(name, value)| format!("`define {name} {value}\n"));
    kit.write("macros.vh", &defines.collect::<String>());

    let core = kit.read("wangnet.v");
    assert!(checker.holds(kit), "{proof} {macros:?}");
    for [old, new] in twins {
        kit.write("wangnet.v", &broken(&core, old, new));
        assert!(!checker.holds(kit), "{proof} {macros:?} holds even with {new}");
    }
    kit.write("wangnet.v", &core);
}

#[test]
#[ignore = "needs Yosys and Z3"]
fn an_adder_tree_equals_the_sum_of_its_terms() {
    for (terms, bits) in [(2u32, 4), (3, 12), (7, 9), (8, 12), (32, 12)] {
        let latency = terms.next_power_of_two().ilog2();
        let kit = Kit::network(&format!("--size 8 --tile 1x{terms} --activation-bits {bits}"));
        let macros = [
            ("MODULE", format!("wangnet_adder_tree_{terms}x{bits}")),
            ("TERMS", terms.to_string()),
            ("BITS", bits.to_string()),
            ("LATENCY", latency.to_string()),
        ];
        let root = if terms == 2 { "nodes" } else { "nodes_0" };
        let lost_top_bit = [&*format!("sum <= {root};"), &format!("sum <= ({root} << 1) >> 1;")];
        prove(&kit, "adder_tree", Checker::Induction(latency + 1), &macros, &[lost_top_bit]);
    }
}

#[test]
#[ignore = "needs Yosys and Z3"]
fn saturation_never_wraps() {
    let kit = Kit::network("--tile 2x4");
    let core = kit.read("wangnet.v");
    let adders = core.lines().filter_map(|line| {
        line.strip_prefix("module wangnet_saturating_adder_")?.strip_suffix(" (")
    });
    let adders: Vec<&str> = adders.collect();
    assert!(adders.len() >= 4, "row sums, column sums, momenta and potentials: {adders:?}");
    for adder in adders {
        let [kind, left, right] = adder.split('_').collect::<Vec<_>>()[..] else {
            panic!("{adder}")
        };
        let macros = [
            ("MODULE", format!("wangnet_saturating_adder_{adder}")),
            ("LEFT_BITS", left.into()),
            ("RIGHT_BITS", right.into()),
            ("SIGNED", u8::from(kind != "unsigned").to_string()),
            ("SUBTRACTS", u8::from(kind == "minus").to_string()),
        ];
        let twins = [["<= HIGHEST;", "<= exact;"], ["<= LOWEST;", "<= exact;"]];
        prove(
            &kit,
            "saturation",
            Checker::Induction(2),
            &macros,
            &twins[..if kind == "unsigned" { 1 } else { 2 }],
        );
    }
}

#[test]
#[ignore = "needs Yosys"]
fn the_axi_handshake_rules_hold() {
    let twins = [
        [
            "s_axil_bvalid = registers_bus_bvalid",
            "s_axil_bvalid = registers_bus_bvalid && s_axil_bready",
        ],
        [
            "s_axil_rdata = registers_bus_rdata",
            "s_axil_rdata = registers_bus_rdata ^ s_axil_rready",
        ],
        [".bus_arvalid(s_axil_arvalid)", ".bus_arvalid(s_axil_arvalid && !core_progress_busy)"],
        [
            "m_axis_tvalid = unloader_stream_tvalid",
            "m_axis_tvalid = unloader_stream_tvalid && !registers_command_abort",
        ],
    ];
    prove(&Kit::network("--size 5 --tile 2x3"), "handshakes", Checker::Reachability, &[], &twins);
}

const TINY_SOLVER: &str = "--size 2 --tile 1x2 --cost-bits 4 --jobs pairs --stream-bits 64";
const DEAF_TO_RESET: [&str; 2] = ["stream_tvalid <= !reset && (start", "stream_tvalid <= (start"];

#[test]
#[ignore = "needs Yosys"]
fn the_axi_handshake_rules_hold_with_a_solver() {
    let abort_takes_a_beat_back = ["(halt && !solver_answering)", "halt"];
    let twins = [abort_takes_a_beat_back, DEAF_TO_RESET];
    prove(&Kit::generate(TINY_SOLVER), "handshakes", Checker::Reachability, &[], &twins);
}

#[test]
#[ignore = "needs Yosys"]
fn the_solver_holds_its_beats_and_answers_each_job_once() {
    let twins = [
        ["m_axis_tdata = unit_results_tdata", "m_axis_tdata = unit_results_tdata ^ m_axis_tready"],
        ["m_axis_tlast = unit_results_tlast", "m_axis_tlast = 1'b1"],
        ["m_axis_tlast = unit_results_tlast", "m_axis_tlast = 1'b0"],
        DEAF_TO_RESET,
    ];
    let macros = [("STREAM_BITS", "64".into())];
    prove(&Kit::generate(TINY_SOLVER), "solver_handshakes", Checker::Reachability, &macros, &twins);
}

#[test]
#[ignore = "needs Yosys"]
fn two_units_share_the_streams_by_the_same_rules() {
    let kit = Kit::generate(&TINY_SOLVER.replace("--jobs pairs", "--jobs pairs,tours"));
    let both_answer = ["reset || tours_working", "reset"];
    let macros = [("STREAM_BITS", "64".into())];
    prove(&kit, "solver_handshakes", Checker::Reachability, &macros, &[both_answer]);
    prove(&kit, "handshakes", Checker::Reachability, &[], &[]);
}

#[test]
#[ignore = "needs Yosys"]
fn a_started_run_always_ends() {
    let kit = Kit::network("--size 5 --tile 2x2 --column-units 1");
    let datasheet = kit.read("wangnet_datasheet.md");
    let number_after = |words: &str| -> u32 {
        datasheet.split_once(words).unwrap().1.split_whitespace().next().unwrap().parse().unwrap()
    };
    let longest = number_after("run       = ") + number_after("an iteration takes ");
    let code = datasheet.lines().find(|row| row.contains("| RUN |")).unwrap().split('|').nth(1);
    let macros = [("RUN", code.unwrap().into()), ("LONGEST", longest.to_string())];
    let twins = [
        [".sweep_finished(sweep_finished)", ".sweep_finished(1'b0)"],
        ["progress_iterations == stop_iterations", "progress_iterations > stop_iterations"],
    ];
    prove(&kit, "termination", Checker::Reachability, &macros, &twins);
}
