//! The relaxation for asymmetric costs: each city is left once, on a way to the last city.
//!
//! Edmonds's algorithm contracts each subtour into a *group*, and sets a toll for leaving it. A tour
//! leaves every group, so any tolls of 0 or more give a bound.

use std::collections::BinaryHeap;
use std::ops::Range;

use super::{Graph, Offer, Relaxation, certain_sum};
use crate::solver::tour::arcs::Arcs;

const NONE: usize = usize::MAX;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Stage {
    Waiting,
    OnTheWay,
    Arrived,
}

/// A city, or a subtour of earlier groups.
#[derive(Debug, Clone)]
struct Group {
    parent: usize,
    /// An ancestor, or itself. It makes the outermost group quick to find.
    shortcut: usize,
    stage: Stage,
    exit: Offer,
    /// What has been taken off all of its offers.
    discount: f64,
}

pub struct Arborescence<'a> {
    arcs: &'a Arcs<'a>,
    graph: Graph,
    groups: Vec<Group>,
    /// The arcs from each group. Their memory serves every estimate.
    offers: Vec<BinaryHeap<Offer>>,
}

impl<'a> Arborescence<'a> {
    pub fn new(arcs: &'a Arcs, known: impl Iterator<Item = (usize, usize)>) -> Self {
        let mut graph = Graph(vec![Vec::new(); arcs.cities]);
        known.for_each(|(from, to)| graph.add(from, to, arcs.usable_weight(from, to)));
        Self { arcs, graph, groups: Vec::new(), offers: vec![BinaryHeap::new(); 2 * arcs.cities] }
    }

    fn open_group(&mut self) -> usize {
        let (group, exit) = (self.groups.len(), Offer { cost: 0.0, from: 0, to: 0 });
        let stage = Stage::Waiting;
        self.groups.push(Group { parent: NONE, shortcut: group, stage, exit, discount: 0.0 });
        self.offers[group].clear();
        group
    }

    fn outermost(&mut self, mut group: usize) -> usize {
        while self.groups[group].shortcut != group {
            let beyond = self.groups[self.groups[group].shortcut].shortcut;
            (self.groups[group].shortcut, group) = (beyond, beyond);
        }
        group
    }

    /// Takes the group's cheapest way out, whose cost is its toll, and gives the group it leads to.
    fn leave(&mut self, group: usize) -> usize {
        loop {
            let offer = self.offers[group].pop().expect("a known tour leaves every group");
            let target = self.outermost(offer.to as usize);
            if target != group {
                let Group { exit, discount, .. } = &mut self.groups[group];
                (*exit, *discount) = (Offer { cost: offer.cost - *discount, ..offer }, offer.cost);
                return target;
            }
        }
    }

    fn merge(&mut self, members: &[usize]) -> usize {
        let group = self.open_group();
        let largest = *members.iter().max_by_key(|&&it| self.offers[it].len()).unwrap_or(&group);
        self.offers.swap(largest, group);
        self.groups[group].discount = self.groups[largest].discount;
        for &member in members {
            (self.groups[member].parent, self.groups[member].shortcut) = (group, group);
        }
        for &member in members {
            let shift = self.groups[group].discount - self.groups[member].discount;
            let mut moving = std::mem::take(&mut self.offers[member]);
            for offer in moving.drain() {
                if self.outermost(offer.to as usize) != group {
                    self.offers[group].push(Offer { cost: offer.cost + shift, ..offer });
                }
            }
            self.offers[member] = moving;
        }
        group
    }

    fn contract(&mut self, prices: &[f64]) {
        self.groups.clear();
        for from in 0..self.arcs.cities {
            self.open_group();
            let offer = |&(to, weight): &(u32, f64)| Offer {
                cost: weight - prices[to as usize],
                from: from as u32,
                to,
            };
            self.offers[from].extend(self.graph.0[from].iter().map(offer));
        }
        let (root, mut way) = (self.arcs.cities - 1, Vec::new());
        self.leave(root);
        self.groups[root].stage = Stage::Arrived;
        for city in 0..root {
            let mut group = self.outermost(city);
            while self.groups[group].stage != Stage::Arrived {
                if self.groups[group].stage == Stage::OnTheWay {
                    let start = way.iter().rposition(|&earlier| earlier == group).unwrap_or(0);
                    group = self.merge(&way[start..]);
                    way.truncate(start);
                }
                self.groups[group].stage = Stage::OnTheWay;
                way.push(group);
                group = self.leave(group);
            }
            way.drain(..).for_each(|group| self.groups[group].stage = Stage::Arrived);
        }
    }

    /// Places in an order of the cities in which each group is one range.
    fn spans(&self) -> Vec<Range<usize>> {
        let mut sizes = vec![0; self.groups.len()];
        sizes[..self.arcs.cities].fill(1);
        for (group, &Group { parent, .. }) in self.groups.iter().enumerate() {
            if parent != NONE {
                sizes[parent] += sizes[group];
            }
        }
        let (mut spans, mut free, mut top) = (vec![0..0; sizes.len()], vec![0; sizes.len()], 0);
        for (group, &Group { parent, .. }) in self.groups.iter().enumerate().rev() {
            let next = free.get_mut(parent).unwrap_or(&mut top);
            spans[group] = *next..*next + sizes[group];
            *next += sizes[group];
            free[group] = spans[group].start;
        }
        spans
    }
}

impl Relaxation for Arborescence<'_> {
    fn estimate(&mut self, prices: &[f64], shortfalls: &mut [f64]) -> f64 {
        self.contract(prices);
        shortfalls.fill(1.0);
        // A group's exit replaces those of the groups inside it that it starts from.
        let mut replaced = vec![false; self.groups.len()];
        for (group, Group { exit, .. }) in self.groups.iter().enumerate().rev() {
            if !replaced[group] {
                shortfalls[exit.to as usize] -= 1.0;
                let mut inner = exit.from as usize;
                while inner != group {
                    (replaced[inner], inner) = (true, self.groups[inner].parent);
                }
            }
        }
        self.groups.iter().map(|group| group.exit.cost).chain(prices.iter().copied()).sum()
    }

    fn certify(&mut self, prices: &[f64]) -> f64 {
        self.contract(prices);
        let (cities, spans) = (self.arcs.cities, self.spans());
        let toll = |group: &Group| group.exit.cost.max(0.0);
        let mut terms = Vec::from_iter(self.groups[cities..].iter().map(toll));
        terms.extend(prices);
        // By place: the tolls on the way from one city to each other.
        let mut paid = vec![0.0; cities];
        for from in 0..cities {
            let (mut inner, mut sum) = (from, 0.0);
            loop {
                let group = self.groups[inner].parent;
                let outer = spans.get(group).cloned().unwrap_or(0..cities);
                paid[outer.start..spans[inner].start].fill(sum);
                paid[spans[inner].end..outer.end].fill(sum);
                let Some(around) = self.groups.get(group) else { break };
                // Rounded up, which can only lower the bound.
                (inner, sum) = (group, (sum + toll(around)).next_up());
            }
            let nets = self.arcs.allowed(from).map(|(to, _)| {
                (to, self.arcs.weight(from, to) - prices[to] - paid[spans[to].start])
            });
            let cheapest = nets.reduce(|best, next| if next.1 < best.1 { next } else { best });
            let (to, net) = cheapest.expect("every city has an allowed arc");
            self.graph.add(from, to, self.arcs.weight(from, to));
            terms.push(net);
        }
        certain_sum(&terms)
    }
}
