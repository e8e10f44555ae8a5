//! Which columns are taken.

use super::ports::Pair;
use crate::hardware::prelude::*;

const BIT_BITS: u32 = WORD_BITS.ilog2();
const BIT_MASK: i64 = WORD_BITS as i64 - 1;

declare! {
    /// A bit for each column, which a pair sets. They are registers, so that one cycle clears them.
    /// Latency 1.
    pub struct Occupancy(core: &Parameters) {
        {
            let ids = core.column_ids();
            let taken = Words::new(ids.depth() as u32, WORD_BITS);
        }
        about: About = About::of::<Self>().constants(named![BIT_BITS, BIT_MASK]),
        pub clear: Signal<In, bool>,
        pub pair: Flow<Pair<In>> = Flow::new(Pair::new(core)),
        pub column: Signal<In> = column_id(core),
        /// Whether `column` is taken, by each word: one choice among all bits is too slow for a
        /// cycle.
        pub column_taken: Vec<Signal<Out, bool>> = several(taken.len(), Signal::flag),
        pub span: Signal<In> = span_number(core),
        pub span_taken: Vec<Signal<Out, bool>> = several(ids.places, Signal::flag),
        /// Bit `id % 32` of word `id / 32`.
        taken: Words<Reg> = taken,
        pair_bit: Signal<Wire> = Signal::unsigned(WORD_BITS),
        span_ids: Vec<Signal<Wire>> = several(ids.places, || column_id(core)),
        place_bits: Const = Const::new(ids.place_bits().into()),
    }
}

impl Logic for Occupancy {
    #[hdl_gen]
    fn update(&mut self) {
        self.pair_bit.next = 1 << (self.pair.column.val() & BIT_MASK);
        for place in 0..self.span_taken.len() {
            self.span_ids[place].next =
                (self.span.val() << self.place_bits.val()) | unsigned_cast(place);
            self.span_taken[place].next = false;
        }
        for word in 0..self.taken.len() {
            if self.clear.val() {
                self.taken[word].next = 0;
            } else if self.pair.valid.val()
                && self.pair.matched.val()
                && (self.pair.column.val() >> BIT_BITS) == unsigned_cast(word)
            {
                self.taken[word].next = self.taken[word].val() | self.pair_bit.val();
            }
            self.column_taken[word].next = (self.column.val() >> BIT_BITS) == unsigned_cast(word)
                && self.taken[word].val().get_bit(self.column.val() & BIT_MASK);
            for place in 0..self.span_taken.len() {
                if (self.span_ids[place].val() >> BIT_BITS) == unsigned_cast(word)
                    && self.taken[word].val().get_bit(self.span_ids[place].val() & BIT_MASK)
                {
                    self.span_taken[place].next = true;
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hdl::bench::Bench;
    use crate::spec::samples::core;

    #[test]
    fn a_column_is_taken_from_its_pair_to_the_next_clear() {
        let mut bench = Bench::new(Occupancy::new(&core(70, 1, 3)));
        let id = |column: i64| (column / 3) << 2 | (column % 3);
        for taken in [[0, 25, 69], [23, 24, 47]] {
            bench.pulse(|occupancy| &mut occupancy.clear);
            for column in 0..70 {
                (bench.pair.column.next, bench.pair.matched.next) =
                    (id(column), taken.contains(&column));
                bench.pulse(|occupancy| &mut occupancy.pair.valid);
            }
            for column in 0..70 {
                (bench.column.next, bench.span.next) = (id(column), column / 3);
                bench.tick();
                let by_column = bench.column_taken.iter().any(Signal::val);
                let found = [by_column, bench.span_taken[column as usize % 3].val()];
                assert_eq!(found, [taken.contains(&column); 2], "{column}");
            }
        }
    }
}
