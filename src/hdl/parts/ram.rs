//! Memories with a registered read.

#[cfg(test)]
pub mod fault;
#[cfg(test)]
mod tests;

use crate::hdl::prelude::*;

/// The words of a memory. A one-word memory gets two, so that its address has a bit.
struct Storage {
    words: Vec<i64>,
    bits: u32,
}

impl Storage {
    fn new(depth: usize, bits: u32) -> Self {
        Self { words: vec![0; depth.max(2)], bits }
    }

    /// Reads beyond the depth happen while idle, and nothing uses them.
    fn read(&self, address: i64) -> i64 {
        #[cfg(test)]
        if let Some(word) = fault::read(self, address as usize) {
            return word;
        }
        self.words.get(address as usize).copied().unwrap_or(0)
    }

    fn write(&mut self, address: i64, word: i64) {
        #[cfg(test)]
        let Some(address) = fault::landing(self, address as usize).map(|to| to as i64) else {
            return;
        };
        self.words[address as usize] = word;
    }

    fn address<K: crate::hdl::Kind>(&self) -> Signal<K> {
        Signal::unsigned(bits_for(self.words.len() - 1))
    }

    fn size(&self) -> String {
        format!("{}x{}", self.words.len(), self.bits)
    }

    fn verilog(&self, template: &str) -> ast::Verilog {
        let text = template.replace("@MSB@", &(self.bits - 1).to_string());
        ast::Verilog::Custom(text.replace("@LAST@", &(self.words.len() - 1).to_string()))
    }
}

declare! {
    /// A memory with one write port and one read port. Read latency 1.
    pub struct Ram(depth: usize, bits: u32) {
        { let storage = Storage::new(depth, bits); }
        about: About = About::of::<Self>().variant(storage.size()),
        pub write: Signal<In, bool>,
        pub write_address: Signal<In> = storage.address(),
        pub write_data: Signal<In> = Signal::unsigned(bits),
        pub read_address: Signal<In> = storage.address(),
        pub read_data: Signal<Out> = Signal::unsigned(bits),
        _storage: Storage = storage,
    }
}

impl Logic for Ram {
    fn update(&mut self) {
        let address = self.read_address.val();
        self.read_data.next = self._storage.read(address);
        if self.write.val() {
            self._storage.write(self.write_address.val(), self.write_data.val());
            // Real memories give anything on a collision. Spoil the word, so that relying on it
            // shows.
            if address == self.write_address.val() {
                self.read_data.next = !self.read_data.next;
            }
        }
    }

    fn hdl(&self) -> ast::Verilog {
        self._storage.verilog(include_str!("ram.v"))
    }
}

declare! {
    /// A memory that writes or reads at one address. Read latency 1.
    pub struct SinglePortRam(depth: usize, bits: u32) {
        { let storage = Storage::new(depth, bits); }
        about: About = About::of::<Self>().variant(storage.size()),
        pub write: Signal<In, bool>,
        pub address: Signal<In> = storage.address(),
        pub write_data: Signal<In> = Signal::unsigned(bits),
        pub read_data: Signal<Out> = Signal::unsigned(bits),
        _storage: Storage = storage,
    }
}

impl Logic for SinglePortRam {
    fn update(&mut self) {
        if self.write.val() {
            self._storage.write(self.address.val(), self.write_data.val());
        } else {
            self.read_data.next = self._storage.read(self.address.val());
        }
    }

    fn hdl(&self) -> ast::Verilog {
        self._storage.verilog(include_str!("single_port_ram.v"))
    }
}
