//! All of a board's logic. Only the PLL stays outside.

use super::bridge::Bridge;
use super::housekeeping::{Housekeeping, Surroundings};
use super::uart::{UartReceiver, UartTransmitter};
use crate::hardware::bus::Top;
use crate::hardware::prelude::*;
use crate::hardware::registers::ALL_STROBES;

declare! {
    /// The core on a serial line, with a reset button and two lights.
    pub struct System(core: &Parameters, board: &Surroundings) -> Wiring {
        about: About = About::of::<Self>().constants(named![ALL_STROBES]),
        pub locked: Signal<In, bool>,
        pub button: Signal<In, bool>,
        pub uart_rx: Signal<In, bool>,
        pub uart_tx: Signal<Forward, bool>,
        /// Lit when the clock is locked and reset has ended.
        pub ready_led: Signal<Forward, bool>,
        /// Lit while the host talks.
        pub link_led: Signal<Forward, bool>,
        housekeeping: Housekeeping = Housekeeping::new(board),
        receiver: OwnReset<UartReceiver> = OwnReset::new(UartReceiver::new(board.bit_cycles)),
        transmitter: OwnReset<UartTransmitter> =
            OwnReset::new(UartTransmitter::new(board.bit_cycles)),
        bridge: OwnReset<Bridge> = OwnReset::new(Bridge::new(board.slow_ram)),
        accelerator: OwnReset<Wiring<Top>> = OwnReset::new(Top::new(core)),
    }
}

impl Logic for System {
    #[hdl_gen]
    fn update(&mut self) {
        self.housekeeping.locked.next = self.locked.val();
        self.housekeeping.button.next = self.button.val();
        self.housekeeping.host_reset.next = self.bridge.core_reset.val();
        self.housekeeping.silent.next = self.receiver.silent.val();
        self.ready_led.next = self.housekeeping.ready_led.val();
        self.link_led.next = self.housekeeping.link_led.val();

        self.receiver.reset.next = self.housekeeping.link_reset.val();
        self.receiver.line.next = self.uart_rx.val();
        self.transmitter.reset.next = self.housekeeping.link_reset.val();
        self.transmitter.send.next = self.bridge.talking.val();
        self.transmitter.data.next = self.bridge.said_bit.val();
        self.uart_tx.next = self.transmitter.line.val();

        self.bridge.reset.next = self.housekeeping.link_reset.val();
        self.bridge.heard.next = self.receiver.valid.val();
        self.bridge.heard_bit.next = self.receiver.data.val();
        self.bridge.silent.next = self.receiver.silent.val();
        self.bridge.said.next = self.transmitter.taken.val();
        self.bridge.write_ready.next = self.accelerator.s_axil.awready.val();
        self.bridge.arready.next = self.accelerator.s_axil.arready.val();
        self.bridge.rdata.next = self.accelerator.s_axil.rdata.val();
        self.bridge.rvalid.next = self.accelerator.s_axil.rvalid.val();
        self.bridge.in_ready.next = self.accelerator.s_axis.tready.val();
        self.bridge.out_data.next = self.accelerator.m_axis.tdata[0].val();
        self.bridge.out_valid.next = self.accelerator.m_axis.tvalid.val();

        self.accelerator.reset.next = self.housekeeping.core_reset.val();
        self.accelerator.s_axil.awaddr.next = self.bridge.argument.val();
        self.accelerator.s_axil.awvalid.next = self.bridge.write_valid.val();
        self.accelerator.s_axil.wdata.next = self.bridge.word.val();
        self.accelerator.s_axil.wstrb.next = ALL_STROBES;
        self.accelerator.s_axil.wvalid.next = self.bridge.write_valid.val();
        self.accelerator.s_axil.bready.next = true;
        self.accelerator.s_axil.araddr.next = self.bridge.argument.val();
        self.accelerator.s_axil.arvalid.next = self.bridge.arvalid.val();
        self.accelerator.s_axil.rready.next = true;
        self.accelerator.s_axis.tdata[0].next = self.bridge.word.val();
        self.accelerator.s_axis.tvalid.next = self.bridge.in_valid.val();
        self.accelerator.s_axis.tlast.next = self.bridge.in_last.val();
        self.accelerator.m_axis.tready.next = self.bridge.out_ready.val();
    }
}
