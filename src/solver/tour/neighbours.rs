//! Each city's likeliest successors, which keep routes and local search far below n² work.

use super::arcs::Arcs;

/// The length of a list.
const WIDTH: usize = 24;
/// The length of a shortlist.
pub const SHORTLIST: usize = 6;

/// A candidate successor.
#[derive(Debug, Clone, Copy)]
pub struct Neighbour {
    /// The city.
    pub city: usize,
    /// The distance to it.
    pub distance: f64,
    /// The distance less the city's price, by which a list is sorted.
    pub net_distance: f64,
}

impl Neighbour {
    fn new(arcs: &Arcs, prices: &[f64], from: usize, city: usize) -> Self {
        let distance = arcs.weight(from, city);
        Self { city, distance, net_distance: distance - prices[city] }
    }
}

/// Candidate lists, ranked as the network ranks the arcs.
#[derive(Clone)]
pub struct Neighbours {
    lists: Vec<Vec<Neighbour>>,
    shortlists: Vec<Vec<Neighbour>>,
    /// The price of arriving at each city.
    pub prices: Vec<f64>,
    /// The least net distance from each city.
    pub floors: Vec<f64>,
}

impl Neighbours {
    /// The allowed arcs of least net distance.
    pub fn new(arcs: &Arcs, prices: Vec<f64>) -> Self {
        let list = |from: usize| {
            // Ties go to the cities that follow `from`, lest every list hold the same few.
            let turn = |to: &Neighbour| (to.city + arcs.cities - from) % arcs.cities;
            let rank = |a: &Neighbour, b: &Neighbour| {
                a.net_distance.total_cmp(&b.net_distance).then_with(|| turn(a).cmp(&turn(b)))
            };
            let mut all = Vec::from_iter(
                arcs.allowed(from).map(|(to, _)| Neighbour::new(arcs, &prices, from, to)),
            );
            if all.len() > WIDTH {
                all.select_nth_unstable_by(WIDTH, rank);
                all.truncate(WIDTH);
            }
            all.sort_unstable_by(rank);
            all.to_vec()
        };
        let lists: Vec<_> = (0..arcs.cities).map(list).collect();
        let floors = lists.iter().map(|list| list[0].net_distance).collect();
        let shortlist = |list: &Vec<_>| list.iter().copied().take(SHORTLIST).collect();
        Self { shortlists: lists.iter().map(shortlist).collect(), lists, prices, floors }
    }

    /// Replaces each city's shortlist with these cities.
    pub fn set_shortlists(&mut self, arcs: &Arcs, shortlists: Vec<Vec<usize>>) {
        for (from, (list, cities)) in self.shortlists.iter_mut().zip(shortlists).enumerate() {
            *list =
                cities.into_iter().map(|to| Neighbour::new(arcs, &self.prices, from, to)).collect();
            list.sort_by(|a, b| a.net_distance.total_cmp(&b.net_distance));
        }
    }

    /// The few candidates of `city` that a deep search can afford, best first.
    #[inline]
    pub fn shortlist(&self, city: usize) -> &[Neighbour] {
        &self.shortlists[city]
    }

    /// The median distance by which a city's best few candidates differ, or 1 if none do.
    pub fn typical_step(&self) -> f64 {
        let step = |list: &Vec<Neighbour>| {
            let steps = list.iter().map(|near| near.net_distance - list[0].net_distance);
            steps.filter(|&step| step > 0.0).take(3).last()
        };
        let mut steps = Vec::from_iter(self.lists.iter().filter_map(step));
        steps.sort_unstable_by(f64::total_cmp);
        *steps.get(steps.len() / 2).unwrap_or(&1.0)
    }

    /// All the candidates of `city`, best first.
    #[inline]
    pub fn of(&self, city: usize) -> &[Neighbour] {
        &self.lists[city]
    }

    /// Its best `count` candidates.
    #[inline]
    pub fn best(&self, city: usize, count: usize) -> &[Neighbour] {
        let list = self.of(city);
        &list[..count.min(list.len())]
    }
}
