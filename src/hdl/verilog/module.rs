//! Lays out one module: ports, declarations, instances and assignments.

use std::collections::HashSet;

use rust_hdl_core::prelude::Verilog;

use super::elaborate::{Instance, Port};
use super::expression::Expression;
use super::lists::List;
use super::lower::{Behaviour, lower};
use super::nets::{Group, Net, nets};
use super::process::{FIRST_INTEGER, processes};
use super::render::Renderer;
use super::roll::{self, literal, select};
use super::text::{comment, indent, wrap};
use super::unused::unused;
use super::{Checked, rules};
use crate::hdl::Role;

/// A longer list for a child's input is assigned in a loop, and not in the connection.
const LONGEST_CONCATENATION: usize = 4;

/// Icarus joins a vector's drivers anew for each reader. So one with more than this many is joined
/// once, from a wire of its own.
const MOST_DRIVERS: usize = 8;
const PARTS: &str = "_parts";

/// Everything after the module's name.
pub fn body(instance: &Instance, groups: &[Group]) -> Checked<String> {
    rules::check_signals(instance)?;
    let items = match &instance.kernel {
        Verilog::Combinatorial(kernel) => {
            let behaviour = lower(instance, kernel)?;
            rules::check_behaviour(instance, &behaviour)?;
            let nets = nets(instance, &behaviour, groups);
            let renderer = Renderer::new(nets.iter().flat_map(Net::homes).collect());
            let mut writer =
                Writer { behaviour: &behaviour, groups, nets: &nets, renderer, parts: Vec::new() };
            // The first pass finds how wide each parameter must be.
            writer.items()?;
            roll::fill(&writer.items()?).lines().map(wrap).collect()
        }
        Verilog::Custom(primitive) => indent(primitive),
        _ => return Err("it has no kernel".into()),
    };
    Ok(format!(" (\n{}\n);\n{items}endmodule\n", ports(instance)))
}

fn comment_of(net: &Net) -> String {
    comment(net.first().comment.as_deref().unwrap_or(""))
}

fn ports(instance: &Instance) -> String {
    let clock = instance.is_clocked().then(|| "input  wire clk".to_owned());
    let declared = Net::ports(instance).into_iter().map(|port| {
        let kind = match port.first().role {
            Role::In => "input  wire",
            Role::Out => "output reg ",
            _ => "output wire",
        };
        format!("{}{kind} {}", comment_of(&port), port.declaration())
    });
    indent(&clock.into_iter().chain(declared).collect::<Vec<_>>().join(",\n")).trim_end().into()
}

/// Statements that stand once, or in loops along the axes of a list.
struct Item<'a> {
    name: &'a str,
    axes: &'a [std::ops::Range<usize>],
    text: String,
}

/// Lets neighbours with the same axes share their loops.
fn in_loops(items: &[Item]) -> String {
    let looped = |run: &[Item]| match run[0].axes {
        [] => run.iter().map(|item| &*item.text).collect(),
        axes => roll::generate(run[0].name, axes, run.iter().map(|item| &*item.text).collect()),
    };
    items.chunk_by(|one, next| one.axes == next.axes).map(looped).collect()
}

struct Writer<'a> {
    behaviour: &'a Behaviour,
    groups: &'a [Group<'a>],
    nets: &'a [Net],
    renderer: Renderer,
    /// The wires through which vectors with many drivers are driven.
    parts: Vec<Net>,
}

