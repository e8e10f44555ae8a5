//! Lists with an element for each stage of a pipeline.

use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

use heck::ToSnakeCase;
use rust_hdl_core::prelude::{Block, Probe};

use super::holder::holder;
use super::value::{Place, Value};

/// A list that is indexed by the variants of `Stage`, or by their numbers. The Verilog has their names.
pub struct PerStage<Stage, B>(Vec<B>, PhantomData<Stage>);

impl<Stage: Value, B> PerStage<Stage, B> {
    pub fn new(make: impl FnMut() -> B) -> Self {
        Self::with_more(0, make)
    }

    /// With `more` stages after the named ones, which have only their numbers.
    pub fn with_more(more: usize, make: impl FnMut() -> B) -> Self {
        Self(super::prelude::several(Stage::VARIANTS.len() + more, make), PhantomData)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }
}

impl<Stage, B, P: Place<Stage>> Index<P> for PerStage<Stage, B> {
    type Output = B;

    fn index(&self, stage: P) -> &B {
        &self.0[stage.place()]
    }
}

impl<Stage, B, P: Place<Stage>> IndexMut<P> for PerStage<Stage, B> {
    fn index_mut(&mut self, stage: P) -> &mut B {
        &mut self.0[stage.place()]
    }
}

holder! {
    impl<Stage: Value, B: Block> Block for PerStage<Stage, B> {
        #[inline]
        fn update_all(&mut self) {
            self.0.update_all();
        }

        /// Gives each element both its indices, as in `valid$0=summed`.
        fn accept(&self, name: &str, probe: &mut dyn Probe) {
            for (place, element) in self.0.iter().enumerate() {
                let variant =
                    Stage::VARIANTS.get(place).and_then(|variant| variant.rsplit("::").next());
                let stage = variant.map_or(place.to_string(), str::to_snake_case);
                element.accept(&format!("{name}${place}={stage}"), probe);
            }
        }
    }
}
