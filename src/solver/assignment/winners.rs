//! Winner takes all: a matching read from the network's prices, with no pair ever taken back.
//!
//! The most active neuron of a row is its cheapest column net of prices. The row or column whose
//! winner leads its runner-up by most is served first, and the winner silences its row and column.
//! Where optima tie, the rivals it leaves with one good choice come next, so the choices agree.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::instance::Instance;
use super::prices::Prices;
use crate::solver::scan;

/// The neurons of each row that compete. The rest are all but silent.
const CONTENDERS: usize = 8;

/// A neuron as its row or its column sees it. Rows and then columns are numbered as one list of
/// *lines*.
#[derive(Debug, Clone, Copy)]
struct Contender {
    /// The line that crosses this one at the neuron.
    partner: usize,
    /// Its net cost above the cheapest of its row.
    slack: f64,
}

/// A matching, or `None` if forbidden pairs left some row without a column. Ties go to the first
/// column from `rotation` places right of the diagonal.
pub fn take_all(instance: &Instance, prices: &Prices, rotation: usize) -> Option<Vec<usize>> {
    let (rows, columns) = (instance.rows(), instance.columns());
    let lines = contenders(instance, prices, rotation);
    let mut partners: Vec<Option<usize>> = vec![None; rows + columns];
    // A column has a claim of its own only if it must be matched.
    let claimants = if rows == columns && instance.limit().is_none() { lines.len() } else { rows };
    let claim = |line: usize, partners: &[Option<usize>]| {
        let mut open = lines[line].iter().filter(|neuron| partners[neuron.partner].is_none());
        let winner = open.next().filter(|_| line < claimants && partners[line].is_none())?;
        let lead = open.next().map_or(f64::INFINITY, |second| second.slack - winner.slack);
        // The bits of floats that are not negative sort as the floats do.
        Some((lead.abs().to_bits(), Reverse(line), winner.partner))
    };

    let mut claims: BinaryHeap<_> = (0..claimants).filter_map(|l| claim(l, &partners)).collect();
    while let Some(strongest @ (_, Reverse(line), partner)) = claims.pop() {
        if claim(line, &partners) == Some(strongest) {
            (partners[line], partners[partner]) = (Some(partner), Some(line));
            let rivals = lines[line].iter().chain(&lines[partner]);
            claims.extend(rivals.filter_map(|neuron| claim(neuron.partner, &partners)));
        }
    }

    // A row that lost all its contenders takes the best column that is left.
    let mut left: Vec<usize> = (0..columns).filter(|c| partners[rows + c].is_none()).collect();
    let column_of = |row: usize| {
        partners[row].map(|line| line - rows).or_else(|| {
            let net = |place: usize| instance.row(row)[left[place]] - prices.values()[left[place]];
            let best = (0..left.len()).min_by(|&a, &b| net(a).total_cmp(&net(b)))?;
            net(best).is_finite().then(|| left.swap_remove(best))
        })
    };
    (0..rows).map(column_of).collect()
}

/// Each line's contenders, the best first.
fn contenders(instance: &Instance, prices: &Prices, rotation: usize) -> Vec<Vec<Contender>> {
    let (rows, columns) = (instance.rows(), instance.columns());
    let mut lines = vec![Vec::new(); rows + columns];
    let mut net = vec![0.0; columns];
    for row in 0..rows {
        let cheapest =
            scan::net_costs(instance.kernel, instance.row(row), prices.values(), &mut net);
        let start = (row + rotation % columns) % columns;
        for _ in 0..CONTENDERS {
            let least = scan::minimum(instance.kernel, &net);
            let from = |start| scan::find(instance.kernel, &net, start, least.min(f64::MAX));
            let Some(column) = from(start).or_else(|| from(0)) else { break };
            let slack = least - cheapest;
            lines[row].push(Contender { partner: rows + column, slack });
            lines[rows + column].push(Contender { partner: row, slack });
            net[column] = f64::INFINITY;
        }
    }
    lines[rows..].iter_mut().for_each(|line| line.sort_by(|a, b| a.slack.total_cmp(&b.slack)));
    lines
}
