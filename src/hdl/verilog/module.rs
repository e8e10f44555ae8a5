//! Lays out one module: ports, declarations, instances and the clocked process.

use rust_hdl_core::prelude::Verilog;

use super::Checked;
use super::elaborate::{Instance, Port};
use super::expression::{Expression, Slice, width_of};
use super::lower::{Behaviour, Statement, lower};
use super::render::{Renderer, literal, select};
use super::rules;
use crate::hdl::Role;

const INDENT: &str = "    ";
const LINE_WIDTH: usize = 100;

/// `text` as line comments.
pub fn comment(text: &str, indent: &str) -> String {
    let lines = text.lines().filter(|line| !line.starts_with("```"));
    lines
        .map(|line| format!("{indent}// {}", line.replace('`', "")).trim_end().to_owned() + "\n")
        .collect()
}

/// Everything after the module's name. `child_modules` names the module of each child.
pub fn body(instance: &Instance, child_modules: &[String]) -> Checked<String> {
    rules::check_signals(instance)?;
    let items = match &instance.kernel {
        Verilog::Combinatorial(kernel) => {
            let behaviour = lower(instance, kernel)?;
            rules::check_behaviour(instance, &behaviour)?;
            let mut writer =
                Writer { instance, behaviour: &behaviour, renderer: Renderer::default() };
            // The first pass finds how wide each parameter must be.
            writer.items(child_modules);
            writer.items(child_modules)
        }
        Verilog::Custom(primitive) => indent(primitive),
        _ => return Err("it has no kernel".into()),
    };
    Ok(format!(" (\n{}\n);\n{items}endmodule\n", ports(instance)))
}

fn indent(text: &str) -> String {
    text.lines().map(|line| format!("{INDENT}{line}").trim_end().to_owned() + "\n").collect()
}

/// Breaks a long statement: before an operator if there is one, or else after a comma.
fn wrap(statement: &str) -> String {
    let room = LINE_WIDTH - 3 * INDENT.len();
    let mut rest = statement;
    let mut lines = Vec::new();
    while rest.len() > room {
        let head = &rest[..room];
        let before = |operator| head.rfind(operator).filter(|&place| place > room / 4);
        let operator = [" ? ", " : ", " || ", " && ", " + ", " - "].into_iter().find_map(before);
        let Some(place) = operator.or(head.rfind(", ").map(|comma| comma + 1)) else { break };
        lines.push(&rest[..place]);
        rest = &rest[place + 1..];
    }
    lines.push(rest);
    lines.join(&format!("\n{INDENT}")) + "\n"
}

fn shape(port: &Port) -> String {
    let sign = if port.facts.signed { "signed " } else { "" };
    if port.bits == 1 { sign.into() } else { format!("{sign}[{}:0] ", port.bits - 1) }
}

fn comment_of(port: &Port) -> String {
    comment(port.comment.as_deref().unwrap_or(""), "")
}

fn ports(instance: &Instance) -> String {
    let clock = instance.is_clocked().then(|| "input  wire clk".to_owned());
    let declared = instance.ports().map(|port| {
        let kind = match port.role {
            Role::In => "input  wire",
            Role::Out => "output reg ",
            _ => "output wire",
        };
        format!("{}{kind} {}{}", comment_of(port), shape(port), port.name)
    });
    indent(&clock.into_iter().chain(declared).collect::<Vec<_>>().join(",\n")).trim_end().into()
}

/// The vector that these words copy in order, if they do.
fn copied_whole(words: &[(&Expression, Slice)]) -> Option<Slice> {
    let (Expression::Slice(first), whole) = words.first()? else { return None };
    let copies = |(value, word): &(&Expression, Slice)| {
        **value == Expression::Slice(Slice { low: word.low, bits: word.bits, ..first.clone() })
    };
    words.iter().all(copies).then(|| Slice { bits: whole.signal_bits, ..first.clone() })
}

struct Writer<'a> {
    instance: &'a Instance,
    behaviour: &'a Behaviour,
    renderer: Renderer,
}

