//! Breaks the core's memories a word at a time, and expects the test of their words to notice.

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg32;

use super::exercise::{Scope, memories_alone};
use super::{Vectors, replay};
use crate::hardware::simulation::Simulation;
use crate::hdl::parts::with_broken_memory;
use crate::hdl::verilog::{Instance, elaborate};
use crate::network::Precision;
use crate::spec::{Abilities, Parameters, Tile};

const NARROWEST: Precision = Precision { cost_bits: 4, activation_bits: 4, rom_size: 16 };
const WIDEST: Precision = Precision { cost_bits: 16, activation_bits: 12, rom_size: 256 };

/// How the paths of a solver's own memories start.
const SOLVER: &str = "top.solver";

/// What is wrong with one word.
#[derive(Debug, Clone, Copy)]
enum Fault {
    ReadsZero,
    ReadsOnes,
    /// It takes this many writes, and drops the rest.
    Freezes(u32),
    /// Its reads go to this address.
    ReadsFrom(usize),
    /// Its reads and its writes go to this address.
    SharesWith(usize),
    StuckBit(usize, bool),
}

struct Memory {
    path: String,
    bits: usize,
    /// The addresses that some problem reads.
    words: Vec<usize>,
}

fn core(size: usize, tile: &str, column_units: usize, precision: Precision) -> Parameters {
    let core =
        Parameters { column_units, ..Parameters::new(size, tile.parse().unwrap(), precision) };
    core.validate().unwrap();
    core
}

fn with_solver(core: Parameters) -> Parameters {
    Parameters { can: Abilities::pairs(64), ..core }
}

/// Every memory in the design, so that a new one cannot be forgotten.
fn memories(core: &Parameters) -> Vec<Memory> {
    fn collect(core: &Parameters, parent: &Instance, path: &str, found: &mut Vec<Memory>) {
        for child in &parent.children {
            let path = format!("{path}.{}", child.name);
            if let Some(shape) = child.memory_shape() {
                let words = match path.starts_with(SOLVER) {
                    // The queue's head is in a register, and one row never waits. The last that
                    // does can only be the last row, so its word is a constant.
                    true if child.name == "queue" => (1..shape.depth - 2).collect(),
                    // While a row waits some column has no row, and a search never closes that.
                    true if parent.name == "closed_columns" => (1..shape.depth).collect(),
                    true => (0..shape.depth).collect(),
                    false => words_in_use(core, &parent.name, &child.name),
                };
                found.push(Memory { path: path.clone(), bits: shape.bits, words });
            }
            collect(core, child, &path, found);
        }
    }
    let mut found = Vec::new();
    collect(core, &elaborate(&*Simulation::new(core).top), "top", &mut found);
    found.retain(|memory| !memory.words.is_empty());
    found
}

fn words_in_use(core: &Parameters, owner: &str, memory: &str) -> Vec<usize> {
    let Tile { rows, columns } = core.tile;
    let place: Vec<usize> = owner.split('_').filter_map(|part| part.parse().ok()).collect();
    let addresses = |unit, units| (unit..core.size).step_by(units).map(move |index| index / units);
    // A sum that returns within two cycles is forwarded.
    let sums_are_read = core.size > columns && core.row_depth().max(core.turns()) > 2;
    match memory {
        "costs" => addresses(place[1], columns)
            .flat_map(|block| {
                let (skew, unit) = (core.skew(), place[0]);
                let unskewed = unit - unit % skew + (unit + skew - block % skew) % skew;
                addresses(unskewed, rows).map(move |row| (block, row))
            })
            .map(|(block, row)| block * core.row_depth() + row)
            .collect(),
        "sums" if !sums_are_read => Vec::new(),
        _ if owner.starts_with("column") => addresses(place[0], core.column_units).collect(),
        _ => addresses(place[0], rows).collect(),
    }
}

impl Memory {
    /// The faults of a word that the test must find.
    fn faults(&self, core: &Parameters, word: usize) -> Vec<Fault> {
        let of_costs = self.path.ends_with("costs");
        let mut faults =
            vec![Fault::ReadsZero, Fault::ReadsOnes, Fault::Freezes(0), Fault::Freezes(1)];
        let distinct = |other: &&usize| match of_costs {
            true => (**other ^ word).is_power_of_two(),
            false => **other != word,
        };
        for &other in self.words.iter().filter(distinct) {
            faults.push(Fault::ReadsFrom(other));
            // In a short sweep, two rows' sums are never in the memory at once.
            let sweep = core.row_depth().max(core.turns());
            let take_turns = (sweep.saturating_sub(2)..=2).contains(&word.abs_diff(other));
            if !(self.path.ends_with(".sums") && take_turns) {
                faults.push(Fault::SharesWith(other));
            }
        }
        if of_costs {
            let bits = self.bits.saturating_sub(15)..self.bits;
            faults.extend(bits.flat_map(|bit| [false, true].map(|to| Fault::StuckBit(bit, to))));
        }
        faults
    }

