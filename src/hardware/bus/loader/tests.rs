use rand::Rng;

use super::*;
use crate::hdl::bench::{Bench, raised, random};
use crate::spec::samples::cores;

const VECTORS: [i64; 5] =
    [LOAD_ROW_POTENTIALS, LOAD_COLUMN_POTENTIALS, LOAD_GAINS, LOAD_SCHEDULES, LOAD_FEEDBACK];

#[derive(Debug, PartialEq)]
enum Write {
    Word { code: i64, unit: usize, address: usize, data: u32 },
    Cost { lane: (usize, usize), address: usize, cost: u16 },
}

/// All that a packet caused.
#[derive(Default)]
struct Effect {
    writes: Vec<Write>,
    beats_taken: usize,
    busy_cycles: usize,
    /// The cycles in which `too_short` was high, and those of `too_long`.
    complaints: [usize; 2],
}

/// What the core's memories store in this cycle.
fn writes(loader: &Loader, core: &Parameters) -> Vec<Write> {
    let load = &loader.load;
    let strobes =
        [&load.row_potential, &load.column_potential, &load.gain, &load.schedule, &load.feedback];
    let (data, mut writes) = (load.word.data.val() as u32, Vec::new());
    for unit in raised(&load.unit) {
        for (code, _) in VECTORS.into_iter().zip(strobes).filter(|(_, strobe)| strobe.val()) {
            writes.push(Write::Word {
                code,
                unit,
                address: load.word.address.val() as usize,
                data,
            });
        }
    }
    let costs = &loader.costs;
    for row in raised(&costs.row).into_iter().filter(|_| costs.valid.val()) {
        for column in raised(&costs.column) {
            let cost = costs.costs[column % core.costs_per_write()].val() as u16;
            writes.push(Write::Cost {
                lane: (row, column),
                address: costs.address.val() as usize,
                cost,
            });
        }
    }
    writes
}

fn half(beat: u32, which: usize) -> u16 {
    (beat >> (COSTS_ODD as usize * which)) as u16
}

fn begin(bench: &mut Bench<Loader>, code: i64, (rows, columns): (usize, usize)) {
    (bench.shape.rows.next, bench.shape.columns.next) = (rows as i64, columns as i64);
    bench.command.code.next = code;
    bench.pulse(|loader| &mut loader.command.load);
}

/// Sends a packet for as long as the loader is busy, offering each beat with this chance in a cycle.
fn send(bench: &mut Bench<Loader>, core: &Parameters, beats: &[u32], eagerness: f64) -> Effect {
    let (mut effect, mut dice, mut waiting) = (Effect::default(), random(beats[0].into()), false);
    while bench.busy.val() {
        let beat = beats.get(effect.beats_taken).filter(|_| waiting || dice.random_bool(eagerness));
        let taken = beat.is_some() && bench.stream.tready.val();
        waiting = beat.is_some() && !taken;
        bench.stream.tvalid.next = beat.is_some();
        bench.stream.tdata[0].next = beat.copied().unwrap_or_else(|| dice.random()).into();
        bench.stream.tlast.next =
            beat.map_or_else(|| dice.random(), |_| effect.beats_taken + 1 == beats.len());
        bench.tick();

        let stored = writes(bench, core);
        assert!(!taken || !stored.is_empty(), "a beat is written in the next cycle");
        effect.writes.extend(stored);
        effect.beats_taken += usize::from(taken);
        effect.complaints[0] += usize::from(bench.framing.too_short.val());
        effect.complaints[1] += usize::from(bench.framing.too_long.val());
        effect.busy_cycles += 1;
        assert!(effect.busy_cycles < 1000, "the load does not end");
    }
    bench.tick();
    assert!(!bench.stream.tready.val() && writes(bench, core).is_empty());
    effect
}

/// A whole packet must cause these writes, with stalls or without. Without, it takes `cycles`.
fn assert_loads(
    bench: &mut Bench<Loader>,
    core: &Parameters,
    command: (i64, (usize, usize)),
    beats: &[u32],
    expected: &[Write],
    cycles: usize,
) {
    for eagerness in [1.0, 0.6] {
        begin(bench, command.0, command.1);
        let effect = send(bench, core, beats, eagerness);
        assert_eq!(effect.writes, expected, "{command:?}");
        assert_eq!(effect.complaints, [0, 0], "{command:?}");
        assert!(eagerness < 1.0 || effect.busy_cycles == cycles, "{command:?}");
    }
}

