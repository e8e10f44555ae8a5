//! The kinds of job that a core answers, as `--jobs` and `wangnet.toml` list them.

use std::fmt;
use std::str::FromStr;

use serde::de::{self, Deserialize, Deserializer};

use crate::spec::Abilities;
use crate::{Error, Result};

/// One kind of job, or both.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum JobList {
    Pairs,
    Tours,
    Both,
}

impl JobList {
    /// What a core answers, unless it has the network alone.
    pub fn of(can: Abilities) -> Option<Self> {
        Self::with(can.pairs, can.tours)
    }

    fn with(pairs: bool, tours: bool) -> Option<Self> {
        match (pairs, tours) {
            (true, true) => Some(Self::Both),
            (true, false) => Some(Self::Pairs),
            (false, true) => Some(Self::Tours),
            (false, false) => None,
        }
    }

    pub fn abilities(self, stream_bits: u32) -> Abilities {
        match self {
            Self::Pairs => Abilities::pairs(stream_bits),
            Self::Tours => Abilities::tours(stream_bits),
            Self::Both => Abilities::pairs_and_tours(stream_bits),
        }
    }

    pub fn words(self) -> &'static [&'static str] {
        match self {
            Self::Pairs => &["pairs"],
            Self::Tours => &["tours"],
            Self::Both => &["pairs", "tours"],
        }
    }
}

impl fmt::Display for JobList {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&self.words().join(","))
    }
}

impl FromStr for JobList {
    type Err = Error;

    fn from_str(list: &str) -> Result<Self> {
        let refusal = |fault: &str| Error::Input(format!("{fault}; the jobs are pairs and tours"));
        let (mut pairs, mut tours) = (false, false);
        for word in list.split(',').map(str::trim).filter(|word| !word.is_empty()) {
            match word.to_lowercase().as_str() {
                "pairs" => pairs = true,
                "tours" => tours = true,
                "boxes" | "points" => {
                    return Err(refusal(&format!("{word} are not in this release")));
                }
                _ => return Err(refusal(&format!("{word:?} is no kind of job"))),
            }
        }
        Self::with(pairs, tours).ok_or_else(|| refusal("the list is empty"))
    }
}

impl serde::Serialize for JobList {
    fn serialize<S: serde::Serializer>(&self, to: S) -> std::result::Result<S::Ok, S::Error> {
        self.words().serialize(to)
    }
}

impl<'de> Deserialize<'de> for JobList {
    fn deserialize<D: Deserializer<'de>>(from: D) -> std::result::Result<Self, D::Error> {
        #[derive(serde::Deserialize)]
        #[serde(untagged, expecting = "expected a list, such as [\"pairs\", \"tours\"]")]
        enum Written {
            Words(Vec<String>),
            AsTheFlag(String),
        }
        let list = match Written::deserialize(from)? {
            Written::Words(words) => words.join(","),
            Written::AsTheFlag(list) => list,
        };
        list.parse().map_err(de::Error::custom)
    }
}
