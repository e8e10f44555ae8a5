//! The result stream.

use super::ports::{Found, Pair};
use crate::hardware::id_cursor::IdCursor;
use crate::hardware::intake::Terms;
use crate::hardware::prelude::*;
use crate::job::packet::{RESULT_COUNT, Status};
use crate::job::pairs::packet::UNMATCHED;

const NO_COLUMN: i64 = UNMATCHED as i64;
const INFEASIBLE: i64 = Status::Infeasible as i64;

/// A row's column, above whether it has one.
fn answer<K: Kind>(core: &Parameters) -> Signal<K> {
    Signal::unsigned(core.index_bits() + 1)
}

states! {
    /// The word that is next, or what it waits for.
    enum Word {
        Status,
        Total,
        Column,
        AskingRow,
        ReadingRow,
        TakingRow,
        AskingColumn,
        TakingColumn,
        Price,
        /// The last word is on offer.
        Leaving,
    }
}

declare! {
    /// Sends a job's result, from the cycle after `start`. The pairs leave at one in each cycle.
    ///
    /// It keeps its own copy of each row's column, as a plain number.
    pub struct ResultWriter(core: &Parameters) {
        {
            let is_set = |bit: &u32| core.span() >> bit & 1 == 1;
            let span_bits = Vec::from_iter((0..usize::BITS).filter(is_set));
        }
        about: About = About::of::<Self>().constants(named![NO_COLUMN, INFEASIBLE, RESULT_COUNT]),
        reset: Reset,
        pub start: Signal<In, bool>,
        pub terms: Terms<In> = Terms::new(core),
        pub pair: Flow<Pair<In>> = Flow::new(Pair::new(core)),
        pub pairs: Signal<In> = Signal::unsigned(core.count_bits()),
        pub total: Signal<In> = Signal::unsigned(core.total_bits()),
        pub asked_row: Signal<Out> = row_id(core),
        pub row_price: Signal<In> = price(core),
        /// Asks the scanner for the next column's price.
        pub probe: Signal<Out, bool>,
        pub found: Flow<Found<In>> = Flow::new(Found::new(core)),
        pub stream: Stream<Data<Out>> = Stream::new(Data::new(WORD_BITS)),
        /// The last beat has been taken.
        pub done: Signal<Out, bool>,
        answers: Ram = Ram::new(core.row_ids().depth(), core.index_bits() + 1),
        cursor: IdCursor = IdCursor::new(core.row_ids()),
        free: Signal<Wire, bool>,
        offering: Signal<Wire, bool>,
        row_ends: Signal<Wire, bool>,
        rewinding: Signal<Wire, bool>,
        /// The pair's column, as the sum of a shifted span number for each bit of the span.
        column: Vec<Signal<Wire>> =
            several(span_bits.len() + 1, || Signal::unsigned(core.index_bits())),
        answer: Signal<Wire> = answer(core),
        moved: Signal<Reg, bool>,
        held_answer: Signal<Reg> = answer(core),
        storing: Signal<Reg, bool>,
        stored_row: Signal<Reg> = row_id(core),
        stored_answer: Signal<Reg> = answer(core),
        word: Signal<Reg, Word> = Signal::state(),
        words_left: Signal<Reg> = Signal::unsigned(bits_for(3 * core.size + 1)),
        rows_left: Signal<Reg> = Signal::unsigned(core.count_bits()),
        /// `rows_left` is 1, or is 0. Compared ahead, since they steer the cursor.
        last_row: Signal<Reg, bool>,
        no_row: Signal<Reg, bool>,
        empty: Signal<Reg, bool>,
        price: Signal<Reg> = price(core),
        span_bit: Vec<Const> = span_bits.iter().map(|&bit| Const::new(bit.into())).collect(),
        place_bits: Const = Const::new(core.column_ids().place_bits().into()),
        place_mask: Const = Const::new(core.column_ids().place_mask()),
        cost_mask: Const = Const::new(core.cost_mask()),
    }
}

