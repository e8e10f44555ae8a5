//! Seeded random kernels. Rust's own operators run each, and Icarus runs its Verilog.

use std::rc::Rc;

use rand::Rng;
use rand::seq::IndexedRandom;
use rand_pcg::Pcg32;
use rust_hdl_core::ast::{
    VerilogBlockOrConditional, VerilogCase, VerilogConditional, VerilogExpression as Syntax,
    VerilogMatch, VerilogOp as Op, VerilogOpUnary as Unary, VerilogStatement,
};

use crate::hdl::Kind;
use crate::hdl::bench::{Bench, random};
use crate::hdl::prelude::*;

const INPUTS: usize = 6;
const WIRES: usize = 3;
const OUTPUTS: usize = 10;
const CONSTANTS: [i64; 6] = [0, 1, -1, 255, -4096, (1 << 40) + 5];
const COUNTS: [u32; 4] = [0, 2, 9, 33];

/// A block whose kernel is made at run time.
#[derive(LogicBlock, Documented, DocumentedFieldsOpt)]
struct Random {
    about: About,
    flags: Vec<Signal<In, bool>>,
    inputs: Vec<Signal<In>>,
    wires: Vec<Signal<Wire>>,
    outputs: Vec<Signal<Out>>,
    constants: Vec<Const>,
    counts: Vec<Const<u32>>,
    _kernel: Vec<Statement>,
}

impl Logic for Random {
    fn update(&mut self) {
        self._kernel.clone().iter().for_each(|(_, run)| run(self));
    }

    fn hdl(&self) -> ast::Verilog {
        ast::Verilog::Combinatorial(self._kernel.iter().map(|(syntax, _)| syntax.clone()).collect())
    }
}

/// What `#[hdl_gen]` would record, and what the compiler would run.
type Term<T> = (Syntax, Rc<dyn Fn(&Random) -> T>);
type Statement = (VerilogStatement, Rc<dyn Fn(&mut Random)>);

fn named<T>(list: &str, index: usize, read: fn(&Random, usize) -> T) -> Term<T>
where
    T: 'static,
{
    (Syntax::Signal(format!("{list}[{index}]")), Rc::new(move |block| read(block, index)))
}

fn literal<T: From<u16>>(value: u16) -> Term<T> {
    (Syntax::Literal(i32::from(value).into()), Rc::new(move |_| value.into()))
}

fn unary<A: 'static, T: 'static>(
    wrap: impl Fn(Box<Syntax>) -> Syntax,
    (syntax, run): Term<A>,
    apply: fn(A) -> T,
) -> Term<T> {
    (wrap(syntax.into()), Rc::new(move |block| apply(run(block))))
}

/// Overflow panics here, as it does in a kernel.
fn binary<A: 'static, B: 'static, T: 'static>(
    left: Term<A>,
    (operator, apply): (Op, fn(A, B) -> T),
    right: Term<B>,
) -> Term<T> {
    let syntax = Syntax::Binary(left.0.into(), operator, right.0.into());
    (syntax, Rc::new(move |block| apply(left.1(block), right.1(block))))
}

/// Picks one of these operators.
macro_rules! any {
    ($random:expr, $($operator:ident $symbol:tt),*) => {
        match *[$(stringify!($operator)),*].choose(&mut $random).unwrap() {
            $(stringify!($operator) => (Op::$operator, (|left, right| left $symbol right) as fn(_, _) -> _),)*
            _ => unreachable!(),
        }
    };
}

struct Author {
    random: Pcg32,
    /// The wires that have their values, and may be read.
    wires: usize,
}

impl Author {
    fn below(&mut self, end: usize) -> usize {
        self.random.random_range(0..end as u32) as usize
    }

    fn literal<T: From<u16>>(&mut self) -> Term<T> {
        literal(*[0, 1, 2, 3, 7, 8, 31, 63, 64, 100, 4095].choose(&mut self.random).unwrap())
    }

