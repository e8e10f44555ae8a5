use rand::Rng;
use rand_pcg::Pcg32;

use super::timing::{costing, most_costing};
use super::*;
use crate::hdl::bench::random;
use crate::job::packet::{ABSENT, Status};
use crate::job::{ItemPairs, JobKind, PointTour, Port, pairs, respond, tours};

pub fn port(size: usize, tile: (usize, usize), cost_bits: u32, stream_bits: u32) -> Port {
    let mut port = pairs::tests::port(size, tile, cost_bits, stream_bits);
    port.core.can = port.core.can.with_items(true, true);
    port
}

pub fn any_port(random: &mut Pcg32) -> Port {
    let tile = (random.random_range(1..=6), random.random_range(1..=7));
    let (size, cost_bits) = (random.random_range(2..=24), random.random_range(4..=16));
    port(size, tile, cost_bits, 32 << random.random_range(0..4))
}

fn cost(cost_bits: u32, kind: ItemKind, row: Item, column: Item) -> u16 {
    let items = Items { kind, rows: vec![row], columns: vec![column] };
    items.costs(&port(2, (1, 1), cost_bits, 32).core, true)[(0, 0)]
}

/// As the packets' definition has it, in floating point.
fn defined(kind: ItemKind, top: f64, row: &Item, column: &Item) -> f64 {
    let [a, b] = [row, column].map(|item| item.map(f64::from));
    let gaps = [0, 1, 2].map(|axis| (a[axis] - b[axis]).abs());
    let square: f64 = gaps.iter().map(|gap| gap * gap).sum();
    let overlap = |axis: usize| (a[axis + 2].min(b[axis + 2]) - a[axis].max(b[axis])).max(0.0);
    let (shared, area) = (overlap(0) * overlap(1), |c: [f64; 6]| (c[2] - c[0]) * (c[3] - c[1]));
    let cost = match kind {
        _ if row[kind.values() - 1] != column[kind.values() - 1] => f64::INFINITY,
        ItemKind::Boxes if shared == 0.0 => top,
        ItemKind::Boxes => top * (1.0 - shared / (area(a) + area(b) - shared) * b[4] / 65_535.0),
        ItemKind::Points(Distance::Euclidean) => square.sqrt().round(),
        ItemKind::Points(Distance::Squared) => square,
        ItemKind::Points(Distance::Manhattan) => gaps.iter().sum(),
        ItemKind::Points(Distance::Chebyshev) => gaps.into_iter().fold(0.0, f64::max),
    };
    if cost > top { f64::from(ABSENT) } else { cost }
}

#[test]
fn a_box_is_within_its_tolerance_and_a_point_is_exact() {
    let mut random = random(0);
    for _ in 0..400 {
        let core = any_port(&mut random).core;
        let top = f64::from(core.largest_cost());
        for kind in ItemKind::known_to(&core) {
            let items = samples::any_items(kind, (12, 12), &mut random);
            let tolerance = if kind == ItemKind::Boxes { (top / 4096.0).max(1.0) } else { 0.0 };
            for ((row, column), &cost) in items.costs(&core, true).indexed_iter() {
                let (row, column) = (&items.rows[row], &items.columns[column]);
                let error = f64::from(cost) - defined(kind, top, row, column);
                assert!(error.abs() <= tolerance, "{kind:?} {top} {row:?} {column:?}: {error}");
            }
        }
    }
}

#[test]
fn awkward_boxes_and_the_corners_of_space_have_their_costs() {
    const M: u16 = u16::MAX;
    let boxes = |a: [u16; 4], b: [u16; 4]| {
        let [a, b] = [a, b].map(|c| [c[0], c[1], c[2], c[3], M, 0]);
        cost(16, ItemKind::Boxes, a, b)
    };
    let (plain, largest) = ([10, 10, 30, 30], [0, 0, M, M]);
    assert_eq!([boxes(plain, plain), boxes(largest, largest)], [0, 0]);
    assert_eq!(boxes(plain, [10, 10, 20, 30]), 32_767);
    for apart in [[20, 20, 20, 25], [25, 25, 15, 15], [30, 10, 50, 30]] {
        assert_eq!([boxes(plain, apart), boxes(apart, plain)], [M - 1; 2]);
    }
    assert_eq!([boxes([25, 25, 15, 15], [25, 25, 15, 15]), boxes([7; 4], [7; 4])], [M - 1; 2]);

    let from_origin = |far: [u16; 3]| {
        let far = [far[0], far[1], far[2], 0, 0, 0];
        Distance::ALL.map(|by| cost(16, ItemKind::Points(by), [0; 6], far))
    };
    assert_eq!(from_origin([M; 3]), [ABSENT; 4]);
    assert_eq!(from_origin([0, 0, M - 1]), [M - 1, ABSENT, M - 1, M - 1]);
    assert_eq!(from_origin([M - 1, 255, 0]), [M - 1, ABSENT, ABSENT, M - 1]);
    assert_eq!(from_origin([M - 1, 256, 0]), [ABSENT, ABSENT, ABSENT, M - 1]);
}

