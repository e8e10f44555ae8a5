//! Counts of cycles that are written once, and then evaluated, printed or turned into C.

use std::fmt;
use std::ops::{Add, Mul, Sub};

/// Arithmetic on whole numbers, some of which may be known only by name.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Formula {
    Number(u64),
    Symbol(String),
    Operation(Box<Self>, Operator, Box<Self>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    DivideUp,
    Max,
    Min,
}

impl From<usize> for Formula {
    fn from(number: usize) -> Self {
        Self::Number(number as u64)
    }
}

macro_rules! operators {
    ($($trait:ident $method:ident $operator:ident),*) => {$(
        impl<Right: Into<Self>> $trait<Right> for Formula {
            type Output = Self;

            fn $method(self, right: Right) -> Self {
                self.apply(Operator::$operator, right.into())
            }
        }
    )*};
}
operators!(Add add Add, Sub sub Subtract, Mul mul Multiply);

impl Formula {
    pub fn symbol(name: &str) -> Self {
        Self::Symbol(name.into())
    }

    pub fn div_ceil(self, divisor: impl Into<Self>) -> Self {
        self.apply(Operator::DivideUp, divisor.into())
    }

    pub fn max(self, other: impl Into<Self>) -> Self {
        self.apply(Operator::Max, other.into())
    }

    pub fn min(self, other: impl Into<Self>) -> Self {
        self.apply(Operator::Min, other.into())
    }

    fn apply(self, operator: Operator, right: Self) -> Self {
        match (self, right) {
            (Self::Number(left), Self::Number(right)) => Self::Number(match operator {
                Operator::Add => left + right,
                Operator::Subtract => left - right,
                Operator::Multiply => left * right,
                Operator::DivideUp => left.div_ceil(right),
                Operator::Max => left.max(right),
                Operator::Min => left.min(right),
            }),
            (left, Self::Number(1))
                if matches!(operator, Operator::Multiply | Operator::DivideUp) =>
            {
                left
            }
            (Self::Number(1), right) if operator == Operator::Multiply => right,
            (left, right) => Self::Operation(left.into(), operator, right.into()),
        }
    }

    /// The value of a formula that was made of numbers alone.
    pub fn value(&self) -> u64 {
        let Self::Number(number) = self else { panic!("{self} has no value") };
        *number
    }

    /// As an unsigned C expression.
    pub fn in_c(&self) -> String {
        self.text(true)
    }

    fn text(&self, in_c: bool) -> String {
        let (left, operator, right) = match self {
            Self::Number(number) => return format!("{number}{}", if in_c { "u" } else { "" }),
            Self::Symbol(name) => return name.clone(),
            Self::Operation(left, operator, right) => (left, operator, right),
        };
        let factor = |side: &Self| match side {
            Self::Operation(_, Operator::Add | Operator::Subtract, _) => {
                format!("({})", side.text(in_c))
            }
            _ => side.text(in_c),
        };
        let [one, other] = [left, right].map(|side| side.text(in_c));
        match operator {
            Operator::Add => format!("{one} + {other}"),
            Operator::Subtract => format!("{one} - {}", factor(right)),
            Operator::Multiply => format!("{} * {}", factor(left), factor(right)),
            Operator::DivideUp if in_c => format!("(({one} + {other} - 1u) / ({other}))"),
            Operator::DivideUp => format!("ceil({} / {})", factor(left), factor(right)),
            Operator::Max if in_c => format!("({one} > {other} ? {one} : {other})"),
            Operator::Max => format!("max({one}, {other})"),
            Operator::Min if in_c => format!("({one} < {other} ? {one} : {other})"),
            Operator::Min => format!("min({one}, {other})"),
        }
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&self.text(false))
    }
}

#[cfg(test)]
mod tests {
    use super::Formula;

    #[test]
    fn a_formula_has_one_meaning_as_a_number_as_text_and_in_c() {
        let formula = |n: Formula| (n.clone() - 1) * n.clone().div_ceil(4).max(3) - (n + 2);
        assert_eq!(formula(13.into()).value(), 12 * 4 - 15);
        let general = formula(Formula::symbol("n"));
        assert_eq!(general.to_string(), "(n - 1) * max(ceil(n / 4), 3) - (n + 2)");
        let blocks = "((n + 4u - 1u) / (4u))";
        assert_eq!(
            general.in_c(),
            format!("(n - 1u) * ({blocks} > 3u ? {blocks} : 3u) - (n + 2u)")
        );
    }
}
