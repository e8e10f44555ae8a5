//! A tour with one cycle's edges swapped for another tour's, and its subtours joined up again.

use super::{Links, Member, NONE, Slot};
use crate::solver::tour::arcs::Arcs;
use crate::solver::tour::neighbours::Neighbours;

/// The candidates through which a subtour may join another.
const BREADTH: usize = 10;

/// Edges to drop from a tour, and edges to add. One that is in both lists stays as it was.
#[derive(Debug, Clone, Default)]
pub struct Change {
    pub dropped: Vec<Links>,
    pub added: Vec<Links>,
    /// How much shorter the tour gets.
    pub gain: f64,
}

/// The work on one child. Its time depends on the change, and hardly on the size of the tour.
pub struct Child<'a> {
    arcs: &'a Arcs<'a>,
    neighbours: &'a Neighbours,
    /// The parent's between two children.
    links: Vec<Links>,
    pub change: Change,
    /// The places in the parent at which its parts end, in order.
    cuts: Vec<usize>,
    /// For each part, another of its subtour, or itself if it stands for the subtour.
    leaders: Vec<usize>,
    /// The cities of the subtour that a part stands for, or 0.
    sizes: Vec<usize>,
    subtour: Vec<u32>,
    in_subtour: Vec<bool>,
}

impl<'a> Child<'a> {
    pub fn new(arcs: &'a Arcs, neighbours: &'a Neighbours) -> Self {
        let (links, change, cuts, leaders, sizes, subtour) = Default::default();
        let in_subtour = vec![false; arcs.cities];
        Self { arcs, neighbours, links, change, cuts, leaders, sizes, subtour, in_subtour }
    }

    /// Starts on the children of another parent.
    pub fn adopt(&mut self, parent: &Member) {
        self.links.clone_from(&parent.links);
    }

    /// Works out the change that `cycle` leads to, and says whether that is a tour.
    pub fn conceive(&mut self, parent: &Member, cycle: &[u32]) -> bool {
        self.change.dropped.clear();
        self.change.added.clear();
        self.change.gain = 0.0;
        let pairs = cycle.as_chunks::<2>().0;
        pairs.iter().for_each(|&edge| self.drop_edge(edge));
        for (&[_, to], &[from, _]) in pairs.iter().zip(pairs.iter().cycle().skip(1)) {
            self.add_edge([from, to]);
        }
        let is_tour = (1..self.find_subtours(parent)).all(|_| self.join_smallest(parent));
        for &city in self.change.dropped.as_flattened() {
            self.links[city as usize] = parent.links[city as usize];
        }
        is_tour
    }

    /// The cities in order, after a change to the parent. It ends the work on that parent.
    pub fn deliver(&mut self, change: &Change) -> Vec<usize> {
        // A join can drop an edge that was added just before.
        let mut added = change.added.clone();
        for &edge in &change.dropped {
            let is_same = |&[from, to]: &Links| {
                edge == [from, to] || (self.arcs.symmetric && edge == [to, from])
            };
            match added.iter().position(is_same) {
                Some(place) => drop(added.swap_remove(place)),
                None => self.unlink(edge),
            }
        }
        added.into_iter().for_each(|edge| self.link(edge));
        self.walk(0);
        self.subtour.iter().map(|&city| city as usize).collect()
    }

    fn unlink(&mut self, [from, to]: Links) {
        for (city, other, slot) in [(from, to, Slot::Next), (to, from, Slot::Previous)] {
            *self.slot(city, other, slot) = NONE;
        }
    }

    fn link(&mut self, [from, to]: Links) {
        for (city, other, slot) in [(from, to, Slot::Next), (to, from, Slot::Previous)] {
            *self.slot(city, NONE, slot) = other;
        }
    }

    /// Symmetric edges have no direction, so their slot is the one with the right content.
    #[inline]
    fn slot(&mut self, city: u32, content: u32, directed: Slot) -> &mut u32 {
        let links = &mut self.links[city as usize];
        &mut links
            [if self.arcs.symmetric { usize::from(links[1] == content) } else { directed as usize }]
    }

    fn drop_edge(&mut self, edge: Links) {
        self.unlink(edge);
        self.change.dropped.push(edge);
        self.change.gain += self.arcs.weight(edge[0] as usize, edge[1] as usize);
    }

    fn add_edge(&mut self, edge: Links) {
        self.link(edge);
        self.change.added.push(edge);
        self.change.gain -= self.arcs.weight(edge[0] as usize, edge[1] as usize);
    }

