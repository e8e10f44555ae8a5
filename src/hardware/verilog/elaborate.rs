//! Walks a design into a plain tree of instances.

use std::collections::HashMap;

use rust_hdl_core::atom::is_atom_signed;
use rust_hdl_core::prelude::{Atom, Block, Probe, Verilog, VerilogLiteral};

use crate::hardware::hdl::{Note, Role};

/// A port, wire or register.
#[derive(Debug, Clone)]
pub struct Port {
    pub name: String,
    pub role: Role,
    pub bits: u32,
    pub signed: bool,
    pub comment: Option<String>,
}

/// One block of a design.
#[derive(Debug, Default)]
pub struct Instance {
    pub name: String,
    pub module: String,
    pub comment: String,
    pub signals: Vec<Port>,
    /// Each relayed input, and the register through which the kernel sees it.
    pub relays: Vec<(Port, Port)>,
    pub constants: HashMap<String, i64>,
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
        self.signals.iter().any(|signal| signal.role.is_register())
            || self.children.iter().any(Self::is_clocked)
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

    /// A list's comment goes to its first element.
    fn take_comment(&mut self, name: &str) -> Option<String> {
        self.notes.remove(name.split('$').next().unwrap_or(name))
    }
}

/// rust-hdl's `lanes$2$3` as `lanes_2_3`.
pub fn identifier(path: &str) -> String {
    path.replace('$', "_")
}

/// The number in a literal, which rust-hdl only offers as text.
pub fn literal_value(literal: &VerilogLiteral) -> i64 {
    let text = format!("{literal:x}");
    let digits = text.split_once("'h").expect("a sized literal").1;
    u64::from_str_radix(digits, 16).expect("at most 64 bits").cast_signed()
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
        let (name, kernel) = (identifier(name), block.hdl());
        self.0.push(Instance { name, kernel, purpose, ..Instance::default() });
    }

    fn visit_atom(&mut self, name: &str, atom: &dyn Atom) {
        let instance = self.current();
        match Role::of(atom) {
            None if name == Note::MODULE => instance.module = atom.descriptor().name,
            None if name == Note::COMMENT => instance.comment = atom.descriptor().name,
            None => drop(instance.notes.insert(name.into(), atom.descriptor().name)),
            Some(Role::Const) => {
                instance.constants.insert(identifier(name), literal_value(&atom.verilog()));
            }
            Some(role) => {
                let comment = instance.take_comment(name);
                let (bits, signed) = (atom.bits() as u32, is_atom_signed(atom));
                let port = Port { name: identifier(name), role, bits, signed, comment };
                if atom.kind() == Role::RELAYED {
                    let name = format!("near_{}", port.name);
                    let register = Port { name, role: Role::Reg, comment: None, ..port };
                    instance.signals.push(register.clone());
                    instance.relays.push((port.clone(), register));
                }
                instance.signals.push(port);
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
