//! A random problem that is written in a random layout is read back.

use super::writers::{Writer, Written};
use super::*;

const SEEDS: u64 = 500;

/// Whether `problem` is the one that was written. Unknown headings cannot say which side is which.
fn is_same(problem: &Problem, written: &Written) -> bool {
    let (is_tour, labels) = match problem {
        Problem::Tour(it) => (true, [&it.labels, &it.labels]),
        Problem::Assignment(it) => (false, [&it.row_labels, &it.column_labels]),
    };
    let matches = |read: ndarray::ArrayView2<f64>, labels: [&Option<Vec<String>>; 2]| {
        let place = |side: usize, at: usize| match &written.names {
            Some(names) => labels[side].as_ref()?.iter().position(|name| *name == names[side][at]),
            None => Some(at),
        };
        read.dim() == written.numbers.dim()
            && written.numbers.indexed_iter().all(|((row, column), &value)| {
                place(0, row).zip(place(1, column)).is_some_and(|at| read[at] == value)
            })
    };
    let read = numbers(problem);
    is_tour == written.is_tour
        && (matches(read.view(), labels)
            || written.names.is_some() && matches(read.t(), [labels[1], labels[0]]))
}

/// Each file is read back, or else its message names the flag with which it is. At most `doubtful`
/// files in a hundred may need that.
fn assert_read_back(write: fn(&mut Writer) -> Written, doubtful: u64) {
    let mut asked = 0;
    for seed in 0..SEEDS {
        let written = write(&mut Writer::new(seed));
        let flags = if written.is_tour { "--problem tsp" } else { "" };
        let message = match load(&written.file, &with(flags)) {
            Ok((problem, _)) if is_same(&problem, &written) => continue,
            Ok((_, warnings)) => warnings,
            Err(fault) => fault.to_string(),
        };
        let case =
            format!("seed {seed}: {message}\n{:.400}", String::from_utf8_lossy(&written.file));
        assert!(message.contains(written.flag), "{case}");
        let settled = load(&written.file, &with(&format!("{flags} {}", written.flag)));
        assert!(settled.is_ok_and(|(problem, _)| is_same(&problem, &written)), "{case}");
        asked += 1;
    }
    assert!(100 * asked <= doubtful * SEEDS, "{asked} of {SEEDS} needed a flag");
}

#[test]
fn lists() {
    assert_read_back(Writer::list, 2);
}

#[test]
fn charts() {
    assert_read_back(Writer::chart, 0);
}

#[test]
fn points() {
    assert_read_back(Writer::points, 0);
}

#[test]
fn pivot_tables() {
    assert_read_back(Writer::pivot, 15);
}

#[test]
fn matrices_after_their_sizes() {
    assert_read_back(Writer::sized, 0);
}

#[test]
fn pasted_matrices() {
    assert_read_back(Writer::pasted, 0);
}

#[test]
fn sparse_formats() {
    assert_read_back(Writer::sparse, 0);
}
