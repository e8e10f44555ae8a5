//! What the heading of a column says about it.

/// Headings under which even numbers are names.
const NAME_HEADINGS: &str =
    "|#|name|label|city|id|index|no|no.|node|row|unnamed: 0|row labels|nom|nombre";
/// Who is assigned, and to what. Each has a regular plural.
const DOERS: &str = "worker employee agent person driver student nurse operator technician courier \
    vehicle truck robot applicant candidate reviewer teacher player volunteer supplier track \
    team crew user doctor tutor mentor resource taxi";
const DUTIES: &str = "task job project shift order customer machine detection paper role slot room \
    course position item request route trip flight ward rider pupil mentee";
const STARTS: &str = "from source src origin orig start tail row i u von dep depart departure";
const ENDS: &str =
    "to target tgt destination dest dst end head column col j v nach arr arrive arrival";
const PLACES: &str = "city town place location stop site node vertex point station name staff";
/// Last words that make a heading that of an identifier.
const IDENTIFIERS: &str = "id idx index no nr code key name";
const MEASURES: &str = "cost costs price weight distance dist km kilometres kilometers metres \
    meters miles mi length time duration eta seconds secs sec minutes mins min hours hrs score \
    profit value val rank rating preference penalty utility benefit fare kosten entfernung dauer \
    coût cout coste costo custo distancia koszt pay wage bid amount effort prix";
const AXES: &str = "x y lat lon lng latitude longitude";
const REMARKS: &str =
    "note notes comment comments remark remarks status description timestamp created updated";

/// The part that a column may play in a list of pairs.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// Names the first of each pair, the second, or either.
    First,
    Second,
    Either,
    Measure,
    /// Never a name: a note, or a coordinate of one end.
    Aside,
    Unknown,
}

impl Role {
    pub fn of(heading: &str) -> Self {
        let words = words(heading);
        let has = |list| words.iter().any(|word| listed(list, word).is_some());
        if has(MEASURES) && !is_identifier(heading) && noun(heading) != Some("slot") {
            Self::Measure
        } else if has(REMARKS) || has(AXES) && words.len() > 1 {
            Self::Aside
        } else if has(STARTS) {
            Self::First
        } else if has(ENDS) {
            Self::Second
        } else if has(DOERS) {
            Self::First
        } else if has(DUTIES) {
            Self::Second
        } else if has(PLACES) || is_identifier(heading) && words.len() > 1 {
            Self::Either
        } else {
            Self::Unknown
        }
    }

    pub fn is_key(self) -> bool {
        matches!(self, Self::First | Self::Second | Self::Either)
    }
}

/// The entry of a list of words that is this word.
pub fn listed(list: &'static str, word: &str) -> Option<&'static str> {
    list.split(' ').find(|&known| known == word)
}

/// The lower-case words and numbers of a heading, however they are joined: `stopLat_2 (deg)`.
pub fn words(heading: &str) -> Vec<String> {
    let mut words = vec![String::new()];
    let mut previous = ' ';
    for mark in heading.chars() {
        let turns = previous.is_lowercase() && mark.is_uppercase()
            || previous.is_numeric() != mark.is_numeric();
        if turns || !mark.is_alphanumeric() {
            words.push(String::new());
        }
        if let Some(word) = words.last_mut().filter(|_| mark.is_alphanumeric()) {
            word.extend(mark.to_lowercase());
        }
        previous = mark;
    }
    words.retain(|word| !word.is_empty());
    words
}

/// What each cell under this heading is, such as `worker`.
pub fn noun(heading: &str) -> Option<&'static str> {
    words(heading).iter().find_map(|word| {
        let word = word.strip_suffix('s').unwrap_or(word);
        listed(DOERS, word).or_else(|| listed(DUTIES, word))
    })
}

/// Whether a heading is one such as `from` or `destination`.
pub fn is_end_of_leg(heading: &str) -> bool {
    let ends = "from to source target origin destination src dst dest von nach";
    words(heading).iter().any(|word| listed(ends, word).is_some())
}

/// Whether a heading is one such as `worker`, and nothing more.
pub fn is_bare_noun(heading: &str) -> bool {
    words(heading).len() == 1 && noun(heading).is_some()
}

/// Whether a heading is a word for anyone or anything that is assigned, and no trade.
pub fn is_general_noun(heading: &str) -> bool {
    noun(heading)
        .is_some_and(|noun| listed("worker employee agent person task job", noun).is_some())
}

/// Whether a heading ends as `Worker ID`, `task_no` and `id2` do.
pub fn is_identifier(heading: &str) -> bool {
    let last = words(heading).into_iter().rfind(|word| !word.starts_with(char::is_numeric));
    last.is_some_and(|word| listed(IDENTIFIERS, &word).is_some())
}

/// Whether a heading announces names.
pub fn announces_names(heading: &str) -> bool {
    let lower = heading.to_lowercase();
    NAME_HEADINGS.split('|').any(|known| known == lower)
        || heading.contains('\\')
        || words(heading).last().is_some_and(|word| word == "id")
        || heading.contains('/') && heading.split('/').all(|side| Role::of(side).is_key())
}

/// Whether a name is that of a spreadsheet's totals.
pub fn is_total(name: &str) -> bool {
    ["total", "totals", "grand total", "sum"].iter().any(|word| name.eq_ignore_ascii_case(word))
}

/// Whether these few names are the headings of a list, and not those of a matrix's rows or columns.
pub fn head_a_list<'a>(headings: impl ExactSizeIterator<Item = &'a str>) -> bool {
    (3..=8).contains(&headings.len()) && headings.map(Role::of).any(|role| role == Role::Measure)
}
