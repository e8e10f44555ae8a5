//! Held and Karp's relaxation for symmetric costs: a tree through all cities but the last, and two
//! edges at that one. Fixed edges are taken before any other.

use std::collections::BinaryHeap;

use super::{Graph, Offer, Relaxation, certain_sum};
use crate::solver::tour::arcs::Arcs;
use crate::solver::tour::spanning_tree::{rank, spanning_tree};

/// The link of a city that is in the tree, which no offer beats.
const JOINED: f64 = f64::NEG_INFINITY;

pub struct OneTree<'a> {
    arcs: &'a Arcs<'a>,
    /// The last city.
    apex: usize,
    /// The edges between the others, each at its rank.
    graph: Graph,
    /// Each city's best offer so far.
    links: Vec<f64>,
    offers: BinaryHeap<Offer>,
}

impl<'a> OneTree<'a> {
    pub fn new(arcs: &'a Arcs, known: impl Iterator<Item = (usize, usize)>) -> Self {
        let (apex, graph) = (arcs.cities - 1, Graph(vec![Vec::new(); arcs.cities]));
        let mut tree = Self { arcs, apex, graph, links: Vec::new(), offers: BinaryHeap::new() };
        known.filter(|&(from, to)| from.max(to) < apex).for_each(|edge| tree.learn(edge));
        tree
    }

    fn learn(&mut self, (from, to): (usize, usize)) {
        let rank = rank(self.arcs, from, to);
        self.graph.add(from, to, rank);
        self.graph.add(to, from, rank);
    }

    fn net(&self, (from, to): (usize, usize), prices: &[f64]) -> f64 {
        self.arcs.usable_weight(from, to) - (prices[from] + prices[to])
    }

    fn edges_at_apex(&self, prices: &[f64]) -> [(usize, usize); 2] {
        let mut best = [(f64::INFINITY, 0); 2];
        for (to, price) in prices[..self.apex].iter().enumerate() {
            let offer = (rank(self.arcs, self.apex, to) - price, to);
            if offer.0 < best[1].0 {
                best = if offer.0 < best[0].0 { [offer, best[0]] } else { [best[0], offer] };
            }
        }
        best.map(|(_, to)| (self.apex, to))
    }
}

impl Relaxation for OneTree<'_> {
    fn estimate(&mut self, prices: &[f64], shortfalls: &mut [f64]) -> f64 {
        shortfalls.fill(2.0);
        let mut total = 2.0 * prices.iter().sum::<f64>();
        let mut take = |tree: &Self, edge: (usize, usize)| {
            total += tree.net(edge, prices);
            shortfalls[edge.0] -= 1.0;
            shortfalls[edge.1] -= 1.0;
        };
        self.edges_at_apex(prices).into_iter().for_each(|edge| take(self, edge));
        self.links.clear();
        self.links.resize(self.apex, f64::INFINITY);
        self.offers.clear();
        let mut latest = 0;
        for _ in 1..self.apex {
            self.links[latest] = JOINED;
            for &(to, rank) in &self.graph.0[latest] {
                let cost = rank - (prices[latest] + prices[to as usize]);
                if cost < self.links[to as usize] {
                    self.links[to as usize] = cost;
                    self.offers.push(Offer { cost, from: latest as u32, to });
                }
            }
            let mut offers = std::iter::from_fn(|| self.offers.pop());
            let offer = offers.find(|offer| self.links[offer.to as usize] != JOINED);
            let Offer { from, to, .. } = offer.expect("a known tour joins all cities");
            latest = to as usize;
            take(self, (from as usize, latest));
        }
        total
    }

    fn certify(&mut self, prices: &[f64]) -> f64 {
        let edges = spanning_tree(self.arcs, prices, self.apex);
        edges.iter().for_each(|&edge| self.learn(edge));
        let edges = edges.into_iter().chain(self.edges_at_apex(prices));
        let doubled = prices.iter().map(|price| 2.0 * price);
        certain_sum(&Vec::from_iter(edges.map(|edge| self.net(edge, prices)).chain(doubled)))
    }
}
