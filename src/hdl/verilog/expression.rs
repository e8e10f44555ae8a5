//! Expressions over exact integers, simplified as they are built.

/// A binary operator.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    BitAnd,
    BitOr,
    BitXor,
    ShiftLeft,
    ShiftRight,
    And,
    Or,
    Equal,
    NotEqual,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Operator {
    /// How Verilog spells it.
    pub fn symbol(self) -> &'static str {
        ["+", "-", "*", "&", "|", "^", "<<", ">>", "&&", "||", "==", "!=", "<", "<=", ">", ">="]
            [self as usize]
    }

    /// Whether it compares two numbers.
    pub fn is_comparison(self) -> bool {
        self as usize >= Self::Equal as usize
    }

    /// No product or shift of two 64-bit numbers overflows here.
    fn apply(self, left: i128, right: i128) -> i128 {
        match self {
            Self::Add => left + right,
            Self::Subtract => left - right,
            Self::Multiply => left * right,
            Self::BitAnd | Self::And => left & right,
            Self::BitOr | Self::Or => left | right,
            Self::BitXor => left ^ right,
            Self::ShiftLeft => left << right,
            Self::ShiftRight => left >> right,
            Self::Equal => (left == right).into(),
            Self::NotEqual => (left != right).into(),
            Self::Less => (left < right).into(),
            Self::AtMost => (left <= right).into(),
            Self::Greater => (left > right).into(),
            Self::AtLeast => (left >= right).into(),
        }
    }
}

/// Adjacent bits of a signal, read as a number.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Slice {
    pub signal: String,
    pub signal_bits: u32,
    pub low: u32,
    pub bits: u32,
    pub signed: bool,
}

/// An integer, or a flag as 0 or 1.
#[derive(Debug, Clone, PartialEq)]
pub enum Expression {
    Constant { value: i64, name: Option<String> },
    Slice(Slice),
    Not(Box<Self>),
    Binary(Box<Self>, Operator, Box<Self>),
    Choice { test: Box<Self>, then: Box<Self>, otherwise: Box<Self> },
}

/// The lowest and the highest value of something.
pub type Range = (i128, i128);

/// The range that holds both.
pub fn hull(one: Range, other: Range) -> Range {
    (one.0.min(other.0), one.1.max(other.1))
}

/// The width and signedness that hold every number from `low` to `high`.
pub fn width_of((low, high): Range) -> (u32, bool) {
    let magnitude = i128::BITS - (high.max(0) | (-1 - low).max(0)).leading_zeros();
    if low < 0 { (magnitude + 1, true) } else { (magnitude.max(1), false) }
}

impl Expression {
    /// A nameless constant.
    pub fn number(value: i64) -> Self {
        Self::Constant { value, name: None }
    }

    /// The value, if it is known when generating.
    pub fn constant(&self) -> Option<i64> {
        if let Self::Constant { value, .. } = self { Some(*value) } else { None }
    }

    /// Bounds on the value.
    pub fn range(&self) -> Range {
        match self {
            Self::Constant { value, .. } => ((*value).into(), (*value).into()),
            Self::Slice(Slice { bits, signed: true, .. }) => {
                (-1 << (bits - 1), !(-1 << (bits - 1)))
            }
            Self::Slice(Slice { bits, .. }) => (0, (1 << bits) - 1),
            Self::Not(_) => (0, 1),
            Self::Binary(left, operator, right) => {
                binary_range(left.range(), *operator, right.range())
            }
            Self::Choice { then, otherwise, .. } => hull(then.range(), otherwise.range()),
        }
    }

