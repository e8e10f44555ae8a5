//! The headings that people give to coordinates.

use super::headings::{listed, words};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Axis {
    Latitude,
    Longitude,
    X,
    Y,
    Z,
}

/// Geographical names come first, since `x (lon)` is a longitude.
const NAMES: [(Axis, &str); 5] = [
    (
        Axis::Latitude,
        "lat lats latd latn latitude latitudes lattitude latitud latitudine breite breitengrad \
         enlem szerokość широта 緯度 纬度",
    ),
    (
        Axis::Longitude,
        "lon lng long lons lond longd lonw longitude longitudes longtitude longitud longitudine \
         länge laenge längengrad laengengrad boylam długość долгота 経度 经度",
    ),
    (Axis::X, "x easting eastings east rechtswert"),
    (Axis::Y, "y northing northings north hochwert"),
    (Axis::Z, "z"),
];
/// Words that add nothing to an axis, and may be written onto it: `xcoord`, `gpslat`.
const AFFIXES: &str = "coord coords coordinate coordinates koord koordinate cord pos position loc \
    location point pt axis val value centre center centroid gps geo utm wgs decimal dec dd deg \
    degree degrees c in";
const UNITS: &str = "mm cm m km mi ft px um rad radians";

/// A heading that names an axis.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Heading {
    pub axis: Axis,
    pub unit: Option<&'static str>,
    /// The other words, which tell `pickup_lat` from `dropoff_lat`.
    pub qualifier: String,
}

impl Heading {
    pub fn parse(heading: &str) -> Option<Self> {
        let mut words = words(heading);
        if words.iter().any(|word| word == "utm") {
            for word in &mut words {
                match word.as_str() {
                    "e" => *word = "easting".into(),
                    "n" => *word = "northing".into(),
                    _ => {}
                }
            }
        }
        let (axis, place, glued) = NAMES.iter().find_map(|&(axis, names)| {
            let mut places = words.iter().enumerate();
            places.find_map(|(place, word)| Some((axis, place, beside(word, axis, names)?)))
        })?;
        let others =
            words.iter().enumerate().filter(|&(at, _)| at != place).map(|(_, word)| &**word);
        let others = others.chain(Some(glued).filter(|glued| !glued.is_empty()));
        let says_nothing = |word: &&str| {
            listed(AFFIXES, word).or(listed(UNITS, word)).or(listed("x y", word)).is_some()
        };
        Some(Self {
            axis,
            unit: others.clone().find_map(|word| listed(UNITS, word)),
            qualifier: Vec::from_iter(others.filter(|word| !says_nothing(word))).join(" "),
        })
    }
}

/// What is left of a word that is one of `names`, or has one at either end.
fn beside<'a>(word: &'a str, axis: Axis, names: &str) -> Option<&'a str> {
    if names.split(' ').any(|name| name == word) {
        return Some("");
    }
    names.split(' ').rev().find_map(|name| {
        let is_affix = |rest: &&str| listed(AFFIXES, rest).or(listed(UNITS, rest)).is_some();
        // `stoplat` counts only beside `stoplon`, but `max` and `may` are never a point.
        let is_geographical = matches!(axis, Axis::Latitude | Axis::Longitude);
        let before = word.strip_suffix(name).filter(|rest| is_geographical || is_affix(rest));
        before.or(word.strip_prefix(name).filter(is_affix))
    })
}

/// Whether these headings name both axes of a point.
pub fn names_point<'a>(headings: impl Iterator<Item = &'a str>) -> bool {
    let axes = Vec::from_iter(headings.filter_map(Heading::parse).map(|heading| heading.axis));
    let has_both = |pair: &[Axis; 2]| pair.iter().all(|axis| axes.contains(axis));
    axes.len() <= 3 && [[Axis::X, Axis::Y], [Axis::Latitude, Axis::Longitude]].iter().any(has_both)
}
