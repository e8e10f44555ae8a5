//! The names in a list of pairs, and their places in the matrix.

use std::borrow::Cow;
use std::collections::HashMap;

use unicode_normalization::UnicodeNormalization;

use crate::Result;
use crate::formats::number;
use crate::formats::pairs::Pair;
use crate::formats::table::too_many;
use crate::problem::MAX_SIDE;
use crate::quoting::quoted;

/// The names of the rows and of the columns, in the order of their first pairs.
pub struct Names {
    places: [HashMap<String, usize>; 2],
    /// Whether both ends of a pair are among the same names, as a tour's cities are.
    are_cities: bool,
}

/// A name without the fraction that a program gave to a whole number. Leading zeros stay.
pub fn plain(name: &str) -> Cow<'_, str> {
    let spelt_as_float = name.contains('.') && name.ends_with(|last: char| last.is_ascii_digit());
    let whole = spelt_as_float.then(|| number::whole(name)).flatten();
    whole.map_or(name.into(), |whole| whole.to_string().into())
}

/// What two spellings of one name have in common.
fn folded(name: &str) -> String {
    let bare = name.trim_start_matches('0').trim_end_matches('.');
    bare.nfkc().filter(|mark| !mark.is_whitespace()).flat_map(char::to_lowercase).collect()
}

impl Names {
    pub fn new(are_cities: bool) -> Self {
        Self { places: Default::default(), are_cities }
    }

    /// The place of a name on one side of a pair.
    pub fn place(&mut self, side: usize, name: &str, line: usize) -> Result<usize> {
        let (places, name) =
            (&mut self.places[if self.are_cities { 0 } else { side }], plain(name));
        if let Some(&place) = places.get(&*name) {
            return Ok(place);
        } else if places.len() == MAX_SIDE {
            let what = if self.are_cities { "cities" } else { ["rows", "columns"][side] };
            return Err(too_many(line, what));
        }
        places.insert(name.into_owned(), places.len());
        Ok(places.len() - 1)
    }

    fn in_order(&self, side: usize) -> Vec<&String> {
        let mut names = Vec::from_iter(self.places[side].keys());
        names.sort_by_key(|name| self.places[side][*name]);
        names
    }

    /// A warning if two names may be one, typed in two ways.
    pub fn look_alikes(&self) -> Option<String> {
        (0..2).find_map(|side| {
            let mut seen = HashMap::new();
            self.in_order(side).into_iter().find_map(|name| {
                let [one, other] =
                    [seen.insert(folded(name), name)?, name].map(|name| quoted(name));
                Some(format!(
                    "{one} and {other} count as two names; if they are one, spell them alike"
                ))
            })
        })
    }

    /// Whether most rows have the name of a column. Numbers show that only in a list of `legs`.
    pub fn are_shared(&self, legs: bool) -> bool {
        let [rows, columns] = &self.places;
        let is_shared =
            |name: &&String| columns.contains_key(*name) && (legs || number::count(name).is_none());
        2 * rows.keys().filter(is_shared).count() > rows.len()
    }

    /// The names of the rows and the columns. Numbers are sorted, and `pairs` renumbered to match.
    pub fn finish(self, pairs: &mut [Pair]) -> [Vec<String>; 2] {
        [0, 1].map(|side| {
            let own = if self.are_cities { 0 } else { side };
            let mut names = self.in_order(own);
            if names.iter().all(|name| number::count(name).is_some()) {
                names.sort_by_key(|name| number::count(name));
            }
            let mut moved = vec![0; names.len()];
            (0..).zip(&names).for_each(|(place, name)| moved[self.places[own][*name]] = place);
            pairs.iter_mut().for_each(|pair| pair.ends[side] = moved[usize::from(pair.ends[side])]);
            names.into_iter().cloned().collect()
        })
    }
}