impl<'a> Writer<'a> {
    fn items(&mut self) -> Checked<String> {
        self.renderer.shifted.clear();
        self.parts.clear();
        let (mut wires, outputs): (Vec<_>, Vec<_>) =
            self.with_role(Role::Wire).partition(|net| self.behaviour.assigns(&net.first().name));
        // Verilog wants a wire declared before it is read, and the kernel's order gives that.
        wires.sort_by_key(|net| self.moment(net));
        let (mut logic, mut inputs) = (vec![self.assignments(&wires)], Vec::new());
        logic.extend(self.groups.iter().map(|group| self.children(group, &mut inputs)));
        logic.push(self.assignments(&Vec::from_iter(self.with_role(Role::Forward))));
        let join = |Net { list: List { name, .. }, .. }: &Net| {
            format!("assign {} = {name};\n", &name[..name.len() - PARTS.len()])
        };
        logic.push(self.parts.iter().map(join).collect());
        logic.push(processes(&mut self.renderer, &self.behaviour.clocked, self.nets));
        let shifted = self.renderer.shifted.iter();
        logic.push(shifted.map(|(name, _, value)| format!("assign {name} = {value};\n")).collect());
        logic.push(unused(self.nets, &self.renderer));

        let mut declared = String::new();
        for net in outputs.into_iter().chain(&inputs).chain(&self.parts) {
            declared += &format!("wire {};\n", net.declaration());
        }
        for net in wires.into_iter().filter(|net| !net.list.axes.is_empty()) {
            // Verilator would take a list that feeds itself for a loop of logic.
            let split = if self.feeds_itself(net) { " /* verilator split_var */" } else { "" };
            declared += &format!("{}wire {}{split};\n", comment_of(net), net.declaration());
        }
        for (name, bits, _) in &self.renderer.shifted {
            declared += &format!("wire [{}:0] {name};\n", bits - 1);
        }
        let nets =
            self.nets.iter().chain(&inputs).chain(&self.parts).map(|net| net.list.name.clone());
        let mut names =
            Vec::from_iter(nets.chain(self.groups.iter().map(|(list, _)| list.name.clone())));
        for (kind, letters) in [("genvar", 'i'..FIRST_INTEGER), ("integer", FIRST_INTEGER..'z')] {
            let counts =
                |name: &String| logic.iter().any(|text| text.contains(&format!("for ({name} =")));
            let counters = Vec::from_iter(letters.map(String::from).filter(counts));
            declared.extend(
                (!counters.is_empty()).then(|| format!("{kind} {};\n", counters.join(", "))),
            );
            names.extend(counters);
        }
        let mut seen = HashSet::new();
        if let Some(name) = names.iter().find(|&name| !seen.insert(name)) {
            return Err(format!("two signals would be called {name}"));
        }

        let register = |net| format!("{}reg {};\n", comment_of(net), net.declaration());
        let registers = self.with_role(Role::Reg).map(register).collect();
        let sections = [self.parameters(), registers, declared].into_iter().chain(logic);
        Ok(indent(&Vec::from_iter(sections.filter(|section| !section.is_empty())).join("\n")))
    }

    fn with_role(&self, role: Role) -> impl Iterator<Item = &'a Net> + use<'a> {
        self.nets.iter().filter(move |net| net.first().role == role)
    }

    fn moment(&self, net: &Net) -> Option<usize> {
        let drivers = net.list.members.iter().flat_map(|wire| self.behaviour.drivers(&wire.name));
        drivers.map(|driver| driver.moment).max()
    }

    fn feeds_itself(&self, net: &Net) -> bool {
        let names = net.list.members.iter().map(|wire| wire.name.as_str());
        !self.behaviour.sources(names.clone()).is_disjoint(&names.collect())
    }

    /// The kernel's comments on the assignments to a net, each once.
    fn remarks(&self, net: &Net) -> String {
        let drivers = net.list.members.iter().flat_map(|wire| self.behaviour.drivers(&wire.name));
        let (remarks, mut seen) = (drivers.flat_map(|driver| &driver.remarks), HashSet::new());
        remarks.filter(|&remark| seen.insert(remark)).map(|remark| comment(remark)).collect()
    }

    /// Always with a range: Yosys reads a parameter without one as unsigned, unlike simulators.
    fn parameters(&self) -> String {
        let declare = |(name, &(value, bits)): (&String, &(i64, u32))| {
            format!("localparam [{}:0] {name} = {};\n", bits - 1, literal(value, bits))
        };
        self.renderer.parameters.iter().map(declare).collect()
    }

