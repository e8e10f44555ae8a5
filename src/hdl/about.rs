//! A block's name, comments and named constants, which rust-hdl's probes cannot otherwise see.

use documented::{Documented, DocumentedFieldsOpt};
use heck::ToSnakeCase;
use rust_hdl_core::prelude::Probe;

use super::holder::holder;
use super::{Const, Note, Type, Value};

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

holder! {
    impl Block for About {
        fn update_all(&mut self) {}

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
}