impl Logic for ResultWriter {
    #[hdl_gen]
    fn update(&mut self) {
        self.column[0].next = self.pair.column.val() & self.place_mask.val();
        for term in 0..self.span_bit.len() {
            self.column[term + 1].next = self.column[term].val()
                + ((self.pair.column.val() >> self.place_bits.val()) << self.span_bit[term].val());
        }
        self.storing.next = self.pair.valid.val();
        self.stored_row.next = self.pair.row.val();
        for term in self.span_bit.len()..self.column.len() {
            self.stored_answer.next =
                (self.column[term].val() << 1) | unsigned_cast(self.pair.matched.val());
        }
        self.answers.write.next = self.storing.val();
        self.answers.write_address.next = self.stored_row.val();
        self.answers.write_data.next = self.stored_answer.val();

        self.free.next = !self.stream.tvalid.val() || self.stream.tready.val();
        self.offering.next = self.free.val()
            && (self.word.val() == Word::Total
                || self.word.val() == Word::Column
                || self.word.val() == Word::Price);
        self.row_ends.next =
            self.offering.val() && self.word.val() != Word::Total && !self.no_row.val();
        self.rewinding.next =
            self.word.val() == Word::Status || (self.row_ends.val() && self.last_row.val());
        if self.rewinding.val() {
            self.asked_row.next = 0;
        } else if self.row_ends.val() {
            self.asked_row.next = self.cursor.following.val();
        }
        self.cursor.rewind.next = self.rewinding.val();
        self.cursor.step.next = self.offering.val() && !self.no_row.val();
        // The memory is read a row ahead, so that TREADY need not reach its address.
        self.answers.read_address.next = self.cursor.id.val();
        self.moved.next = self.free.val();
        if self.moved.val() {
            self.answer.next = self.answers.read_data.val();
        } else {
            self.answer.next = self.held_answer.val();
        }
        self.held_answer.next = self.answer.val();
        // The rows are counted twice: for their columns, and for their prices.
        if self.word.val() == Word::Status
            || (self.word.val() == Word::Column && self.free.val() && self.last_row.val())
        {
            self.rows_left.next = self.terms.shape.rows.val();
            self.last_row.next = self.terms.shape.rows.val() == 1;
            self.no_row.next = self.terms.shape.rows.val() == 0;
        } else if self.row_ends.val() {
            self.rows_left.next = self.rows_left.val() - 1;
            self.last_row.next = self.rows_left.val() == 2;
            self.no_row.next = self.last_row.val();
        }

        self.empty.next = self.terms.shape.rows.val() == 0 || self.terms.shape.columns.val() == 0;
        self.probe.next = !self.reset.val() && self.word.val() == Word::AskingColumn;
        self.done.next =
            !self.reset.val() && self.word.val() == Word::Leaving && self.stream.tready.val();
        match self.word.val() {
            Word::Status => {
                if self.terms.wants_prices.val() {
                    self.words_left.next =
                        1 + (self.terms.shape.rows.val() << 1) + self.terms.shape.columns.val();
                } else {
                    self.words_left.next = 1 + self.terms.shape.rows.val();
                }
                self.stream.tlast.next = self.terms.error.val() != 0;
                if self.terms.error.val() != 0 {
                    self.stream.tdata[0].next = self.terms.error.val();
                } else if self.terms.limited.val()
                    || self.pairs.val() == self.terms.shape.rows.val()
                    || self.pairs.val() == self.terms.shape.columns.val()
                {
                    self.stream.tdata[0].next = self.pairs.val() << RESULT_COUNT;
                } else {
                    self.stream.tdata[0].next = (self.pairs.val() << RESULT_COUNT) | INFEASIBLE;
                }
                if self.start.val() && self.terms.error.val() != 0 {
                    self.word.next = Word::Leaving;
                } else if self.start.val() {
                    self.word.next = Word::Total;
                }
            }
            Word::Total => {
                if self.free.val() {
                    self.stream.tdata[0].next = self.total.val();
                    if self.no_row.val() {
                        self.word.next = Word::AskingColumn;
                    } else {
                        self.word.next = Word::Column;
                    }
                }
            }
            Word::Column => {
                if self.free.val() {
                    if !self.empty.val() && self.answer.val().get_bit(0) {
                        self.stream.tdata[0].next = self.answer.val() >> 1;
                    } else {
                        self.stream.tdata[0].next = NO_COLUMN;
                    }
                    if self.last_row.val() {
                        self.word.next = Word::AskingRow;
                    }
                }
            }
            Word::AskingRow => self.word.next = Word::ReadingRow,
            Word::ReadingRow => self.word.next = Word::TakingRow,
            Word::TakingRow => {
                if self.terms.maximise.val() {
                    self.price.next = self.cost_mask.val() - self.row_price.val();
                } else {
                    self.price.next = self.row_price.val();
                }
                self.word.next = Word::Price;
            }
            Word::AskingColumn => self.word.next = Word::TakingColumn,
            Word::TakingColumn => {
                if self.terms.maximise.val() {
                    self.price.next = self.found.distance.val();
                } else {
                    self.price.next = -self.found.distance.val();
                }
                if self.found.valid.val() {
                    self.word.next = Word::Price;
                }
            }
            Word::Price => {
                if self.free.val() {
                    if self.empty.val() {
                        self.stream.tdata[0].next = 0;
                    } else {
                        self.stream.tdata[0].next = self.price.val();
                    }
                    if !self.last_row.val() && !self.no_row.val() {
                        self.word.next = Word::AskingRow;
                    } else {
                        self.word.next = Word::AskingColumn;
                    }
                }
            }
            Word::Leaving => {
                if self.stream.tready.val() {
                    self.word.next = Word::Status;
                }
            }
        }
        if self.offering.val() {
            self.words_left.next = self.words_left.val() - 1;
            self.stream.tlast.next = self.words_left.val() == 1;
            if self.words_left.val() == 1 {
                self.word.next = Word::Leaving;
            }
        }
        self.stream.tvalid.next =
            !self.reset.val() && (self.start.val() || self.offering.val() || !self.free.val());
        if self.reset.val() {
            self.word.next = Word::Status;
        }
    }
}
