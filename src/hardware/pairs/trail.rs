//! What a search has passed.

use super::ports::Recall;
use crate::hardware::prelude::*;

bundle! {
    /// A row or a column, and a distance that belongs to it.
    pub struct Mark<K>(core: &Parameters, id_bits: u32) {
        id: Signal<K> = Signal::unsigned(id_bits),
        distance: Signal<K> = price(core),
    }
}

declare! {
    /// A stack of marks. From the third cycle after `unwind`, it gives one in each cycle, the
    /// latest first.
    pub struct Trail(core: &Parameters, id_bits: u32) {
        { let mark_bits = core.price_bits() + id_bits; }
        about: About = About::of::<Self>().variant(id_bits),
        reset: Reset,
        pub pushed: Flow<Mark<In>> = Flow::new(Mark::new(core, id_bits)),
        pub page: Signal<In, bool>,
        /// Refuses a mark, and takes the last one back if that is of the other page.
        pub recall: Recall<In> = Recall::new(),
        /// At least two cycles after the last mark.
        pub unwind: Signal<In, bool>,
        pub popped: Flow<Mark<Out>> = Flow::new(Mark::new(core, id_bits)),
        /// It falls before the last two marks leave.
        pub busy: Signal<Out, bool>,
        /// The count wraps in an address, so the last of `size` marks may be at 0.
        marks: Ram = Ram::new(1 << core.index_bits(), mark_bits),
        grows: Signal<Wire, bool>,
        last_page: Signal<Reg, bool>,
        count: Signal<Reg> = Signal::unsigned(core.count_bits()),
        storing: Signal<Reg, bool>,
        stored: Signal<Reg> = Signal::unsigned(mark_bits),
        fetched: Signal<Reg, bool>,
        id_bits: Const = Const::new(id_bits.into()),
    }
}

impl Logic for Trail {
    #[hdl_gen]
    fn update(&mut self) {
        self.grows.next = self.pushed.valid.val() && !self.recall.now.val();
        if self.recall.now.val() {
            self.last_page.next = self.recall.kept_page.val();
        } else if self.pushed.valid.val() {
            self.last_page.next = self.page.val();
        }
        self.storing.next = !self.reset.val() && self.grows.val();
        self.stored.next =
            (self.pushed.distance.val() << self.id_bits.val()) | self.pushed.id.val();
        self.marks.write.next = self.storing.val();
        self.marks.write_address.next = self.count.val();
        self.marks.write_data.next = self.stored.val();
        self.marks.read_address.next = self.count.val();
        if self.reset.val() {
            self.count.next = 0;
        } else if self.grows.val() {
            self.count.next = self.count.val() + 1;
        } else if self.busy.val()
            || (self.recall.now.val() && self.last_page.val() != self.recall.kept_page.val())
        {
            self.count.next = self.count.val() - 1;
        }

        self.busy.next = !self.reset.val()
            && ((self.unwind.val() && self.count.val() != 0)
                || (self.busy.val() && self.count.val() != 1));
        self.fetched.next = !self.reset.val() && self.busy.val();
        self.popped.valid.next = !self.reset.val() && self.fetched.val();
        self.popped.id.next = self.marks.read_data.val();
        self.popped.distance.next = self.marks.read_data.val() >> self.id_bits.val();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hdl::bench::Bench;
    use crate::spec::samples::core;

    #[test]
    fn any_number_of_marks_comes_back_in_reverse() {
        let mut bench = Bench::new(Trail::new(&core(8, 2, 2), 3));
        for count in [3, 0, 8, 1] {
            let marks = Vec::from_iter((0..count).map(|id| (id, 40 - 17 * id)));
            for &(id, distance) in &marks {
                (bench.pushed.id.next, bench.pushed.distance.next) = (id, distance);
                bench.pulse(|trail| &mut trail.pushed.valid);
            }
            bench.tick();
            bench.pulse(|trail| &mut trail.unwind);
            bench.run(2);
            for &mark in marks.iter().rev() {
                let popped = &bench.popped;
                assert!(popped.valid.val());
                assert_eq!((popped.id.val(), popped.distance.val()), mark);
                bench.tick();
            }
            assert!(!bench.popped.valid.val() && !bench.busy.val());
        }
    }
}
