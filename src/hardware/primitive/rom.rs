//! The sigmoid ROM.

use crate::hardware::hdl::prelude::*;
use crate::network::Precision;
use crate::network::sigmoid::SigmoidTable;

/// `activation = 1 / (1 + exp(-drive))`, in equal steps of drive from -10 to 6. Latency 1.
#[derive(LogicBlock, Documented, DocumentedFieldsOpt)]
pub struct SigmoidRom {
    about: About,
    pub index: Signal<In>,
    /// A fraction. Entry 0 is exactly 0.
    pub activation: Signal<Out>,
    _entries: Vec<i64>,
    _precision: Precision,
}

impl SigmoidRom {
    pub fn new(precision: Precision) -> Self {
        let table = SigmoidTable::new(precision);
        let codes =
            table.entries().iter().map(|entry| entry.to_bits() >> precision.activation_shift());
        Self {
            about: About::of::<Self>(),
            index: Signal::unsigned(precision.rom_size.ilog2()),
            activation: Signal::unsigned(precision.activation_bits),
            _entries: codes.map(i64::from).collect(),
            _precision: precision,
        }
    }

    /// Breaks one entry, to show that the cross-check notices.
    #[cfg(test)]
    pub fn corrupt(&mut self, index: usize) {
        self._entries[index] ^= 1;
    }
}

impl Logic for SigmoidRom {
    fn update(&mut self) {
        self.activation.next = self._entries[self.index.val() as usize];
    }

    fn connect(&mut self) {
        self.activation.connect();
    }

    fn hdl(&self) -> ast::Verilog {
        let (index_bits, bits) = (self._entries.len().ilog2(), self._precision.activation_bits);
        let arm =
            |(index, entry)| format!("        {index_bits}'d{index}: entry = {bits}'d{entry};");
        let arms: Vec<String> = self._entries.iter().enumerate().map(arm).collect();
        let text = include_str!("rom.v").replace("@MSB@", &(bits - 1).to_string());
        ast::Verilog::Custom(text.replace("@ENTRIES@", &arms.join("\n")))
    }
}
