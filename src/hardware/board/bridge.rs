//! The board's end of the serial protocol.

use crate::hardware::link::{
    self, HEADER_ARGUMENT, HEADER_OPERATION, HEADER_SEQUENCE, MOST_WORDS, OPERATION_BITS, ORDERED,
    PEEK, QUIET, READ, RECEIVE, REPORT, RESET, SEND, SEND_LAST, SYNC, WRITE,
};
use crate::hardware::prelude::*;

const POLYNOMIAL: i64 = link::CRC.poly.reverse_bits() as i64;
const CRC_START: i64 = link::CRC.init as i64;
const INDEX_BITS: u32 = MOST_WORDS.ilog2();
const TOP_BIT: i64 = WORD_BITS as i64 - 1;
const BYTE: i64 = 0xFF;
const HEADER_ORDERED: u32 = HEADER_OPERATION + ORDERED;
const HEADER_QUIET: u32 = HEADER_OPERATION + QUIET;
/// The bits of a header that are the same in every request: `SYNC`, and the unused flags.
const FIXED_BITS: i64 = BYTE
    | (BYTE >> OPERATION_BITS << OPERATION_BITS & !(1 << ORDERED | 1 << QUIET)) << HEADER_OPERATION;

states! {
    /// Those up to `Skip` listen to the line, silence ends those up to `Transfer`, and those from
    /// `SayWords` on talk.
    enum State {
        HearHeader,
        Choose,
        HearPayload,
        HearCrc,
        Skip,
        AddressWord,
        AwaitWord,
        BeginTransfer,
        Transfer,
        Watch,
        NextWord,
        BeginReport,
        BeginReply,
        SayWords,
        SayCrc,
    }
}

declare! {
    /// Buffers a request, acts on the core's bus if its CRC is good and it is new, and replies.
    ///
    /// Requests and replies have a half of the buffer each, so that a damaged request cannot spoil
    /// a reply that may have to be sent again.
    pub struct Bridge(slow_ram: bool) {
        about: About = About::of::<Self>().constants(named![
            POLYNOMIAL,
            CRC_START,
            INDEX_BITS,
            TOP_BIT,
            FIXED_BITS,
            SYNC,
            HEADER_SEQUENCE,
            HEADER_OPERATION,
            HEADER_QUIET,
            HEADER_ORDERED,
            HEADER_ARGUMENT,
            WRITE,
            READ,
            SEND,
            SEND_LAST,
            RECEIVE,
            RESET,
            PEEK,
            REPORT,
        ]),
        reset: Reset,
        pub heard: Signal<In, bool>,
        pub heard_bit: Signal<In, bool>,
        pub silent: Signal<In, bool>,
        pub talking: Signal<Out, bool>,
        pub said_bit: Signal<Out, bool>,
        pub said: Signal<In, bool>,
        /// The register address, and the data for a write or for the input stream.
        pub argument: Signal<Out> = Signal::unsigned(u8::BITS),
        pub word: Signal<Out> = Signal::unsigned(WORD_BITS),
        pub write_valid: Signal<Out, bool>,
        pub write_ready: Signal<In, bool>,
        pub arvalid: Signal<Out, bool>,
        pub arready: Signal<In, bool>,
        pub rdata: Signal<In> = Signal::unsigned(WORD_BITS),
        pub rvalid: Signal<In, bool>,
        pub in_valid: Signal<Out, bool>,
        pub in_last: Signal<Out, bool>,
        pub in_ready: Signal<In, bool>,
        pub out_data: Signal<In> = Signal::unsigned(WORD_BITS),
        pub out_valid: Signal<In, bool>,
        pub out_ready: Signal<Out, bool>,
        pub core_reset: Signal<Out, bool>,
        buffer: SinglePortRam = SinglePortRam::new(Self::BUFFER_SHAPE.0, WORD_BITS),
        buffered_word: Signal<Wire> = Signal::unsigned(WORD_BITS),
        listening: Signal<Wire, bool>,
        last_index: Signal<Wire> = Signal::unsigned(INDEX_BITS),
        /// How far the request's number is ahead of the answered one.
        lead: Signal<Wire> = Signal::unsigned(u8::BITS),
        cut_off: Signal<Wire, bool>,
        state: Signal<Reg, State> = Signal::state(),
        restart: Signal<Reg, bool>,
        /// The restart leads to a report.
        reporting: Signal<Reg, bool>,
        /// The latest good request was ordered, so the host understands reports.
        reports_wanted: Signal<Reg, bool>,
        was_silent: Signal<Reg, bool>,
        /// Zeros are padding until a frame begins, as the first bit of `SYNC` is a one.
        between_frames: Signal<Reg, bool>,
        /// A bit is entering or leaving `word` and `crc`.
        shifting: Signal<Reg, bool>,
        shifted_bit: Signal<Reg, bool>,
        bit_count: Signal<Reg> = Signal::unsigned(WORD_BITS.ilog2()),
        word_ended: Signal<Reg, bool>,
        /// A cycle after `word_ended`, when these three checks have settled.
        judging: Signal<Reg, bool>,
        crc_good: Signal<Reg, bool>,
        in_turn: Signal<Reg, bool>,
        repeated: Signal<Reg, bool>,
        crc: Signal<Reg> = Signal::unsigned(WORD_BITS),
        request_number: Signal<Reg> = Signal::unsigned(u8::BITS),
        answered_number: Signal<Reg> = Signal::unsigned(u8::BITS),
        well_formed: Signal<Reg, bool>,
        operation: Signal<Reg> = Signal::unsigned(OPERATION_BITS),
        ordered: Signal<Reg, bool>,
        quiet: Signal<Reg, bool>,
        index: Signal<Reg> = Signal::unsigned(INDEX_BITS),
        has_reply: Signal<Reg, bool>,
        at_last_word: Signal<Reg, bool>,
        /// The reply's final word is being said.
        said_all: Signal<Reg, bool>,
        /// An ECP5's block RAM takes most of a cycle to read, so there its word is registered
        /// again.
        held_word: Signal<Reg> = Signal::unsigned(WORD_BITS),
        slow_ram: Const<bool> = Const::new(slow_ram),
    }
}

