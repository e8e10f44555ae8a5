//! The top level that users instantiate.

use super::axi_lite::AxiLite;
use super::command::{Command, Framing};
use super::loader::Loader;
use super::register_file::RegisterFile;
use super::unloader::Unloader;
use crate::hardware::core::Core;
use crate::hardware::job_unit::JobUnit;
use crate::hardware::memory::{CostBanks, JobAccess, TileRead};
use crate::hardware::prelude::*;

declare! {
    /// Wang's recurrent network behind AXI4-Lite and AXI4-Stream, on one clock.
    ///
    /// Write a command, then move its packet. The datasheet has the registers and the packet
    /// formats.
    pub struct Top(core: &Parameters) -> Wiring {
        about: About = About::of::<Self>(),
        /// Synchronous and active high. One cycle is enough.
        reset: Reset,
        /// AXI4-Lite slave for the registers. A write sets all four strobes, or none to do nothing.
        pub s_axil: AxiLite<Inward> = AxiLite::new(),
        /// AXI4-Stream slave for costs and state: one packet for each load command.
        pub s_axis: Stream<Data<Inward>> = Stream::new(Data::new(WORD_BITS)),
        /// AXI4-Stream master for results: one packet for each read command.
        pub m_axis: Stream<Data<Forward>> = Stream::new(Data::new(WORD_BITS)),
        /// High while a bit of STATUS that IRQ_ENABLE selects is set.
        pub irq: Signal<Forward, bool>,
        halt: Signal<Wire, bool>,
        registers: RegisterFile = RegisterFile::new(core),
        loader: OwnReset<Loader> = OwnReset::new(Loader::new(core)),
        unloader: Unloader = Unloader::new(core),
        /// Only some cores have one.
        solver: Optional<OwnReset<Wiring<JobUnit>>> =
            Port::of_bus(core).map(|port| OwnReset::new(JobUnit::new(&port))).into(),
        memory: OwnReset<Wiring<CostBanks>> =
            OwnReset::new(CostBanks::new(core, Port::of_bus(core).as_ref())),
        pub core: OwnReset<Wiring<Core>> = OwnReset::new(Core::new(core)),
    }
}

impl Logic for Top {
    #[hdl_gen]
    fn update(&mut self) {
        AxiLite::join(&mut self.s_axil, &mut self.registers.bus);
        Settings::join(&mut self.registers.settings, &mut self.core.control.settings);
        TileRead::join(&mut self.core.banks, &mut self.memory.port.tile);
        Progress::join(&mut self.core.progress, &mut self.registers.progress);
        self.core.control.run.next = self.registers.command.run.val();
        self.registers.streaming.next = self.loader.busy.val() || self.unloader.busy.val();
        self.registers.answering.next = false;
        self.irq.next = self.registers.irq.val();

        Command::join(&mut self.registers.command, &mut self.loader.command);
        Shape::join(&mut self.registers.settings.shape, &mut self.loader.shape);
        Stream::join(&mut self.s_axis, &mut self.loader.stream);
        Load::join(&mut self.loader.load, &mut self.core.control.load);
        Flow::join(&mut self.loader.costs, &mut self.memory.port.host);
        Framing::join(&mut self.loader.framing, &mut self.registers.framing);

        Command::join(&mut self.registers.command, &mut self.unloader.command);
        Shape::join(&mut self.registers.settings.shape, &mut self.unloader.shape);
        ReadBack::join(&mut self.core.read_back, &mut self.unloader.read_back);
        Stream::join(&mut self.unloader.stream, &mut self.m_axis);
        if self.unloader.busy.val() {
            self.core.control.load.word.address.next = self.unloader.address.val();
        }

        // An abort leaves a read alone: AXI4-Stream does not let a master take back a beat.
        self.halt.next = self.reset.val() || self.registers.command.abort.val();
        self.loader.reset.next = self.halt.val();
        self.memory.reset.next = self.halt.val();
        self.core.reset.next = self.halt.val();

        // During a job, the solver has the streams and the core. An abort leaves its result alone
        // too.
        if self.solver.built.val() {
            self.solver.reset.next =
                self.reset.val() || (self.halt.val() && !self.solver.answering.val());
            self.solver.start.next = self.registers.command.solve.val();
            self.registers.answering.next = self.solver.answering.val();
            self.solver.running.next = self.core.progress.busy.val();
            JobAccess::join(&mut self.solver.banks, &mut self.memory.port.job);
            ReadBack::join(&mut self.core.read_back, &mut self.solver.read_back);
            Stream::join(&mut self.s_axis, &mut self.solver.jobs);
            self.solver.results.tready.next = self.m_axis.tready.val();
            if self.solver.busy.val() {
                Stream::join(&mut self.solver.results, &mut self.m_axis);
                Control::join(&mut self.solver.control, &mut self.core.control);
                self.registers.streaming.next = true;
            } else {
                self.s_axis.tready.next = self.loader.stream.tready.val();
            }
        }
    }
}