    /// The values of these wires as one vector, unless that takes more parts than `most`.
    fn value_of(&mut self, wires: &[Port], most: usize) -> Option<String> {
        let value = |word| (&self.behaviour.wires[&word].value, word.bits);
        let words: Vec<(&Expression, u32)> =
            wires.iter().flat_map(Port::words).map(value).collect();
        self.renderer.joined(&words).or_else(|| {
            let parts = words.iter().rev().map(|&(value, bits)| self.renderer.render(value, bits));
            (wires.len() <= most).then(|| format!("{{{}}}", Vec::from_iter(parts).join(", ")))
        })
    }

    /// The net that so many `drivers` should drive, so as to drive `net`.
    fn driven(&mut self, net: &Net, drivers: usize) -> Net {
        let mut driven = net.clone();
        if net.array_axes == 0 && drivers > MOST_DRIVERS && net.first().bits > 1 {
            driven.list.name += PARTS;
            self.parts.push(driven.clone());
        }
        driven
    }

    /// Drives wires, forwarded outputs or children's inputs.
    fn assignments(&mut self, nets: &[&Net]) -> String {
        let mut items = Vec::new();
        for net in nets {
            let (List { name, axes, members }, remarks) = (&net.list, self.remarks(net));
            let whole = (net.array_axes == 0).then(|| self.value_of(members, 1)).flatten();
            let (axes, text) = match whole {
                Some(value) if axes.is_empty() && net.first().role == Role::Wire => {
                    (&[][..], format!("{}wire {} = {value};\n", comment_of(net), net.declaration()))
                }
                Some(value) => (&[][..], format!("assign {name} = {value};\n")),
                None => {
                    let driven = self.driven(net, members.len());
                    let pieces = members.chunks(1).zip(driven.homes()).map(|(wire, (_, home))| {
                        let target = select(&home.word, home.word_bits, home.low, wire[0].bits);
                        format!(
                            "assign {target} = {};\n",
                            self.value_of(wire, 1).unwrap_or_default()
                        )
                    });
                    let pieces = Vec::from_iter(pieces);
                    match roll::body(&pieces, axes) {
                        Some(body) => (&axes[..], body),
                        None => (&[][..], roll::generate_runs(name, axes, pieces)),
                    }
                }
            };
            items.push(Item { name, axes, text: remarks + &text });
        }
        in_loops(&items)
    }

    /// Instantiates a group. An input that no one expression gives is added to `inputs`, as a wire.
    fn children(&mut self, (children, module): &Group, inputs: &mut Vec<Net>) -> String {
        let (first, known) = (children.members[0], inputs.len());
        let mut heading = comment(first.purpose.as_deref().unwrap_or(""));
        let mut connections = Vec::from_iter(first.is_clocked().then(|| ".clk(clk)".to_owned()));
        let is_wired =
            |net: &Net| Some(&net.list.name[children.name.len() + 1..]) != first.reset.as_deref();
        let wired = Net::ports_of(children).filter(|(net, _)| is_wired(net));
        let opening = wired.filter_map(|(net, _)| self.moment(&net)).min();
        for (net, port) in Net::ports_of(children) {
            let values = match self.nets.iter().find(|own| own.first().name == net.first().name) {
                Some(output) => {
                    Some(self.driven(output, children.members.len()).shares(children.members.len()))
                }
                None => {
                    net.words().map(|wires| self.value_of(wires, LONGEST_CONCATENATION)).collect()
                }
            };
            let mut remarks = self.remarks(&net);
            let value = values.and_then(|values| roll::body(&values, &children.axes));
            let value = value.unwrap_or_else(|| {
                remarks.clear();
                inputs.push(net.clone());
                roll::body(&net.word_names(), &children.axes).expect("indices count up")
            });
            // A comment on the first thing that a child is given introduces the child.
            if self.moment(&net) == opening {
                heading += &std::mem::take(&mut remarks);
            }
            connections.push(format!("{remarks}.{port}({value})"));
        }
        let List { name, axes, .. } = children;
        let instance = format!("{module} {name} (\n{});\n", indent(&connections.join(",\n")));
        let driven = self.assignments(&Vec::from_iter(&inputs[known..]));
        driven + &heading + &in_loops(&[Item { name, axes, text: instance }])
    }
}
