//! Reads a kernel's expressions as exact integers, and refuses those where Rust would not be exact.

use std::collections::BTreeSet;

use rust_hdl_core::ast::{VerilogExpression as Syntax, VerilogOp, VerilogOpUnary};

use super::elaborate::literal_parts;
use super::expression::{Expression, Operator, Range, Slice, binary_range};
use super::scope::{Meaning, Scope, Visible};
use super::{Checked, index};
use crate::hdl::{Role, Type};

/// An expression's type in Rust. Literals alone have none, and Rust then takes `i32`.
type Inferred = Option<Type>;

/// A type's name, its values, and its width. A count may be a `u32`, so it is held to that.
fn limits(of: Inferred) -> (&'static str, Range, u32) {
    match of {
        Some(Type::Number) => ("i64", (i64::MIN.into(), i64::MAX.into()), i64::BITS),
        Some(Type::Count | Type::State) => ("u32", (0, u32::MAX.into()), u32::BITS),
        Some(Type::Flag) => ("bool", (0, 1), 1),
        None => ("i32", (i32::MIN.into(), i32::MAX.into()), i32::BITS),
    }
}

fn check_fit(what: &str, (low, high): Range, of: Inferred) -> Checked<()> {
    let (name, (lowest, highest), _) = limits(of);
    let beyond = [low, high].into_iter().find(|value| !(lowest..=highest).contains(value));
    beyond.map_or(Ok(()), |value| Err(format!("{what} can give {value}, which overflows `{name}`")))
}

/// `left operator right`, whose type in Rust is `of`.
fn exactly(
    left: Expression,
    operator: Operator,
    right: Expression,
    of: Inferred,
) -> Checked<Expression> {
    let what = format!("`{}`", operator.symbol());
    if matches!(operator, Operator::ShiftLeft | Operator::ShiftRight) {
        let ((fewest, most), (name, _, bits)) = (right.range(), limits(of));
        if fewest < 0 || most >= i128::from(bits) {
            let last = bits - 1;
            return Err(format!(
                "{what} can shift by {fewest} to {most} places, and `{name}` only by 0 to {last}"
            ));
        }
    }
    check_fit(&what, binary_range(left.range(), operator, right.range()), of)?;
    Ok(Expression::binary(left, operator, right))
}

/// Translates the expressions of one kernel.
pub struct Translator {
    pub scope: Scope,
    /// The signals that have been read so far.
    pub read: BTreeSet<Slice>,
}

impl Translator {
    /// The value of `syntax`, where Rust expects the type `expected` if any.
    pub fn value(&mut self, syntax: &Syntax, expected: Inferred) -> Checked<Expression> {
        let of = self.infer(syntax)?.or(expected);
        match syntax {
            Syntax::Signal(path) => match self.scope.meaning(path)? {
                Meaning::Constant(constant, _) => Ok(constant),
                Meaning::Signal(signal) => self.read(&signal.clone()),
            },
            Syntax::Literal(literal) => {
                let value = literal_parts(literal).1;
                check_fit("a literal", (value, value), of)
                    .map(|()| Expression::number(value as i64))
            }
            Syntax::Paren(inner) => self.value(inner, of),
            Syntax::Unsigned(inner) => self.value(inner, None),
            Syntax::Unary(VerilogOpUnary::Not, inner) => match self.value(inner, of)? {
                flag if of == Some(Type::Flag) => Ok(flag.negated()),
                signed if signed.range().0 < 0 => {
                    exactly(signed, Operator::BitXor, Expression::number(-1), of)
                }
                _ => Err(
                    "`!` makes an unsigned number negative in Rust; use `== 0`, or `^` and a mask"
                        .into(),
                ),
            },
            Syntax::Unary(VerilogOpUnary::Neg, inner) => {
                exactly(Expression::number(0), Operator::Subtract, self.value(inner, of)?, of)
            }
            Syntax::Binary(left, symbol, right) => {
                let operator = operator(symbol);
                let (of_left, of_right) = match operator {
                    Operator::ShiftLeft | Operator::ShiftRight => (of, None),
                    _ if operator.is_comparison() => (self.infer(right)?, self.infer(left)?),
                    _ => (of, of),
                };
                let left = self.value(left, of_left)?;
                // As in Rust, the right side is then not looked at, so it may name an absent part.
                if operator == Operator::And && left.constant() == Some(0) {
                    return Ok(Expression::number(0));
                }
                exactly(left, operator, self.value(right, of_right)?, of)
            }
            Syntax::Index(word, bit) => {
                let number = Some(Type::Number);
                let (word, bit) = (self.value(word, number)?, self.value(bit, None)?);
                let shifted = exactly(word, Operator::ShiftRight, bit, number)?;
                exactly(shifted, Operator::BitAnd, Expression::number(1), number)
            }
            other => Err(format!("the emitter has no translation for {other:?}")),
        }
    }

