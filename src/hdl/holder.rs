//! What rust-hdl asks of a type that holds signals or blocks, and has no kernel of its own.

/// Implements `Block` with these two methods: `update_all`, the clock edge, and `accept`.
///
/// One pass is one cycle, so rust-hdl's ways to connect and to settle a design have nothing to do.
macro_rules! holder {
    (impl$(<$($generic:ident$(: $bound:path)?),*>)? Block for $holder:ty { $($methods:tt)* }) => {
        impl$(<$($generic$(: $bound)?),*>)? rust_hdl_core::prelude::Logic for $holder {
            fn update(&mut self) {}
        }

        impl$(<$($generic$(: $bound)?),*>)? rust_hdl_core::prelude::Block for $holder {
            fn connect_all(&mut self) {}

            fn has_changed(&self) -> bool {
                false
            }

            $($methods)*
        }
    };
}
pub(crate) use holder;
