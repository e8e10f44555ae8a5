use rand::Rng;
use rand_pcg::Pcg32;

use crate::hardware::simulation::{SolverSimulation, Stalls};
use crate::hardware::solver::Solver;
use crate::hardware::solver::tests::{assert_predicted, assert_same_with_stalls};
use crate::hdl::bench::{Bench, random};
use crate::job::tours::tests::{any_port, port};
use crate::job::tours::timing::{ample_budget, least_budget};
use crate::job::tours::{Job, predict, samples};
use crate::job::{Port, pairs};
use crate::spec::Abilities;

fn with_pairs(mut port: Port) -> Port {
    port.core.can = Abilities::pairs_and_tours(port.stream_bits);
    port
}

/// One in five is an assignment, and one in five is spoilt.
fn packets(port: &Port, count: usize, random: &mut Pcg32) -> Vec<Vec<u32>> {
    let packet = |_| {
        let packet = match random.random_ratio(1, 5) {
            true => pairs::samples::any_job(&port.core, 24, random).encode(port.stream_bits),
            false => samples::any_job(&port.core, 24, 1, random).encode(port.stream_bits),
        };
        if random.random_ratio(1, 5) { pairs::samples::spoil(port, packet, random) } else { packet }
    };
    // A fault can raise the budget, or make a tour of an assignment and a budget of its limit.
    let is_brief = |packet: &Vec<u32>| {
        !Job::decode(packet, port.stream_bits, &port.core).is_ok_and(|job| job.budget > 64)
    };
    (0..).map(packet).filter(is_brief).take(count).collect()
}

#[test]
fn any_unit_gives_the_models_words_in_the_models_cycles() {
    let mut random = random(0);
    for turn in 0..70 {
        let port = any_port(&mut random);
        let port = if turn % 2 == 0 { port } else { with_pairs(port) };
        if turn < 12 {
            Bench::new(Solver::new(&port));
        }
        let packets = packets(&port, 30, &mut random);
        assert_predicted(&mut SolverSimulation::new(&port), &port, &packets);
    }
}

#[test]
fn large_tours_with_many_kicks_are_the_models() {
    let mut random = random(1);
    for (size, tile, cost_bits, units) in
        [(64, (4, 4), 16, 4), (70, (3, 6), 9, 2), (130, (2, 32), 14, 8)]
    {
        let mut port = port(size, tile, cost_bits, 128);
        port.core.column_units = units;
        let least = least_budget(&port.core, size.into()).value() as u16;
        let ample = ample_budget(&port.core) as u16;
        let jobs = [(0, false, true), (4, true, true), (6, true, false)].map(|kind| {
            let largest = port.core.largest_cost() >> kind.0;
            let job = samples::clustered(size, 3, largest, &mut random);
            let budget = if size == 64 && !kind.2 { ample } else { least + 20 };
            Job { budget, open: kind.1, symmetric: kind.2, ..job }.encode(128)
        });
        assert!(jobs.iter().all(|job| predict(&port, job).kicks > 2), "{port:?}");
        assert_predicted(&mut SolverSimulation::new(&port), &port, &jobs);
    }
}

#[test]
fn stalls_on_either_stream_change_no_word() {
    let mut random = random(2);
    for turn in 0..18 {
        let port = with_pairs(any_port(&mut random));
        let packets = packets(&port, 8, &mut random);
        assert_same_with_stalls(&port, &packets, turn, &mut random);
    }
}

#[test]
fn after_a_reset_in_any_cycle_the_next_job_is_served() {
    let mut random = random(3);
    for (port, stride) in [(with_pairs(port(6, (2, 2), 13, 64)), 1), (port(7, (3, 6), 8, 256), 11)]
    {
        let has_every_phase = |packet: &Vec<u32>| {
            let whole = predict(&port, packet);
            whole.kicks > 0 && whole.moves > 0
        };
        let mut jobs = (0..99).map(|_| samples::clustered(5, 2, 200, &mut random));
        let victim =
            jobs.find_map(|job| Some(job.encode(port.stream_bits)).filter(has_every_phase));
        let (victim, mut solver) = ([victim.unwrap()], SolverSimulation::new(&port));
        for cycle in (0..predict(&port, &victim[0]).cycles).step_by(stride) {
            solver.reset();
            assert!(solver.exchange(&victim, cycle, Stalls::default).is_err());
            solver.reset();
            assert_predicted(&mut solver, &port, &packets(&port, 1, &mut random));
        }
    }
}
