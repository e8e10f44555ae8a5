//! The adder through which all state passes.

use crate::hardware::hdl::prelude::*;

/// `result = left + right` (or `left - right`), clamped to the range of `left`. Latency 1.
#[derive(LogicBlock, Documented, DocumentedFieldsOpt)]
pub struct SaturatingAdder {
    about: About,
    pub left: Signal<In>,
    pub right: Signal<In>,
    pub result: Signal<Out>,
    /// The result was clamped.
    pub overflow: Signal<Out, bool>,
    exact: Signal<Wire>,
    subtracts: Const<bool>,
    magnitude_bits: Const,
    highest: Const,
    lowest: Const,
}

impl SaturatingAdder {
    /// Adds signed numbers.
    pub fn signed(bits: u32, right_bits: u32) -> Self {
        Self::new("signed", Signal::signed(bits), Signal::signed(right_bits), -1 << (bits - 1))
    }

    /// Subtracts signed numbers.
    pub fn difference(bits: u32, right_bits: u32) -> Self {
        let adder =
            Self::new("minus", Signal::signed(bits), Signal::signed(right_bits), -1 << (bits - 1));
        Self { subtracts: Const::new(true), ..adder }
    }

    /// Adds unsigned numbers.
    pub fn unsigned(bits: u32, right_bits: u32) -> Self {
        Self::new("unsigned", Signal::unsigned(bits), Signal::unsigned(right_bits), 0)
    }

    fn new(kind: &str, left: Signal<In>, right: Signal<In>, lowest: i64) -> Self {
        let magnitude_bits = left.width() - u32::from(lowest < 0);
        Self {
            about: About::of::<Self>().variant(format!(
                "{kind}_{}_{}",
                left.width(),
                right.width()
            )),
            result: left.alike(left.width()),
            overflow: Signal::flag(),
            exact: left.alike(left.width().max(right.width()) + 1),
            subtracts: Const::new(false),
            magnitude_bits: Const::new(magnitude_bits.into()),
            highest: Const::new((1 << magnitude_bits) - 1),
            lowest: Const::new(lowest),
            left,
            right,
        }
    }
}

impl Logic for SaturatingAdder {
    #[hdl_gen]
    fn update(&mut self) {
        if self.subtracts.val() {
            self.exact.next = self.left.val() - self.right.val();
        } else {
            self.exact.next = self.left.val() + self.right.val();
        }
        // Only the top bits are compared, which needs no second carry chain.
        if (self.exact.val() >> self.magnitude_bits.val()) > 0 {
            self.result.next = self.highest.val();
            self.overflow.next = true;
        } else if (self.exact.val() >> self.magnitude_bits.val())
            < (self.lowest.val() >> self.magnitude_bits.val())
        {
            self.result.next = self.lowest.val();
            self.overflow.next = true;
        } else {
            self.result.next = self.exact.val();
            self.overflow.next = false;
        }
    }
}