    /// An `i64` by its own leftmost leaf, so that Rust gives any literal beside it that type.
    fn number(&mut self, depth: usize) -> Term<i64> {
        let less = depth.saturating_sub(1);
        match self.below(if depth == 0 { 6 } else { 24 }) {
            0 => {
                named("constants", self.below(CONSTANTS.len()), |block, k| block.constants[k].val())
            }
            1 => named("outputs", self.below(OUTPUTS), |block, k| block.outputs[k].val()),
            2 if self.wires > 0 => {
                named("wires", self.below(self.wires), |block, k| block.wires[k].val())
            }
            2..6 => named("inputs", self.below(INPUTS), |block, k| block.inputs[k].val()),
            6 => unary(|inner| Syntax::Unary(Unary::Not, inner), self.number(less), |x| !x),
            7 => unary(|inner| Syntax::Unary(Unary::Neg, inner), self.number(less), |x| -x),
            8 => unary(Syntax::Unsigned, self.flag(less), unsigned_cast),
            9..12 => binary(self.number(less), any!(self.random, Shl <<, Shr >>), self.count()),
            12..15 => {
                binary(self.number(less), any!(self.random, Shl <<, Shr >>), self.places(less))
            }
            _ => {
                let operator = any!(self.random, Add +, Sub -, Mul *, BitAnd &, BitOr |, BitXor ^);
                let (typed, other) = (self.number(less), self.operand(less));
                match self.random.random() {
                    true => binary(typed, operator, other),
                    false => binary(other, operator, typed),
                }
            }
        }
    }

    /// What may stand beside an `i64`.
    fn operand(&mut self, depth: usize) -> Term<i64> {
        match self.below(8) {
            0 | 1 => self.literal(),
            2 => binary(self.literal::<i64>(), any!(self.random, Shl <<), self.places(depth)),
            _ => self.number(depth),
        }
    }

    /// Mostly few enough to shift by.
    fn places(&mut self, depth: usize) -> Term<i64> {
        binary(self.number(depth), any!(self.random, BitAnd &), self.literal::<i64>())
    }

    fn count(&mut self) -> Term<u32> {
        let count = named("counts", self.below(COUNTS.len()), |block, k| block.counts[k].val());
        match self.below(3) {
            0 => binary(count, any!(self.random, Add +, Sub -), literal::<u32>(1)),
            _ => count,
        }
    }

    fn flag(&mut self, depth: usize) -> Term<bool> {
        let less = depth.saturating_sub(1);
        match self.below(if depth == 0 { 1 } else { 10 }) {
            0 => named("flags", self.below(2), |block, k| block.flags[k].val()),
            1 => unary(|inner| Syntax::Unary(Unary::Not, inner), self.flag(less), |x| !x),
            2 => binary(
                self.flag(less),
                any!(self.random, LogicalAnd &&, LogicalOr ||),
                self.flag(less),
            ),
            3 => binary(
                self.flag(less),
                any!(self.random, BitAnd &, BitOr |, BitXor ^, Eq ==),
                self.flag(less),
            ),
            4 => {
                let ((word, of_word), (bit, of_bit)) = (self.number(less), self.places(less));
                let syntax = Syntax::Index(word.into(), bit.into());
                (syntax, Rc::new(move |block| of_word(block).get_bit(of_bit(block))))
            }
            // With no `i64` in sight, literals are `i32`.
            5 => {
                let power: Term<i32> =
                    binary(self.literal::<i32>(), any!(self.random, Shl <<), self.places(less));
                binary(power, any!(self.random, Gt >), self.literal::<i32>())
            }
            _ => {
                let operator = any!(self.random, Eq ==, Ne !=, Lt <, Le <=, Gt >, Ge >=);
                binary(self.number(less), operator, self.operand(less))
            }
        }
    }

