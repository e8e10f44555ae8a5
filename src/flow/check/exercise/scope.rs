//! How much of the memories a test covers word by word.

use super::cost_words::{iterations_per_matrix, matrices};
use crate::flow::check::simulator::work_per_cycle;
use crate::job::tours::timing::{BUDGET_UNIT, least_budget};
use crate::spec::Parameters;

/// The [`work`] that Icarus does in a few minutes. It admits every board's own core.
const QUICK_WORK: usize = 20_000_000;

/// The tests that grow faster than a core's size. All other memories are always covered.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Scope {
    /// The matrices that fill the cost memories in turn.
    pub cost_matrices: usize,
    pub row_sums: bool,
    /// A tour with as many cities as the core holds.
    pub full_tour: bool,
}

/// The work of loading `columns` of every row, and iterating on them. It is a count, so that a kit
/// is the same on every machine.
fn work(core: &Parameters, columns: usize, iterations: usize) -> usize {
    let loading = core.size * columns.div_ceil(core.costs_per_write());
    let running = iterations * core.cycles_per_iteration(core.size, columns) as usize;
    (loading + running) * work_per_cycle(core)
}

/// The fewest columns with which a row's sum passes through its memory.
pub fn columns_for_row_sums(core: &Parameters) -> usize {
    core.size.min(core.tile.columns + 1)
}

impl Scope {
    /// Every word of every memory.
    pub fn full(core: &Parameters) -> Self {
        Self { cost_matrices: matrices(core), row_sums: true, full_tour: core.can.tours }
    }

    /// What `make sim` covers.
    pub fn quick(core: &Parameters) -> Self {
        // A core of one column block never reads a row sum, so it has none to leave out.
        let one_block = core.size <= core.tile.columns;
        let for_sums = if one_block { 0 } else { work(core, columns_for_row_sums(core), 0) };
        let for_matrix = work(core, core.size, iterations_per_matrix(core));
        let tour_cycles = least_budget(core, core.size.into()).value() as usize * BUDGET_UNIT;
        Self {
            cost_matrices: matrices(core).min(QUICK_WORK.saturating_sub(for_sums) / for_matrix),
            row_sums: for_sums <= QUICK_WORK,
            full_tour: core.can.tours && tour_cycles <= QUICK_WORK / work_per_cycle(core),
        }
    }

    /// What the full test has and this one lacks, for the user.
    pub fn left_out(self, core: &Parameters) -> Option<String> {
        let costs = format!("the {} costs (memory.bank[*].costs)", core.size * core.size);
        let sums = format!("the {} row sums (core.row_sums[*].sums)", core.size);
        let (tried, all) = (self.cost_matrices, matrices(core));
        let jobs = if core.can.pairs { "a job of the full size, and " } else { "" };
        let words = match tried {
            _ if tried == all && self.row_sums => None,
            0 if self.row_sums => Some(format!("{jobs}the word-by-word test of {costs}")),
            0 => Some(format!("{jobs}the word-by-word test of {costs} and {sums}")),
            _ => Some(format!("{} of the {all} values that test each of {costs}", all - tried)),
        };
        let tour =
            (core.can.tours && !self.full_tour).then(|| format!("a tour of {} cities", core.size));
        tour.into_iter().chain(words).reduce(|tour, words| format!("{tour}, and {words}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::flow::board::Board;
    use crate::flow::config::Choices;
    use crate::network::Precision;
    use crate::spec::Abilities;

    fn left_out(size: usize, tile: &str, precision: Precision) -> Option<String> {
        let core = Parameters::new(size, tile.parse().unwrap(), precision);
        Scope::quick(&core).left_out(&core)
    }

    #[test]
    fn the_boards_cores_and_size_256_on_a_small_tile_are_covered_whole() {
        for board in Board::ALL {
            let choices = Choices { board: Some(board), ..Choices::default() };
            let core = choices.resolve(None).unwrap().core;
            assert_eq!(Scope::quick(&core), Scope::full(&core), "{board}");
        }
        let narrowest = Precision { cost_bits: 4, activation_bits: 4, rom_size: 16 };
        for precision in [Precision::default(), narrowest] {
            assert_eq!(left_out(256, "2x2", precision), None);
        }
    }

    #[test]
    fn a_long_tour_is_left_out_by_name() {
        let left_out = |size| {
            let network = Parameters::new(size, "1x1".parse().unwrap(), Precision::default());
            let core = Parameters { can: Abilities::tours(32), ..network };
            Scope::quick(&core).left_out(&core)
        };
        assert_eq!([left_out(128), left_out(300)], [None, Some("a tour of 300 cities".into())]);
        assert!(left_out(1024).unwrap().starts_with("a tour of 1024 cities, and the word-by-word"));
    }

    #[test]
    fn a_larger_core_names_what_is_left_out() {
        for (size, tile, part) in [
            (256, "16x16", "1 of the 2 values that test each of the 65536 costs"),
            (1024, "2x2", "the word-by-word test of the 1048576 costs"),
            (1024, "1x128", "and the 1024 row sums"),
        ] {
            let text = left_out(size, tile, Precision::default()).unwrap();
            assert!(text.contains(part), "{text}");
            assert_eq!(text.contains("row sums"), part.contains("row sums"), "{text}");
        }
    }
}
