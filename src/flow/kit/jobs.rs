//! What the datasheet and the header say about a solver's jobs.

use crate::job::packet::{FLAG_BITS, FLAG_MAXIMISE, FLAG_PRICES, Status};

/// Each flag's bit, name and meaning.
pub const FLAGS: [(u32, &str, &str); FLAG_BITS as usize] = [
    (FLAG_MAXIMISE, "MAXIMISE", "The costs are profits."),
    (FLAG_PRICES, "PRICES", "The result ends with the prices that prove it."),
];

/// Each status's code, name and meaning.
pub fn statuses() -> impl Iterator<Item = (u32, &'static str, &'static str)> {
    Status::ALL.into_iter().map(|status| {
        let (name, meaning) = match status {
            Status::Optimal => ("OPTIMAL", "The pairs are optimal. An empty job has none."),
            Status::Infeasible => (
                "INFEASIBLE",
                "Forbidden pairs allow no full matching. It has the most pairs, at the best cost.",
            ),
            Status::TooLarge => ("TOO_LARGE", "Error: more rows or columns than the size."),
            Status::ShortPacket => ("SHORT_PACKET", "Error: TLAST came before the last beat."),
            Status::LongPacket => {
                ("LONG_PACKET", "Error: the last beat had no TLAST. Beats up to one were dropped.")
            }
            Status::CostOutOfRange => ("COST_OUT_OF_RANGE", "Error: a cost is above the largest."),
            Status::UnknownFlag => ("UNKNOWN_FLAG", "Error: a flag with no meaning is set."),
        };
        (status as u32, name, meaning)
    })
}
