//! The core as `NAME_axi` holds it.

use super::axi_lite::AxiLite;
use super::feed::Feed;
use super::top::Top;
use crate::hardware::prelude::*;
use crate::hardware::registers::{FEED_CONTROL, WORD_BITS};

declare! {
    /// The core and its feed, which has the upper half of the registers' window.
    pub struct WithFeed(core: &Parameters) -> Wiring {
        about: About = About::of::<Self>().constants(named![FEED_CONTROL]),
        reset: Reset,
        pub s_axil: AxiLite<Inward> = AxiLite::new(),
        pub s_axis: Stream<Data<Inward>> = Stream::new(Data::new(WORD_BITS)),
        pub m_axis: Stream<Data<Forward>> = Stream::new(Data::new(WORD_BITS)),
        pub irq: Signal<Forward, bool>,
        writes_feed: Signal<Wire, bool>,
        reads_feed: Signal<Wire, bool>,
        feed: Feed = Feed::new(),
        core: Wiring<Top> = Top::new(core),
    }
}

impl Logic for WithFeed {
    #[hdl_gen]
    fn update(&mut self) {
        // An address goes to one of the two, and only while the other owes no response.
        self.writes_feed.next = self.s_axil.awaddr.val() >= FEED_CONTROL;
        self.reads_feed.next = self.s_axil.araddr.val() >= FEED_CONTROL;
        AxiLite::join(&mut self.s_axil, &mut self.feed.bus);
        AxiLite::join(&mut self.s_axil, &mut self.core.s_axil);
        self.feed.bus.awvalid.next = self.s_axil.awvalid.val() && self.writes_feed.val();
        self.feed.bus.arvalid.next = self.s_axil.arvalid.val() && self.reads_feed.val();
        self.feed.core_bvalid.next = self.core.s_axil.bvalid.val();
        self.feed.core_rvalid.next = self.core.s_axil.rvalid.val();
        self.core.s_axil.awvalid.next =
            self.s_axil.awvalid.val() && !self.writes_feed.val() && !self.feed.bus.bvalid.val();
        self.core.s_axil.arvalid.next =
            self.s_axil.arvalid.val() && !self.reads_feed.val() && !self.feed.bus.rvalid.val();
        self.s_axil.awready.next = self.core.s_axil.awready.val() || self.feed.bus.awready.val();
        self.s_axil.wready.next = self.core.s_axil.wready.val() || self.feed.bus.wready.val();
        self.s_axil.bvalid.next = self.core.s_axil.bvalid.val() || self.feed.bus.bvalid.val();
        self.s_axil.arready.next = self.core.s_axil.arready.val() || self.feed.bus.arready.val();
        self.s_axil.rvalid.next = self.core.s_axil.rvalid.val() || self.feed.bus.rvalid.val();
        if self.feed.bus.rvalid.val() {
            self.s_axil.rdata.next = self.feed.bus.rdata.val();
        }
        self.irq.next = self.core.irq.val() || self.feed.irq.val();

        // While the feed is enabled, the stream ports rest.
        Stream::join(&mut self.feed.written, &mut self.core.s_axis);
        Stream::join(&mut self.core.m_axis, &mut self.m_axis);
        Stream::join(&mut self.core.m_axis, &mut self.feed.read);
        if self.feed.enabled.val() {
            self.s_axis.tready.next = false;
            self.m_axis.tvalid.next = false;
        } else {
            Stream::join(&mut self.s_axis, &mut self.core.s_axis);
            self.core.m_axis.tready.next = self.m_axis.tready.val();
        }
    }
}
