//! How much work a default search does. It is counted, not timed, so every machine agrees.

use super::Polish;

/// The neuron updates that the routes of one search may take between them.
const UPDATES: u64 = 200_000_000_000;

/// The iterations after each feedback. On symmetric costs more of them bring nothing.
pub fn iterations_per_route(symmetric: bool) -> u32 {
    if symmetric { 4 } else { 8 }
}

/// The default number of routes. A weaker polish is quicker, and needs more.
pub fn routes(cities: usize, symmetric: bool, polish: Polish) -> u32 {
    let cities = cities as u64;
    let (per_city, at_least) = if polish == Polish::Full { (20, 5_000) } else { (80, 20_000) };
    let affordable = UPDATES / (cities * cities * u64::from(iterations_per_route(symmetric)));
    (per_city * cities).max(at_least).min(cities.pow(3)).min(affordable).max(1) as u32
}
