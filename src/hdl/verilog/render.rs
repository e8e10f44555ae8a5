//! Writes expressions with every operand at an explicit width.
//!
//! The low `n` bits of a sum, difference or product depend only on the low `n` bits of the operands.
//! So each is rendered at the width of its target, and Verilog's own widening never comes into play.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use super::expression::{Expression, Operator, Slice, hull, width_of};
use super::nets::Home;
use super::roll::{literal, select, signed_literal};

/// Renders the expressions of one module, and remembers what they used.
#[derive(Default)]
pub struct Renderer {
    homes: HashMap<String, Home>,
    /// Each named constant's value and the widest use of it so far.
    pub parameters: BTreeMap<String, (i64, u32)>,
    /// Whether each bit of a signal was read.
    used: HashMap<String, Vec<bool>>,
    /// The wires that hold a right shift whole, since Verilog cannot select from an expression: each
    /// one's name, width and value.
    pub shifted: Vec<(String, u32, String)>,
}

fn zero_extend(text: String, from: u32, to: u32) -> String {
    if from == to { text } else { format!("{{{}, {text}}}", literal(0, to - from)) }
}

/// A value, its lowest bit in a word, and its width there.
type Field<'a> = (&'a Expression, u32, u32);

/// Reads `(a << 8) | b` as fields of a word, highest first, if they do not overlap.
fn fields(expression: &Expression, bits: u32) -> Option<Vec<Field<'_>>> {
    let (mut pending, mut fields) = (vec![(expression, 0)], Vec::new());
    while let Some((part, low)) = pending.pop() {
        match part {
            Expression::Binary(left, Operator::BitOr, right) => {
                pending.extend([(&**left, low), (&**right, low)]);
            }
            Expression::Binary(value, Operator::ShiftLeft, places)
                if places.constant().is_some() =>
            {
                pending.push((value, low + places.constant()? as u32));
            }
            _ if std::ptr::eq(part, expression) => return None,
            _ if low >= bits => {}
            _ => {
                let (needed, signed) = width_of(part.range());
                fields.push((part, low, if signed { bits - low } else { needed.min(bits - low) }));
            }
        }
    }
    fields.sort_by_key(|&(_, low, _)| std::cmp::Reverse(low));
    fields.windows(2).all(|pair| pair[0].1 >= pair[1].1 + pair[1].2).then_some(fields)
}

impl Renderer {
    pub fn new(homes: HashMap<String, Home>) -> Self {
        Self { homes, ..Self::default() }
    }

    /// The runs of bits that nothing has read, in a signal of `bits` bits.
    pub fn unread(&self, signal: &str, bits: u32) -> Vec<Range<u32>> {
        let (never, mut runs, mut low) = (vec![false; bits as usize], Vec::new(), 0);
        for run in self.used.get(signal).unwrap_or(&never).chunk_by(bool::eq) {
            runs.extend((!run[0]).then_some(low..low + run.len() as u32));
            low += run.len() as u32;
        }
        runs
    }

