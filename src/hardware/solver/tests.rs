use rand::Rng;
use rand_pcg::Pcg32;

use super::Solver;
use crate::hardware::simulation::{SolverSimulation, Stalls};
use crate::hdl::bench::{Bench, random};
use crate::job::matrix::beats;
use crate::job::pairs::Job;
use crate::job::pairs::tests::port;
use crate::job::pairs::{most_cycles, predict, samples};
use crate::job::{Port, respond};

fn any_port(random: &mut Pcg32) -> Port {
    let tile = (random.random_range(1..=6), random.random_range(1..=7));
    let (size, cost_bits) = (random.random_range(2..=24), random.random_range(4..=16));
    port(size, tile, cost_bits, 32 << random.random_range(0..4))
}

/// One in five is spoilt.
fn packets(port: &Port, count: usize, random: &mut Pcg32) -> Vec<Vec<u32>> {
    let packet = |_| {
        let job = samples::any_job(&port.core, port.core.size, random);
        if random.random_ratio(1, 5) {
            samples::spoilt(port, &job, random)
        } else {
            job.encode(port.stream_bits)
        }
    };
    (0..count).map(packet).collect()
}

/// Every word of each result, and its cycles, must be the model's.
#[track_caller]
pub fn assert_predicted(solver: &mut SolverSimulation, port: &Port, packets: &[Vec<u32>]) {
    for packet in packets {
        let expected = respond(port, packet);
        let limit = 2 * expected.cycles + 50;
        let found = solver.exchange(std::slice::from_ref(packet), limit, Stalls::default);
        assert_eq!(found, Ok(vec![(expected.result, expected.cycles)]), "{port:?} {packet:x?}");
    }
}

/// Nine turns try each stream with no stalls, some and many.
#[track_caller]
pub fn assert_same_with_stalls(port: &Port, packets: &[Vec<u32>], turn: usize, random: &mut Pcg32) {
    let [sender, receiver] = [turn % 3, turn / 3 % 3].map(|level| [0.0, 0.3, 0.9][level]);
    let stalls =
        || Stalls { sender: random.random_bool(sender), receiver: random.random_bool(receiver) };
    let results = SolverSimulation::new(port).exchange(packets, 1 << 22, stalls).unwrap();
    for (packet, (words, _)) in packets.iter().zip(results) {
        assert_eq!(words, respond(port, packet).result, "{port:?} {packet:x?}");
    }
}

#[test]
fn any_solver_gives_the_models_words_in_the_models_cycles() {
    let mut random = random(0);
    for _ in 0..100 {
        let port = any_port(&mut random);
        Bench::new(Solver::new(&port));
        assert_predicted(
            &mut SolverSimulation::new(&port),
            &port,
            &packets(&port, 30, &mut random),
        );
    }
}

#[test]
fn scans_that_begin_ahead_of_their_turn_change_no_word() {
    let mut random = random(4);
    // Rows of two spans, of more than a scan's latency, and relayed ones.
    for (size, tile) in [(12, (1, 8)), (40, (3, 3)), (130, (1, 8)), (70, (8, 8))] {
        for cost_bits in [4, 16] {
            let port = port(size, tile, cost_bits, 128);
            assert!(port.core.looks_ahead());
            let packets = packets(&port, if size < 64 { 40 } else { 4 }, &mut random);
            assert_predicted(&mut SolverSimulation::new(&port), &port, &packets);
        }
    }
}

