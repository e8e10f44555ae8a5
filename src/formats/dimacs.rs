//! DIMACS assignment files: `p asn NODES ARCS`, then `n SOURCE` and `a SOURCE SINK COST` lines.

use super::pairs::{Pair, PairList, index_at};
use super::reading::{Found, Reading};
use super::text::content_lines;
use super::{ReadOptions, at_line, number};
use crate::problem::{MAX_SIDE, check_side};
use crate::quoting::quoted;
use crate::{Error, Result};

/// The words of each line that is no comment.
fn statements(text: &str) -> impl Iterator<Item = (usize, Vec<&str>)> + Clone {
    let lines = content_lines(text).filter(|(_, line)| !line.starts_with(['c', 'C']));
    lines.map(|(number, line)| (number, line.split_whitespace().take(5).collect()))
}

/// The `p` line, with the kind of problem and the numbers of nodes and arcs.
fn problem_line(text: &str) -> Option<(usize, String, usize, usize)> {
    let (line, words) = statements(text).next()?;
    let ["p" | "P", kind, nodes, arcs] = words[..] else { return None };
    let kind = kind.to_lowercase();
    ["asn", "min", "max", "sp", "edge", "col", "mat", "cnf"]
        .contains(&kind.as_str())
        .then_some(())?;
    Some((line, kind, number::count(nodes)?, number::count(arcs)?))
}

/// Offers to read a file that starts with a `p` line.
pub fn offer<'a>(text: &'a str, options: &'a ReadOptions) -> Option<Reading<'a>> {
    problem_line(text).map(|_| Reading::certain(|warnings| parse(text, options, warnings)))
}

/// Refuses an oversized problem, given the first lines of a file in this format.
pub fn check_size(head: &str) -> Option<Result<()>> {
    problem_line(head).map(|_| sources(head).map(drop))
}

/// For each node, whether it is a row.
fn sources(text: &str) -> Result<Vec<bool>> {
    let (line, kind, nodes, _) = problem_line(text).unwrap_or_default();
    if kind != "asn" {
        let fault = format!("the DIMACS problem {} is not supported, only asn", quoted(&kind));
        return Err(at_line(line, fault));
    } else if nodes > 2 * MAX_SIDE {
        let fault = format!("too many nodes: {nodes}, and the limit is {MAX_SIDE} on each side");
        return Err(at_line(line, fault));
    }
    let mut is_source = vec![false; nodes];
    let mut rows = 0;
    // Some programs list no sources, which the arcs then show.
    let is_node = |words: &[&str]| words[0].eq_ignore_ascii_case("n");
    let listed = statements(text).nth(1).is_some_and(|(_, words)| is_node(&words));
    for (line, words) in statements(text).skip(1).filter(|(_, words)| is_node(words) || !listed) {
        let node = index_at((line, words.get(1).unwrap_or(&"")), nodes, "node")?;
        rows += usize::from(!std::mem::replace(&mut is_source[node], true));
        check_side(rows, "rows").map_err(|fault| at_line(line, fault))?;
    }
    Ok(is_source)
}

fn parse(text: &str, options: &ReadOptions, warnings: &mut Vec<String>) -> Result<Found> {
    options.refuse_columns("a DIMACS file")?;
    let is_source = sources(text)?;
    if options.wants_tour() {
        return Err(Error::Input("a DIMACS assignment poses no tour".into()));
    }
    let mut labels = [Vec::new(), Vec::new()];
    let mut places = Vec::new();
    for (node, &is_source) in (1_usize..).zip(&is_source) {
        let side = &mut labels[usize::from(!is_source)];
        places.push(side.len());
        side.push(node.to_string());
    }
    check_side(labels[1].len(), "columns")?;
    let costs = statements(text).skip(1).filter_map(|(line, words)| Some((line, *words.get(3)?)));
    let decimal =
        options.decimal.map_or_else(|| number::decimal_mark(costs, false, warnings), Ok)?;

    let mut pairs = Vec::new();
    for (line, words) in statements(text).skip(1) {
        let (ends, cost) = match words[..] {
            ["n" | "N", _] => continue,
            ["a" | "A", source, sink, cost] => ([source, sink], cost),
            _ => return Err(at_line(line, "a line must be `n NODE` or `a SOURCE SINK COST`")),
        };
        let [source, sink] = ends.map(|node| index_at((line, node), places.len(), "node"));
        let (source, sink) = (source?, sink?);
        if !is_source[source] || is_source[sink] {
            return Err(at_line(line, "an arc must lead from a source to a node that is none"));
        }
        let cost = number::parse_at((line, cost), decimal)?;
        pairs.push(Pair::new(line, [places[source], places[sink]], cost));
    }
    let (line, _, _, arcs) = problem_line(text).unwrap_or_default();
    if pairs.len() != arcs {
        let fault = format!("this line promises {arcs} arcs, but the file holds {}", pairs.len());
        return Err(at_line(line, fault));
    }
    let shape = (labels[0].len(), labels[1].len());
    PairList { pairs, shape, labels: labels.map(Some), directed: true }
        .into_problem("a DIMACS list", options)
}
