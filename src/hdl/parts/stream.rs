//! Payloads on their way from one block to another.

use std::ops::{Deref, DerefMut};

use rust_hdl_core::logic::LogicJoin;
use rust_hdl_core::prelude::Probe;

use crate::hdl::prelude::*;
use crate::hdl::{Bundle, Join, link};

/// Width of a register, and of each word of a stream's beat.
pub const WORD_BITS: u32 = 32;

/// Declares a way to carry any bundle. Kernels and the Verilog see the payload's fields as its own.
macro_rules! carrier {
    ($(#[doc = $doc:literal])* $name:ident { $($flag:ident: $kind:ty),* }) => {
        $(#[doc = $doc])*
        pub struct $name<P: Bundle> {
            pub payload: P,
            $(pub $flag: Signal<$kind, bool>,)*
        }

        impl<P: Bundle> $name<P> {
            pub fn new(payload: P) -> Self {
                Self { payload, $($flag: Signal::flag()),* }
            }
        }

        // They are on one payload only, so that a kernel can call them without naming it.
        impl $name<Data<Wire>> {
            #[inline]
            pub fn join<From: Bundle + Join<To>, To: Bundle>(
                from: &mut $name<From>,
                to: &mut $name<To>,
            ) {
                Join::join(from, to);
            }

            pub fn join_hdl(_: &str, from: &str, to: &str) -> Vec<ast::VerilogLink> {
                link(from, to)
            }
        }

        impl<From: Bundle + Join<To>, To: Bundle> Join<$name<To>> for $name<From> {
            #[inline]
            fn join(&mut self, to: &mut $name<To>) {
                Join::join(&mut self.payload, &mut to.payload);
                $(Join::join(&mut self.$flag, &mut to.$flag);)*
            }
        }

        impl<P: Bundle> Deref for $name<P> {
            type Target = P;

            fn deref(&self) -> &P {
                &self.payload
            }
        }

        impl<P: Bundle> DerefMut for $name<P> {
            fn deref_mut(&mut self) -> &mut P {
                &mut self.payload
            }
        }

        impl<P: Bundle> Relay for $name<P> {
            fn relayed(self, relayed: bool) -> Self {
                Self { payload: self.payload.relayed(relayed), $($flag: self.$flag.relayed(relayed)),* }
            }
        }

        impl<P: Bundle> LogicJoin for $name<P> {}

        $crate::hdl::holder! {
            impl<P: Bundle> Block for $name<P> {
                #[inline]
                fn update_all(&mut self) {
                    self.payload.update_all();
                    $(self.$flag.update_all();)*
                }

                fn accept(&self, name: &str, probe: &mut dyn Probe) {
                    self.payload.accept(name, probe);
                    $(self.$flag.accept(&format!("{name}${}", stringify!($flag)), probe);)*
                }
            }
        }
    };
}

carrier! {
    /// A payload that counts in each cycle in which `valid` is high. Its sink cannot hold it up.
    Flow { valid: P::Kind }
}

carrier! {
    /// Packets of payloads, by the rules of AXI4-Stream. A beat passes in each cycle in which
    /// `tvalid` and `tready` are both high, and a source holds its beat until then.
    Stream { tvalid: P::Kind, tready: Back<P::Kind>, tlast: P::Kind }
}

bundle! {
    /// The payload of a stream that leaves the core.
    pub struct Data<K>(bits: u32) {
        tdata: Words<K> = Words::new(bits, WORD_BITS),
    }
}
