//! The constructs that random kernels lack, as the compiler itself reads them.

use rand::Rng;

use crate::hdl::bench::{Bench, random};
use crate::hdl::prelude::*;

states! {
    enum Light {
        Red,
        RedAndAmber,
        Green,
    }
}

/// A little of everything.
#[derive(LogicBlock, Documented, DocumentedFieldsOpt)]
struct Medley {
    about: About,
    given: Words<In>,
    light: Signal<Out, Light>,
    taken: Words<Out>,
    /// Declared before the wire that it reads.
    twice: Signal<Wire>,
    chosen: Signal<Wire>,
    last: Const<usize>,
}

impl Logic for Medley {
    #[hdl_gen]
    fn update(&mut self) {
        self.chosen.next = -3;
        match self.light.val() {
            Light::Red => {
                if self.given[0].val().get_bit(self.given[1].val() & 15) {
                    self.light.next = Light::RedAndAmber;
                    self.chosen.next = self.given[2].val();
                }
            }
            Light::RedAndAmber => self.light.next = Light::Green,
            Light::Green => {
                self.chosen.next = -self.given[1].val();
                self.light.next = Light::Red;
            }
        }
        self.twice.next = self.chosen.val() * 2;
        for word in 0..self.taken.len() {
            self.taken[self.last.val() - (word + 1) % 3].next =
                self.given[word].val() ^ (self.twice.val() >> word);
        }
    }
}

fn medley() -> Bench<Medley> {
    Bench::new(Medley {
        about: About::of::<Medley>(),
        given: Words::new(72, 32),
        light: Signal::state(),
        taken: Words::new(72, 32),
        twice: Signal::signed(34),
        chosen: Signal::signed(33),
        last: Const::new(2),
    })
}

#[test]
fn states_are_named_constants_and_words_are_one_vector() {
    let bench = medley();
    for text in
        ["localparam [1:0] LIGHT_RED_AND_AMBER = 2'd1;", "wire [71:0] given", "taken[71:64] <="]
    {
        assert!(bench.verilog().contains(text), "{}", bench.verilog());
    }
}

#[test]
#[ignore = "needs Icarus"]
fn a_written_kernel_means_the_same_in_icarus() {
    let (mut bench, mut random) = (medley(), random(0));
    for _ in 0..200 {
        bench.given.iter_mut().for_each(|word| word.next = random.random());
        bench.tick();
    }
    bench.assert_same_in_icarus();
}
