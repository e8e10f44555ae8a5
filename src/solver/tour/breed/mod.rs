//! Breeds a population of routes by Nagata and Kobayashi's edge assembly crossover.

mod census;
mod child;
mod cycles;

use rand::seq::SliceRandom;

use self::census::Census;
use self::child::{Change, Child};
use self::cycles::Cycles;
use super::arcs::arcs_of;
use super::budget;
use super::cycle::Cycle;
use super::search::Search;
use crate::Result;

/// The most children of one pair.
const CHILDREN: usize = 20;
/// A loss of entropy below this counts as none.
const LEAST_LOSS: f64 = 1e-8;

const NONE: u32 = u32::MAX;

/// The two cities next to one, or the two ends of an edge.
type Links = [u32; 2];

#[derive(Clone, Copy)]
enum Slot {
    Previous,
    Next,
}

struct Member {
    tour: Cycle,
    links: Vec<Links>,
    length: f64,
}

impl Member {
    fn new((tour, length): (Cycle, f64)) -> Self {
        let mut links = vec![[NONE; 2]; tour.order().len()];
        for (from, to) in arcs_of(tour.order()) {
            links[from][Slot::Next as usize] = to as u32;
            links[to][Slot::Previous as usize] = from as u32;
        }
        Self { tour, links, length }
    }

    fn edges(&self) -> impl Iterator<Item = Links> {
        (0..).zip(&self.links).map(|(from, links)| [from, links[Slot::Next as usize]])
    }
}

struct Population<'a> {
    members: Vec<Member>,
    census: Census,
    cycles: Cycles,
    child: Child<'a>,
}

/// Reads `size` routes from the network, and breeds them until they stop getting shorter. With
/// `keeps_best`, the best tour so far is one of them.
pub fn run(search: &mut Search, size: usize, keeps_best: bool) -> Result<()> {
    let (arcs, neighbours) = (search.arcs, search.neighbours.clone());
    let mut population = Population {
        members: Vec::new(),
        census: Census::new(arcs.cities, arcs.symmetric, size),
        cycles: Cycles::default(),
        child: Child::new(arcs, &neighbours),
    };
    let inherited = if keeps_best { search.best.cost } else { f64::INFINITY };
    if keeps_best {
        population.admit((Cycle::new(search.best.tour.clone()), search.best.cost));
    }
    while population.members.len() < size {
        population.admit(search.fresh_route()?);
        if !search.goes_on() {
            return Ok(());
        }
    }
    // The last generations in which the shortest member improved, and in which any did.
    let (mut shortest, mut record_at, mut improved_at) = (f64::INFINITY, 0, 0);
    for generation in 1.. {
        population.members.shuffle(&mut search.random);
        for place in 0..size {
            let before = population.members[place].length;
            let after = population.mate(place, search);
            improved_at = if after < before { generation } else { improved_at };
            // An earlier round's best must not hide the others' progress.
            if after < shortest && after != inherited {
                (shortest, record_at) = (after, generation);
            }
            if !search.goes_on() {
                return Ok(());
            }
        }
        if generation % budget::generations_per_response(arcs) == 0 {
            population.mutate(search)?;
        }
        let is_stuck =
            generation >= improved_at + 2 || generation >= record_at + budget::patience(arcs);
        if is_stuck || !search.goes_on() {
            break;
        }
    }
    Ok(())
}

impl Population<'_> {
    fn admit(&mut self, tour: (Cycle, f64)) {
        let member = Member::new(tour);
        self.census.count(member.edges(), 1);
        self.members.push(member);
    }

    /// Replaces a member with the best of its children by the next, if any is shorter, and gives its
    /// length. The best gains the most for the variety that it costs the population.
    fn mate(&mut self, place: usize, search: &mut Search) -> f64 {
        let Self { members, census, cycles, child } = self;
        let (parent, partner) = (&members[place], &members[(place + 1) % members.len()]);
        let tours = [&parent.links[..], &partner.links];
        cycles.draw(tours, search.arcs.symmetric, CHILDREN, &mut search.random);
        child.adopt(parent);
        let noise = search.arcs.noise(parent.length);
        let (mut best, mut merit) = (Change::default(), 0.0);
        for cycle in cycles.iter() {
            if child.conceive(parent, cycle) && child.change.gain > noise {
                let loss = -census.apply(&child.change, 1);
                census.apply(&child.change, -1);
                let own = child.change.gain / loss.max(LEAST_LOSS);
                if own > merit {
                    merit = own;
                    std::mem::swap(&mut best, &mut child.change);
                }
            }
        }
        if merit > 0.0 {
            census.apply(&best, 1);
            let order = child.deliver(&best);
            let length = search.arcs.length(&order);
            members[place] = Member::new((Cycle::new(order), length));
        }
        search.best.offer(members[place].tour.order(), members[place].length);
        members[place].length
    }

    /// Feeds the shortest member back to the network, and keeps the route if it is shorter still.
    fn mutate(&mut self, search: &mut Search) -> Result<()> {
        let shortest = self.members.iter_mut().min_by(|a, b| a.length.total_cmp(&b.length));
        let shortest = shortest.expect("a population has members");
        let rival = search.rival_of(&shortest.tour, shortest.length)?;
        if rival.1 < shortest.length {
            self.census.count(shortest.edges(), -1);
            *shortest = Member::new(rival);
            self.census.count(shortest.edges(), 1);
        }
        Ok(())
    }
}
