//! The cross-check of jobs.

use std::collections::BTreeSet;

use ndarray::array;

use super::job_step::JobStep;
use super::vectors::Step;
use super::{Rig, Simulator, Vectors, exercise, of_jobs, of_vectors};
use crate::flow::config::Config;
use crate::job::packet::Status;
use crate::job::pairs::{Job, predict, samples};
use crate::job::{Port, tours};
use crate::network::Precision;
use crate::spec::{Abilities, Parameters};

fn solver(size: usize, tile: &str, kinds: fn(u32) -> Abilities) -> (Config, Port) {
    let network = Parameters::new(size, tile.parse().unwrap(), Precision::default());
    let core = Parameters { can: kinds(64), ..network };
    (Config { name: "matcher".into(), core, target: None }, Port::of_solver(&core).unwrap())
}

fn crowded(port: &Port) -> Vec<u32> {
    Job { wants_prices: true, ..samples::products(&port.core, 4) }.encode(port.stream_bits)
}

/// Two clusters of two cities.
fn detour(port: &Port) -> Vec<u32> {
    let costs = array![[0, 1, 900, 40], [1, 0, 50, 700], [800, 30, 0, 2], [60, 999, 2, 0]];
    tours::Job { costs, ..Default::default() }.encode(port.stream_bits)
}

/// Passes a tour and an assignment with their waveform, and finds a wrong price, city, length or
/// count of cycles.
fn assert_cross_checks(simulator: Simulator, spoilt_too: bool) {
    let (config, port) = solver(4, "2x1", Abilities::pairs_and_tours);
    let (tour, trip) = (detour(&port), tours::predict(&port, &detour(&port)));
    assert!(trip.iterations > 0 && trip.moves > 0 && trip.kicks > 0, "{trip:?}");
    let (job, folder) = (crowded(&port), tempfile::tempdir().unwrap());
    let (prediction, vcd) = (predict(&port, &job), folder.path().join("job.vcd"));
    let traced = (simulator != Simulator::Verilator).then_some(vcd.as_path());
    let report =
        of_jobs(&config, &[tour.clone(), job.clone()], &Rig::Simulator(simulator), traced).unwrap();
    assert_eq!(report.outcome(), Ok(()));
    for cycles in [prediction.cycles, trip.cycles] {
        assert!(report.to_string().contains(&format!("takes {cycles} cycles")), "{report}");
    }
    let keys = serde_json::to_value(&report).unwrap();
    assert_eq!(keys["job_cycles"], prediction.cycles);
    assert_eq!(
        keys["compared"],
        2 * (prediction.answer.encode().len() + trip.answer.encode().len() + 1)
    );
    assert!(traced.is_none_or(|vcd| std::fs::read_to_string(vcd).unwrap().contains("sequencer")));
    if !spoilt_too {
        return;
    }

    let (cycles, result) = (prediction.cycles as u32, prediction.answer.encode());
    let (mut wrong_price, mut wrong_city) = (result.clone(), trip.answer.encode());
    wrong_price[13] ^= 1;
    wrong_city[4] ^= 1;
    for (job, (cycles, or_fewer), result, complaint) in [
        (&job, (cycles + 1, false), result.clone(), Some("the job's cycles is")),
        (&job, (cycles + 1, true), result.clone(), None),
        (&job, (cycles - 1, true), result.clone(), Some("the job's cycles is")),
        (&job, (cycles, false), wrong_price, Some("result_tdata[13] is")),
        (&job, (cycles, false), result[..6].to_vec(), Some("result_tlast[5] is")),
        (&tour, (trip.cycles as u32, false), wrong_city, Some("result_tdata[4] is")),
    ] {
        let steps =
            vec![Step::Solver(JobStep::Timed { cycles, or_fewer, result, job: job.clone() })];
        let report = of_vectors(
            &config,
            &Vectors { core: config.core, steps },
            &Rig::Simulator(simulator),
            None,
        );
        match (report.unwrap().outcome(), complaint) {
            (Err(failure), Some(wanted)) => {
                assert!(failure.to_string().contains(wanted), "{failure}")
            }
            (outcome, _) => assert!(outcome.is_ok() && complaint.is_none(), "{outcome:?}"),
        }
    }
}

