//! Each city's likeliest successors, which keep routes and local search far below n² work.

use super::arcs::Arcs;

/// The length of a list.
const WIDTH: usize = 24;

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

/// Candidate lists, ranked as the network ranks the arcs.
pub struct Neighbours {
    lists: Vec<Vec<Neighbour>>,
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
            let mut all = Vec::from_iter(arcs.allowed(from).map(|(city, _)| {
                let distance = arcs.weight(from, city);
                Neighbour { city, distance, net_distance: distance - prices[city] }
            }));
            if all.len() > WIDTH {
                all.select_nth_unstable_by(WIDTH, rank);
                all.truncate(WIDTH);
            }
            all.sort_unstable_by(rank);
            all.to_vec()
        };
        let lists: Vec<_> = (0..arcs.cities).map(list).collect();
        let floors = lists.iter().map(|list| list[0].net_distance).collect();
        Self { lists, prices, floors }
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
