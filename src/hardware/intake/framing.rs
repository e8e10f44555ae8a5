//! The job stream.

use crate::hardware::id_cursor::IdCursor;
use crate::hardware::pairs::ports::{Chunk, Terms, span_number};
use crate::hdl::parts::{Data, Flow, Stream};
use crate::hdl::prelude::*;
use crate::job::Port;
use crate::job::packet::*;

const NO_VALUE: i64 = ABSENT as i64;
const TOO_LARGE: i64 = Status::TooLarge as i64;
const SHORT_PACKET: i64 = Status::ShortPacket as i64;
const LONG_PACKET: i64 = Status::LongPacket as i64;
const COST_OUT_OF_RANGE: i64 = Status::CostOutOfRange as i64;
const UNKNOWN_FLAG: i64 = Status::UnknownFlag as i64;

states! {
    /// The part of the packet that the next beat belongs to.
    enum Part {
        Shape,
        /// The limit and the flags, where they have a beat of their own.
        Options,
        Costs,
        Beyond,
    }
}

/// Takes one packet after each `open`, reads its header, and passes its costs on in chunks. Latency 2.
///
/// It reads to TLAST whatever the packet holds, so a bad job cannot put the next one out of step.
#[derive(LogicBlock, Documented, DocumentedFieldsOpt)]
pub struct Intake {
    about: About,
    reset: Reset,
    pub open: Signal<In, bool>,
    pub stream: Stream<Data<In>>,
    pub chunk: Flow<Chunk<Out>>,
    /// With the packet's last chunk. The terms are complete a cycle later.
    pub ended: Signal<Out, bool>,
    pub terms: Terms<Out>,
    cursor: IdCursor,
    accepted: Signal<Wire, bool>,
    keeps_listening: Signal<Wire, bool>,
    beat_ends: Signal<Wire, bool>,
    storing: Signal<Wire, bool>,
    row_ends: Signal<Wire, bool>,
    has_options: Signal<Wire, bool>,
    oversize: Signal<Wire, bool>,
    no_costs: Signal<Wire, bool>,
    options: Signal<Wire>,
    listening: Signal<Reg, bool>,
    /// The latest beat, which moves down by a chunk in each cycle.
    values: Vec<Signal<Reg>>,
    holding: Signal<Reg, bool>,
    final_beat: Signal<Reg, bool>,
    turn: Signal<Reg>,
    part: Signal<Reg, Part>,
    header_only: Signal<Reg, bool>,
    limit: Signal<Reg>,
    rows_left: Signal<Reg>,
    /// Falls below zero in a beat's padding.
    columns_left: Signal<Reg>,
    span: Signal<Reg>,
    base: Signal<Reg>,
    slot: Signal<Reg>,
    too_large: Signal<Reg, bool>,
    unknown_flag: Signal<Reg, bool>,
    too_long: Signal<Reg, bool>,
    out_of_range: Signal<Reg, bool>,
    any_forbidden: Signal<Reg, bool>,
    split_header: Const<bool>,
    limit_place: Const<usize>,
    chunk_values: Const<usize>,
    last_turn: Const,
    size: Const,
    cost_mask: Const,
    prohibitive: Const,
    slots: Const,
    slot_step: Const,
    span_stride: Const,
}