#[test]
fn a_job_is_checked_in_rust_hdl() {
    assert_cross_checks(Simulator::RustHdl, true);
}

#[test]
#[ignore = "needs Icarus"]
fn a_job_is_checked_in_icarus() {
    assert_cross_checks(Simulator::Icarus, true);
}

#[test]
#[ignore = "needs Verilator"]
fn a_job_is_checked_in_verilator() {
    assert_cross_checks(Simulator::Verilator, true);
}

#[test]
#[ignore = "needs Yosys and Icarus"]
fn a_job_is_checked_on_the_netlist() {
    assert_cross_checks(Simulator::Netlist, false);
}

#[test]
fn a_job_needs_a_solver_and_whole_beats() {
    let (mut config, port) = solver(4, "2x1", Abilities::pairs);
    let job = crowded(&port);
    let refusal = |config: &Config, job: &[u32]| {
        of_jobs(config, &[job.to_vec()], &Rig::Simulator(Simulator::RustHdl), None)
            .unwrap_err()
            .to_string()
    };
    assert!(refusal(&config, &job[1..]).contains("beats of 64 bits"));
    assert!(refusal(&config, &[]).contains("beats of 64 bits"));
    config.core.can = Abilities::NETWORK;
    assert!(refusal(&config, &job).contains("--on-chip solver"));
}

#[test]
fn version_3_survives_its_text_and_version_1_has_no_jobs() {
    let vectors = exercise(&solver(6, "2x2", Abilities::pairs).0.core, 0).unwrap();
    let text = vectors.to_string();
    assert!(text.starts_with("wangnet-vectors 3 2020006 2060c0c 803\n"), "{}", &text[..50]);
    assert_eq!(Vectors::parse(&text), Ok(vectors));
    let older = text.replacen("vectors 3", "vectors 1", 1).replacen(" 803\n", "\n", 1);
    assert!(Vectors::parse(&older).unwrap_err().to_string().contains("\"J\" is not a step"));
}

#[test]
fn the_exercise_has_every_status_and_a_job_that_runs_the_network() {
    let (config, port) = solver(64, "4x4", Abilities::pairs);
    let vectors = exercise(&config.core, 0).unwrap();
    let predictions = Vec::from_iter(vectors.steps.iter().filter_map(|step| match step {
        Step::Solver(JobStep::Timed { job, .. }) => Some(predict(&port, job)),
        _ => None,
    }));
    let statuses = BTreeSet::from_iter(predictions.iter().map(|job| job.answer.status as u32));
    assert_eq!(statuses.len(), Status::ALL.len());
    assert!(predictions.iter().any(|job| job.iterations > 0));
    assert!(predictions.iter().any(|job| (job.searches, job.scans) == (1, 64)));
    assert_eq!(
        of_vectors(&config, &vectors, &Rig::Simulator(Simulator::RustHdl), None).unwrap().outcome(),
        Ok(())
    );
}

#[test]
fn the_exercise_has_tours_of_every_status_and_kind_that_are_kicked() {
    let (config, port) = solver(26, "2x2", Abilities::tours);
    let (mut statuses, mut sizes, mut kicked) = (BTreeSet::new(), BTreeSet::new(), BTreeSet::new());
    for step in exercise(&config.core, 0).unwrap().steps {
        let Step::Solver(JobStep::Timed { job, .. }) = step else { continue };
        let prediction = tours::predict(&port, &job);
        statuses.insert(prediction.answer.status as u32);
        if let Ok(job) = tours::Job::decode(&job, port.stream_bits, &port.core) {
            sizes.insert(job.cities());
            kicked.extend((prediction.kicks > 2).then_some((job.open, job.symmetric)));
        }
    }
    assert_eq!((statuses.len(), kicked.len()), (Status::ALL.len(), 4));
    assert!(sizes.is_superset(&[0, 1, 2, 3, 26].into()), "{sizes:?}");
}
