//! Kernels that compile, and that Rust and Verilog would read differently.

use rust_hdl_core::prelude::Block;

use crate::hdl::bench::Bench;
use crate::hdl::parts::{Data, Delay, Slot, Stream};
use crate::hdl::prelude::*;

const LIMIT: u32 = 3;

#[track_caller]
fn assert_refused(block: impl Block, cause: &str) {
    let refusal = Bench::try_new(block).err().expect(cause).to_string();
    assert!(refusal.starts_with("cannot emit Odd: ") && refusal.contains(cause), "{refusal}");
}

/// A block called `Odd`, with these fields and this kernel.
macro_rules! odd {
    ($($field:ident: $type:ty = $value:expr),*; $($kernel:tt)*) => {{
        /// A block with a fault.
        #[derive(LogicBlock, Documented, DocumentedFieldsOpt)]
        struct Odd {
            about: About,
            $($field: $type,)*
        }
        #[allow(unused, non_snake_case, clippy::all)]
        impl Logic for Odd {
            $($kernel)*
        }
        Odd { about: About::of::<Odd>().constants(named![LIMIT]), $($field: $value),* }
    }};
}

/// Expects each body to be refused with its cause. The caller writes the attribute and `self`,
/// since the code that `#[hdl_gen]` adds must see the same `self` as the body.
macro_rules! refused {
    ($hash:tt $attribute:tt $self:ident: $($cause:literal $body:tt)*) => {$(
        let block = odd!(
            on: Signal<In, bool> = Signal::flag(),
            bit: Signal<In> = Signal::unsigned(1),
            small: Signal<In> = Signal::unsigned(7),
            wide: Signal<In> = Signal::signed(40),
            taps: Vec<Signal<In>> = several(3, || Signal::unsigned(4)),
            first: Const<usize> = Const::new(0),
            middle: Signal<Wire> = Signal::unsigned(8),
            kept: Signal<Reg> = Signal::unsigned(8),
            result: Signal<Out> = Signal::signed(8);
            $hash $attribute fn update(&mut $self) $body
        );
        assert_refused(block, $cause);
    )*};
}

#[test]
fn not_is_refused_on_any_unsigned_number() {
    refused! { #[hdl_gen] self:
        "`!`" { self.result.next = !self.bit.val(); }
        "`!`" { self.result.next = !(self.small.val() & 1); }
        "`!`" { self.result.next = !unsigned_cast(self.on.val()); }
        "`!`" { self.result.next = self.small.val() & !1; }
    }
}

#[test]
fn an_intermediate_must_fit_its_rust_type() {
    refused! { #[hdl_gen] self:
        "overflows `i64`" { self.result.next = (self.wide.val() * self.wide.val()) >> 60; }
        "overflows `i64`" { self.result.next = (self.wide.val() << 30) >> 62; }
        "overflows `i32`"
            { self.result.next = unsigned_cast((3 << (self.small.val() & 31)) > 0); }
        "overflows `u32`"
            { for tap in 0..2 { self.result.next = unsigned_cast(tap - self.first.val() - 1 < 5); } }
    }
}

#[test]
fn a_shift_must_stay_within_the_word() {
    refused! { #[hdl_gen] self:
        "by 0 to 127 places" { self.result.next = self.wide.val() >> self.small.val(); }
        "by -1 to 0 places" { self.result.next = 1 << (self.bit.val() - 1); }
        "places" { if self.wide.val().get_bit(self.small.val()) { self.result.next = 1; } }
    }
}

#[test]
fn each_label_must_be_a_constant_that_can_match() {
    refused! { #[hdl_gen] self:
        "has the label 128" { match self.small.val() { 0x80 => self.result.next = 1, _ => {} } }
        "has the label -1" { match self.small.val() { -1 => self.result.next = 1, _ => {} } }
        "never reaches the arm `1`"
            { match self.small.val() { _ => {} 1 => self.result.next = 1, } }
        "never reaches"
            { match self.small.val() { 1 => {} 0b1 => self.result.next = 1, _ => {} } }
        "the label `first`" { match self.small.val() { first => self.result.next = 1, _ => {} } }
        "the label `UNKNOWN`"
            { match self.small.val() { UNKNOWN => self.result.next = 1, _ => {} } }
    }
}

#[test]
fn an_index_must_be_plain_and_known() {
    refused! { #[hdl_gen] self:
        "is no `usize`" { self.result.next = self.taps[self.first.val() - 1 + 2].val(); }
        "`taps.3` is no signal" { self.result.next = self.taps[self.first.val() + 3].val(); }
        "is no signal" { self.result.next = self.taps[self.bit.val() as usize].val(); }
        "the name of a field"
            { for first in 1..2 { self.result.next = self.taps[self.first.val()].val(); } }
    }
}

