//! An exploration as a table and as a picture.

use std::fmt::Write;

use super::{Candidate, Exploration, JobCycles};
use crate::report::plot::budgets::Curve;
use crate::report::plot::front::{self, Mark, Point};

impl Candidate {
    fn summary(&self) -> String {
        let Self { tile, cost_bits, activation_bits, rom_size, .. } = self;
        format!(
            "{tile} lanes, {cost_bits}-bit costs, {activation_bits}-bit activations, {rom_size}-entry ROM"
        )
    }

    fn summary_with_budget(&self) -> String {
        self.summary() + &self.budget.map_or(String::new(), |budget| format!(", budget {budget}"))
    }
}

impl Exploration {
    fn mark(&self, index: usize) -> Mark {
        match &self.candidates[index] {
            _ if self.best == Some(index) => Mark::Best,
            core if core.pareto => Mark::Front,
            core if core.fits => Mark::Beaten,
            _ => Mark::TooLarge,
        }
    }

    /// The best candidate, or else the one with the least error, if there were tour jobs.
    fn focus(&self) -> Option<&Candidate> {
        let by_error = |a: &&Candidate, b: &&Candidate| a.error_percent.total_cmp(&b.error_percent);
        let focus = self.best().ok().or_else(|| self.candidates.iter().min_by(by_error));
        focus.filter(|core| core.budget.is_some())
    }

    /// The candidates that differ from `core` only in their budget, which rises.
    fn budgets_of(&self, core: &Candidate) -> Vec<&Candidate> {
        let mut same = Vec::from_iter(self.candidates.iter().filter(|it| it.config == core.config));
        same.sort_by_key(|candidate| candidate.budget);
        same
    }

    fn budget_table(&self, core: &Candidate) -> String {
        let heading = "budget   error %    core ms";
        let rows = self.budgets_of(core).into_iter().map(|row| {
            let (budget, time) = (row.budget.unwrap_or(0), row.core_seconds * 1e3);
            format!("{budget:>7}{:>10.3}{time:>11.3}\n", row.error_percent)
        });
        format!("\nWith {}:\n {heading}\n{}", core.summary(), String::from_iter(rows))
    }

    /// The curve of `core`, then those of the other word lengths on its tile.
    fn curves(&self, core: &Candidate) -> Vec<Curve> {
        let is_rival = |other: &&Candidate| {
            (other.tile, other.budget) == (core.tile, core.budget) && other.config != core.config
        };
        let curve = |core| {
            let rows = self.budgets_of(core).into_iter();
            rows.filter_map(|row| Some((row.budget?, row.error_percent))).collect()
        };
        [core].into_iter().chain(self.candidates.iter().filter(is_rival)).map(curve).collect()
    }

    fn setting(&self) -> String {
        format!(
            "Size {} on the {}. Area is estimated; time assumes {:.0} MHz.",
            self.size, self.board, self.clock_mhz
        )
    }

    /// The Pareto front, or `all` candidates.
    pub fn table(&self, all: bool) -> String {
        let has_jobs = self.candidates.iter().any(|core| core.jobs.is_some());
        let top = if has_jobs { " --top solver" } else { "" };
        let check =
            format!("Nothing was routed: `wangnet synth{top}` tells whether a core reaches that.");
        let mut text = format!("{}\n{check}\n\n", self.setting());
        text +=
            "   tile  cost  act.  ROM   error %  overflows    LUTs     FFs  BRAMs  DSPs    core ms";
        text += if has_jobs { "  mean cycles  worst cycles" } else { "" };
        text += if self.focus().is_some() { "  budget\n" } else { "\n" };
        for (index, core) in
            self.candidates.iter().enumerate().filter(|(_, core)| all || core.pareto)
        {
            let Candidate {
                tile,
                cost_bits,
                activation_bits,
                rom_size,
                error_percent,
                overflows,
                area,
                ..
            } = core;
            let mark = ['x', ' ', '*', '>'][self.mark(index) as usize];
            let jobs =
                core.jobs.map_or(String::new(), |JobCycles { mean_cycles, worst_cycles }| {
                    format!("{mean_cycles:>13.0}{worst_cycles:>14}")
                });
            let budget = core.budget.map_or(String::new(), |budget| format!("{budget:>8}"));
            let _ = writeln!(
                text,
                "{mark}{tile:>6}{cost_bits:>6}{activation_bits:>6}{rom_size:>5}{error_percent:>10.3}{overflows:>11}{:>8}{:>8}{:>7}{:>6}{:>11.3}{jobs}{budget}",
                area.luts,
                area.ffs,
                area.brams,
                area.dsps,
                core.core_seconds * 1e3
            );
        }
        let others = if all {
            "x does not fit".into()
        } else {
            format!("--all lists all {}", self.candidates.len())
        };
        text += &format!("\n> best   * on the Pareto front of error, LUTs and time   {others}\n");
        let best = self.best().map(|best| {
            format!("Best within {} %: {}.\n", self.max_error_percent, best.summary_with_budget())
        });
        text + &best.unwrap_or_default()
            + &self.focus().map(|core| self.budget_table(core)).unwrap_or_default()
    }

    /// An SVG picture of time and error against area, and of error against budget.
    pub fn plot(&self) -> String {
        let point = |(index, core): (usize, &Candidate)| Point {
            luts: core.area.luts as f64,
            milliseconds: core.core_seconds * 1e3,
            error_percent: core.error_percent,
            mark: self.mark(index),
        };
        let title = self
            .best()
            .map_or("No core qualifies".into(), |best| format!("Best: {}", best.summary()));
        let budget = self.best().ok().and_then(|best| best.budget);
        let budget = budget.map(|budget| format!(" The best has a budget of {budget}."));
        front::draw(
            &title,
            &(self.setting() + &budget.unwrap_or_default()),
            &self.candidates.iter().enumerate().map(point).collect::<Vec<_>>(),
            &self.focus().map(|core| self.curves(core)).unwrap_or_default(),
        )
    }
}
