//! The solver without registers, as users instantiate it.

#[cfg(test)]
mod tests;

use super::pairs::JobUnit;
use crate::hardware::core::Core;
use crate::hardware::ports::{CostAccess, Load, ReadBack, Settings};
use crate::hardware::registers::WORD_BITS;
use crate::hdl::parts::{Data, Stream};
use crate::hdl::prelude::*;
use crate::job::Port;

/// Solves assignment problems: a matrix in, the optimal pairs out. It needs no processor.
///
/// The datasheet has the packets.
#[derive(LogicBlock, Documented, DocumentedFieldsOpt)]
pub struct Solver {
    about: About,
    /// Synchronous and active high. One cycle is enough.
    reset: Reset,
    /// AXI4-Stream slave: one packet for each job. The next may follow at once.
    pub s_axis: Stream<Data<Inward>>,
    /// AXI4-Stream master: one packet for each job, in order.
    pub m_axis: Stream<Data<Forward>>,
    unit: Wiring<JobUnit>,
    core: Wiring<Core>,
}

impl Solver {
    pub fn new(port: &Port) -> Wiring<Self> {
        Wiring(Self {
            about: About::of::<Self>(),
            reset: Reset,
            s_axis: Stream::new(Data::new(port.stream_bits)),
            m_axis: Stream::new(Data::new(WORD_BITS)),
            unit: JobUnit::new(port),
            core: Core::new(&port.core),
        })
    }
}

impl Logic for Solver {
    #[hdl_gen]
    fn update(&mut self) {
        Stream::join(&mut self.s_axis, &mut self.unit.jobs);
        Stream::join(&mut self.unit.results, &mut self.m_axis);
        CostAccess::join(&mut self.unit.costs, &mut self.core.solver[0]);
        Settings::join(&mut self.unit.settings, &mut self.core.settings);
        Load::join(&mut self.unit.load, &mut self.core.load);
        ReadBack::join(&mut self.core.read_back, &mut self.unit.read_back);
        self.core.run.next = self.unit.run.val();
        self.unit.running.next = self.core.progress.busy.val();
        self.unit.start.next = true;
    }
}