impl Bridge {
    /// The depth and the width of the buffer.
    pub const BUFFER_SHAPE: (usize, usize) = (2 * MOST_WORDS, WORD_BITS as usize);
}

#[expect(clippy::collapsible_match, reason = "`hdl_gen` would leave a guard out of the Verilog")]
impl Logic for Bridge {
    #[hdl_gen]
    fn update(&mut self) {
        self.listening.next = self.state.val() <= State::Skip;
        self.has_reply.next = self.operation.val() == READ
            || self.operation.val() == RECEIVE
            || self.operation.val() == PEEK;
        self.last_index.next = self.argument.val();
        self.at_last_word.next = self.operation.val() == WRITE
            || self.operation.val() == READ
            || self.operation.val() == PEEK
            || self.index.val() == self.last_index.val();
        self.buffer.address.next =
            (unsigned_cast(self.has_reply.val()) << INDEX_BITS) | self.index.val();
        if self.slow_ram.val() {
            self.held_word.next = self.buffer.read_data.val();
            self.buffered_word.next = self.held_word.val();
        } else {
            self.buffered_word.next = self.buffer.read_data.val();
        }
        self.buffer.write_data.next = self.word.val();
        self.buffer.write.next = (self.state.val() == State::HearPayload && self.word_ended.val())
            || (self.state.val() == State::NextWord && self.has_reply.val());

        // Saying the CRC's own lowest bit cancels its feedback, so it simply shifts out.
        self.talking.next = self.state.val() >= State::SayWords;
        if self.state.val() == State::SayCrc {
            self.said_bit.next = self.crc.val().get_bit(0);
        } else {
            self.said_bit.next = self.word.val().get_bit(0);
        }
        if self.listening.val() {
            self.shifting.next =
                self.heard.val() && (self.heard_bit.val() || !self.between_frames.val());
            self.shifted_bit.next = self.heard_bit.val();
        } else {
            self.shifting.next = self.said.val();
            self.shifted_bit.next = self.said_bit.val();
        }
        self.word_ended.next = self.shifting.val() && self.bit_count.val() == TOP_BIT;
        if self.shifting.val() {
            self.between_frames.next = false;
            self.bit_count.next = self.bit_count.val() + 1;
            self.word.next =
                (unsigned_cast(self.shifted_bit.val()) << TOP_BIT) | (self.word.val() >> 1);
            if self.crc.val().get_bit(0) != self.shifted_bit.val() {
                self.crc.next = (self.crc.val() >> 1) ^ POLYNOMIAL;
            } else {
                self.crc.next = self.crc.val() >> 1;
            }
        }
        self.judging.next = self.word_ended.val() && self.state.val() == State::HearCrc;
        self.crc_good.next = self.crc.val() == 0;
        self.lead.next = self.request_number.val() - self.answered_number.val();
        if self.ordered.val() && self.operation.val() == RESET {
            self.in_turn.next = true;
            self.repeated.next = false;
        } else {
            self.in_turn.next = !self.ordered.val() || (self.lead.val() >> 1) == 0;
            self.repeated.next = self.request_number.val() == self.answered_number.val();
        }

        self.core_reset.next = false;
        match self.state.val() {
            State::HearHeader => {
                self.request_number.next = self.word.val() >> HEADER_SEQUENCE;
                self.well_formed.next = (self.word.val() & FIXED_BITS) == SYNC;
                self.operation.next = self.word.val() >> HEADER_OPERATION;
                self.ordered.next = self.word.val().get_bit(HEADER_ORDERED);
                self.quiet.next = self.word.val().get_bit(HEADER_QUIET);
                self.argument.next = self.word.val() >> HEADER_ARGUMENT;
                self.index.next = 0;
                if self.word_ended.val() {
                    self.state.next = State::Choose;
                }
            }
            State::Choose => {
                if !self.well_formed.val()
                    || self.operation.val() == REPORT
                    || (!self.ordered.val() && (self.quiet.val() || self.operation.val() == PEEK))
                {
                    self.state.next = State::Skip;
                } else if self.operation.val() == READ || self.operation.val() >= RECEIVE {
                    self.state.next = State::HearCrc;
                } else {
                    self.state.next = State::HearPayload;
                }
            }
            State::HearPayload => {
                if self.word_ended.val() {
                    self.index.next = self.index.val() + 1;
                    if self.at_last_word.val() {
                        self.state.next = State::HearCrc;
                    }
                }
            }
            State::HearCrc => {
                self.index.next = 0;
                if self.judging.val() {
                    if !self.crc_good.val() || !self.in_turn.val() {
                        self.state.next = State::Skip;
                    } else if self.repeated.val() || self.operation.val() == RESET {
                        self.core_reset.next = !self.repeated.val();
                        self.state.next = State::BeginReply;
                    } else {
                        self.state.next = State::AddressWord;
                    }
                }
            }
            State::AddressWord => self.state.next = State::AwaitWord,
            State::AwaitWord => self.state.next = State::BeginTransfer,
            State::BeginTransfer => {
                self.word.next = self.buffered_word.val();
                self.write_valid.next = self.operation.val() == WRITE;
                self.arvalid.next = self.operation.val() == READ;
                self.in_valid.next =
                    self.operation.val() == SEND || self.operation.val() == SEND_LAST;
                self.in_last.next = self.operation.val() == SEND_LAST && self.at_last_word.val();
                self.out_ready.next = self.operation.val() == RECEIVE;
                if self.operation.val() == PEEK {
                    self.state.next = State::Watch;
                } else {
                    self.state.next = State::Transfer;
                }
            }
            State::Transfer => {
                if self.out_ready.val() {
                    self.word.next = self.out_data.val();
                } else if self.has_reply.val() {
                    self.word.next = self.rdata.val();
                }
                if self.arready.val() {
                    self.arvalid.next = false;
                }
                if self.write_ready.val()
                    || self.rvalid.val()
                    || (self.in_valid.val() && self.in_ready.val())
                    || (self.out_valid.val() && self.out_ready.val())
                {
                    self.write_valid.next = false;
                    self.in_valid.next = false;
                    self.out_ready.next = false;
                    self.state.next = State::NextWord;
                }
            }
            State::Watch => {
                self.word.next = self.out_data.val();
                if self.out_valid.val() {
                    self.state.next = State::NextWord;
                }
            }
            State::NextWord => {
                self.index.next = self.index.val() + 1;
                if self.at_last_word.val() {
                    self.state.next = State::BeginReply;
                } else {
                    self.state.next = State::AddressWord;
                }
            }
            State::BeginReport => {
                self.request_number.next = self.answered_number.val();
                self.operation.next = REPORT;
                self.ordered.next = true;
                self.quiet.next = false;
                self.has_reply.next = false;
                self.state.next = State::BeginReply;
            }
            State::BeginReply => {
                self.reports_wanted.next = self.ordered.val();
                self.between_frames.next = true;
                self.answered_number.next = self.request_number.val();
                self.word.next = SYNC
                    | (self.request_number.val() << HEADER_SEQUENCE)
                    | (self.operation.val() << HEADER_OPERATION)
                    | (unsigned_cast(self.quiet.val()) << HEADER_QUIET)
                    | (unsigned_cast(self.ordered.val()) << HEADER_ORDERED)
                    | (self.argument.val() << HEADER_ARGUMENT);
                self.crc.next = CRC_START;
                self.index.next = 0;
                self.said_all.next = !self.has_reply.val();
                if self.quiet.val() {
                    self.state.next = State::HearHeader;
                } else {
                    self.state.next = State::SayWords;
                }
            }
            State::SayWords => {
                if self.word_ended.val() {
                    self.word.next = self.buffered_word.val();
                    self.index.next = self.index.val() + 1;
                    self.said_all.next = self.at_last_word.val();
                    if self.said_all.val() {
                        self.state.next = State::SayCrc;
                    }
                }
            }
            _ => {}
        }

        // Silence ends a damaged frame, and a transfer that the core will never complete.
        self.cut_off.next = self.silent.val() && self.state.val() <= State::Transfer;
        self.reporting.next = !self.reset.val()
            && self.cut_off.val()
            && self.reports_wanted.val()
            && !self.between_frames.val();
        self.was_silent.next = self.silent.val();
        self.restart.next = self.reset.val()
            || self.cut_off.val()
            || (self.state.val() == State::Watch && self.was_silent.val() && !self.silent.val())
            || (self.state.val() == State::SayCrc && self.word_ended.val());
        if self.restart.val() {
            if self.reporting.val() {
                self.state.next = State::BeginReport;
            } else {
                self.state.next = State::HearHeader;
            }
            self.between_frames.next = true;
            self.crc.next = CRC_START;
            self.bit_count.next = 0;
            self.write_valid.next = false;
            self.arvalid.next = false;
            self.in_valid.next = false;
            self.out_ready.next = false;
        }
        if self.reset.val() {
            self.answered_number.next = 0;
            self.reports_wanted.next = false;
        }
    }
}

#[cfg(test)]
mod tests;
