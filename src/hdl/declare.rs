//! Blocks, declared as bundles are: each field once, with its width.

/// Declares a block's struct, and a `new` with these arguments.
///
/// Each field gets the value after its `=`, and a flag or a [`super::Reset`] needs none. Braces
/// before the fields hold what their values share. With `-> Wiring`, `new` wraps the block in
/// [`super::Wiring`].
macro_rules! declare {
    (@value) => { Default::default() };
    (@value $value:expr) => { $value };
    (@made) => { Self };
    (@made $wrapper:ident) => { $wrapper<Self> };
    (
        $(#[doc = $doc:tt])*
        $visibility:vis struct $name:ident$(<$generic:ident: $bound:ident>)?
            ($($argument:ident: $argument_type:ty),*) $(-> $wrapper:ident)? {
            $({ $($shared:tt)* })?
            $($(#[doc = $field_doc:tt])* $shown:vis $field:ident: $field_type:ty $(= $value:expr)?,)*
        }
    ) => {
        $(#[doc = $doc])*
        #[derive(LogicBlock, Documented, DocumentedFieldsOpt)]
        $visibility struct $name$(<$generic: $bound>)? {
            $($(#[doc = $field_doc])* $shown $field: $field_type,)*
        }

        impl$(<$generic: $bound>)? $name$(<$generic>)? {
            pub fn new($($argument: $argument_type),*) -> declare!(@made $($wrapper)?) {
                $($($shared)*)?
                $($wrapper)?(Self { $($field: declare!(@value $($value)?)),* })
            }
        }
    };
}
pub(crate) use declare;
