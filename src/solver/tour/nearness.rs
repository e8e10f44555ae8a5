//! Helsgaun's α-nearness: by how much the cheapest spanning tree grows if it must have an edge.
//! Unlike distance, it ranks the edges between clusters high.

use super::arcs::Arcs;
use super::spanning_tree::{rank, spanning_tree};

/// For each city of a symmetric problem, the `count` nearest by that measure, net of `prices`.
pub fn nearest(arcs: &Arcs, prices: &[f64], count: usize) -> Vec<Vec<usize>> {
    let net = |from: usize, to: usize| rank(arcs, from, to) - (prices[from] + prices[to]);
    let edges = spanning_tree(arcs, prices, arcs.cities);
    let mut above = vec![None; arcs.cities];
    edges.iter().for_each(|&(parent, city)| above[city] = Some((parent, net(parent, city))));
    // The dearest edge on the tree's path from one city to each other, and whose path to the root
    // each city was last on.
    let (mut dearest, mut owners) = (vec![0.0; arcs.cities], vec![usize::MAX; arcs.cities]);
    let list = |from: usize| {
        let mut city = from;
        (dearest[city], owners[city]) = (f64::MIN, from);
        while let Some((parent, cost)) = above[city] {
            (dearest[parent], owners[parent]) = (cost.max(dearest[city]), from);
            city = parent;
        }
        for &(parent, city) in edges.iter().filter(|&&(_, city)| owners[city] != from) {
            dearest[city] = above[city].map_or(0.0, |(_, cost)| cost.max(dearest[parent]));
        }
        let mut best: Vec<((f64, f64), usize)> = Vec::with_capacity(count + 1);
        for (to, _) in arcs.allowed(from) {
            let key = (net(from, to) - dearest[to], net(from, to));
            if best.len() < count || key < best[count - 1].0 {
                best.insert(best.partition_point(|earlier| earlier.0 <= key), (key, to));
                best.truncate(count);
            }
        }
        best.into_iter().map(|(_, to)| to).collect()
    };
    (0..arcs.cities).map(list).collect()
}