#[test]
fn the_sieve_passes_every_pair_within_the_limit_and_never_costs_time() {
    let (mut random, mut dropped) = (random(1), 0);
    for _ in 0..1500 {
        let core = any_port(&mut random).core;
        for kind in ItemKind::known_to(&core) {
            let items = samples::any_items(kind, (core.size, core.size), &mut random);
            let picks = core.size * core.size.div_ceil(kind.priced_at_once(&core));
            let most = most_costing(&core, picks.into()).value() as usize;
            assert_eq!(costing(&core, &items, None), most);
            let Some(limit) = samples::any_limit(&core, &items, &mut random) else { continue };
            assert!(costing(&core, &items, Some(limit)) <= most);
            for ((row, column), &cost) in items.costs(&core, true).indexed_iter() {
                let passes = items.passes(&core, limit, row, column);
                assert!(passes || cost > limit, "{items:?} {limit}: {row}, {column}");
                dropped += usize::from(!passes);
            }
        }
    }
    assert!(dropped > 100_000, "{dropped}");
}

#[test]
fn items_are_answered_as_their_matrix_is_within_the_worst_case() {
    let mut random = random(2);
    for _ in 0..1000 {
        let port = any_port(&mut random);
        let job = ItemPairs::any(&port.core, 24, &mut random);
        let ItemPairs { limit, maximise, wants_prices, .. } = job;
        let costs = job.items.costs(&port.core, true);
        let matrix = pairs::Job { costs, limit, maximise, wants_prices };
        let response = respond(&port, &job.packet(&port));
        assert_eq!(response.result, respond(&port, &matrix.packet(&port)).result);
        assert!(
            job.answer(&response.result).is_some() && response.cycles <= job.most_cycles(&port)
        );
    }
}

#[test]
fn a_tour_of_points_keeps_its_deadline_and_has_its_true_length() {
    let mut random = random(3);
    for _ in 0..200 {
        let mut port = tours::tests::any_port(&mut random);
        port.core.can = port.core.can.with_items(false, true);
        let job = PointTour::any(&port.core, 24, &mut random);
        let response = respond(&port, &job.packet(&port));
        assert!(response.cycles <= job.most_cycles(&port));
        let (answer, costs) = (job.answer(&response.result), job.items().costs(&port.core, false));
        let matrix = tours::Job { costs, open: job.open, ..tours::Job::default() };
        assert_eq!(
            answer.clone().map(|answer| matrix.answer_with(answer.route)).unwrap(),
            answer.unwrap()
        );
    }
}

#[test]
fn items_that_the_core_lacks_or_that_mean_nothing_are_refused() {
    let status = |jobs: (bool, bool), flags: u32| {
        let mut port = port(4, (1, 1), 8, 64);
        port.core.can = crate::spec::Abilities::pairs_and_tours(64).with_items(jobs.0, jobs.1);
        Status::of(&respond(&port, &[0, flags << 16]).result) == Some(Status::UnknownFlag)
    };
    for good in [0x04, 0x07, 0x08, 0x3B, 0x48, 0x7FF8] {
        assert!(!status((true, true), good), "{good:x}");
    }
    for bad in [0x0C, 0x10, 0x24, 0x44, 0x49, 0x50, 0x88, 0x8008] {
        assert!(status((true, true), bad), "{bad:x}");
    }
    assert!(status((false, true), 0x04) && status((true, false), 0x08));
}
