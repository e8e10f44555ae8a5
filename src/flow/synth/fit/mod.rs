//! Fits the estimate's weights to Yosys. `benches/fit.rs` is its command.

mod cache;
mod designs;
mod least_squares;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::terms::Term;
use super::weights::{FITTED, Weights};
use super::{Design, Resources, run};
use crate::error::check_range;
use crate::flow::board::{Board, Family};
use crate::flow::tool::scratch_folder;
use crate::{Result, files};

/// The largest board of each family.
const BOARDS: [Board; 4] = [Board::Icebreaker, Board::Ulx3s85f, Board::ArtyA7, Board::TangNano20k];

/// One design in so many is held out of the fit, to judge it.
const HELD_OUT_EVERY: usize = 4;

/// Those that are fitted should outnumber the terms two to one.
const DESIGNS: usize = 72;

/// A term that is rarer among the random designs cannot be fitted.
const MOST_DRAWN_FOR_EACH: usize = 10;

/// Fit the estimate's LUTs and flip-flops to Yosys, on random designs
#[derive(Debug, clap::Args)]
pub struct Fit {
    /// The boards whose families to fit [default: all]
    boards: Vec<Board>,
    /// Keep the present weights, and fit only the terms that have none, on designs that have them
    #[arg(long)]
    new_terms: bool,
    /// Designs for each family, of which a quarter are held out. A longer run repeats a shorter one's
    #[arg(long, value_name = "N", default_value_t = DESIGNS)]
    designs: usize,
    /// Chooses the designs
    #[arg(long, value_name = "N", default_value_t)]
    seed: u64,
    /// Where to write the weights [default: beside the measurements]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

/// A design's terms, and the LUTs and flip-flops that it really took.
struct Sample {
    terms: Vec<Term>,
    logic: [usize; 2],
}

impl Fit {
    /// Writes the weights, and gives a report of their errors. Measurements are kept in `folder`.
    pub fn run(&self, folder: &Path, announce: &(dyn Fn(&str) + Sync)) -> Result<String> {
        check_range("--designs", self.designs, HELD_OUT_EVERY..=1000)?;
        let output = self.output.clone().unwrap_or_else(|| folder.join("weights.toml"));
        std::fs::create_dir_all(folder).map_err(|cause| files::cannot_write(folder, cause))?;
        files::check_outputs([&output], [])?;

        let mut weights = FITTED.clone();
        let mut report =
            format!("{:<34}{:>16}{:>16}\n", "Mean and worst error, %", "LUTs", "flip-flops");
        for &board in if self.boards.is_empty() { &BOARDS[..] } else { &self.boards } {
            let (family, yosys) = (board.family(), board.yosys().run(folder, &["-V"])?);
            // A YoWASP build may first say that it is preparing to run.
            let yosys = yosys.lines().find(|line| line.starts_with("Yosys")).unwrap_or("Yosys");
            if !self.new_terms {
                weights.forget(family);
            }
            let is_new = |term: &Term| weights.of(term, family).is_none();
            let teaches =
                |design: &Design| design.terms().iter().any(|it| it.count > 0 && is_new(it));
            let drawn = designs::random(board, self.seed).take(MOST_DRAWN_FOR_EACH * self.designs);
            let designs = Vec::from_iter(drawn.filter(teaches).take(self.designs));
            if designs.len() < self.designs {
                report += &format!("{family:?} has too few designs with a new term\n");
                continue;
            }
            let samples = designs.par_iter().map(|design| measure(design, folder, yosys, announce));
            let (fitted, held_out) =
                split(crate::threads::install(|| samples.collect::<Result<_>>())?);
            fit(&mut weights, family, &fitted);
            for (label, weights, samples) in [
                ("fitted", &weights, &fitted),
                ("held out", &weights, &held_out),
                ("held out, present weights", &*FITTED, &held_out),
            ] {
                let [luts, ffs] = errors(weights, family, samples)
                    .map(|(mean, worst)| format!("{:9.1}{:7.1}", 100.0 * mean, 100.0 * worst));
                report += &format!("{:<34}{luts}{ffs}\n", format!("{family:?}, {label}"));
            }
        }
        files::write_atomically(&output, weights.to_toml())?;
        Ok(format!("{report}wrote {}\n", output.display()))
    }
}

/// Synthesises `design` as `synth --no-route` does, unless that has been done.
fn measure(design: &Design, folder: &Path, yosys: &str, announce: &dyn Fn(&str)) -> Result<Sample> {
    let flags = design.config.flags().replace("\\\n    ", "");
    let (name, sources) = (format!("--board {} {flags}", design.board), design.sources()?);
    let real = cache::remembered(folder, yosys, &sources, || {
        announce(&format!("synthesising {name}"));
        run::synthesise(design.board, &sources, scratch_folder()?.path())
    })?;
    let counted = Resources { luts: real.luts, ffs: real.ffs, ..design.estimate() };
    if counted != real {
        announce(&format!("warning: RAMs or DSPs of {name}: {counted:?} estimated, {real:?} real"));
    }
    Ok(Sample { terms: design.terms(), logic: [real.luts, real.ffs] })
}

/// The samples to fit to, and those to hold out.
fn split(samples: Vec<Sample>) -> (Vec<Sample>, Vec<Sample>) {
    let mut places = 1usize..;
    samples.into_iter().partition(|_| places.next().is_some_and(|n| n % HELD_OUT_EVERY != 0))
}

/// Sets the weights that one family lacks.
fn fit(weights: &mut Weights, family: Family, samples: &[Sample]) {
    let terms = &samples[0].terms;
    let [luts, ffs] = [0, 1].map(|kind| {
        let row = |sample: &Sample| {
            (sample.terms.iter().map(|term| term.count as f64).collect(), sample.logic[kind] as f64)
        };
        let held = Vec::from_iter(terms.iter().map(|term| weights.of(term, family)));
        let prior = |(term, held): (&Term, &Option<[f64; 2]>)| held.unwrap_or(term.prior)[kind];
        let priors = Vec::from_iter(terms.iter().zip(&held).map(prior));
        let is_held = |term: usize| held[term].is_some();
        least_squares::solve(&Vec::from_iter(samples.iter().map(row)), &priors, is_held)
    });
    for (place, term) in terms.iter().enumerate() {
        weights.set(term.name, family, [luts[place], ffs[place]]);
    }
}

/// The mean and the worst relative error, in LUTs and in flip-flops.
fn errors(weights: &Weights, family: Family, samples: &[Sample]) -> [(f64, f64); 2] {
    [0, 1].map(|kind| {
        let errors = samples.iter().map(|sample| {
            let estimate = weights.logic(&sample.terms, family)[kind];
            (estimate as f64 / sample.logic[kind] as f64 - 1.0).abs()
        });
        (errors.clone().sum::<f64>() / samples.len() as f64, errors.fold(0.0, f64::max))
    })
}