impl Writer<'_> {
    fn items(&mut self, child_modules: &[String]) -> String {
        let instance = self.instance;
        self.renderer.shifted.clear();
        let mut logic = vec![self.wires(Role::Wire)];
        let children = instance.children.iter().zip(child_modules);
        logic.extend(children.map(|(child, module)| self.child(child, module)));
        logic.extend([self.wires(Role::Forward), self.process()]);

        let [declared, assigned] = self.shifted_wires();
        let mut sections =
            vec![self.parameters(), self.registers(), self.child_outputs() + &declared];
        sections.extend(logic.into_iter().chain([assigned, self.unused()]));
        sections.retain(|section| !section.is_empty());
        indent(&sections.join("\n"))
    }

    /// Leaves out inner signals that this configuration never assigns.
    fn with_role(&self, role: Role) -> Vec<Port> {
        let signals = self.instance.signals.iter();
        let all = signals.flat_map(|signal| signal.relay().into_iter().chain([signal.clone()]));
        let live = |signal: &Port| role == Role::In || self.behaviour.assigns(&signal.name);
        all.filter(|signal| signal.role == role && live(signal)).collect()
    }

    fn outputs_of_children(&self) -> Vec<Port> {
        self.instance.ports_of_children().filter(|port| port.role.is_output()).collect()
    }

    /// Their declarations and their values, which are apart since they may read any wire.
    fn shifted_wires(&self) -> [String; 2] {
        let wires = &self.renderer.shifted;
        [
            wires
                .iter()
                .map(|(name, bits, _)| format!("wire [{}:0] {name};\n", bits - 1))
                .collect(),
            wires
                .iter()
                .map(|(name, _, value)| wrap(&format!("assign {name} = {value};")))
                .collect(),
        ]
    }

    /// Always with a range: Yosys reads a parameter without one as unsigned, unlike simulators.
    fn parameters(&self) -> String {
        let declare = |(name, &(value, bits)): (&String, &(i64, u32))| {
            format!("localparam [{}:0] {name} = {};\n", bits - 1, literal(value, bits))
        };
        self.renderer.parameters.iter().map(declare).collect()
    }

    fn registers(&self) -> String {
        let declare = |reg: &Port| format!("{}reg {}{};\n", comment_of(reg), shape(reg), reg.name);
        self.with_role(Role::Reg).iter().map(declare).collect()
    }

    fn child_outputs(&self) -> String {
        let declare = |port: &Port| format!("wire {}{};\n", shape(port), port.name);
        self.outputs_of_children().iter().map(declare).collect()
    }

    /// The value of a wire, a forwarded output or a child's input.
    fn value_of(&mut self, port: &Port) -> String {
        let words =
            Vec::from_iter(port.words().map(|word| (&self.behaviour.wires[&word].value, word)));
        if let [(value, word)] = words.as_slice() {
            return self.renderer.render(value, word.bits);
        }
        if let Some(source) = copied_whole(&words) {
            return self.renderer.slice(&source, port.bits);
        }
        let parts = words.iter().rev().map(|(value, word)| self.renderer.render(value, word.bits));
        format!("{{{}}}", Vec::from_iter(parts).join(", "))
    }

    fn wires(&mut self, role: Role) -> String {
        let mut wires = self.with_role(role);
        if role == Role::Wire {
            // Verilog wants a wire declared before it is read, and the kernel's order gives that.
            let moment = |word: Slice| self.behaviour.wires[&word].moment;
            wires.sort_by_key(|wire| wire.words().map(moment).max());
        }
        let define = |wire: &Port| {
            let value = self.value_of(wire);
            match role {
                Role::Wire => {
                    comment_of(wire)
                        + &wrap(&format!("wire {}{} = {value};", shape(wire), wire.name))
                }
                _ => wrap(&format!("assign {} = {value};", wire.name)),
            }
        };
        wires.iter().map(define).collect()
    }

    fn child(&mut self, child: &Instance, module: &str) -> String {
        let mut connections = Vec::from_iter(child.is_clocked().then(|| ".clk(clk)".to_owned()));
        for port in child.ports() {
            let name = format!("{}_{}", child.name, port.name);
            let value = match port.role {
                Role::In => self.value_of(&Port { name, ..port.clone() }),
                _ => name,
            };
            connections.push(wrap(&format!(".{}({value})", port.name)).trim_end().into());
        }
        let purpose = comment(child.purpose.as_deref().unwrap_or(""), "");
        format!("{purpose}{module} {} (\n{});\n", child.name, indent(&connections.join(",\n")))
    }

    fn process(&mut self) -> String {
        match self.behaviour.clocked.as_slice() {
            [] => String::new(),
            statements => format!("always @(posedge clk) {}\n", self.block(statements)),
        }
    }

    fn block(&mut self, statements: &[Statement]) -> String {
        let lines: String = statements.iter().map(|statement| self.statement(statement)).collect();
        format!("begin\n{}end", indent(&lines))
    }

    fn statement(&mut self, statement: &Statement) -> String {
        match statement {
            Statement::Assign { register, value } => wrap(&format!(
                "{} <= {};",
                select(&register.signal, register.signal_bits, register.low, register.bits),
                self.renderer.render(value, register.bits)
            )),
            Statement::If { test, then, otherwise } => {
                let test = wrap(&self.renderer.render(test, 1));
                let head = format!("if ({}) {}", test.trim_end(), self.block(then));
                match otherwise.as_slice() {
                    [] => head + "\n",
                    [next @ Statement::If { .. }] => {
                        format!("{head} else {}", self.statement(next))
                    }
                    _ => format!("{head} else {}\n", self.block(otherwise)),
                }
            }
            Statement::Case { test, arms } => {
                let bits = width_of(test.range()).0;
                let mut lines = String::new();
                for (label, arm) in arms {
                    let label = label.as_ref().map(|label| self.renderer.render(label, bits));
                    let arm = match arm.as_slice() {
                        [] => ";\n".into(),
                        [only @ Statement::Assign { .. }] => self.statement(only),
                        _ => self.block(arm) + "\n",
                    };
                    lines += &format!("{}: {arm}", label.as_deref().unwrap_or("default"));
                }
                format!("case ({})\n{}endcase\n", self.renderer.render(test, bits), indent(&lines))
            }
        }
    }

    /// Names each bit that is dropped on purpose, in the form that linters know.
    fn unused(&self) -> String {
        let own =
            [Role::In, Role::Reg, Role::Wire].into_iter().flat_map(|role| self.with_role(role));
        let signals = own.chain(self.outputs_of_children()).map(|port| (port.name, port.bits));
        let shifted = self.renderer.shifted.iter().map(|(name, bits, _)| (name.clone(), *bits));
        let mut dropped = Vec::new();
        for (name, bits) in signals.chain(shifted) {
            let (never, mut low) = (vec![false; bits as usize], 0);
            for run in self.renderer.used.get(&name).unwrap_or(&never).chunk_by(bool::eq) {
                dropped.extend((!run[0]).then(|| select(&name, bits, low, run.len() as u32)));
                low += run.len() as u32;
            }
        }
        match dropped.is_empty() {
            true => String::new(),
            false => wrap(&format!("wire unused = &{{1'b0, {}}};", dropped.join(", "))),
        }
    }
}
