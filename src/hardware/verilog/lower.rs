//! Turns a kernel's syntax tree into register updates and one expression for each wire.

use std::collections::{BTreeMap, HashMap, HashSet};

use rust_hdl_core::ast::{
    VerilogBlockOrConditional, VerilogExpression, VerilogOp, VerilogOpUnary, VerilogStatement,
};

use super::elaborate::{Instance, Port, identifier, literal_value};
use super::expression::{Expression, Operator, Slice};
use crate::hardware::hdl::Role;

/// A part of the clocked process.
#[derive(Debug)]
pub enum Statement {
    Assign {
        register: Port,
        value: Expression,
    },
    If {
        test: Expression,
        then: Vec<Self>,
        otherwise: Vec<Self>,
    },
    /// An arm without a label is the default.
    Case {
        test: Expression,
        arms: Vec<(Option<Expression>, Vec<Self>)>,
    },
}

/// The meaning of a kernel, or of one branch of it.
#[derive(Default)]
pub struct Behaviour {
    pub clocked: Vec<Statement>,
    /// The value of each wire, forwarded output and child's input.
    pub wires: BTreeMap<String, Expression>,
    /// Every signal that the whole kernel assigns.
    pub assigned: HashSet<String>,
}

/// A signal that a kernel can mention: its own, or a child's port.
struct Visible {
    port: Port,
    of_child: bool,
}

struct Lowering<'a> {
    instance: &'a Instance,
    visible: HashMap<String, Visible>,
    loop_indices: Vec<(String, i64)>,
    read: HashSet<String>,
    assigned: HashSet<String>,
}

/// The behaviour of `kernel`, which belongs to `instance`.
pub fn lower(instance: &Instance, kernel: &[VerilogStatement]) -> Behaviour {
    let own = instance.signals.iter().map(|port| Visible { port: port.clone(), of_child: false });
    let children = instance.children.iter().flat_map(|child| {
        child.ports().map(|port| {
            let name = format!("{}_{}", child.name, port.name);
            Visible { port: Port { name, ..port.clone() }, of_child: true }
        })
    });
    let mut visible = HashMap::new();
    for signal in own.chain(children) {
        let clash = visible.insert(signal.port.name.clone(), signal);
        assert!(clash.is_none(), "{}: two of {:?}", instance.module, clash.map(|old| old.port));
    }
    let mut lowering = Lowering {
        instance,
        visible,
        loop_indices: vec![],
        read: HashSet::new(),
        assigned: HashSet::new(),
    };
    let mut behaviour = Behaviour::default();
    for (input, register) in &instance.relays {
        lowering.assign(&register.name, whole(input), &mut behaviour);
    }
    lowering.block(kernel, &mut behaviour);
    Behaviour { assigned: lowering.assigned, ..behaviour }
}

