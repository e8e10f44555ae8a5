//! Rolls pieces of Verilog that differ only in their numbers into a loop.
//!
//! Each index and literal is written as a hole, until [`fill`] spells it. Pieces become one loop body
//! only if they have the same text around their holes, and a formula in the loop's variable gives
//! every hole's number in every piece. So unrolling the loop gives back exactly the pieces.

use std::fmt;
use std::ops::Range;

use super::text::indent;

/// Stands on both sides of a hole.
const FENCE: char = '\u{1}';

/// The kinds of hole.
const LITERAL: char = 'l';
const SIGNED_LITERAL: char = 's';
const SELECTION: char = '[';

/// A literal, or a selection of `bits` bits from bit `terms + value`.
#[derive(Clone, Copy, PartialEq)]
struct Hole<'a> {
    kind: char,
    bits: u32,
    /// What the loops so far add, such as ` + i * 4`.
    terms: &'a str,
    value: i64,
}

impl fmt::Display for Hole<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Self { kind, bits, terms, value } = self;
        write!(out, "{FENCE}{kind};{bits};{terms};{value}{FENCE}")
    }
}

impl<'a> Hole<'a> {
    fn read(text: &'a str) -> Option<Self> {
        let mut fields = text.split(';');
        let (kind, bits) = (fields.next()?.parse().ok()?, fields.next()?.parse().ok()?);
        Some(Self { kind, bits, terms: fields.next()?, value: fields.next()?.parse().ok()? })
    }

    fn spelt(self) -> String {
        let Self { kind, bits, terms, value } = self;
        if kind == SIGNED_LITERAL {
            return format!(
                "{}{bits}'sd{}",
                if value < 0 { "-" } else { "" },
                value.unsigned_abs()
            );
        } else if kind == LITERAL {
            return match i128::from(value) & ((1 << bits) - 1) {
                value if bits == 1 => format!("1'b{value}"),
                value if value > 4096 => format!("{bits}'h{value:x}"),
                value => format!("{bits}'d{value}"),
            };
        }
        let low = match terms.strip_prefix(" + ") {
            Some(terms) => format!("{terms}{}", term(value, "")),
            None => format!("{value}{terms}"),
        };
        match bits {
            1 => low,
            _ if terms.is_empty() => format!("{}:{low}", value + i64::from(bits) - 1),
            _ => format!("{low} +: {bits}"),
        }
    }
}

/// A sized literal.
pub fn literal(value: i64, bits: u32) -> String {
    Hole { kind: LITERAL, bits, terms: "", value }.to_string()
}

pub fn signed_literal(value: i64, bits: u32) -> String {
    Hole { kind: SIGNED_LITERAL, bits, terms: "", value }.to_string()
}

/// `bits` bits from bit `low` of a vector that has `whole` bits.
pub fn select(name: &str, whole: u32, low: u32, bits: u32) -> String {
    let hole = Hole { kind: SELECTION, bits, terms: "", value: low.into() };
    if bits == whole { name.into() } else { format!("{name}[{hole}]") }
}

/// A word of an array.
pub fn word(name: &str, index: usize) -> String {
    select(name, u32::MAX, index as u32, 1)
}

/// Spells each hole.
pub fn fill(text: &str) -> String {
    let spelt = |(place, part): (usize, &str)| match Hole::read(part) {
        Some(hole) if place % 2 == 1 => hole.spelt(),
        _ => part.to_owned(),
    };
    text.split(FENCE).enumerate().map(spelt).collect()
}

/// ` + of * factor`, as briefly as it can be said.
fn term(factor: i64, of: &str) -> String {
    let sign = if factor < 0 { '-' } else { '+' };
    match factor.abs() {
        0 => String::new(),
        size if of.is_empty() => format!(" {sign} {size}"),
        1 => format!(" {sign} {of}"),
        size => format!(" {sign} {of} * {size}"),
    }
}

/// The variable of a loop, and its first value.
#[derive(Clone, Copy)]
pub struct Counter {
    pub name: char,
    pub start: usize,
}

impl Counter {
    /// That of a `generate` loop inside `depth` others.
    pub fn genvar(depth: usize, axis: &Range<usize>) -> Self {
        Self { name: (b'i' + depth as u8).into(), start: axis.start }
    }

    /// Whether `formula` gives these values as it counts.
    fn gives(self, values: &[i64], formula: impl Fn(i64) -> i64) -> bool {
        (self.start as i64..).zip(values).all(|(count, &value)| formula(count) == value)
    }

    /// Its own bits, if those are the literals.
    fn own_bits(self, values: &[i64], bits: u32) -> Option<String> {
        let gives = |&low: &u32| self.gives(values, |count| (count >> low) & ((1 << bits) - 1));
        let low = (0..u32::BITS.saturating_sub(bits)).find(gives)?;
        Some(select(&self.name.to_string(), u32::BITS, low, bits))
    }

    /// The terms and the constant of a line through the values.
    fn line(self, values: &[i64]) -> Option<(String, i64)> {
        let step = values[1] - values[0];
        let origin = values[0] - step * self.start as i64;
        self.gives(values, |count| origin + step * count)
            .then(|| (term(step, &self.name.to_string()), origin))
    }

