//! Scans of whole rows: the scale of the costs, each city's candidates, and the first route.

use super::arcs::Arcs;
use super::tuning::{CANDIDATES, GAP_RANK, SAMPLE_ORDER};
use crate::spec::Parameters;

/// A successor. The order is that of the lists.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Candidate {
    pub cost: i64,
    pub city: usize,
}

fn ranked(arcs: &Arcs, from: usize, ends_free: bool) -> Vec<Candidate> {
    let candidate = |city| Candidate { cost: arcs.net(from, city, ends_free && city == 0), city };
    let mut row = Vec::from_iter((0..arcs.job.cities()).map(candidate));
    row.sort_unstable();
    row
}

/// Sums over the sampled rows.
#[derive(Debug, Clone, Copy, Default)]
pub struct Scale {
    pub minima: i64,
    pub gaps: i64,
}

impl Scale {
    /// A forbidden or missing arc counts as the dearest.
    pub fn sample(core: &Parameters, arcs: &Arcs) -> Self {
        let (mut scale, top) = (Self::default(), core.cost_mask());
        for sample in 0..1 << SAMPLE_ORDER {
            let row = ranked(arcs, (sample * arcs.job.cities()) >> SAMPLE_ORDER, false);
            let cost = |rank: usize| row.get(rank).map_or(top, |arc| arc.cost.min(top));
            scale.minima += cost(0);
            scale.gaps += cost(GAP_RANK) - cost(0);
        }
        scale
    }
}

/// The route that winner-takes-all reads from city 0, and each city's candidates.
///
/// A list always has a city from before its own on that route, and one from after. So where the
/// route enters or leaves a cluster, the list has a bridge.
pub fn walk(arcs: &Arcs) -> (Vec<usize>, Vec<Vec<Candidate>>) {
    let job = arcs.job;
    let (mut route, mut lists) = (Vec::new(), vec![Vec::new(); job.cities()]);
    let (mut visited, mut next) = (vec![false; job.cities()], Some(0));
    while let Some(from) = next {
        visited[from] = true;
        route.push(from);
        let mut row = ranked(arcs, from, job.open);
        let [behind, ahead] =
            [true, false].map(|side| row.iter().copied().find(|arc| visited[arc.city] == side));
        next = ahead.map(|winner| winner.city);
        row.truncate(CANDIDATES);
        if let Some(last) = row.get_mut(CANDIDATES - 1) {
            for bridge in [behind, ahead].into_iter().flatten() {
                if bridge.cost > last.cost {
                    *last = bridge;
                }
            }
        }
        lists[from] = row;
    }
    (route, lists)
}