#[test]
fn a_vector_is_dealt_to_its_units_at_a_word_a_cycle() {
    let mut dice = random(1);
    for core in cores() {
        let mut bench = Bench::new(Loader::new(&core));
        for (code, rows) in
            VECTORS.into_iter().flat_map(|code| [1, 2, core.size].map(|rows| (code, rows)))
        {
            let columns = core.size + 1 - rows;
            let (length, units) = match code {
                LOAD_COLUMN_POTENTIALS => (columns, core.column_units),
                _ => (rows, core.tile.rows),
            };
            let beats = several(length, || dice.random());
            let write =
                |i| Write::Word { code, unit: i % units, address: i / units, data: beats[i] };
            let expected = Vec::from_iter((0..length).map(write));
            assert_loads(&mut bench, &core, (code, (rows, columns)), &beats, &expected, length);
        }
    }
}

#[test]
fn costs_reach_their_lanes_at_two_a_cycle_or_one_if_the_tiles_width_is_odd() {
    let mut dice = random(1);
    for core in cores() {
        let (mut bench, tile) = (Bench::new(Loader::new(&core)), core.tile);
        let per_cycle = if tile.columns % 2 == 0 { 2 } else { 1 };
        for (rows, columns) in (1..=core.size).flat_map(|side| [(side, side), (2, side)]) {
            let beats = several(rows * columns.div_ceil(2), || dice.random());
            let write = |i: usize, j: usize| Write::Cost {
                lane: (i % tile.rows, j % tile.columns),
                address: j / tile.columns * core.row_depth() + i / tile.rows,
                cost: half(beats[i * columns.div_ceil(2) + j / 2], j % 2)
                    >> core.precision.cost_shift(),
            };
            // At two a cycle, the padding of an odd row is stored too, where no run reads it.
            let width = columns.next_multiple_of(per_cycle);
            let expected = Vec::from_iter((0..rows * width).map(|n| write(n / width, n % width)));
            let command = (LOAD_COSTS, (rows, columns));
            assert_loads(&mut bench, &core, command, &beats, &expected, expected.len() / per_cycle);
        }
    }
}

#[test]
fn a_packet_of_the_wrong_length_ends_the_load_with_one_complaint() {
    for core in cores() {
        let mut bench = Bench::new(Loader::new(&core));
        for (code, columns, right) in [(LOAD_GAINS, 1, 3), (LOAD_COSTS, 3, 6), (LOAD_COSTS, 4, 6)] {
            for length in 1..right + 3 {
                begin(&mut bench, code, (3, columns));
                let effect = send(&mut bench, &core, &vec![length as u32; length], 0.7);
                assert_eq!(effect.complaints, [length < right, length > right].map(usize::from));
                assert_eq!(effect.beats_taken, length.min(right));
            }
        }
    }
}

#[test]
fn a_reset_ends_a_load_and_an_idle_loader_takes_beats_only_to_discard_them() {
    for core in cores() {
        let mut bench = Bench::new(Loader::new(&core));
        begin(&mut bench, LOAD_COSTS, (4, 4));
        // The beat that meets the reset is misframed, which must not be reported.
        (bench.stream.tvalid.next, bench.stream.tlast.next) = (true, true);
        bench.framing.discard.next = true;
        bench.pulse(|loader| &mut loader.reset);
        assert!(!bench.stream.tready.val() && !bench.framing.too_short.val());

        begin(&mut bench, LOAD_COSTS, (4, 4));
        bench.stream.tlast.next = false;
        bench.pulse(|loader| &mut loader.reset);
        for discard in [false, true, true, false] {
            bench.framing.discard.next = discard;
            bench.tick();
            assert_eq!(bench.stream.tready.val(), discard);
            assert!(!bench.busy.val() && writes(&bench, &core).is_empty());
        }
    }
}
