//! Text for the emitter, which a probe can take only as an atom.

use rust_hdl_core::prelude::{
    Atom, AtomKind, PinConstraint, Probe, TypeDescriptor, TypeKind, VCDValue, VerilogLiteral,
};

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