    /// The value of `signal`, as the kernel sees it.
    pub fn read(&mut self, signal: &Visible) -> Checked<Expression> {
        if signal.of_child && signal.role == Role::In {
            return Err(format!("it reads {}, which is a child's input", signal.slice.signal));
        }
        let slice = signal.relay.as_ref().unwrap_or(&signal.slice);
        self.read.insert(slice.clone());
        Ok(Expression::Slice(slice.clone()))
    }

    /// The constant that an arm of a `match` has as its pattern.
    pub fn label(&self, text: &str) -> Checked<Expression> {
        let text = text.replace(char::is_whitespace, "");
        let literal = match (text.parse::<bool>(), text.strip_prefix('-')) {
            (Ok(flag), _) => Some(flag.into()),
            (_, Some(magnitude)) => index::integer(magnitude).map(|magnitude| -magnitude),
            _ => index::integer(&text),
        };
        if let Some(value) = literal {
            return Ok(Expression::number(value));
        }
        match self.scope.meaning(&text) {
            Ok(Meaning::Constant(constant, _)) if text.starts_with(char::is_uppercase) => {
                Ok(constant)
            }
            _ => Err(format!(
                "the label `{text}` is no literal, state or constant of its `About`, so Rust may \
                 take it as a name for any value"
            )),
        }
    }

    fn infer(&self, syntax: &Syntax) -> Checked<Inferred> {
        Ok(match syntax {
            Syntax::Signal(path) => match self.scope.meaning(path)? {
                Meaning::Constant(_, value_type) => Some(value_type),
                Meaning::Signal(signal) => Some(signal.value_type),
            },
            Syntax::Literal(literal) => match literal_parts(literal).0 {
                1 => Some(Type::Flag),
                32 => None,
                _ => return Err("a literal has a suffix; name it as a constant".into()),
            },
            Syntax::Paren(inner) | Syntax::Unary(_, inner) => self.infer(inner)?,
            Syntax::Index(..) => Some(Type::Flag),
            Syntax::Binary(left, symbol, right) => match operator(symbol) {
                Operator::ShiftLeft | Operator::ShiftRight => self.infer(left)?,
                operator if operator.is_comparison() => Some(Type::Flag),
                _ => self.infer(left)?.map_or_else(|| self.infer(right), |of| Ok(Some(of)))?,
            },
            _ => Some(Type::Number),
        })
    }
}

fn operator(symbol: &VerilogOp) -> Operator {
    match symbol {
        VerilogOp::Add => Operator::Add,
        VerilogOp::Sub => Operator::Subtract,
        VerilogOp::Mul => Operator::Multiply,
        VerilogOp::LogicalAnd => Operator::And,
        VerilogOp::LogicalOr => Operator::Or,
        VerilogOp::BitXor => Operator::BitXor,
        VerilogOp::BitAnd => Operator::BitAnd,
        VerilogOp::BitOr => Operator::BitOr,
        VerilogOp::Shl => Operator::ShiftLeft,
        VerilogOp::Shr => Operator::ShiftRight,
        VerilogOp::Eq => Operator::Equal,
        VerilogOp::Ne => Operator::NotEqual,
        VerilogOp::Lt => Operator::Less,
        VerilogOp::Le => Operator::AtMost,
        VerilogOp::Gt => Operator::Greater,
        VerilogOp::Ge => Operator::AtLeast,
    }
}
