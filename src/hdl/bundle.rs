//! Ports that belong together, and are joined in one line.

use rust_hdl_core::ast::{VerilogLink, VerilogLinkDetails};
use rust_hdl_core::prelude::Block;

use super::role::Kind;

/// One end of what [`bundle`] declares.
pub trait Bundle: Block + Relay {
    type Kind: Kind;
}

/// What a join does in simulation: `to` follows `self`, but for the signals that run back.
pub trait Join<To> {
    fn join(&mut self, to: &mut To);
}

impl<To, From: Join<To>> Join<Vec<To>> for Vec<From> {
    #[inline]
    fn join(&mut self, to: &mut Vec<To>) {
        self.iter_mut().zip(to).for_each(|(from, to)| from.join(to));
    }
}

/// Inputs that can come from far away.
pub trait Relay {
    /// If `relayed`, the kernel sees each input a cycle late, from a register called `near_NAME`.
    ///
    /// That gives a wire from across the chip a whole cycle to itself.
    fn relayed(self, relayed: bool) -> Self;
}

impl<R: Relay> Relay for Vec<R> {
    fn relayed(self, relayed: bool) -> Self {
        self.into_iter().map(|element| element.relayed(relayed)).collect()
    }
}

/// A join in a kernel's syntax tree. The emitter pairs the two ends' signals, and checks them.
pub fn link(from: &str, to: &str) -> Vec<VerilogLink> {
    let (owner_name, other_name) = (from.into(), to.into());
    vec![VerilogLink::Forward(VerilogLinkDetails { my_name: "".into(), owner_name, other_name })]
}

/// Declares a bundle, with the arguments of its `new` and each field's width.
///
/// `K` is the [`super::Kind`] of one end: `Shape<Out>` is a source and `Shape<In>` a sink. A field of
/// kind `Back<K>` runs from the sink to the source. A kernel connects two ends with
/// `Shape::join(&mut source, &mut sink)`. A source of kind `Fixed` gives zeros. The Verilog calls each
/// signal `BUNDLE_FIELD`.
macro_rules! bundle {
    ($(
        $(#[doc = $doc:literal])*
        $visibility:vis struct $name:ident<$kind:ident>($($argument:ident: $argument_type:ty),*) {
            $($(#[doc = $field_doc:literal])* $field:ident: $field_type:ty $(= $value:expr)?,)*
        }
    )*) => {$(
        $(#[doc = $doc])*
        $visibility struct $name<$kind: $crate::hdl::Kind> {
            $($(#[doc = $field_doc])* pub $field: $field_type,)*
        }

        const _: () = {
            use rust_hdl_core::ast::VerilogLink;
            use rust_hdl_core::logic::LogicJoin;
            use rust_hdl_core::prelude::Probe;
            use $crate::hdl::prelude::{Relay, Wire};
            use $crate::hdl::{Bundle, Join, Kind, link};

            impl<$kind: Kind> $name<$kind> {
                pub fn new($($argument: $argument_type),*) -> Self {
                    Self { $($field: $crate::hdl::prelude::declare!(@value $($value)?)),* }
                }
            }

            impl<$kind: Kind> Bundle for $name<$kind> {
                type Kind = $kind;
            }

            // They are on one kind only, so that a kernel can call them without naming it.
            #[allow(dead_code, reason = "some bundles are joined only as part of others")]
            impl $name<Wire> {
                #[inline]
                pub fn join<From: Kind, To: Kind>(from: &mut $name<From>, to: &mut $name<To>) {
                    Join::join(from, to);
                }

                pub fn join_hdl(_: &str, from: &str, to: &str) -> Vec<VerilogLink> {
                    link(from, to)
                }
            }

            impl<From: Kind, To: Kind> Join<$name<To>> for $name<From> {
                #[inline]
                fn join(&mut self, to: &mut $name<To>) {
                    $(Join::join(&mut self.$field, &mut to.$field);)*
                }
            }

            impl<$kind: Kind> Relay for $name<$kind> {
                fn relayed(self, relayed: bool) -> Self {
                    Self { $($field: self.$field.relayed(relayed)),* }
                }
            }

            impl<$kind: Kind> LogicJoin for $name<$kind> {}

            $crate::hdl::holder! {
                impl<$kind: Kind> Block for $name<$kind> {
                    #[inline]
                    fn update_all(&mut self) {
                        $(self.$field.update_all();)*
                    }

                    fn accept(&self, name: &str, probe: &mut dyn Probe) {
                        $(
                            let path = format!("{name}${}", stringify!($field));
                            let comment: &[&str] = &[$($field_doc.trim_ascii()),*];
                            $crate::hdl::Note::comment(&path, comment, probe);
                            self.$field.accept(&path, probe);
                        )*
                    }
                }
            }
        };
    )*};
}
pub(crate) use bundle;