    /// Adds the name of each signal that it reads.
    pub fn collect_signals<'a>(&'a self, names: &mut Vec<&'a str>) {
        match self {
            Self::Constant { .. } => {}
            Self::Slice(slice) => names.push(&slice.signal),
            Self::Not(inner) => inner.collect_signals(names),
            Self::Binary(left, _, right) => {
                [left, right].into_iter().for_each(|side| side.collect_signals(names));
            }
            Self::Choice { test, then, otherwise } => {
                [test, then, otherwise].into_iter().for_each(|part| part.collect_signals(names));
            }
        }
    }

    /// Whether it is `signal`, or a choice that may be.
    pub fn may_copy(&self, signal: &str) -> bool {
        match self {
            Self::Slice(slice) => slice.signal == signal,
            Self::Choice { then, otherwise, .. } => {
                then.may_copy(signal) || otherwise.may_copy(signal)
            }
            _ => false,
        }
    }

    /// The opposite of a flag.
    pub fn negated(self) -> Self {
        match self {
            Self::Constant { value, .. } => Self::number(1 - value),
            Self::Not(inner) => *inner,
            other => Self::Not(other.into()),
        }
    }

    /// `test ? then : otherwise`.
    pub fn choice(test: Self, then: Self, otherwise: Self) -> Self {
        if then == otherwise {
            return then;
        }
        Self::Choice { test: test.into(), then: then.into(), otherwise: otherwise.into() }
    }

    /// `left operator right`, with whatever is known when generating worked out. The caller has
    /// checked that its [`binary_range`] fits 64 bits.
    pub fn binary(left: Self, operator: Operator, right: Self) -> Self {
        use Operator::{
            Add, And, AtLeast, BitAnd, BitOr, Less, Or, ShiftLeft, ShiftRight, Subtract,
        };
        match (&left, operator, left.constant(), right.constant()) {
            (_, _, Some(left), Some(right)) => {
                Self::number(operator.apply(left.into(), right.into()) as i64)
            }
            (_, Add | Subtract | BitOr | ShiftLeft | ShiftRight | Or, _, Some(0))
            | (_, And, _, Some(1))
            | (_, And, Some(0), _)
            | (_, Or, Some(1), _) => left,
            (_, Add | BitOr | Or, Some(0), _)
            | (_, And, Some(1), _)
            | (_, And, _, Some(0))
            | (_, Or, _, Some(1)) => right,
            (Self::Slice(slice), Less, _, Some(0)) if slice.signed => slice.sign(),
            (Self::Slice(slice), AtLeast, _, Some(0)) if slice.signed => slice.sign().negated(),
            (Self::Slice(slice), ShiftRight, _, Some(places)) => slice.above(places as u32),
            (Self::Slice(slice), BitAnd, _, Some(mask))
                if mask > 0
                    && mask.trailing_ones() == mask.count_ones()
                    && mask.count_ones() <= slice.bits =>
            {
                Self::Slice(Slice { bits: mask.count_ones(), signed: false, ..slice.clone() })
            }
            _ => {
                let whole = Self::Binary(left.into(), operator, right.into());
                // Linters reject a comparison that the widths decide, as small cores have.
                match whole.range() {
                    (low, high) if low == high => Self::number(low as i64),
                    _ => whole,
                }
            }
        }
    }
}

impl Slice {
    fn sign(&self) -> Expression {
        Expression::Slice(Self {
            low: self.low + self.bits - 1,
            bits: 1,
            signed: false,
            ..self.clone()
        })
    }

    fn above(&self, places: u32) -> Expression {
        if places >= self.bits && !self.signed {
            return Expression::number(0);
        }
        let places = places.min(self.bits - 1);
        Expression::Slice(Self { low: self.low + places, bits: self.bits - places, ..self.clone() })
    }
}

/// Bounds on `left operator right`. A shift's places must be from 0 to 63.
pub fn binary_range(left: Range, operator: Operator, right: Range) -> Range {
    let disjoint = left.1 < right.0 || right.1 < left.0;
    match operator {
        Operator::Equal if disjoint => (0, 0),
        Operator::NotEqual if disjoint => (1, 1),
        Operator::Equal | Operator::NotEqual | Operator::And | Operator::Or => (0, 1),
        Operator::BitAnd if left.0 >= 0 && right.0 >= 0 => (0, left.1.min(right.1)),
        Operator::BitAnd if left.0 >= 0 => (0, left.1),
        Operator::BitAnd if right.0 >= 0 => (0, right.1),
        Operator::BitAnd | Operator::BitOr | Operator::BitXor => {
            match width_of(hull(left, right)) {
                (bits, true) => (-1 << (bits - 1), (1 << (bits - 1)) - 1),
                (bits, false) => (0, (1 << bits) - 1),
            }
        }
        // The rest are monotone in each operand, so their extremes are at the corners.
        _ => [(left.0, right.0), (left.0, right.1), (left.1, right.0), (left.1, right.1)]
            .map(|(left, right)| operator.apply(left, right))
            .iter()
            .fold((i128::MAX, i128::MIN), |range, &corner| hull(range, (corner, corner))),
    }
}
