//! Walks a design into a plain tree of instances.

use std::collections::HashMap;

use rust_hdl_core::prelude::{Atom, Block, Probe, Verilog, VerilogLiteral};

use super::expression::Slice;
use crate::hdl::{Facts, Note, Role, Type};

/// A port, wire or register.
#[derive(Debug, Clone)]
pub struct Port {
    /// Its name in the Verilog, unless it is gathered with the rest of a list.
    pub name: String,
    /// Its place in the block, such as `lanes$2$gain`.
    pub path: String,
    pub role: Role,
    pub bits: u32,
    pub facts: Facts,
    pub comment: Option<String>,
}

impl Port {
    /// The pieces that a kernel reads and assigns, lowest first: itself, or its words.
    pub fn words(&self) -> impl Iterator<Item = Slice> {
        let step = self.facts.word_bits.unwrap_or(self.bits).max(1);
        (0..self.bits).step_by(step as usize).map(move |low| Slice {
            signal: self.name.clone(),
            signal_bits: self.bits,
            low,
            bits: step.min(self.bits - low),
            signed: self.facts.signed,
        })
    }

    /// The register through which the kernel sees this input, if it is relayed.
    pub fn relay(&self) -> Option<Self> {
        let [name, path] = [&self.name, &self.path].map(|own| format!("near_{own}"));
        let relay = || Self { name, path, role: Role::Reg, comment: None, ..self.clone() };
        self.facts.relayed.then(relay)
    }
}

/// One block of a design.
#[derive(Debug, Default)]
pub struct Instance {
    pub name: String,
    pub path: String,
    /// Its type in Rust.
    pub block: String,
    pub module: String,
    pub comment: String,
    /// Whether it is wrapped in `Wiring`.
    pub is_wiring: bool,
    /// The name of its `Reset`, and whether it is wrapped in `OwnReset`.
    pub reset: Option<String>,
    pub has_own_reset: bool,
    pub signals: Vec<Port>,
    pub constants: HashMap<String, (i64, Type)>,
    pub children: Vec<Instance>,
    pub kernel: Verilog,
    /// The comments of fields that the walk has not reached yet.
    notes: HashMap<String, String>,
    /// The comment of the field that holds this instance.
    pub purpose: Option<String>,
}

/// A memory's words, their width, and whether reads and writes share an address.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct MemoryShape {
    pub depth: usize,
    pub bits: usize,
    pub single_port: bool,
}

impl Instance {
    /// Whether it, or anything in it, needs the clock.
    pub fn is_clocked(&self) -> bool {
        self.has_registers() || self.children.iter().any(Self::is_clocked)
    }

    pub fn has_registers(&self) -> bool {
        self.signals.iter().any(|signal| signal.role.is_register() || signal.facts.relayed)
    }

    /// Its children's ports, under the names that they have in this block.
    pub fn ports_of_children(&self) -> impl Iterator<Item = Port> {
        self.children.iter().flat_map(|child| child.ports().map(|port| child.port_in_parent(port)))
    }

    pub fn port_in_parent(&self, port: &Port) -> Port {
        let name = format!("{}_{}", self.name, port.name);
        Port { name, path: format!("{}${}", self.path, port.path), ..port.clone() }
    }

    /// The paths of the resets that follow its own.
    pub fn inherited_resets(&self) -> impl Iterator<Item = String> {
        let heirs = self.children.iter().filter(|child| !child.has_own_reset);
        heirs.filter_map(|child| Some(format!("{}${}", child.path, child.reset.as_ref()?)))
    }

    /// The inputs and outputs, in the order of the block's fields.
    pub fn ports(&self) -> impl Iterator<Item = &Port> {
        self.signals.iter().filter(|signal| signal.role == Role::In || signal.role.is_output())
    }

    /// Its shape, if it is a memory.
    pub fn memory_shape(&self) -> Option<MemoryShape> {
        let (kind, size) = self.module.rsplit_once("ram_")?;
        let (depth, bits) = size.split_once('x')?;
        let single_port = kind == "single_port_";
        Some(MemoryShape { depth: depth.parse().ok()?, bits: bits.parse().ok()?, single_port })
    }

    /// The comment of a list or a bundle goes to its first signal. Only a list's first bundle has any.
    fn take_comment(&mut self, path: &str) -> Option<String> {
        let ends = path.match_indices('$').map(|(end, _)| end).chain([path.len()]);
        let comments = Vec::from_iter(ends.filter_map(|end| self.notes.remove(&path[..end])));
        let repeats = path.split('$').any(|part| part.parse().is_ok_and(|index: usize| index > 0));
        (!comments.is_empty() && !repeats).then(|| comments.join("\n"))
    }
}

/// rust-hdl's `lanes$2$3` as `lanes_2_3`, and a stage's `valid$0=summed` as `valid_summed`.
pub fn identifier(path: &str) -> String {
    Vec::from_iter(path.split('$').filter_map(|part| part.rsplit('=').next())).join("_")
}

/// The width of a literal's type in Rust, and its number. rust-hdl only offers them as text.
pub fn literal_parts(literal: &VerilogLiteral) -> (u32, i128) {
    let text = format!("{literal:x}");
    let (bits, digits) = text.split_once("'h").expect("a sized literal");
    (bits.parse().expect("a width"), i128::from_str_radix(digits, 16).unwrap_or(i128::MAX))
}

/// The instances from the root down to the one being walked.
struct Walk(Vec<Instance>);

impl Walk {
    fn current(&mut self) -> &mut Instance {
        self.0.last_mut().expect("the root stays on the stack")
    }
}

impl Probe for Walk {
    fn visit_start_scope(&mut self, name: &str, block: &dyn Block) {
        let purpose = self.current().take_comment(name);
        let is_wiring = self.current().notes.remove(Note::WIRING).is_some();
        let has_own_reset = self.current().notes.remove(Note::OWN_RESET).is_some();
        let (path, name, kernel) = (name.into(), identifier(name), block.hdl());
        let unfilled = Instance::default();
        self.0.push(Instance { name, path, kernel, purpose, is_wiring, has_own_reset, ..unfilled });
    }

    fn visit_atom(&mut self, name: &str, atom: &dyn Atom) {
        let instance = self.current();
        match Role::of(atom) {
            None if name == Note::BLOCK => instance.block = atom.descriptor().name,
            None if name == Note::MODULE => instance.module = atom.descriptor().name,
            None if name == Note::COMMENT => instance.comment = atom.descriptor().name,
            None if name == Note::RESET => instance.reset = Some(atom.descriptor().name),
            None => drop(instance.notes.insert(name.into(), atom.descriptor().name)),
            Some(Role::Const) => {
                // A constant's literal holds its 64 bits, whatever its sign.
                let value = literal_parts(&atom.verilog()).1 as i64;
                instance.constants.insert(name.into(), (value, Facts::of(atom).value_type));
            }
            Some(role) => {
                let comment = instance.take_comment(name);
                let (bits, facts) = (atom.bits() as u32, Facts::of(atom));
                let (path, name) = (name.into(), identifier(name));
                instance.signals.push(Port { name, path, role, bits, facts, comment });
            }
        }
    }

    fn visit_end_scope(&mut self, _: &str, _: &dyn Block) {
        let finished = self.0.pop().expect("scopes nest");
        self.current().children.push(finished);
    }
}

/// The tree of `top`.
pub fn elaborate(top: &dyn Block) -> Instance {
    let mut walk = Walk(vec![Instance::default()]);
    top.accept("top", &mut walk);
    walk.current().children.pop().expect("a block opens a scope")
}