impl Intake {
    pub fn new(port: &Port) -> Self {
        let (core, beat) = (&port.core, values_per_beat(port.stream_bits));
        let slots = core.span() / port.alignment();
        Self {
            about: About::of::<Self>()
                .variant(port.stream_bits)
                .constants(named![VALUE_BITS, NO_VALUE, FLAG_MAXIMISE, FLAG_PRICES, FLAG_BITS])
                .constants(named![
                    TOO_LARGE,
                    SHORT_PACKET,
                    LONG_PACKET,
                    COST_OUT_OF_RANGE,
                    UNKNOWN_FLAG
                ]),
            reset: Reset,
            open: Signal::flag(),
            stream: Stream::new(Data::new(port.stream_bits)),
            chunk: Flow::new(Chunk::new(port)),
            ended: Signal::flag(),
            terms: Terms::new(core),
            cursor: IdCursor::new(core.row_ids()),
            accepted: Signal::flag(),
            keeps_listening: Signal::flag(),
            beat_ends: Signal::flag(),
            storing: Signal::flag(),
            row_ends: Signal::flag(),
            has_options: Signal::flag(),
            oversize: Signal::flag(),
            no_costs: Signal::flag(),
            options: Signal::unsigned(VALUE_BITS),
            listening: Signal::flag(),
            values: several(beat, || Signal::unsigned(VALUE_BITS)),
            holding: Signal::flag(),
            final_beat: Signal::flag(),
            turn: Signal::unsigned(bits_for(port.cycles_per_beat() - 1)),
            part: Signal::state(),
            header_only: Signal::flag(),
            limit: Signal::unsigned(VALUE_BITS),
            rows_left: Signal::unsigned(core.count_bits()),
            columns_left: Signal::signed(bits_for(core.size.max(beat)) + 1),
            span: span_number(core),
            base: Signal::unsigned(core.cost_address_bits()),
            slot: Signal::unsigned(bits_for(slots - 1)),
            too_large: Signal::flag(),
            unknown_flag: Signal::flag(),
            too_long: Signal::flag(),
            out_of_range: Signal::flag(),
            any_forbidden: Signal::flag(),
            split_header: Const::new(beat < HEADER_VALUES),
            limit_place: Const::new(2 % beat),
            chunk_values: Const::new(port.chunk()),
            last_turn: Const::count(port.cycles_per_beat() - 1),
            size: Const::count(core.size),
            cost_mask: Const::new(core.cost_mask()),
            prohibitive: Const::new(core.prohibitive_cost()),
            slots: Const::count(slots),
            slot_step: Const::count(port.chunk() / port.alignment()),
            span_stride: Const::count(core.span_stride()),
        }
    }
}

