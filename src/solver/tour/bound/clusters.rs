//! Cities that lie together, far from the rest. Their prices must move together, and far.

use crate::solver::tour::arcs::Arcs;

/// A city, or two earlier clusters.
struct Cluster {
    parent: Option<usize>,
    /// The longest edge that holds it together.
    height: f64,
}

/// The clusters of single linkage.
pub struct Clusters(Vec<Cluster>);

impl Clusters {
    pub fn new(arcs: &Arcs, known: impl Iterator<Item = (usize, usize)>) -> Self {
        let length = |from, to| arcs.weight(from, to).min(arcs.weight(to, from));
        let mut edges = Vec::from_iter(known.map(|(from, to)| (length(from, to), from, to)));
        edges.sort_by(|a, b| a.0.total_cmp(&b.0));
        let height = edges[0].0;
        let mut clusters =
            Vec::from_iter((0..arcs.cities).map(|_| Cluster { parent: None, height }));
        let mut shortcuts = Vec::from_iter(0..2 * arcs.cities);
        for (height, from, to) in edges {
            let ends = [from, to].map(|mut cluster| {
                while shortcuts[cluster] != cluster {
                    shortcuts[cluster] = shortcuts[shortcuts[cluster]];
                    cluster = shortcuts[cluster];
                }
                cluster
            });
            if ends[0] != ends[1] {
                for end in ends {
                    (clusters[end].parent, shortcuts[end]) = (Some(clusters.len()), clusters.len());
                }
                clusters.push(Cluster { parent: None, height });
            }
        }
        Self(clusters)
    }

    /// Gives each city, for every cluster that it is in, the sum of `values` over that cluster times
    /// the width of the gap around it. The cities come first in the result.
    pub fn spread(&self, values: &[f64]) -> Vec<f64> {
        let mut sums = values.to_vec();
        sums.resize(self.0.len(), 0.0);
        for (place, cluster) in self.0.iter().enumerate() {
            cluster.parent.into_iter().for_each(|parent| sums[parent] += sums[place]);
        }
        for (place, cluster) in self.0.iter().enumerate().rev() {
            sums[place] = cluster.parent.map_or(0.0, |parent| {
                sums[parent] + sums[place] * (self.0[parent].height - cluster.height)
            });
        }
        sums
    }
}
