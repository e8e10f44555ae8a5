//! The paper's loop: feed one tour back, read a route, and accept it by Metropolis's rule.

use rand::Rng;

use super::Polish;
use super::cycle::Cycle;
use super::search::Search;
use crate::Result;

/// Goes on from the best tour for so many routes, cooling linearly.
pub fn run(search: &mut Search, routes: u32) -> Result<()> {
    // A polish leaves wider gaps between the tours that it can end at.
    let is_raw = search.arcs.symmetric && search.polish == Polish::None;
    let heat = search.unit() * if is_raw { 1.5 } else { 3.0 };
    let (mut tour, mut length) = (Cycle::new(search.best.tour.clone()), search.best.cost);
    let end = search.best.routes.saturating_add(routes);
    loop {
        let (rival, rival_length) = search.rival_of(&tour, length)?;
        let left = end.saturating_sub(search.best.routes);
        let temperature = heat * f64::from(left) / f64::from(routes);
        if rival_length <= length - temperature * libm::log(1.0 - search.random.random::<f64>()) {
            (tour, length) = (rival, rival_length);
        }
        if left == 0 || !search.goes_on() {
            return Ok(());
        }
    }
}