    /// Cuts the parent into parts, gathers those that the added edges join, and counts the groups.
    fn find_subtours(&mut self, parent: &Member) -> usize {
        self.cuts.clear();
        self.cuts.extend(self.change.dropped.iter().map(|&[from, to]| {
            let is_forward = parent.links[from as usize][Slot::Next as usize] == to;
            parent.tour.place(if is_forward { from } else { to } as usize)
        }));
        self.cuts.sort_unstable();
        let mut count = self.cuts.len();
        self.leaders.clear();
        self.leaders.extend(0..count);
        self.sizes.clear();
        self.sizes.push(self.cuts[0] + self.arcs.cities - self.cuts[count - 1]);
        self.sizes.extend(self.cuts.windows(2).map(|ends| ends[1] - ends[0]));
        for place in 0..self.change.added.len() {
            count -= usize::from(self.unite(parent, self.change.added[place]));
        }
        count
    }

    /// Notes that an edge joins its cities' subtours, and says whether they were two.
    fn unite(&mut self, parent: &Member, edge: Links) -> bool {
        let [one, other] = edge.map(|city| {
            let place = parent.tour.place(city as usize);
            let after = self.cuts.partition_point(|&cut| cut < place);
            let mut part = if after == self.cuts.len() { 0 } else { after };
            while self.leaders[part] != part {
                self.leaders[part] = self.leaders[self.leaders[part]];
                part = self.leaders[part];
            }
            part
        });
        if one != other {
            self.leaders[one] = other;
            self.sizes[other] += std::mem::take(&mut self.sizes[one]);
        }
        one != other
    }

    /// Lists the cities of the subtour through `start`.
    fn walk(&mut self, start: u32) {
        self.subtour.clear();
        let (mut previous, mut city) = (self.links[start as usize][Slot::Previous as usize], start);
        while self.subtour.is_empty() || city != start {
            self.subtour.push(city);
            let [behind, ahead] = self.links[city as usize];
            let is_turned = self.arcs.symmetric && ahead == previous;
            (previous, city) = (city, if is_turned { behind } else { ahead });
        }
    }

    /// Joins the smallest subtour to another by the cheapest exchange of two edges, if there is one.
    fn join_smallest(&mut self, parent: &Member) -> bool {
        let leading = (0..self.sizes.len()).filter(|&part| self.sizes[part] > 0);
        let smallest = leading.min_by_key(|&part| self.sizes[part]).unwrap_or(0);
        self.walk(parent.tour.order()[self.cuts[smallest]] as u32);
        self.subtour.iter().for_each(|&city| self.in_subtour[city as usize] = true);
        let mut best = (f64::NEG_INFINITY, [NONE; 4]);
        for &city in &self.subtour {
            let best_few = self.neighbours.best(city as usize, BREADTH);
            let reach = best_few[best_few.len() - 1].net_distance;
            let beyond = self.neighbours.shortlist(city as usize).iter();
            for near in best_few.iter().chain(beyond.filter(|near| near.net_distance > reach)) {
                self.weigh_join([city, near.city as u32], &mut best);
            }
        }
        // All the candidates of a cluster may lie within it, but a dropped edge led out.
        if best.1[0] == NONE {
            for &[from, to] in &self.change.dropped {
                let edge = if self.in_subtour[from as usize] { [from, to] } else { [to, from] };
                if self.in_subtour[edge[0] as usize] {
                    self.weigh_join(edge, &mut best);
                }
            }
        }
        self.subtour.iter().for_each(|&city| self.in_subtour[city as usize] = false);
        let [inner, after, before, outer] = best.1;
        if inner == NONE {
            return false;
        }
        self.drop_edge([inner, after]);
        self.drop_edge([before, outer]);
        self.add_edge([inner, outer]);
        self.add_edge([before, after]);
        self.unite(parent, [inner, outer])
    }

    /// Keeps the best exchange that adds an edge from a city of the subtour to one outside.
    #[inline]
    fn weigh_join(&self, [inner, outer]: Links, best: &mut (f64, [u32; 4])) {
        if self.in_subtour[outer as usize] {
            return;
        }
        let (arcs, ways) = (self.arcs, 1 + usize::from(self.arcs.symmetric));
        let spent = arcs.weight(inner as usize, outer as usize);
        for &after in &self.links[inner as usize][2 - ways..] {
            let saved = arcs.saving(inner as usize, after as usize) - spent;
            for &before in &self.links[outer as usize][..ways] {
                let gain = saved + arcs.saving(before as usize, outer as usize)
                    - arcs.weight(before as usize, after as usize);
                if gain > best.0 {
                    *best = (gain, [inner, after, before, outer]);
                }
            }
        }
    }
}