impl Logic for Intake {
    #[hdl_gen]
    fn update(&mut self) {
        self.accepted.next = self.stream.tvalid.val() && self.stream.tready.val();
        self.keeps_listening.next = !self.reset.val()
            && (self.open.val()
                || (self.listening.val() && !(self.accepted.val() && self.stream.tlast.val())));
        self.beat_ends.next = self.holding.val()
            && (self.last_turn.val() == 0 || self.turn.val() == self.last_turn.val());
        self.storing.next = self.holding.val() && self.part.val() == Part::Costs;
        self.row_ends.next = self.storing.val()
            && self.beat_ends.val()
            && self.columns_left.val() <= unsigned_cast(self.chunk_values.val());

        self.listening.next = self.keeps_listening.val();
        self.stream.tready.next = self.keeps_listening.val()
            && (self.last_turn.val() == 0
                || (!self.accepted.val()
                    && (!self.holding.val() || self.turn.val() >= self.last_turn.val() - 1)));
        self.holding.next = !self.reset.val()
            && (self.accepted.val() || (self.holding.val() && !self.beat_ends.val()));
        self.ended.next = !self.reset.val() && self.beat_ends.val() && self.final_beat.val();
        if self.last_turn.val() == 0 || self.accepted.val() {
            for word in 0..self.stream.tdata.len() {
                self.values[2 * word].next = self.stream.tdata[word].val();
                self.values[2 * word + 1].next = self.stream.tdata[word].val() >> VALUE_BITS;
            }
            self.final_beat.next = self.stream.tlast.val();
        } else if self.storing.val() {
            for place in self.chunk_values.val()..self.values.len() {
                self.values[place - self.chunk_values.val()].next = self.values[place].val();
            }
        }
        if self.last_turn.val() != 0 {
            if self.accepted.val() {
                self.turn.next = 0;
            } else {
                self.turn.next = self.turn.val() + 1;
            }
        }

        self.oversize.next =
            self.values[0].val() > self.size.val() || self.values[1].val() > self.size.val();
        self.no_costs.next =
            self.oversize.val() || self.values[0].val() == 0 || self.values[1].val() == 0;
        self.has_options.next = self.part.val() == Part::Options
            || (!self.split_header.val() && self.part.val() == Part::Shape);
        self.options.next = self.values[self.limit_place.val() + 1].val();
        if self.beat_ends.val() && self.has_options.val() {
            self.limit.next = self.values[self.limit_place.val()].val();
            self.terms.maximise.next = self.options.val().get_bit(FLAG_MAXIMISE);
            self.terms.wants_prices.next = self.options.val().get_bit(FLAG_PRICES);
            self.unknown_flag.next = (self.options.val() >> FLAG_BITS) != 0;
        }
        if self.beat_ends.val() {
            match self.part.val() {
                Part::Shape => {
                    self.terms.shape.rows.next = self.values[0].val();
                    self.terms.shape.columns.next = self.values[1].val();
                    self.rows_left.next = self.values[0].val();
                    self.too_large.next = self.oversize.val();
                    if self.split_header.val() {
                        self.header_only.next = self.no_costs.val();
                        self.part.next = Part::Options;
                    } else if self.no_costs.val() {
                        self.part.next = Part::Beyond;
                    } else {
                        self.part.next = Part::Costs;
                    }
                }
                Part::Options => {
                    if self.split_header.val() && self.header_only.val() {
                        self.part.next = Part::Beyond;
                    } else {
                        self.part.next = Part::Costs;
                    }
                }
                Part::Costs => {
                    if self.row_ends.val() {
                        self.rows_left.next = self.rows_left.val() - 1;
                    }
                    if self.row_ends.val() && self.rows_left.val() == 1 {
                        self.part.next = Part::Beyond;
                    }
                }
                Part::Beyond => self.too_long.next = true,
            }
        }

        self.cursor.rewind.next = self.open.val();
        self.cursor.step.next = self.row_ends.val();
        if self.part.val() == Part::Shape {
            self.columns_left.next = self.values[1].val();
        } else if self.row_ends.val() {
            self.columns_left.next = self.terms.shape.columns.val();
        } else if self.storing.val() {
            self.columns_left.next =
                self.columns_left.val() - unsigned_cast(self.chunk_values.val());
        }
        if self.open.val() || self.row_ends.val() {
            self.span.next = 0;
            self.base.next = 0;
            self.slot.next = 0;
        } else if self.storing.val() && self.slot.val() >= self.slots.val() - self.slot_step.val() {
            self.span.next = self.span.val() + 1;
            self.base.next = self.base.val() + self.span_stride.val();
            self.slot.next = self.slot.val() - (self.slots.val() - self.slot_step.val());
        } else if self.storing.val() {
            self.slot.next = self.slot.val() + self.slot_step.val();
        }

        self.chunk.valid.next =
            !self.reset.val() && self.storing.val() && self.columns_left.val() > 0;
        self.chunk.ends_row.next =
            self.columns_left.val() <= unsigned_cast(self.chunk_values.val());
        self.chunk.row.next = self.cursor.id.val();
        self.chunk.span.next = self.span.val();
        self.chunk.base.next = self.base.val();
        self.chunk.slot.next = self.slot.val();
        for place in 0..self.chunk_values.val() {
            self.chunk.present[place].next = false;
            self.chunk.allowed[place].next = false;
            self.chunk.costs[place].next = 0;
            if self.storing.val() && self.columns_left.val() > unsigned_cast(place) {
                self.chunk.present[place].next = true;
                self.chunk.allowed[place].next = self.values[place].val() != NO_VALUE;
                if self.terms.maximise.val() {
                    self.chunk.costs[place].next = self.values[place].val() ^ self.cost_mask.val();
                } else {
                    self.chunk.costs[place].next = self.values[place].val();
                }
                if self.values[place].val() == NO_VALUE {
                    self.any_forbidden.next = true;
                } else if self.values[place].val() >= self.cost_mask.val() {
                    self.out_of_range.next = true;
                }
            }
        }

        self.terms.limited.next = self.limit.val() != NO_VALUE;
        if self.limit.val() == NO_VALUE {
            self.terms.exit.next = self.prohibitive.val();
        } else if self.terms.maximise.val() {
            self.terms.exit.next = self.cost_mask.val() - self.limit.val();
        } else {
            self.terms.exit.next = self.limit.val();
        }
        self.terms.dense_square.next = self.terms.shape.rows.val()
            == self.terms.shape.columns.val()
            && !self.terms.limited.val()
            && !self.any_forbidden.val();
        if self.too_large.val() {
            self.terms.error.next = TOO_LARGE;
        } else if self.unknown_flag.val() {
            self.terms.error.next = UNKNOWN_FLAG;
        } else if self.part.val() != Part::Beyond {
            self.terms.error.next = SHORT_PACKET;
        } else if self.too_long.val() {
            self.terms.error.next = LONG_PACKET;
        } else if self.out_of_range.val() {
            self.terms.error.next = COST_OUT_OF_RANGE;
        } else {
            self.terms.error.next = 0;
        }

        if self.open.val() {
            self.part.next = Part::Shape;
            self.unknown_flag.next = false;
            self.too_long.next = false;
            self.out_of_range.next = false;
            self.any_forbidden.next = false;
        }
    }
}
