//! The sections that list nodes by number: coordinates, fixed edges and tours.

use super::document::Entry;
use crate::Result;
use crate::formats::{Decimal, at_line, number};
use crate::problem::points::{MAX_COORDINATE, Point};
use crate::quoting::quoted;

/// The node numbers of a file.
#[derive(Clone, Copy)]
pub struct Numbering {
    /// 1 by the standard, but some programs write 0.
    pub first: usize,
    pub cities: usize,
}

impl Numbering {
    /// From 0 if any of `numbers` is 0, else from 1.
    pub fn of<'a>(mut numbers: impl Iterator<Item = &'a str>, cities: usize) -> Self {
        Self { first: usize::from(!numbers.any(|word| number::count(word) == Some(0))), cities }
    }

    fn city(self, (line, word): (usize, &str)) -> Result<usize> {
        let Self { first, cities } = self;
        // NumPy's `savetxt` writes whole numbers as `1.0e+00`.
        let whole = number::parse(word, Decimal::Point).filter(|value| value.fract() == 0.0);
        let city = whole.map(|value| value - first as f64);
        city.filter(|city| (0.0..cities as f64).contains(city))
            .map(|city| city as usize)
            .ok_or_else(|| {
                let range = format!("from {first} to {}", first + cities - 1);
                let fault =
                    format!("with DIMENSION {cities} a node must be {range}, not {}", quoted(word));
                at_line(line, fault)
            })
    }

    /// The 0-based cities of a list that names each exactly once.
    fn each_once<'a>(
        self,
        section: Entry,
        numbers: impl Iterator<Item = (usize, &'a str)> + Clone,
    ) -> Result<Vec<usize>> {
        let (cities, found) = (self.cities, numbers.clone().count());
        if found != cities {
            let fault = format!("DIMENSION is {cities}, but this section lists {found} nodes");
            return Err(at_line(section.line, fault));
        }
        let mut seen = vec![false; cities];
        let first_visit = |(line, word)| {
            let city = self.city((line, word))?;
            if std::mem::replace(&mut seen[city], true) {
                return Err(at_line(line, format!("node {} is listed twice", city + self.first)));
            }
            Ok(city)
        };
        numbers.map(first_visit).collect()
    }

    /// Reads lines of a node and its `axes` coordinates, in any order.
    pub fn points(self, section: Entry, axes: usize, decimal: Decimal) -> Result<Vec<Point>> {
        let order = self.each_once(section, first_words(section))?;
        let mut points = vec![Point::default(); self.cities];
        for (city, (line, text)) in order.into_iter().zip(listed_lines(section)) {
            let coordinates = text.split_whitespace().skip(1);
            let found = coordinates.clone().count();
            if found != axes {
                let fault = format!("a node needs its number and {axes} coordinates, not {found}");
                return Err(at_line(line, fault));
            }
            for (slot, word) in points[city].iter_mut().zip(coordinates) {
                *slot = number::parse_at((line, word), decimal)?;
                if slot.abs() > MAX_COORDINATE {
                    let range = format!("from -{MAX_COORDINATE:e} to {MAX_COORDINATE:e}");
                    return Err(at_line(
                        line,
                        format!("a coordinate must be {range}, not {slot:e}"),
                    ));
                }
            }
        }
        Ok(points)
    }

    /// Reads pairs of nodes.
    pub fn edges(self, section: Entry) -> Result<Vec<(usize, usize)>> {
        let mut ends = section.words().filter(|&(_, word)| word != END);
        let mut edges = Vec::new();
        while let Some(from @ (line, _)) = ends.next() {
            let edge = (self.city(from)?, ends.next().map(|to| self.city(to)).transpose()?);
            match edge {
                (from, Some(to)) if from != to => edges.push((from, to)),
                _ => return Err(at_line(line, "a fixed edge needs two different nodes")),
            }
        }
        Ok(edges)
    }
}

/// The word that closes a list.
const END: &str = "-1";

fn listed_lines(section: Entry<'_>) -> impl Iterator<Item = (usize, &str)> + Clone {
    section.lines().filter(|&(_, line)| line != END)
}

/// The node number of each line of coordinates.
pub fn first_words(section: Entry<'_>) -> impl Iterator<Item = (usize, &str)> + Clone {
    listed_lines(section).filter_map(|(line, text)| Some((line, text.split_whitespace().next()?)))
}

/// Reads the first tour of a `TOUR_SECTION`.
pub fn tour(section: Entry, cities: usize) -> Result<Vec<usize>> {
    let stops = section.words().take_while(|&(_, word)| word != END);
    Numbering::of(stops.clone().map(|(_, word)| word), cities).each_once(section, stops)
}
