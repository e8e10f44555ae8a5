//! The sigmoid ROM.

use crate::hardware::prelude::*;
use crate::network::Precision;
use crate::network::sigmoid::SigmoidTable;

declare! {
    /// `activation = 1 / (1 + exp(-drive))`, in equal steps of drive from -10 to 6. Latency 1.
    pub struct SigmoidRom(precision: Precision) {
        {
            let table = SigmoidTable::new(precision);
            let codes =
                table.entries().iter().map(|entry| entry.to_bits() >> precision.activation_shift());
        }
        about: About = About::of::<Self>(),
        pub index: Signal<In> = Signal::unsigned(precision.rom_size.ilog2()),
        /// A fraction. Entry 0 is exactly 0.
        pub activation: Signal<Out> = Signal::unsigned(precision.activation_bits),
        _entries: Vec<i64> = codes.map(i64::from).collect(),
        _precision: Precision = precision,
    }
}

impl SigmoidRom {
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

    fn hdl(&self) -> ast::Verilog {
        let (index_bits, bits) = (self._entries.len().ilog2(), self._precision.activation_bits);
        let arm =
            |(index, entry)| format!("        {index_bits}'d{index}: entry = {bits}'d{entry};");
        let arms: Vec<String> = self._entries.iter().enumerate().map(arm).collect();
        let text = include_str!("sigmoid_rom.v").replace("@MSB@", &(bits - 1).to_string());
        ast::Verilog::Custom(text.replace("@ENTRIES@", &arms.join("\n")))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hdl::bench::Bench;

    /// Reads every entry of a ROM.
    fn read(precision: Precision) -> (Bench<SigmoidRom>, Vec<i64>) {
        let mut bench = Bench::new(SigmoidRom::new(precision));
        let indices = Vec::from_iter(0..precision.rom_size as i64);
        let entries = bench.responses(
            1,
            &indices,
            |rom, &index| rom.index.next = index,
            |rom| rom.activation.val(),
        );
        (bench, entries)
    }

    fn precisions() -> impl Iterator<Item = Precision> {
        let sizes = Precision::ROM_SIZES.into_iter().zip([12, 4, 12, 7, 12]);
        sizes.map(|(rom_size, activation_bits)| Precision {
            rom_size,
            activation_bits,
            cost_bits: 12,
        })
    }

    #[test]
    fn entry_zero_is_zero_and_the_rest_are_the_sigmoid_in_the_middle_of_their_steps() {
        for precision in precisions() {
            let (entries, one) = (read(precision).1, f64::from(1 << precision.activation_bits));
            assert_eq!(entries[0], 0);
            for (index, &entry) in entries.iter().enumerate().skip(1) {
                let drive = -10.0 + 16.0 * (index as f64 + 0.5) / entries.len() as f64;
                let exact = (one / (1.0 + (-drive).exp())).min(one - 1.0);
                assert!((entry as f64 - exact).abs() <= 0.5, "entry {index} of {precision:?}");
            }
        }
    }

    #[test]
    #[ignore = "needs Icarus"]
    fn its_literal_verilog_has_the_same_entries() {
        precisions().for_each(|precision| read(precision).0.assert_same_in_icarus());
    }
}
