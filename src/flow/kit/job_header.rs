//! The part of the C header that gives a solver's packets, and bounds on its cycles.

use super::jobs::{self, by_kind};
use super::{define, define_word, lines};
use crate::job::Port;
use crate::job::packet::*;
use crate::job::pairs::packet::UNMATCHED;
use crate::job::pairs::worst_case;
use crate::job::tours::timing::{BUDGET_UNIT, least_budget};
use crate::spec::Formula;

pub fn text((port, bus): (Port, Port)) -> String {
    let (can, ways) =
        (port.core.can, [(&bus, "SOLVE", "SOLVE"), (&port, "SOLVER", "@NAME@_solver")]);
    let common = vec![
        "\n\n/* ---- Jobs. After an error, a result is its status word alone. */".into(),
        numbers([
            (
                "SOLVER_STREAM_BITS",
                port.stream_bits,
                "A beat of @NAME@_solver. SOLVE has beats of 32 bits.",
            ),
            ("JOB_VALUE_BITS", VALUE_BITS, "A job's values. The first is in a beat's lowest bits."),
            (
                "JOB_HEADER_VALUES",
                HEADER_VALUES as u32,
                "Rows, columns, limit or budget, and flags. Each row starts a new beat.",
            ),
            (
                "JOB_LARGEST_COST",
                port.core.largest_cost().into(),
                "Costs are whole numbers from 0 to this.",
            ),
        ]),
        words([
            ("JOB_ABSENT", ABSENT.into(), "A forbidden pair or arc, or no limit."),
            ("RESULT_STATUS_MASK", u8::MAX.into(), "The status, in a result's first word."),
        ]),
        lines(jobs::statuses(can), |(code, name, meaning)| {
            commented(&meaning, define(&format!("RESULT_{name}"), code))
        }),
    ];
    let kinds = by_kind(can, [pairs, tours]).into_iter().flat_map(|part| part(ways));
    Vec::from_iter(common.into_iter().chain(kinds)).join("\n\n")
}

/// A stream, with its name in a macro and in a sentence.
type Way<'a> = (&'a Port, &'a str, &'a str);

fn pairs(ways: [Way; 2]) -> Vec<String> {
    let bound = |way: Way| {
        let [rows, columns] = ["1ul * (rows)", "1ul * (columns)"].map(Formula::symbol);
        let parts = worst_case(way.0, rows, columns).map(|(_, part)| part.in_c());
        bound(way, "MOST", "rows, columns", &parts.join(" \\\n     + "))
    };
    vec![
        "/* ---- Assignments. A result is a status word, the total, each row's column, and any prices: the\n \
         * rows' and then the columns', signed. */".into(),
        numbers([("RESULT_PAIRS_POS", RESULT_COUNT, "The number of pairs, in a result's first word.")]),
        words([("RESULT_UNMATCHED", UNMATCHED, "The column of a row that has none.")]),
        flags(&jobs::PAIR_FLAGS),
        lines(ways, bound),
    ]
}

fn tours(ways: [Way; 2]) -> Vec<String> {
    const LEAST: &str = "@PREFIX@_LEAST_BUDGET(cities)";
    let symbols = || ["1ul * (cities)", "1ul * (budget)"].map(Formula::symbol);
    let bound = |way: Way| {
        let cycles = jobs::most_tour_cycles(way.0, symbols(), LEAST, Formula::in_c);
        bound(way, "MOST_TOUR", "cities, budget", &cycles)
    };
    let [cities, _] = symbols();
    let least = least_budget(&ways[0].0.core, cities.max(1)).in_c();
    vec![
        "/* ---- Tours. A result is a status word, the length, and the cities in order from city 0. */".into(),
        numbers([
            ("RESULT_CITIES_POS", RESULT_COUNT, "The number of cities, in a result's first word."),
            ("JOB_SEED_POS", FLAG_SEED, "The seed, in the flags."),
            ("TOUR_SEEDS", 1 << SEED_BITS, "A seed is below this."),
            ("BUDGET_UNIT", BUDGET_UNIT as u32, "The cycles, from a job's last beat to its result's first, for each unit of budget."),
        ]),
        flags(&jobs::TOUR_FLAGS),
        commented("What a smaller budget is raised to.", format!("#define {LEAST} \\\n    ({least})")),
        lines(ways, bound),
    ]
}

fn commented(meaning: &str, definition: String) -> String {
    format!("/* {meaning} */\n{definition}")
}

fn numbers<const N: usize>(table: [(&str, u32, &str); N]) -> String {
    lines(table, |(name, number, meaning)| commented(meaning, define(name, number)))
}

fn words<const N: usize>(table: [(&str, u32, &str); N]) -> String {
    lines(table, |(name, word, meaning)| commented(meaning, define_word(name, word)))
}

fn flags(table: &[(u32, &str, &str)]) -> String {
    lines(table, |(bit, name, meaning)| {
        commented(meaning, define_word(&format!("JOB_FLAG_{name}"), 1 << bit))
    })
}

fn bound((_, stream, way): Way, start: &str, arguments: &str, cycles: &str) -> String {
    commented(
        &format!("The most cycles of a good job through {way}, if neither stream stalls."),
        format!("#define @PREFIX@_{start}_{stream}_CYCLES({arguments}) \\\n    ({cycles})"),
    )
}
