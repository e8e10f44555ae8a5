//! The register map as a C header.

use super::{define, define_word, job_header, lines};
use crate::flow::template::fill;
use crate::hardware::registers::{
    self, COMMANDS, Entry, FEED_REGISTERS, Field, REGISTERS, WORD_BITS,
};
use crate::job::Port;
use crate::network::Dynamics;
use crate::network::format::{FineGain, Gain, POTENTIAL_BITS, Potential};
use crate::spec::{Formula, Parameters};

/// The header, but for the places that the whole kit shares.
pub fn template(core: &Parameters) -> String {
    fill(
        include_str!("templates/registers.h"),
        &[
            ("CONSTANTS", &constants(core)),
            ("LATENCY", &latency(core)),
            ("REGISTERS", &table("REG", REGISTERS)),
            ("FEED", &table("REG", FEED_REGISTERS)),
            ("COMMANDS", &table("CMD", COMMANDS)),
            ("JOBS", &Port::both(core).map_or(String::new(), job_header::text)),
        ],
    )
}

fn constants(core: &Parameters) -> String {
    let numbers = [
        ("SIZE", core.size as u32),
        ("TILE_ROWS", core.tile.rows as u32),
        ("TILE_COLUMNS", core.tile.columns as u32),
        ("COST_BITS", core.precision.cost_bits),
        ("COST_POS", core.precision.cost_shift()),
        ("POTENTIAL_FRACTION_BITS", Potential::FRAC_NBITS),
        ("POTENTIAL_LIMIT", 1 << (POTENTIAL_BITS - 1 - Potential::FRAC_NBITS)),
        ("GAIN_FRACTION_BITS", FineGain::FRAC_NBITS),
        ("LARGEST_GAIN", Gain::MAX.to_num()),
        ("MOST_ITERATIONS", Dynamics::MAX_ITERATIONS),
    ];
    let words = [
        ("EXPECTED_ID", registers::MAGIC as u32),
        ("EXPECTED_VERSION", registers::INTERFACE_VERSION as u32),
        ("EXPECTED_GEOMETRY", registers::geometry_word(core)),
        ("EXPECTED_BUILD", registers::build_word(core)),
        ("EXPECTED_FEATURES", registers::features_word(core)),
        ("STATUS_ERRORS_MASK", registers::error_mask()),
    ];
    let numbers = lines(numbers, |(name, number)| define(name, number));
    numbers + "\n" + &lines(words, |(name, word)| define_word(name, word))
}

/// The latency formulas as macros. A run may last more cycles than 32 bits can count.
fn latency(core: &Parameters) -> String {
    let [rows, columns, iterations] =
        ["(rows)", "(columns)", "1ull * (iterations)"].map(Formula::symbol);
    let heads =
        ["ROW_BLOCKS(rows)", "COLUMN_BLOCKS(columns)", "CYCLES_PER_ITERATION(rows, columns)"]
            .map(|head| format!("@PREFIX@_{head}"));
    let [row_blocks, column_blocks, iteration] = heads.each_ref().map(|head| Formula::symbol(head));
    let formulas = [
        core.row_blocks(rows),
        core.column_blocks(columns),
        core.iteration(row_blocks, column_blocks),
        core.run(iterations, iteration),
    ];
    let heads =
        heads.into_iter().chain(["@PREFIX@_CYCLES_PER_RUN(rows, columns, iterations)".into()]);
    lines(heads.zip(formulas), |(head, formula)| {
        format!("#define {head} \\\n    ({})", formula.in_c())
    })
}

fn table(group: &str, entries: &[Entry]) -> String {
    let text = lines(entries, |Entry { name, number, kind, meaning, fields }| {
        let number = define(&format!("{group}_{name}"), format_args!("{number:#04x}"));
        let fields: String = fields.iter().map(field).collect();
        format!("/* {meaning} ({kind}) */\n{number}\n{fields}")
    });
    text.trim_end().into()
}

fn field(Field { name, low, bits, meaning }: &Field) -> String {
    let position = define(&format!("{name}_POS"), low);
    let mask = define_word(&format!("{name}_MASK"), u32::MAX >> (WORD_BITS - bits) << low);
    format!("/*   {meaning} */\n{position}\n{mask}\n")
}
