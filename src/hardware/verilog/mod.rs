//! Emits Verilog-2005 from the syntax trees that `#[hdl_gen]` records.
//!
//! rust-hdl's own emitter writes a module for each instance and leaves widths and signs to Verilog's
//! rules, which tools read differently. This one shares equal modules and sizes every operand.
//! A description that breaks the rules in `hdl` is a programming error, and panics here.

mod elaborate;
mod expression;
mod lower;
mod module;
mod render;

use rust_hdl_core::prelude::{Block, check_all};

pub use elaborate::{Instance, MemoryShape, elaborate, identifier};

/// A module's name, and its text with the comment above it.
pub struct Module {
    pub name: String,
    pub text: String,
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
    pub fn add(&mut self, top: &mut dyn Block, name: &str) -> &[Module] {
        top.connect_all();
        check_all(top).expect("the description passes rust-hdl's checks");
        self.define(&elaborate(top), Some(name));
        &self.modules
    }

    /// Gives the module name of `instance`, defining it and its descendants where they are new.
    fn define(&mut self, instance: &Instance, exact_name: Option<&str>) -> String {
        let children: Vec<String> =
            instance.children.iter().map(|child| self.define(child, None)).collect();
        let body = module::body(instance, &children);
        if let Some(known) = self.bodies.iter().position(|other| *other == body) {
            return self.modules[known].name.clone();
        }
        let prefixed = format!("{}_{}", self.prefix, instance.module);
        let name = exact_name.map_or(prefixed, str::to_owned);
        assert!(self.modules.iter().all(|other| other.name != name), "{name} needs a variant");
        let text = format!("{}module {name}{body}", module::comment(&instance.comment, ""));
        self.modules.push(Module { name: name.clone(), text });
        self.bodies.push(body);
        name
    }
}

/// A whole file, with `header` as its opening comment.
pub fn file(header: &str, modules: &[Module]) -> String {
    let texts: Vec<&str> = modules.iter().map(|module| module.text.as_str()).collect();
    format!(
        "{}\n`timescale 1ns / 1ps\n`default_nettype none\n\n{}\n`default_nettype wire\n",
        module::comment(header, ""),
        texts.join("\n")
    )
}
