//! A block's name, comments and named constants, which rust-hdl's probes cannot otherwise see.

use documented::{Documented, DocumentedFieldsOpt};
use heck::ToSnakeCase;
use rust_hdl_core::prelude::{
    Atom, AtomKind, Block, Logic, PinConstraint, Probe, TypeDescriptor, TypeKind, VCDValue,
    VerilogLiteral,
};

use super::{Const, Type, Value};

/// Lists the Rust constants that a kernel mentions, for [`About::constants`].
macro_rules! named {
    ($($name:ident),* $(,)?) => {
        [$($crate::hdl::Named::new(stringify!($name), $name)),*]
    };
}
pub(crate) use named;

/// A Rust constant.
pub struct Named {
    name: &'static str,
    value: i64,
    value_type: Type,
}

impl Named {
    pub fn new<T: Value>(name: &'static str, value: T) -> Self {
        Self { name, value: value.number(), value_type: T::TYPE }
    }
}

/// Describes a block to the emitter. Rust doc comments become the Verilog's comments.
pub struct About {
    block: &'static str,
    module: String,
    comment: &'static str,
    field_names: &'static [&'static str],
    field_comments: &'static [Option<&'static str>],
    constants: Vec<Named>,
}

impl About {
    /// Names the module after the type `B`.
    pub fn of<B: Documented + DocumentedFieldsOpt>() -> Self {
        let path = std::any::type_name::<B>().split('<').next().unwrap_or_default();
        let block = path.rsplit("::").next().unwrap_or(path);
        Self {
            block,
            module: block.to_snake_case(),
            comment: B::DOCS,
            field_names: B::FIELD_NAMES,
            field_comments: B::FIELD_DOCS,
            constants: Vec::new(),
        }
    }

    /// Adds a suffix that tells this module from others of its type.
    pub fn variant(mut self, suffix: impl std::fmt::Display) -> Self {
        self.module = format!("{}_{suffix}", self.module);
        self
    }

    /// Makes Rust constants known by name.
    pub fn constants(mut self, constants: impl IntoIterator<Item = Named>) -> Self {
        self.constants.extend(constants);
        self
    }
}

impl Logic for About {
    fn update(&mut self) {}
}

impl Block for About {
    fn connect_all(&mut self) {}

    fn update_all(&mut self) {}

    fn has_changed(&self) -> bool {
        false
    }

    fn accept(&self, _: &str, probe: &mut dyn Probe) {
        probe.visit_atom(Note::BLOCK, &Note(self.block));
        probe.visit_atom(Note::MODULE, &Note(&self.module));
        probe.visit_atom(Note::COMMENT, &Note(self.comment));
        for (field, comment) in self.field_names.iter().zip(self.field_comments) {
            comment.inspect(|comment| probe.visit_atom(field, &Note(comment)));
        }
        for &Named { name, value, value_type } in &self.constants {
            match value_type {
                Type::Flag => Const::new(value != 0).accept(name, probe),
                Type::Count => Const::new(value as usize).accept(name, probe),
                Type::Number | Type::State => Const::new(value).accept(name, probe),
            }
        }
    }
}

/// Text passed to a probe, in its descriptor's name, under a field's name or one of the keys below.
pub struct Note<'a>(pub(super) &'a str);

impl Note<'_> {
    /// The key of the block's name in Rust.
    pub const BLOCK: &'static str = "#block";
    /// The key that says that the next block is wrapped in [`super::Wiring`].
    pub const WIRING: &'static str = "#wiring";
    /// The key that says that the next block is wrapped in [`super::OwnReset`].
    pub const OWN_RESET: &'static str = "#own_reset";
    /// The key of the name of the block's [`super::Reset`].
    pub const RESET: &'static str = "#reset";
    /// The key of the module's name.
    pub const MODULE: &'static str = "#module";
    /// The key of the module's comment.
    pub const COMMENT: &'static str = "#comment";

    /// Gives the field at `path` a comment, if there are any `lines`.
    pub fn comment(path: &str, lines: &[&str], probe: &mut dyn Probe) {
        if !lines.is_empty() {
            probe.visit_atom(path, &Note(&lines.join("\n")));
        }
    }
}

impl Atom for Note<'_> {
    fn bits(&self) -> usize {
        0
    }

    fn connected(&self) -> bool {
        true
    }

    fn changed(&self) -> bool {
        false
    }

    fn kind(&self) -> AtomKind {
        AtomKind::StubOutputSignal
    }

    fn descriptor(&self) -> TypeDescriptor {
        TypeDescriptor { name: self.0.into(), kind: TypeKind::Bits(0) }
    }

    fn vcd(&self) -> VCDValue {
        VCDValue::String(self.0.into())
    }

    fn id(&self) -> usize {
        0
    }

    fn verilog(&self) -> VerilogLiteral {
        false.into()
    }

    fn constraints(&self) -> Vec<PinConstraint> {
        Vec::new()
    }
}
