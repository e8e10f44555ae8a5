//! The register map as a C header.

use super::{jobs, lines};
use crate::flow::template::fill;
use crate::hardware::registers::{
    self, COMMANDS, Entry, FEED_REGISTERS, Field, REGISTERS, WORD_BITS,
};
use crate::job::packet::RESULT_COUNT;
use crate::job::pairs::packet::UNMATCHED;
use crate::job::pairs::worst_case;
use crate::job::{Port, packet};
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
            ("JOBS", &Port::both(core).map_or(String::new(), |(port, bus)| job_part(&port, &bus))),
        ],
    )
}

fn define(name: &str, value: impl std::fmt::Display) -> String {
    format!("#define @PREFIX@_{name:<28} {value}u")
}

fn define_word(name: &str, word: u32) -> String {
    define(name, format_args!("{word:#010x}"))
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

/// The packets of a solver, and a bound on its cycles.
fn job_part(port: &Port, bus: &Port) -> String {
    let commented = |meaning: &str, definition: String| format!("/* {meaning} */\n{definition}");
    let numbers = [
        (
            "SOLVER_STREAM_BITS",
            port.stream_bits,
            "A beat of @NAME@_solver. SOLVE has beats of 32 bits.",
        ),
        (
            "JOB_VALUE_BITS",
            packet::VALUE_BITS,
            "A job's values. The first is in a beat's lowest bits.",
        ),
        (
            "JOB_HEADER_VALUES",
            packet::HEADER_VALUES as u32,
            "Rows, columns, limit and flags. Each row starts a new beat.",
        ),
        (
            "JOB_LARGEST_COST",
            port.core.largest_cost().into(),
            "Costs are whole numbers from 0 to this.",
        ),
        ("RESULT_PAIRS_POS", RESULT_COUNT, "The number of pairs, in a result's first word."),
    ];
    let words = [
        ("JOB_ABSENT", packet::ABSENT.into(), "A forbidden pair, or no limit."),
        ("RESULT_STATUS_MASK", u8::MAX.into(), "The status, in a result's first word."),
        ("RESULT_UNMATCHED", UNMATCHED, "The column of a row that has none."),
    ];
    let bounds =
        [("MOST_SOLVE_CYCLES", bus, "SOLVE"), ("MOST_SOLVER_CYCLES", port, "@NAME@_solver")];
    let bound = |(name, port, way)| {
        let [rows, columns] = ["1ul * (rows)", "1ul * (columns)"].map(Formula::symbol);
        let parts = worst_case(port, rows, columns).map(|(_, part)| part.in_c());
        commented(
            &format!("The most cycles of a good job through {way}, if neither stream stalls."),
            format!(
                "#define @PREFIX@_{name}(rows, columns) \\\n    ({})",
                parts.join(" \\\n     + ")
            ),
        )
    };
    [
        "\n\n/* ---- Jobs. A result is a status word, the total, each row's column, and any prices: the rows'\n \
         * and then the columns', signed. After an error it is the status word alone. */".into(),
        lines(numbers, |(name, number, meaning)| commented(meaning, define(name, number))),
        lines(words, |(name, word, meaning)| commented(meaning, define_word(name, word))),
        lines(jobs::FLAGS, |(bit, name, meaning)| {
            commented(meaning, define_word(&format!("JOB_FLAG_{name}"), 1 << bit))
        }),
        lines(jobs::statuses(), |(code, name, meaning)| {
            commented(meaning, define(&format!("RESULT_{name}"), code))
        }),
        lines(bounds, bound),
    ]
    .join("\n\n")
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