    fn home<'a>(&'a self, slice: &'a Slice) -> (&'a str, u32, u32) {
        match self.homes.get(&slice.signal) {
            Some(home) => (&home.word, home.word_bits, home.low + slice.low),
            None => (&slice.signal, slice.signal_bits, slice.low),
        }
    }

    /// One selection for all `slices`, if they follow each other upwards in one vector.
    pub fn span(&self, slices: &[&Slice]) -> Option<String> {
        let (word, whole, low) = self.home(slices.first()?);
        let follow = |top, slice: &Slice| {
            (self.home(slice) == (word, whole, top)).then_some(top + slice.bits)
        };
        Some(select(word, whole, low, slices.iter().copied().try_fold(low, follow)? - low))
    }

    /// Values with their widths, lowest first, as one vector, if that needs no concatenation.
    pub fn joined(&mut self, words: &[(&Expression, u32)]) -> Option<String> {
        match *words.first()? {
            (value, bits) if words.len() == 1 => Some(self.render(value, bits)),
            (value, bits) if words.iter().all(|word| *word == (value, bits)) => {
                Some(format!("{{{}{{{}}}}}", words.len(), self.render(value, bits)))
            }
            (Expression::Choice { test: common, then: first, .. }, _) => {
                let sides = words.iter().map(|&(value, bits)| match value {
                    Expression::Choice { test, then, otherwise } if test == common => {
                        Some(((&**then, bits), (&**otherwise, bits)))
                    }
                    _ => None,
                });
                let (then, otherwise): (Vec<_>, Vec<_>) = sides.collect::<Option<_>>()?;
                let (then, otherwise) = (self.joined(&then)?, self.joined(&otherwise)?);
                let nests = matches!(**first, Expression::Choice { .. });
                let then = if nests { format!("({then})") } else { then };
                Some(format!("{} ? {then} : {otherwise}", self.operand(common, 1)))
            }
            _ => {
                let slices = words.iter().map(|&(value, bits)| match value {
                    Expression::Slice(slice) if slice.bits == bits => Some(slice),
                    _ => None,
                });
                let slices = slices.collect::<Option<Vec<_>>>()?;
                let text = self.span(&slices)?;
                slices.iter().for_each(|slice| self.mark(slice, slice.bits));
                Some(text)
            }
        }
    }

    fn mark(&mut self, slice: &Slice, bits: u32) {
        let used = self.used.entry(slice.signal.clone()).or_default();
        used.resize(slice.signal_bits as usize, false);
        used[slice.low as usize..][..bits as usize].fill(true);
    }

    /// The low `bits` bits of `expression`.
    pub fn render(&mut self, expression: &Expression, bits: u32) -> String {
        match expression {
            Expression::Constant { value, name: Some(name) } => {
                let (_, widest) = self.parameters.entry(name.clone()).or_insert((*value, bits));
                *widest = bits.max(*widest);
                select(name, *widest, 0, bits)
            }
            Expression::Constant { value, name: None } => literal(*value, bits),
            Expression::Slice(slice) => self.slice(slice, bits),
            Expression::Not(flag) => zero_extend(format!("!{}", self.operand(flag, 1)), 1, bits),
            Expression::Binary(left, operator, right) => match fields(expression, bits) {
                Some(fields) => self.concatenation(&fields, bits),
                None => self.binary(left, *operator, right, bits),
            },
            Expression::Choice { test, then, otherwise } => {
                let (test, then) = (self.operand(test, 1), self.operand(then, bits));
                format!("{test} ? {then} : {}", self.render(otherwise, bits))
            }
        }
    }

    /// As `render`, in brackets unless it is already one piece.
    fn operand(&mut self, expression: &Expression, bits: u32) -> String {
        let text = self.render(expression, bits);
        match expression {
            _ if fields(expression, bits).is_some() => text,
            Expression::Binary(..) | Expression::Choice { .. } => format!("({text})"),
            _ => text,
        }
    }

    fn concatenation(&mut self, fields: &[Field], bits: u32) -> String {
        let (mut parts, mut top) = (Vec::new(), bits);
        for &(value, low, width) in fields {
            // A number takes in the zeros above it, so that every lane's has the same width.
            let is_number = matches!(value, Expression::Constant { value: 0.., name: None });
            let width = if is_number { top - low } else { width };
            parts.extend((top > low + width).then(|| literal(0, top - low - width)));
            parts.push(self.render(value, width));
            top = low;
        }
        parts.extend((top > 0).then(|| literal(0, top)));
        format!("{{{}}}", parts.join(", "))
    }

    fn slice(&mut self, slice: &Slice, bits: u32) -> String {
        let kept = slice.bits.min(bits);
        self.mark(slice, kept);
        let (word, whole, low) = self.home(slice);
        let (text, sign) = (select(word, whole, low, kept), select(word, whole, low + kept - 1, 1));
        match bits - kept {
            1 if slice.signed => format!("{{{sign}, {text}}}"),
            extra @ 2.. if slice.signed => format!("{{{{{extra}{{{sign}}}}}, {text}}}"),
            _ => zero_extend(text, kept, bits),
        }
    }

    fn binary(
        &mut self,
        left: &Expression,
        operator: Operator,
        right: &Expression,
        bits: u32,
    ) -> String {
        match operator {
            Operator::ShiftRight => {
                let (needed, signed) = width_of(left.range());
                if needed > bits {
                    let value = self.binary(left, operator, right, needed);
                    if bits == 1 {
                        return format!("|(({value}) & {})", literal(1, needed));
                    }
                    let known = self.shifted.iter().position(|(.., other)| *other == value);
                    let signal = format!("shifted_{}", known.unwrap_or(self.shifted.len()));
                    self.shifted.extend(known.is_none().then(|| (signal.clone(), needed, value)));
                    let whole = Slice { signal, signal_bits: needed, low: 0, bits: needed, signed };
                    return self.slice(&whole, bits);
                }
                let word = self.operand(left, bits);
                let places = self.operand(right, width_of(right.range()).0);
                // `$unsigned` keeps the surrounding expression from making the shift logical.
                match signed {
                    true => format!("$unsigned($signed({word}) >>> {places})"),
                    false => format!("{word} >> {places}"),
                }
            }
            Operator::ShiftLeft => {
                let word = self.operand(left, bits);
                format!("{word} << {}", self.operand(right, width_of(right.range()).0))
            }
            Operator::BitAnd
                if (bits, right.constant()) == (1, Some(1))
                    && matches!(left, Expression::Binary(_, Operator::ShiftRight, _)) =>
            {
                self.render(left, 1)
            }
            Operator::BitXor if right.constant() == Some(-1) => {
                format!("~{}", self.operand(left, bits))
            }
            Operator::And | Operator::Or => {
                zero_extend(self.chain(left, operator, right, 1), 1, bits)
            }
            _ if operator.is_comparison() => {
                zero_extend(self.comparison(left, operator, right), 1, bits)
            }
            _ => self.chain(left, operator, right, bits),
        }
    }

    /// Writes `a + b + c` without inner brackets.
    fn chain(
        &mut self,
        left: &Expression,
        operator: Operator,
        right: &Expression,
        bits: u32,
    ) -> String {
        let left = match left {
            Expression::Binary(_, inner, _) if *inner == operator => self.render(left, bits),
            _ => self.operand(left, bits),
        };
        format!("{left} {} {}", operator.symbol(), self.operand(right, bits))
    }

    fn comparison(&mut self, left: &Expression, operator: Operator, right: &Expression) -> String {
        let (bits, signed) = width_of(hull(left.range(), right.range()));
        let ordered = !matches!(operator, Operator::Equal | Operator::NotEqual);
        let [left, right] = [left, right].map(|side| match side {
            _ if !(signed && ordered) => self.operand(side, bits),
            Expression::Constant { value, name: None } => signed_literal(*value, bits),
            _ => format!("$signed({})", self.render(side, bits)),
        });
        format!("{left} {} {right}", operator.symbol())
    }
}
