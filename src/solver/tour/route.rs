//! Section 8's winner-takes-all: from each city, go to the strongest one not yet visited.

use super::arcs::Arcs;
use crate::solver::paper::winners::strongest;

/// The cities that a route may still choose.
#[derive(Default)]
pub struct OpenCities {
    cities: Vec<usize>,
    /// Each open city's index in `cities`.
    places: Vec<Option<u32>>,
}

impl OpenCities {
    /// Whether `city` may be chosen.
    #[inline]
    pub fn contains(&self, city: usize) -> bool {
        self.places[city].is_some()
    }

    /// The open city with the largest drive.
    pub fn strongest(&self, drive: impl Fn(usize) -> f64) -> usize {
        let drives = self.cities.iter().map(|&city| (city, drive(city)));
        strongest(drives).expect("a route chooses only while a city is open")
    }

    fn close(&mut self, city: usize) {
        if let Some(place) = self.places[city].take() {
            self.cities.swap_remove(place as usize);
            if let Some(&moved) = self.cities.get(place as usize) {
                self.places[moved] = Some(place);
            }
        }
    }
}

/// From `start`, the biggest element of each city's row gives the next city.
pub fn strongest_first(
    arcs: &Arcs,
    drive: impl Fn(usize, usize) -> f64,
    start: usize,
) -> Vec<usize> {
    build(arcs, start, |from, open| open.strongest(|to| drive(from, to)))
}

/// Builds a route from `start`, or from the next city that fixed edges let a route start at.
///
/// `choose` gives the winner among the open cities, wherever no fixed edge decides.
pub fn build(
    arcs: &Arcs,
    start: usize,
    mut choose: impl FnMut(usize, &OpenCities) -> usize,
) -> Vec<usize> {
    let cities = Vec::from_iter(0..arcs.cities);
    let mut open = OpenCities { cities, places: (0..arcs.cities as u32).map(Some).collect() };
    (0..arcs.cities).filter(|&city| !arcs.fixed.is_entry(city)).for_each(|city| open.close(city));

    let mut city =
        (start..arcs.cities).chain(0..start).find(|&c| open.contains(c)).unwrap_or(start);
    let mut previous = city;
    let mut route = Vec::with_capacity(arcs.cities);
    loop {
        route.push(city);
        open.close(city);
        if route.len() == arcs.cities {
            return route;
        }
        let forced = arcs.fixed.onward(city).iter().copied().find(|&next| next != previous);
        (previous, city) = (city, forced.unwrap_or_else(|| choose(city, &open)));
    }
}
