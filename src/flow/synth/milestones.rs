//! Follows nextpnr's log, since a large design keeps it busy for half an hour.

/// Routing is announced in steps of this many percent.
const STEP: usize = 10;

/// How far nextpnr has come.
#[derive(Debug, Default)]
pub struct Milestones {
    arcs: Option<usize>,
    routed_percent: usize,
}

impl Milestones {
    /// The stage that this line of the log begins, if any.
    pub fn after(&mut self, line: &str) -> Option<String> {
        let line = line.strip_prefix("Info:")?.trim();
        if line.starts_with("Running simulated annealing placer") {
            return Some("refining the placement".into());
        }
        if let Some(arcs) = line.strip_prefix("Routing ") {
            self.arcs = Some(arcs.strip_suffix(" arcs.")?.parse().ok()?);
            return Some("routing".into());
        }
        // The router's table has the arcs that remain in its fourth column.
        let (arcs, remaining) = (self.arcs?, line.split('|').nth(3)?.trim().parse().ok()?);
        let percent = (100 * arcs.saturating_sub(remaining)).checked_div(arcs)? / STEP * STEP;
        (percent > self.routed_percent).then(|| {
            self.routed_percent = percent;
            format!("routing, {percent} % done")
        })
    }
}
