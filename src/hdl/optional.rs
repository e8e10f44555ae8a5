//! Parts that only some cores have.

use std::ops::{Deref, DerefMut};

use rust_hdl_core::logic::LogicJoin;
use rust_hdl_core::prelude::{Block, Probe};

use super::bundle::{Join, Relay};
use super::holder::holder;
use super::signal::Const;

/// A block, a bundle or a signal that may be left out. A kernel uses it as if it were there, under
/// `if self.part.built.val()`, and says in the `else` what takes its place.
///
/// rust-hdl computes a loop's bounds in every branch, so they cannot come from the part.
pub struct Optional<B> {
    pub built: Const<bool>,
    part: Option<B>,
}

impl<B> Optional<B> {
    pub fn when(built: bool, make: impl FnOnce() -> B) -> Self {
        built.then(make).into()
    }
}

impl<B> From<Option<B>> for Optional<B> {
    fn from(part: Option<B>) -> Self {
        Self { built: Const::new(part.is_some()), part }
    }
}

impl<B> Deref for Optional<B> {
    type Target = B;

    fn deref(&self) -> &B {
        self.part.as_ref().expect("the emitter refuses a kernel that uses an absent part")
    }
}

impl<B> DerefMut for Optional<B> {
    fn deref_mut(&mut self) -> &mut B {
        self.part.as_mut().expect("the emitter refuses a kernel that uses an absent part")
    }
}

impl<B: Relay> Relay for Optional<B> {
    fn relayed(self, relayed: bool) -> Self {
        self.part.map(|part| part.relayed(relayed)).into()
    }
}

impl<To, From: Join<To>> Join<Optional<To>> for Optional<From> {
    #[inline]
    fn join(&mut self, to: &mut Optional<To>) {
        if let (Some(from), Some(to)) = (&mut self.part, &mut to.part) {
            from.join(to);
        }
    }
}

impl<B> LogicJoin for Optional<B> {}

holder! {
    impl<B: Block> Block for Optional<B> {
        #[inline]
        fn update_all(&mut self) {
            if let Some(part) = &mut self.part {
                part.update_all();
            }
        }

        fn accept(&self, name: &str, probe: &mut dyn Probe) {
            self.built.accept(&format!("{name}$built"), probe);
            self.part.iter().for_each(|part| part.accept(name, probe));
        }
    }
}
