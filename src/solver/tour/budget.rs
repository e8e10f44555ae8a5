//! How much work a default search does. It is counted, not timed, so every machine agrees.

use super::Polish;
use super::arcs::Arcs;

/// The neuron updates that the routes of one annealing may take between them.
const UPDATES: u64 = 200_000_000_000;
const POPULATION: usize = 60;
const SMALLEST_POPULATION: usize = 2;
/// The cities in all tours of a population, which bounds its memory.
const LARGEST_CROWD: usize = 1 << 22;

/// The iterations after each feedback. On symmetric costs more of them bring nothing.
pub fn iterations_per_response(symmetric: bool) -> u32 {
    if symmetric { 3 } else { 8 }
}

/// The routes that are read after each feedback. With no polish, they are cheaper than a response.
pub fn routes_per_response(polish: Polish) -> u32 {
    if polish == Polish::None { 3 } else { 1 }
}

/// The default number of routes. Breeding ends by itself, after about so many.
pub fn routes(arcs: &Arcs, polish: Polish) -> u32 {
    if polish == Polish::Full {
        return (POPULATION * generations(arcs)) as u32;
    }
    let (cities, iterations) = (arcs.cities as u64, iterations_per_response(arcs.symmetric));
    let affordable = UPDATES / (cities * cities * u64::from(iterations));
    let responses = (80 * cities).max(20_000).min(cities.pow(3)).min(affordable).max(1);
    responses as u32 * routes_per_response(polish)
}

/// The tours to breed at `effort` times the default, or as many as `routes` can see to the end.
pub fn population(arcs: &Arcs, effort: u32, routes: Option<u32>) -> usize {
    let affordable = routes.map_or(usize::MAX, |routes| routes as usize / generations(arcs));
    let size = POPULATION.saturating_mul(effort as usize).min(affordable);
    size.min(LARGEST_CROWD / arcs.cities).max(SMALLEST_POPULATION)
}

/// The generations with no shorter tour after which breeding ends.
pub fn patience(arcs: &Arcs) -> usize {
    20 + arcs.cities / 100
}

/// The generations between two responses of the network, whose time grows as n² and not as n.
pub fn generations_per_response(arcs: &Arcs) -> usize {
    arcs.cities.div_ceil(1000).pow(2)
}

/// About how many it takes until a population stops improving.
fn generations(arcs: &Arcs) -> usize {
    10 + arcs.cities / 25
}
