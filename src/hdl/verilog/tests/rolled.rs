//! Lists that are wired by a table, regular or not, and a kernel's comments.

use rand::Rng;

use crate::hdl::bench::{Bench, random, set};
use crate::hdl::parts::Delay;
use crate::hdl::prelude::*;

/// Takes each place of a grid from the place that a table names, in each way that can be rolled.
#[derive(LogicBlock, Documented, DocumentedFieldsOpt)]
struct Shuffle {
    about: About,
    given: Vec<Signal<In>>,
    taken: Vec<Vec<Signal<Out>>>,
    matched: Signal<Out>,
    picked: Vec<Vec<Signal<Wire>>>,
    line: Vec<Vec<Delay<i64>>>,
    source: Vec<Vec<Const<usize>>>,
    skipped: Vec<Const<bool>>,
}

impl Logic for Shuffle {
    #[hdl_gen]
    fn update(&mut self) {
        for row in 0..self.taken.len() {
            for column in 0..self.skipped.len() {
                // On a wire.
                self.picked[row][column].next = self.given[self.source[row][column].val()].val();
                // On an instance.
                self.line[row][column].early.next =
                    self.given[self.source[row][column].val()].val() - 1;
                if self.skipped[column].val() {
                    // On nothing.
                    self.taken[row][column].next = 0;
                } else if self.picked[row][column].val() - 2 > unsigned_cast(column) {
                    self.taken[row][column].next = self.line[row][column].late.val(); // At the end.
                }
                match self.picked[row][column].val() & 7 {
                    // On an empty arm.
                    0 => {}
                    // On an arm,
                    // in two lines.
                    1 => self.matched.next = self.given[self.source[row][column].val()].val(),
                    _ => {}
                }
            }
        }
    }
}

type Table = fn(usize, usize) -> usize;

fn shuffle(rows: usize, columns: usize, table: Table) -> Bench<Shuffle> {
    let row = |row| (0..columns).map(|column| Const::new(table(row, column))).collect();
    Bench::new(Shuffle {
        about: About::of::<Shuffle>(),
        given: several(64, || Signal::unsigned(5)),
        taken: several(rows, || several(columns, || Signal::unsigned(5))),
        matched: Signal::unsigned(5),
        picked: several(rows, || several(columns, || Signal::unsigned(5))),
        line: several(rows, || several(columns, || Delay::new(Signal::unsigned(5), 2))),
        source: (0..rows).map(row).collect(),
        skipped: several(columns, || Const::new(false)),
    })
}

const REGULAR: [Table; 4] = [
    |row, column| 8 * row + column,
    |row, column| 63 - row - 8 * column,
    |row, column| row % 2 * 8 + column / 3,
    |row, column| row / 2 * 16 + (column + 1) % 3 + column / 3 * 4,
];

const IRREGULAR: [Table; 3] = [
    |row, column| (row + column) % 5,
    |row, column| (row * row * 7 + column * column * 11 + row * column) % 64,
    // A loop would give every place but one.
    |row, column| if (row, column) == (3, 6) { 0 } else { 8 * row + column },
];

#[test]
fn regular_wiring_takes_no_more_lines_in_a_larger_grid() {
    for table in REGULAR {
        let [small, large] = [(5, 6), (8, 8)].map(|(rows, columns)| shuffle(rows, columns, table));
        let [small, large] = [small.verilog(), large.verilog()];
        let statements = |text: &str| text.matches(';').count() - text.matches("unused").count();
        assert_eq!(statements(small), statements(large), "{small}{large}");
    }
}

#[test]
#[ignore = "needs Icarus"]
fn rolled_wiring_means_the_same_in_icarus() {
    for table in REGULAR.into_iter().chain(IRREGULAR) {
        for (rows, columns) in [(1, 1), (1, 5), (4, 7)] {
            let (mut bench, mut random) = (shuffle(rows, columns, table), random(0));
            for _ in 0..40 {
                set(&mut bench.given, std::iter::repeat_with(|| random.random_range(0..32)));
                bench.tick();
            }
            bench.assert_same_in_icarus();
        }
    }
}

#[test]
fn a_comment_stands_once_above_what_it_explains_or_nowhere() {
    for (rows, columns) in [(1, 1), (4, 7)] {
        let bench = shuffle(rows, columns, REGULAR[0]);
        let lines = Vec::from_iter(bench.verilog().lines().map(str::trim));
        for (comment, start) in [
            ("// On a wire.", "picked"),
            ("// On an instance.", "dut_delay"),
            ("// At the end.", "taken"),
            ("// On an arm,", "// in two lines."),
            ("// in two lines.", "matched"),
        ] {
            let [_, below] = Vec::from_iter(lines.split(|line| *line == comment))[..] else {
                panic!("{comment}\n{}", bench.verilog())
            };
            let opens = |line: &&&str| **line == "generate" || line.starts_with("for (");
            let next = below.iter().find(|line| !opens(line)).unwrap();
            assert!(next.contains(start), "{comment}\n{}", bench.verilog());
        }
        assert!(!lines.contains(&"// On nothing.") && !lines.contains(&"// On an empty arm."));
    }
}