#[test]
fn prices_from_the_network_are_the_models() {
    let mut random = random(1);
    for (size, tile, cost_bits, units) in
        [(64, (4, 4), 16, 4), (70, (3, 6), 9, 2), (130, (8, 16), 12, 16), (64, (7, 3), 8, 3)]
    {
        let mut port = port(size, tile, cost_bits, 128);
        port.core.column_units = units;
        let jobs = [(size, false), (64, true), (size, true)].map(|(side, maximise)| {
            let job = samples::uniform(&port.core, (side, side), &mut random);
            Job { maximise, wants_prices: true, ..job }.encode(port.stream_bits)
        });
        assert!(jobs.iter().all(|job| predict(&port, job).iterations > 0), "{port:?}");
        let mut solver = SolverSimulation::new(&port);
        assert_predicted(&mut solver, &port, &jobs);

        // Narrow or offset costs take the gain and the potentials to the ends of their ranges.
        let squeezed = (0..7).map(|shift| {
            let job = samples::uniform(&port.core, (64, 64), &mut random);
            let offset = port.core.largest_cost()
                >> random.random_range(1..8)
                >> (u32::from(shift == 0) * 8);
            Job {
                costs: job.costs.mapv(|cost| {
                    (cost >> shift).saturating_add(offset).min(port.core.largest_cost())
                }),
                ..job
            }
        });
        assert_predicted(
            &mut solver,
            &port,
            &Vec::from_iter(squeezed.map(|job| job.encode(port.stream_bits))),
        );
    }
}

#[test]
fn stalls_on_either_stream_change_no_word() {
    let mut random = random(2);
    for turn in 0..30 {
        let port = any_port(&mut random);
        let packets = packets(&port, 12, &mut random);
        assert_same_with_stalls(&port, &packets, turn, &mut random);
    }
}

#[test]
fn after_a_reset_in_any_cycle_the_next_job_is_served() {
    let mut random = random(3);
    for (port, side, stride) in [
        (port(7, (2, 2), 8, 32), 7, 1),
        (port(6, (4, 4), 8, 256), 6, 1),
        (port(11, (1, 8), 8, 128), 11, 3),
        (port(64, (4, 4), 16, 256), 64, 37),
    ] {
        let crowded = if side < 64 {
            samples::products(&port.core, side)
        } else {
            samples::uniform(&port.core, (side, side), &mut random)
        };
        let victim = [Job { wants_prices: true, ..crowded }.encode(port.stream_bits)];
        let mut solver = SolverSimulation::new(&port);
        for cycle in (0..predict(&port, &victim[0]).cycles).step_by(stride) {
            solver.reset();
            assert!(solver.exchange(&victim, cycle, Stalls::default).is_err());
            solver.reset();
            let next = samples::any_job(&port.core, 6, &mut random).encode(port.stream_bits);
            assert_predicted(&mut solver, &port, &[next]);
        }
    }
}

#[test]
fn a_beat_is_taken_in_every_cycle_where_the_tile_has_its_lanes() {
    for (tile, stream_bits) in
        [((4, 4), 128), ((4, 4), 256), ((3, 3), 128), ((8, 1), 128), ((1, 3), 32), ((2, 1), 32)]
    {
        let port = port(20, tile, 12, stream_bits);
        assert_eq!(port.cycles_per_beat(), 1, "{port:?}");
        let diagonal =
            ndarray::Array2::from_shape_fn((20, 20), |(row, column)| u16::from(row != column));
        let packet = [Job { costs: diagonal, ..Job::default() }.encode(stream_bits)];
        let cycles =
            SolverSimulation::new(&port).exchange(&packet, 999, Stalls::default).unwrap()[0].1;
        assert!(
            cycles <= beats(20.into(), 20.into(), stream_bits).value() + 22 + 10,
            "{port:?}: {cycles}"
        );
    }
}

#[test]
fn products_come_near_the_worst_case_and_stay_within_it() {
    for (port, side) in [(port(40, (2, 3), 16, 64), 40), (port(64, (4, 4), 16, 128), 64)] {
        let mut job = Job { wants_prices: true, ..samples::products(&port.core, side) };
        // The nearest columns then show late in each scan.
        job.costs.invert_axis(ndarray::Axis(1));
        let packet = [job.encode(port.stream_bits)];
        assert_predicted(&mut SolverSimulation::new(&port), &port, &packet);
        let (cycles, bound) = (predict(&port, &packet[0]).cycles, most_cycles(&port, side, side));
        assert!(bound / 2 < cycles && cycles <= bound, "{cycles} of {bound}");
    }
}