impl Lowering<'_> {
    fn block(&mut self, statements: &[VerilogStatement], into: &mut Behaviour) {
        statements.iter().for_each(|statement| self.statement(statement, into));
    }

    fn branch(&mut self, statements: &[VerilogStatement]) -> Behaviour {
        let mut behaviour = Behaviour::default();
        self.block(statements, &mut behaviour);
        behaviour
    }

    fn statement(&mut self, statement: &VerilogStatement, into: &mut Behaviour) {
        match statement {
            VerilogStatement::Assignment(VerilogExpression::Signal(target), value) => {
                let value = self.expression(value);
                self.assign(target, value, into);
            }
            VerilogStatement::Loop(repeat) => {
                for index in literal_value(&repeat.from)..literal_value(&repeat.to) {
                    self.loop_indices.push((repeat.index.clone(), index));
                    self.block(&repeat.block, into);
                    self.loop_indices.pop();
                }
            }
            VerilogStatement::If(branches) => {
                let otherwise = match &branches.otherwise {
                    VerilogBlockOrConditional::Block(block) => block.as_slice(),
                    VerilogBlockOrConditional::Conditional(next) => std::slice::from_ref(&**next),
                    VerilogBlockOrConditional::None => &[],
                };
                let test = self.expression(&branches.test);
                match test.constant() {
                    Some(0) => self.block(otherwise, into),
                    Some(_) => self.block(&branches.then, into),
                    None => merge(test, self.branch(&branches.then), self.branch(otherwise), into),
                }
            }
            VerilogStatement::Match(choice) => {
                let test = self.expression(&choice.test);
                let mut arms = Vec::new();
                for case in &choice.cases {
                    let label = (case.condition != "default").then(|| self.name(&case.condition));
                    let arm = self.branch(&case.block);
                    assert!(arm.wires.is_empty(), "a `match` may only assign registers");
                    arms.push((label, arm.clocked));
                }
                into.clocked.push(Statement::Case { test, arms });
            }
            other => panic!("{}: cannot emit {other:?}", self.instance.module),
        }
    }

    fn assign(&mut self, path: &str, value: Expression, into: &mut Behaviour) {
        let name = self.resolve(path);
        self.assigned.insert(name.clone());
        let Visible { port, of_child } = self.signal(&name);
        assert_eq!(*of_child, port.role == Role::In, "{name} is not this block's to assign");
        if port.role.is_register() {
            into.clocked.push(Statement::Assign { register: port.clone(), value });
        } else {
            // Rust would give the reader the earlier value, and Verilog the later one.
            assert!(!self.read.contains(&name), "{name} is assigned after it is read");
            into.wires.insert(name, value);
        }
    }

    fn expression(&mut self, expression: &VerilogExpression) -> Expression {
        match expression {
            VerilogExpression::Signal(path) => self.name(path),
            VerilogExpression::Literal(literal) => Expression::number(literal_value(literal)),
            VerilogExpression::Paren(inner) => self.expression(inner),
            VerilogExpression::Unary(VerilogOpUnary::Not, inner) => {
                self.expression(inner).negated()
            }
            VerilogExpression::Binary(left, symbol, right) => {
                Expression::binary(self.expression(left), operator(symbol), self.expression(right))
            }
            VerilogExpression::Index(word, bit) => {
                let (word, bit) = (self.expression(word), self.expression(bit));
                let shifted = Expression::binary(word, Operator::ShiftRight, bit);
                Expression::binary(shifted, Operator::BitAnd, Expression::number(1))
            }
            other => panic!("{}: cannot emit {other:?}", self.instance.module),
        }
    }

    /// A loop index, a constant or a signal.
    fn name(&mut self, path: &str) -> Expression {
        let name = self.resolve(path);
        if let Some(value) = self.loop_index(&name) {
            return Expression::number(value);
        }
        if let Some(&value) = self.instance.constants.get(&name) {
            return Expression::Constant { value, name: Some(name.to_uppercase()) };
        }
        let Visible { port, of_child } = self.signal(&name);
        assert!(!(*of_child && port.role == Role::In), "{name} is a child's input");
        let relay = self.instance.relays.iter().find(|(input, _)| input.name == name);
        let value = whole(relay.map_or(port, |(_, register)| register));
        self.read.insert(name);
        value
    }

    fn signal(&self, name: &str) -> &Visible {
        self.visible.get(name).unwrap_or_else(|| panic!("{}: no {name}", self.instance.module))
    }

    fn loop_index(&self, name: &str) -> Option<i64> {
        self.loop_indices.iter().rfind(|(index, _)| index == name).map(|&(_, value)| value)
    }

    /// `lanes[row][column]$gain$next` as `lanes_2_3_gain`.
    fn resolve(&self, path: &str) -> String {
        let path = path.replace(char::is_whitespace, "").replace("self$", "");
        let parts = path.trim_end_matches("$next").split(['[', ']']).enumerate();
        let parts = parts.map(|(place, part)| match place % 2 {
            0 => identifier(part),
            _ => format!("_{}", self.index(part)),
        });
        parts.collect()
    }

    /// The value of an index: a sum of products of literals, loop indices and constants.
    fn index(&self, text: &str) -> i64 {
        let factor = |factor: &str| {
            let name = factor.trim_end_matches("$val()");
            let named = || self.loop_index(name).or(self.instance.constants.get(name).copied());
            name.parse().ok().or_else(named).unwrap_or_else(|| panic!("cannot index by {text}"))
        };
        let terms = text.replace('-', "+-1*");
        terms.split('+').map(|term| term.split('*').map(factor).product::<i64>()).sum()
    }
}

fn whole(&Port { ref name, bits, signed, .. }: &Port) -> Expression {
    Expression::Slice(Slice { signal: name.clone(), signal_bits: bits, low: 0, bits, signed })
}

/// Adds an `if` to `into`: a branch for registers, and a choice for each wire.
fn merge(test: Expression, mut then: Behaviour, mut otherwise: Behaviour, into: &mut Behaviour) {
    let names: HashSet<String> = then.wires.keys().chain(otherwise.wires.keys()).cloned().collect();
    for name in names {
        let before = into.wires.remove(&name);
        let [then, otherwise] = [&mut then, &mut otherwise].map(|branch| {
            let value = branch.wires.remove(&name).or_else(|| before.clone());
            value.unwrap_or_else(|| panic!("{name} would be a latch"))
        });
        into.wires.insert(name, Expression::choice(test.clone(), then, otherwise));
    }
    if !(then.clocked.is_empty() && otherwise.clocked.is_empty()) {
        into.clocked.push(Statement::If { test, then: then.clocked, otherwise: otherwise.clocked });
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
