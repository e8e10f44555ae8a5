//! Emits Verilog-2005 from the syntax trees that `#[hdl_gen]` records.
//!
//! rust-hdl's own emitter writes a module for each instance and leaves widths and signs to Verilog's
//! rules, which tools read differently. This one shares equal modules, sizes every operand,
//! and rolls alike lanes into loops. It refuses a kernel that Rust and Verilog would read differently, and names the block.

mod elaborate;
mod expression;
mod hierarchy;
mod index;
mod lists;
mod lower;
mod module;
mod nets;
mod process;
mod remarks;
mod render;
mod roll;
mod rules;
mod scope;
#[cfg(test)]
mod tests;
mod text;
mod translate;
mod unused;

use rust_hdl_core::prelude::Block;

pub use elaborate::{Instance, MemoryShape, elaborate, identifier};
pub use hierarchy::{needed, outline};
pub use lists::member;
#[cfg(test)]
pub use nets::Net;

use crate::{Error, Result};
use lists::List;

/// A result whose error says which rule of `hdl` a kernel breaks.
type Checked<T> = std::result::Result<T, String>;

/// A module's name, and its text with the comment above it.
#[derive(Clone)]
pub struct Module {
    pub name: String,
    pub text: String,
    /// Each instance or list of them, as `lane[4][4]: `, and its module.
    children: Vec<(String, String)>,
}

/// The distinct modules of a design, children before parents.
pub struct Library<'a> {
    prefix: &'a str,
    modules: Vec<Module>,
    /// The text after each module's name, which decides whether two modules are the same.
    bodies: Vec<String>,
}

impl<'a> Library<'a> {
    /// An empty library, whose module names will start with `prefix`.
    pub fn new(prefix: &'a str) -> Self {
        Self { prefix, modules: Vec::new(), bodies: Vec::new() }
    }

    /// Adds a design whose top is called `name`, and gives all modules so far.
    pub fn add(&mut self, top: &dyn Block, name: &str) -> Result<&[Module]> {
        self.define(&elaborate(top), Some(name))?;
        Ok(&self.modules)
    }

    /// Gives the module name of `instance`, defining it and its descendants where they are new.
    fn define(&mut self, instance: &Instance, exact_name: Option<&str>) -> Result<String> {
        let refusal = |cause| Error::Failed(format!("cannot emit {}: {cause}", instance.block));
        let mut children = Vec::new();
        for child in &instance.children {
            children.push((child.path.clone(), (child, self.define(child, None)?)));
        }
        let groups = lists::gather(children, |one, other| one.1 == other.1).into_iter();
        let groups = Vec::from_iter(groups.map(|List { name, axes, members }| {
            let (members, mut modules): (_, Vec<_>) = members.into_iter().unzip();
            (List { name, axes, members }, modules.remove(0))
        }));
        let body = module::body(instance, &groups).map_err(refusal)?;
        if let Some(known) = self.bodies.iter().position(|other| *other == body) {
            return Ok(self.modules[known].name.clone());
        }
        let prefixed = format!("{}_{}", self.prefix, instance.module);
        let name = exact_name.map_or(prefixed, str::to_owned);
        if self.modules.iter().any(|other| other.name == name) {
            return Err(refusal(format!("two modules are called {name}; use `About::variant`")));
        }
        let comment = text::comment(&instance.comment);
        let names_a_child = groups.iter().any(|(children, _)| children.name == name);
        let text = if names_a_child { body.clone() } else { without_namesake(&body, &name) };
        let text = format!("{comment}module {name}{text}");
        let children = groups.into_iter().map(|(List { name, axes, .. }, module)| {
            let lengths = String::from_iter(axes.iter().map(|axis| format!("[{}]", axis.len())));
            (format!("{name}{lengths}: "), module)
        });
        self.modules.push(Module { name: name.clone(), text, children: children.collect() });
        self.bodies.push(body);
        Ok(name)
    }
}

/// Renames whatever wire or constant has its module's name, which linters reject. So a name that
/// a user chose stays valid when a later release has more wires.
fn without_namesake(body: &str, name: &str) -> String {
    let is_letter = |letter: char| letter.is_ascii_alphanumeric() || "_.'$".contains(letter);
    let rename = |line: &str| -> String {
        let piece = |piece: &str| match piece.strip_prefix(name) {
            Some(rest) if !rest.starts_with(is_letter) => format!("inner_{piece}"),
            _ => piece.into(),
        };
        match text::is_comment(line) {
            true => line.into(),
            false => line.split_inclusive(|letter| !is_letter(letter)).map(piece).collect(),
        }
    };
    body.split_inclusive('\n').map(rename).collect()
}

/// A whole file, with `header` as its opening comment.
pub fn file(header: &str, modules: &[Module]) -> String {
    let texts: Vec<&str> = modules.iter().map(|module| module.text.as_str()).collect();
    format!(
        "{}\n`timescale 1ns / 1ps\n`default_nettype none\n\n{}\n`default_nettype wire\n",
        text::comment(header),
        texts.join("\n")
    )
}
