//! The flags that open a tour and choose its ends.

use crate::cli::console;
use crate::problem::{Problem, TourProblem};
use crate::quoting::quoted;
use crate::solver::tour::Ends;
use crate::{Error, Result};

#[derive(clap::Args, Debug)]
pub struct EndArgs {
    /// Find a path through every city that need not return to its start
    #[arg(long)]
    open: bool,
    /// The first city, by its label or its number from 1
    #[arg(long, value_name = "CITY")]
    start: Option<String>,
    /// The last city of a path
    #[arg(long, value_name = "CITY")]
    end: Option<String>,
}

impl EndArgs {
    /// The ends in `problem`, which must be a tour if any of these flags is given.
    pub fn of(&self, problem: &Problem) -> Result<Ends> {
        let Self { open, ref start, ref end } = *self;
        match problem {
            Problem::Tour(problem) => {
                let find = |flag, name: &Option<String>| {
                    name.as_deref().map(|name| city(problem, flag, name)).transpose()
                };
                Ok(Ends { open, start: find("--start", start)?, end: find("--end", end)? })
            }
            _ if open || start.is_some() || end.is_some() => Err(Error::Input(
                "--open, --start and --end are for tours, and this is an assignment; pass --problem tsp"
                    .into(),
            )),
            _ => Ok(Ends::default()),
        }
    }
}

/// A label comes before a number, and letter case counts only where it tells labels apart.
fn city(problem: &TourProblem, flag: &str, name: &str) -> Result<usize> {
    let (cities, name, labels) = (problem.cities(), name.trim(), problem.labels.iter().flatten());
    let called = |is_it: &dyn Fn(&String) -> bool| {
        Vec::from_iter((0..).zip(labels.clone()).filter(|(_, label)| is_it(label)).map(|it| it.0))
    };
    let mut labelled: Vec<usize> = called(&|label| label == name);
    if labelled.is_empty() {
        labelled = called(&|label| label.to_lowercase() == name.to_lowercase());
    }
    let numbered = name.parse::<usize>().ok().filter(|number| (1..=cities).contains(number));
    let given = format!("{flag} {}", quoted(name));
    match (&labelled[..], numbered) {
        (&[city], Some(number)) if number != city + 1 => {
            let place = city + 1;
            console::note(format!("warning: {given} is taken as the label of city {place}"));
            Ok(city)
        }
        (&[city], _) => Ok(city),
        ([], Some(number)) => Ok(number - 1),
        ([], None) => {
            let label = if problem.labels.is_some() { "a label of the file, or " } else { "" };
            Err(Error::Input(format!(
                "{given} is no city; give {label}a number from 1 to {cities}"
            )))
        }
        (&[first, second, ..], _) => Err(Error::Input(format!(
            "{given} names several cities; give a number, such as {} or {}",
            first + 1,
            second + 1
        ))),
    }
}
