use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::vectors::Step;
use super::*;
use crate::engine::bus::BusEngine;
use crate::hardware::registers;
use crate::hardware::simulation::Simulation;
use crate::network::Precision;
use crate::network::model::Model;
use crate::problem;
use crate::solver::dispatch::{SolveOptions, solve};
use crate::solver::monitor::Unwatched;
use crate::solver::tour::Polish;
use crate::spec::{Abilities, Parameters, Tile};

fn small_core() -> Parameters {
    Parameters::new(12, Tile { rows: 2, columns: 3 }, Precision::default())
}

fn any_core() -> impl Strategy<Value = Parameters> {
    let precision = (
        Precision::COST_BITS,
        Precision::ACTIVATION_BITS,
        prop::sample::select(&Precision::ROM_SIZES),
    )
        .prop_map(|(cost_bits, activation_bits, rom_size)| Precision {
            cost_bits,
            activation_bits,
            rom_size,
        });
    let kinds = [Abilities::pairs, Abilities::tours, Abilities::pairs_and_tours];
    let solver = (0..kinds.len(), prop::sample::select(&Abilities::STREAM_BITS));
    let items = (prop::bool::weighted(0.2), prop::bool::weighted(0.3));
    let solver = (solver, items).prop_map(move |((kind, bits), (boxes, points))| {
        kinds[kind](bits).with_items(boxes, points)
    });
    let solver = prop::option::weighted(0.4, solver);
    (2..70usize, 1..10usize, 1..13usize, precision, any::<prop::sample::Index>(), solver).prop_map(
        |(size, rows, columns, precision, pick, solver)| {
            let core = Parameters::new(size, Tile { rows, columns }, precision);
            Parameters {
                column_units: *pick.get(&core.valid_column_units()),
                can: solver.unwrap_or(Abilities::NETWORK),
                ..core
            }
        },
    )
}

fn mismatch(core: &Parameters, vectors: &Vectors) -> Option<String> {
    replay::on(&mut Simulation::new(core), vectors).mismatch
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 60,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_core_equals_the_model(core in any_core(), seed: u64) {
        prop_assert_eq!(mismatch(&core, &exercise(&core, seed).unwrap()), None);
    }

    #[test]
    fn no_text_makes_the_vector_reader_panic(tail in "[WRSGTAQXE0-9a-f \n]{0,60}") {
        let text = format!("wangnet-vectors 1 302000c 3060c0c\n{tail}");
        prop_assert!(Vectors::parse(&text).is_err() || tail.contains('E'));
    }

    #[test]
    fn no_job_step_makes_the_vector_reader_panic(tail in "([JBKVE]( [0-3]){0,9}\n){0,3}") {
        let text = format!("wangnet-vectors 2 302000c 3060c0c 801\n{tail}");
        prop_assert!(Vectors::parse(&text).is_err() || tail.contains('E'));
    }
}

#[test]
fn the_largest_cores_equal_the_model() {
    for (size, rows, columns) in [(1024, 1, 1), (1024, 8, 16), (130, 128, 1), (300, 1, 128)] {
        let core = Parameters::new(size, Tile { rows, columns }, Precision::default());
        assert_eq!(mismatch(&core, &exercise(&core, 0).unwrap()), None, "{core:?}");
    }
}

#[test]
fn an_iteration_takes_at_most_24_cycles_beyond_its_tiles() {
    // The exercise above holds the hardware to this prediction.
    for (rows, columns) in
        Tile::SIDE.flat_map(|rows| Tile::SIDE.map(move |columns| (rows, columns)))
    {
        let full = Parameters::new(1024, Tile { rows, columns }, Precision::default());
        assert!(full.valid_column_units().contains(&columns));
        for column_units in full.valid_column_units() {
            let core = Parameters { column_units, ..full };
            for shape in [(1, 1), (7, 7), (1024, 1), (1024, 1024), (1, 1024)] {
                let bound = usize::div_ceil(shape.0, rows) * usize::div_ceil(shape.1, columns) + 24;
                let waits_for_turns = shape.0.div_ceil(rows) < core.turns() && shape.1 > columns;
                assert!(
                    waits_for_turns || core.cycles_per_iteration(shape.0, shape.1) <= bound as u64
                );
            }
        }
    }
}

#[test]
fn a_broken_rom_is_caught_with_its_cycle_signal_and_values() {
    let core = small_core();
    let mut broken = Simulation::new(&core);
    broken.top.core.tile.sigmoid[1][2].corrupt(30);
    let verdict = replay::on(&mut broken, &exercise(&core, 0).unwrap());
    let vectors = exercise(&core, 0).unwrap();
    let report = Report::of(&vectors, Some(Simulator::RustHdl), verdict);
    // `Failed` is the error that exits 1.
    let Err(crate::Error::Failed(message)) = report.outcome() else { panic!("{report}") };
    insta::assert_snapshot!(message, @"mismatch at cycle 3661: row_sum[9] is 0x000018d1 in hardware, 0x000018d2 in the model");
}

#[test]
fn a_wrong_cycle_count_is_caught() {
    let mut vectors = exercise(&small_core(), 0).unwrap();
    for step in &mut vectors.steps {
        match step {
            Step::Read { address, value }
                if i64::from(*address) == registers::CYCLES && *value > 0 =>
            {
                *value += 1
            }
            _ => {}
        }
    }
    assert!(mismatch(&small_core(), &vectors).unwrap().contains("CYCLES is"));
}

#[test]
fn vectors_survive_their_text_and_a_cut_is_noticed() {
    let vectors = exercise(&small_core(), 3).unwrap();
    let text = vectors.to_string();
    assert_eq!(Vectors::parse(&text), Ok(vectors));
    assert!(
        Vectors::parse(text.trim_end_matches("E\n")).unwrap_err().to_string().contains("end early")
    );
    let newer = text.replacen("wangnet-vectors 1", "wangnet-vectors 4", 1);
    assert!(Vectors::parse(&newer).unwrap_err().to_string().contains("version 1"));
}

#[test]
fn the_model_and_the_hardware_give_the_same_solution() {
    let core = small_core();
    let tiny = Parameters { size: 9, ..core };
    for problem in [problem::example(), example_for(&tiny, problem::example())] {
        let options = SolveOptions { seed: 5, ..SolveOptions::default() };
        let mut hardware = BusEngine::connect(Simulation::new(&core)).unwrap();
        let on_hardware = solve(&problem, &options, &mut hardware, &mut Unwatched).unwrap();
        assert!(on_hardware.iterations() > 0);
        assert_eq!(
            solve(&problem, &options, &mut Model::new(core.precision), &mut Unwatched),
            Ok(on_hardware)
        );
    }
}

#[test]
fn a_small_budget_still_covers_feedback_and_read_back() {
    let core = small_core();
    let mut recorder = recorder::Recorder::new(&core, 1);
    // With a polish, the bound proves the first route optimal.
    let options = SolveOptions { polish: Polish::None, ..SolveOptions::default() };
    let solution = solve(&problem::example(), &options, &mut recorder, &mut Unwatched).unwrap();
    let vectors = recorder.finish().unwrap();
    let feedback = Step::Write {
        address: registers::COMMAND as u32,
        value: registers::LOAD_FEEDBACK as u32,
        strobes: 15,
    };
    assert!(vectors.iterations() < solution.iterations() / 10);
    assert!(vectors.steps.iter().filter(|&step| *step == feedback).count() > 1);
    assert!(vectors.steps.iter().any(|step| matches!(step, Step::Receive { .. })));
    assert_eq!(mismatch(&core, &vectors), None);
}
