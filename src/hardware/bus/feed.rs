//! The registers through which a processor with no stream port moves packets.

use super::axi_lite::{AxiLite, OKAY};
use crate::hardware::prelude::*;
use crate::hardware::registers::*;

declare! {
    /// Turns writes into beats, and beats into reads.
    ///
    /// An access waits for the core, but not for ever: it gives up and sets MISSED, so the bus
    /// cannot hang.
    pub struct Feed() {
        about: About = About::of::<Self>()
            .constants(named![OKAY, ALL_STROBES, FEED_PATIENCE_BITS])
            .constants(names()),
        reset: Reset,
        pub bus: AxiLite<In> = AxiLite::new(),
        /// The core owes a response. It and the feed never both do.
        pub core_bvalid: Signal<In, bool>,
        pub core_rvalid: Signal<In, bool>,
        /// The two streams count only while this is high.
        pub enabled: Signal<Out, bool>,
        pub written: Stream<Data<Out>> = Stream::new(Data::new(WORD_BITS)),
        pub read: Stream<Data<In>> = Stream::new(Data::new(WORD_BITS)),
        pub irq: Signal<Out, bool>,
        write_address: Signal<Wire> = Signal::unsigned(ADDRESS_BITS),
        read_address: Signal<Wire> = Signal::unsigned(ADDRESS_BITS),
        write_begins: Signal<Wire, bool>,
        read_begins: Signal<Wire, bool>,
        writes_beat: Signal<Wire, bool>,
        reads_beat: Signal<Wire, bool>,
        waiting: Signal<Wire, bool>,
        write_stalls: Signal<Wire, bool>,
        read_stalls: Signal<Wire, bool>,
        missed: Signal<Reg, bool>,
        irq_enabled: Signal<Reg, bool>,
        write_wait: Signal<Reg> = Signal::unsigned(FEED_PATIENCE_BITS + 1),
        read_wait: Signal<Reg> = Signal::unsigned(FEED_PATIENCE_BITS + 1),
    }
}

impl Logic for Feed {
    #[hdl_gen]
    fn update(&mut self) {
        self.write_address.next = (self.bus.awaddr.val() >> 2) << 2;
        self.writes_beat.next =
            self.write_address.val() == FEED_BEAT || self.write_address.val() == FEED_LAST;
        self.write_begins.next = self.bus.awvalid.val()
            && self.bus.wvalid.val()
            && !self.bus.awready.val()
            && !self.bus.bvalid.val()
            && !self.core_bvalid.val();
        self.write_stalls.next = self.writes_beat.val()
            && self.written.tvalid.val()
            && !self.missed.val()
            && !self.write_wait.val().get_bit(FEED_PATIENCE_BITS);
        self.bus.awready.next =
            !self.reset.val() && self.write_begins.val() && !self.write_stalls.val();
        self.bus.wready.next =
            !self.reset.val() && self.write_begins.val() && !self.write_stalls.val();
        self.bus.bvalid.next = !self.reset.val()
            && (self.bus.awready.val() || (self.bus.bvalid.val() && !self.bus.bready.val()));
        self.bus.bresp.next = OKAY;
        self.write_wait.next = 0;
        if !self.reset.val() && self.write_begins.val() && self.write_stalls.val() {
            self.write_wait.next = self.write_wait.val() + 1;
        }

        if self.enabled.val() && self.written.tready.val() {
            self.written.tvalid.next = false;
        }
        if self.bus.awready.val() && self.bus.wstrb.val() != 0 {
            if self.bus.wstrb.val() != ALL_STROBES
                || (self.writes_beat.val() && (self.written.tvalid.val() || !self.enabled.val()))
            {
                self.missed.next = true;
            } else if self.writes_beat.val() {
                self.written.tdata[0].next = self.bus.wdata.val();
                self.written.tlast.next = self.write_address.val() == FEED_LAST;
                self.written.tvalid.next = true;
            } else if self.write_address.val() == FEED_CONTROL {
                self.enabled.next = self.bus.wdata.val().get_bit(FEED_CONTROL_ENABLE);
                self.written.tvalid.next = false;
                self.missed.next = false;
            } else if self.write_address.val() == FEED_IRQ {
                self.irq_enabled.next = self.bus.wdata.val().get_bit(FEED_IRQ_WAITING);
            }
        }

        self.read_address.next = (self.bus.araddr.val() >> 2) << 2;
        self.reads_beat.next = self.read_address.val() == FEED_BEAT;
        self.waiting.next = self.enabled.val() && self.read.tvalid.val();
        self.read_begins.next = self.bus.arvalid.val()
            && !self.bus.arready.val()
            && !self.bus.rvalid.val()
            && !self.core_rvalid.val();
        self.read_stalls.next = self.reads_beat.val()
            && !self.waiting.val()
            && !self.missed.val()
            && !self.read_wait.val().get_bit(FEED_PATIENCE_BITS);
        self.bus.arready.next =
            !self.reset.val() && self.read_begins.val() && !self.read_stalls.val();
        self.bus.rvalid.next = !self.reset.val()
            && (self.bus.arready.val() || (self.bus.rvalid.val() && !self.bus.rready.val()));
        self.bus.rresp.next = OKAY;
        self.read_wait.next = 0;
        if !self.reset.val() && self.read_begins.val() && self.read_stalls.val() {
            self.read_wait.next = self.read_wait.val() + 1;
        }

        self.read.tready.next = !self.reset.val()
            && self.read_begins.val()
            && self.reads_beat.val()
            && self.waiting.val();
        self.irq.next = !self.reset.val() && self.irq_enabled.val() && self.waiting.val();
        if self.bus.arready.val() {
            self.bus.rdata.next = 0;
            if self.read.tready.val() {
                self.bus.rdata.next = self.read.tdata[0].val();
            } else if self.reads_beat.val() {
                self.missed.next = true;
            } else if self.read_address.val() == FEED_IRQ {
                self.bus.rdata.next = unsigned_cast(self.irq_enabled.val()) << FEED_IRQ_WAITING;
            } else if self.read_address.val() == FEED_CONTROL {
                self.bus.rdata.next = (unsigned_cast(self.enabled.val()) << FEED_CONTROL_ENABLE)
                    | (unsigned_cast(self.waiting.val()) << FEED_CONTROL_WAITING)
                    | (unsigned_cast(self.missed.val()) << FEED_CONTROL_MISSED);
            }
        }

        if self.reset.val() {
            self.enabled.next = false;
            self.missed.next = false;
            self.irq_enabled.next = false;
            self.written.tvalid.next = false;
        }
    }
}