    /// The same for values that come in groups, each of which may be rotated.
    fn groups(self, values: &[i64]) -> Option<(String, i64)> {
        let name = self.name;
        let shapes = (2..=values.len()).flat_map(|size| (0..size).map(move |by| (size, by)));
        let fits = shapes.filter_map(|(size, by)| {
            let origin = values[(size - by) % size];
            let step = values[(size - by + 1) % size] - origin;
            let leap = values.get(size).map_or(0, |next| next - values[0]);
            let (size, by) = (size as i64, by as i64);
            let formula = |count| origin + count / size * leap + (count + by) % size * step;
            self.gives(values, formula).then(|| {
                let turned = if by == 0 { name.into() } else { format!("({name} + {by})") };
                let group = term(leap, &format!("{name} / {size}"));
                (group + &term(step, &format!("{turned} % {size}")), origin)
            })
        });
        fits.min_by_key(|(terms, _)| terms.matches('-').count())
    }

    /// One body that stands for all `pieces`. Any few numbers fit some groups, so only a whole list
    /// may use those.
    fn body(self, pieces: &[String], is_whole: bool) -> Option<String> {
        let pieces = Vec::from_iter(pieces.iter().map(|piece| Vec::from_iter(piece.split(FENCE))));
        let part = |(place, &first): (usize, &&str)| {
            if pieces.iter().all(|piece| piece[place] == first) {
                return Some(if place % 2 == 1 {
                    format!("{FENCE}{first}{FENCE}")
                } else {
                    first.into()
                });
            }
            let hole = Hole::read(first).filter(|_| place % 2 == 1)?;
            let value = |piece: &Vec<&str>| {
                let other = Hole::read(piece[place])?;
                (hole == Hole { value: hole.value, ..other }).then_some(other.value)
            };
            let values = pieces.iter().map(value).collect::<Option<Vec<_>>>()?;
            match hole.kind {
                LITERAL => return self.own_bits(&values, hole.bits),
                SIGNED_LITERAL => {
                    return Some(format!("$signed({})", self.own_bits(&values, hole.bits)?));
                }
                _ => {}
            }
            let (terms, value) =
                self.line(&values).or_else(|| is_whole.then(|| self.groups(&values))?)?;
            Some(Hole { terms: &(terms + hole.terms), value, ..hole }.to_string())
        };
        let alike = pieces.iter().all(|piece| piece.len() == pieces[0].len());
        alike.then(|| pieces[0].iter().enumerate().map(part).collect())?
    }

    /// A loop of so many turns. `label` follows its `begin`.
    pub fn repeat(self, turns: usize, label: &str, body: &str) -> String {
        let Self { name, start } = self;
        let head =
            format!("for ({name} = {start}; {name} < {}; {name} = {name} + 1)", start + turns);
        format!("{head} begin{label}\n{}end\n", indent(body))
    }

    /// The pieces in order, with a loop for each run that saves more than `lines`.
    pub fn runs(self, pieces: &[String], label: &str, lines: usize) -> String {
        let (mut text, mut done) = (String::new(), 0);
        while let rest @ [first, ..] = &pieces[done..] {
            let counter = Self { start: self.start + done, ..self };
            let run = |turns| Some((turns, counter.body(&rest[..turns], turns == pieces.len())?));
            let longest = run(rest.len()).or_else(|| (2..rest.len()).map_while(run).last());
            let saves = |(turns, _): &(usize, String)| (turns - 1) * first.lines().count() > lines;
            let (turns, rolled) = match longest.filter(saves) {
                Some((turns, body)) => (turns, counter.repeat(turns, label, &body)),
                None => (1, first.clone()),
            };
            text += &rolled;
            done += turns;
        }
        text
    }
}

/// Combines one piece for each place along `axes` into one, from the innermost axis outwards.
fn fold(
    mut pieces: Vec<String>,
    axes: &[Range<usize>],
    combine: impl Fn(Counter, &[String]) -> Option<String>,
) -> Option<String> {
    for (depth, axis) in axes.iter().enumerate().rev() {
        let combined = |line| combine(Counter::genvar(depth, axis), line);
        pieces = pieces.chunks(axis.len()).map(combined).collect::<Option<_>>()?;
    }
    pieces.pop()
}

/// The one body of the loops along `axes` that gives these pieces, if there is one.
pub fn body(pieces: &[String], axes: &[Range<usize>]) -> Option<String> {
    fold(pieces.into(), axes, |counter, line| counter.body(line, true))
}

/// The label of the loop at `depth` around the list `name`.
pub fn label(name: &str, depth: usize) -> String {
    match depth {
        0 => format!("g_{name}"),
        _ => format!("g_{}", Counter::genvar(depth, &(0..0)).name),
    }
}

fn region(text: &str) -> String {
    match text.contains(" begin : ") {
        true => format!("generate\n{}endgenerate\n", indent(text)),
        false => text.into(),
    }
}

/// `body` in a `generate` loop along each of `axes`.
pub fn generate(name: &str, axes: &[Range<usize>], body: String) -> String {
    region(&axes.iter().enumerate().rfold(body, |body, (depth, axis)| {
        Counter::genvar(depth, axis).repeat(
            axis.len(),
            &format!(" : {}", label(name, depth)),
            &body,
        )
    }))
}

/// Pieces that no one [`body`] gives, with a `generate` loop for each run.
pub fn generate_runs(name: &str, axes: &[Range<usize>], pieces: Vec<String>) -> String {
    let label = format!(" : {}", label(name, 0));
    let text = fold(pieces, axes, |counter, line| Some(counter.runs(line, &label, 2)));
    let numbered = |(number, part): (usize, &str)| match part.ends_with(&label) {
        true => format!("{part}_{number}"),
        false => part.into(),
    };
    region(&String::from_iter(
        text.unwrap_or_default().split_inclusive(&label).enumerate().map(numbered),
    ))
}