#[test]
fn a_wire_has_one_value_in_a_cycle() {
    refused! { #[hdl_gen] self:
        "middle would be a latch" { if self.on.val() { self.middle.next = 1; } }
        "middle is assigned after it is read"
            { self.result.next = self.middle.val(); self.middle.next = 1; }
        "small, which has a driver" { self.small.next = 1; }
    }
}

#[test]
fn what_is_read_must_be_assigned() {
    refused! { #[hdl_gen] self:
        "middle is never assigned" { self.result.next = self.middle.val(); }
        "kept is never assigned" { self.result.next = self.kept.val(); }
        "result is never assigned" { self.kept.next = 1; }
    }
    let block = odd!(
        line: Delay<bool> = Delay::new(Signal::flag(), 2);
        #[hdl_gen]
        fn update(&mut self) { self.line.early.next = true; }
    );
    assert_refused(block, "line_reset is never assigned");
    let block = odd!(
        reset: Reset = Reset,
        line: OwnReset<Delay<bool>> = OwnReset::new(Delay::new(Signal::flag(), 2));
        #[hdl_gen]
        fn update(&mut self) { self.line.early.next = true; }
    );
    assert_refused(block, "line_reset is never assigned");
    let block = odd!(
        result: Optional<Signal<Out>> = None.into();
        #[hdl_gen]
        fn update(&mut self) { self.result.next = 1; }
    );
    assert_refused(block, "`result` is no signal");
}

#[test]
fn names_and_widths_must_suit_both_languages() {
    let block = odd!(
        limit: Const = Const::new(4), result: Signal<Out> = Signal::unsigned(8);
        #[hdl_gen]
        fn update(&mut self) { self.result.next = self.limit.val() << LIMIT; }
    );
    assert_refused(block, "two constants would be called LIMIT");
    for bits in [0, 64] {
        let block = odd!(
            result: Signal<Out> = Signal::unsigned(bits);
            #[hdl_gen]
            fn update(&mut self) { self.result.next = 0; }
        );
        assert_refused(block, &format!("result has {bits} bits"));
    }
}

#[test]
fn outputs_must_come_from_registers() {
    let through = || {
        odd!(
            given: Signal<In> = Signal::unsigned(4),
            middle: Signal<Wire> = Signal::unsigned(4),
            result: Signal<Forward> = Signal::unsigned(4);
            #[hdl_gen]
            fn update(&mut self) {
                self.middle.next = self.given.val();
                self.result.next = self.middle.val();
            }
        )
    };
    assert_refused(through(), "wrap the block in `Wiring`");
    assert_refused(Wiring(through()), "result follows the input given");
    let counter = odd!(
        count: Signal<Out> = Signal::unsigned(4);
        #[hdl_gen]
        fn update(&mut self) { self.count.next = self.count.val() + 1; }
    );
    assert_refused(Wiring(counter), "it has registers");
}

/// Takes every beat.
#[derive(LogicBlock, Documented, DocumentedFieldsOpt)]
struct Sink {
    about: About,
    upstream: Stream<Data<In>>,
}

impl Logic for Sink {
    #[hdl_gen]
    fn update(&mut self) {
        self.upstream.tready.next = true;
    }
}

#[test]
fn a_join_checks_widths_and_directions() {
    let sink = || Sink { about: About::of::<Sink>(), upstream: Stream::new(Data::new(32)) };
    let block = odd!(
        given: Slot<In> = Slot::new(4), taken: Slot<Out> = Slot::new(5);
        #[hdl_gen]
        fn update(&mut self) { Slot::join(&mut self.given, &mut self.taken); }
    );
    assert_refused(block, "joins the 4 bits of given_address to the 5 bits of taken_address");
    let block = odd!(
        given: Slot<In> = Slot::new(4), taken: Slot<Out> = Slot::new(4);
        #[hdl_gen]
        fn update(&mut self) { Slot::join(&mut self.taken, &mut self.given); }
    );
    assert_refused(block, "given_valid, which has a driver");
    let block = odd!(
        given: Stream<Data<Inward>> = Stream::new(Data::new(64)), slice: Sink = sink();
        #[hdl_gen]
        fn update(&mut self) { Stream::join(&mut self.given, &mut self.slice.upstream); }
    );
    assert_refused(Wiring(block), "widths or lengths differ");
    let block = odd!(
        taken: Stream<Data<Forward>> = Stream::new(Data::new(32)), slice: Sink = sink();
        #[hdl_gen]
        fn update(&mut self) { Stream::join(&mut self.slice.upstream, &mut self.taken); }
    );
    assert_refused(Wiring(block), "slice_upstream_tdata, which is a child's input");
}