    /// Assigns a wire or an output, perhaps only in some cases.
    fn statement(&mut self, target: usize, depth: usize) -> Statement {
        match self.below(if depth == 0 { 1 } else { 3 }) {
            0 => {
                let nesting = 1 + self.below(3);
                let (syntax, value) = self.number(nesting);
                let path = match target.checked_sub(WIRES) {
                    None => format!("wires[{target}]$next"),
                    Some(output) => format!("outputs[{output}]$next"),
                };
                let assign = move |block: &mut Random| match target.checked_sub(WIRES) {
                    None => block.wires[target].next = value(block),
                    Some(output) => block.outputs[output].next = value(block),
                };
                (VerilogStatement::Assignment(Syntax::Signal(path), syntax), Rc::new(assign))
            }
            1 => {
                let ((test, holds), (then, run)) =
                    (self.flag(2), self.statement(target, depth - 1));
                let otherwise = VerilogBlockOrConditional::None;
                let syntax = VerilogConditional { test, then: vec![then], otherwise };
                (
                    VerilogStatement::If(syntax),
                    Rc::new(move |block| {
                        if holds(block) {
                            run(block)
                        }
                    }),
                )
            }
            _ => {
                let (test, value) = self.number(1);
                let labels = [
                    Some(self.random.random_range(-2..3)),
                    Some(self.random.random_range(0..9)),
                    None,
                ];
                let arms = labels.map(|label| (label, self.statement(target, depth - 1)));
                let cases = arms.iter().map(|(label, (syntax, _))| VerilogCase {
                    condition: label.map_or("default".into(), |label: i64| label.to_string()),
                    block: vec![syntax.clone()],
                });
                let syntax = VerilogStatement::Match(VerilogMatch { test, cases: cases.collect() });
                let choose = move |block: &mut Random| {
                    let value = value(block);
                    let arm =
                        arms.iter().find(|(label, _)| label.is_none_or(|label| label == value));
                    arm.unwrap().1.1(block);
                };
                (syntax, Rc::new(choose))
            }
        }
    }
}

fn signals<K: Kind>(count: usize, random: &mut Pcg32) -> Vec<Signal<K>> {
    several(count, || {
        let bits = *[1, 1, 2, 3, 4, 5, 8, 13, 20, 31, 32, 33, 50, 63].choose(random).unwrap();
        if random.random() { Signal::signed(bits) } else { Signal::unsigned(bits) }
    })
}

/// The block of this seed, in which `kernel` follows a first value for each wire and output.
fn block(seed: u64, kernel: &[Statement]) -> Random {
    let mut random = random(seed);
    let zero = |list: &str, index| {
        let target = Syntax::Signal(format!("{list}[{index}]$next"));
        VerilogStatement::Assignment(target, Syntax::Literal(0.into()))
    };
    let clear: Rc<dyn Fn(&mut Random)> = Rc::new(|block| {
        block.wires.iter_mut().for_each(|wire| wire.next = 0);
        block.outputs.iter_mut().for_each(|output| output.next = 0);
    });
    let zeros =
        (0..WIRES).map(|k| zero("wires", k)).chain((0..OUTPUTS).map(|k| zero("outputs", k)));
    Random {
        about: About::of::<Random>(),
        flags: several(2, Signal::flag),
        inputs: signals(INPUTS, &mut random),
        wires: signals(WIRES, &mut random),
        outputs: signals(OUTPUTS, &mut random),
        constants: CONSTANTS.map(Const::new).into(),
        counts: COUNTS.map(Const::new).into(),
        _kernel: zeros.map(|zero| (zero, clear.clone())).chain(kernel.iter().cloned()).collect(),
    }
}

/// `WANGNET_KERNELS` sets how many.
#[test]
#[ignore = "needs Icarus"]
fn whatever_is_emitted_means_the_same_in_rust_and_in_icarus() {
    let kernels = std::env::var("WANGNET_KERNELS").map_or(150, |count| count.parse().unwrap());
    let (mut accepted, mut refused) = (0, 0);
    for seed in 0..kernels {
        let (mut author, mut kernel) = (Author { random: random(!seed), wires: 0 }, Vec::new());
        for target in (0..WIRES + OUTPUTS).flat_map(|target| [target; 2]) {
            author.wires = target.min(WIRES);
            let depth = author.below(3);
            kernel.push(author.statement(target, depth));
            if Bench::try_new(block(seed, &kernel)).is_err() {
                kernel.pop();
                refused += 1;
            }
        }
        accepted += kernel.len();

        let (mut bench, random) = (Bench::new(block(seed, &kernel)), &mut author.random);
        for _ in 0..40 {
            bench.flags.iter_mut().for_each(|flag| flag.next = random.random());
            for input in &mut bench.inputs {
                let top = 1 << (input.width() - 1);
                let (any, few) = (random.random(), random.random_range(-2..9));
                input.next = *[any, any, few, -1, top, top - 1].choose(random).unwrap();
            }
            bench.tick();
        }
        bench.assert_same_in_icarus();
    }
    println!("{accepted} statements were compared, and {refused} refused");
    assert!(accepted > refused && refused > 0, "{accepted} accepted, {refused} refused");
}