    fn passes_with(&self, vectors: &Vectors, word: usize, fault: Fault) -> bool {
        let ones = (1 << self.bits) - 1;
        let read = move |words: &[i64], address: usize| match fault {
            _ if address != word => words[address],
            Fault::ReadsZero => 0,
            Fault::ReadsOnes => ones,
            Fault::Freezes(_) => words[word],
            Fault::ReadsFrom(other) | Fault::SharesWith(other) => words[other],
            Fault::StuckBit(bit, to) => words[word] & !(1 << bit) | i64::from(to) << bit,
        };
        let mut writes = 0;
        let write = move |address: usize| {
            writes += u32::from(address == word);
            match fault {
                Fault::Freezes(taken) if address == word && writes > taken => None,
                Fault::SharesWith(other) if address == word => Some(other),
                _ => Some(address),
            }
        };
        let whole = Simulation::new(&vectors.core);
        with_broken_memory(
            whole,
            |core| &*core.top,
            &self.path,
            (read, write),
            |broken| replay::on(broken, vectors).mismatch.is_none(),
        )
    }
}

/// The test of the memories, without the random problems that might find a fault by luck.
fn sound_vectors(core: &Parameters, scope: Scope) -> Vectors {
    let vectors = memories_alone(core, scope).unwrap();
    assert_eq!(replay::on(&mut Simulation::new(core), &vectors).mismatch, None, "{core:?}");
    vectors
}

#[test]
fn every_fault_of_every_word_of_a_small_core_is_found() {
    for core in [
        core(2, "1x1", 1, Precision::default()),
        core(7, "1x1", 1, NARROWEST),
        core(7, "2x3", 1, Precision { cost_bits: 12, ..NARROWEST }),
        core(5, "3x4", 1, Precision { cost_bits: 5, ..WIDEST }),
        core(5, "2x2", 2, WIDEST),
        core(3, "4x4", 2, Precision::default()),
        with_solver(core(5, "3x2", 1, Precision::default())),
    ] {
        let (vectors, mut tried) = (sound_vectors(&core, Scope::full(&core)), 0);
        for memory in memories(&core).iter().filter(|memory| !memory.path.starts_with(SOLVER)) {
            for &word in &memory.words {
                for fault in memory.faults(&core, word) {
                    let passes = memory.passes_with(&vectors, word, fault);
                    assert!(!passes, "{}[{word}] {fault:?} in {core:?}", memory.path);
                    tried += 1;
                }
            }
        }
        println!("size {}, tile {}: found all {tried} faults", core.size, core.tile);
        assert!(tried > 10 * core.size * core.size);
    }
}

#[test]
fn a_dead_word_in_any_of_the_solvers_own_memories_is_found() {
    // With powers of two, no memory has words to spare.
    let core = with_solver(core(8, "2x2", 2, Precision::default()));
    let (vectors, mut tried) = (sound_vectors(&core, Scope::full(&core)), 0);
    let mut missed = Vec::new();
    for memory in memories(&core).iter().filter(|memory| memory.path.starts_with(SOLVER)) {
        for &word in &memory.words {
            for fault in [Fault::ReadsZero, Fault::ReadsOnes, Fault::Freezes(0)] {
                tried += 1;
                if memory.passes_with(&vectors, word, fault) {
                    missed.push(format!("{}[{word}] {fault:?}", memory.path));
                }
            }
        }
    }
    println!("tried {tried} faults");
    assert!(tried > 150 && missed.is_empty(), "{missed:#?}");
}

/// Tries `each` random faults in each kind of memory that `scope` covers.
fn sample(core: &Parameters, scope: Scope, each: usize) {
    let (vectors, memories) = (sound_vectors(core, scope), memories(core));
    let mut random = Pcg32::seed_from_u64(0);
    let kind = |memory: &Memory| memory.path.replace(|letter: char| letter.is_ascii_digit(), "");
    let mut kinds: Vec<String> = memories.iter().map(kind).collect();
    kinds.sort();
    kinds.dedup();
    assert_eq!(kinds.len(), 9, "{kinds:?}");
    for wanted in kinds.iter().filter(|kind| scope.cost_matrices > 0 || !kind.ends_with("costs")) {
        let alike: Vec<&Memory> =
            memories.iter().filter(|memory| kind(memory) == *wanted).collect();
        for turn in 0..each {
            let memory = alike.choose(&mut random).unwrap();
            let word = *memory.words.choose(&mut random).unwrap();
            let faults = memory.faults(core, word);
            // Aliases far outnumber the four plain faults, which come first.
            let fault = faults[if turn < 4 { turn } else { random.random_range(4..faults.len()) }];
            let passes = memory.passes_with(&vectors, word, fault);
            assert!(!passes, "{}[{word}] {fault:?} in {core:?}", memory.path);
        }
    }
}

#[test]
fn sampled_faults_are_found_where_a_full_row_would_saturate_its_sum() {
    let core = core(261, "3x2", 1, NARROWEST);
    sample(&core, Scope::full(&core), 7);
}

#[test]
fn sampled_faults_are_found_in_all_but_the_costs_of_the_largest_core() {
    for precision in [NARROWEST, WIDEST] {
        let core = core(1024, "1x2", 1, precision);
        assert_eq!(
            Scope::quick(&core),
            Scope { cost_matrices: 0, row_sums: true, full_tour: false }
        );
        sample(&core, Scope::quick(&core), 8);
    }
}

#[test]
fn a_word_that_no_problem_uses_may_be_broken() {
    let core = core(3, "2x2", 2, Precision::default());
    let corner = memories(&core).into_iter().find(|memory| memory.path.ends_with("1_1.costs"));
    let (corner, vectors) = (corner.unwrap(), sound_vectors(&core, Scope::full(&core)));
    assert_eq!(corner.words, [0]);
    assert!(corner.passes_with(&vectors, 3, Fault::ReadsOnes));
}
