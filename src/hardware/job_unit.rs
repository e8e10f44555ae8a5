//! All that a core needs to take whole jobs.

use super::intake::{Intake, Terms};
use super::memory::JobAccess;
use super::pairs::PairUnit;
use super::prelude::*;

declare! {
    /// Turns each job into its result, with the cost banks and the network.
    pub struct JobUnit(port: &Port) -> Wiring {
        about: About = About::of::<Self>().variant(port.stream_bits),
        reset: Reset,
        /// While it rests, this lets a job in.
        pub start: Signal<In, bool>,
        pub busy: Signal<Forward, bool>,
        /// High from before the result's first beat. Only then can a reset take a beat back.
        pub answering: Signal<Forward, bool>,
        pub jobs: Stream<Data<Inward>> = Stream::new(Data::new(port.stream_bits)),
        pub results: Stream<Data<Forward>> = Stream::new(Data::new(WORD_BITS)),
        pub banks: JobAccess<Forward> = JobAccess::new(port),
        /// The rest join the network.
        pub control: Control<Forward> = Control::new(&port.core),
        pub running: Signal<In, bool>,
        pub read_back: ReadBack<In> = ReadBack::new(&port.core),
        intake: Wiring<Intake> = Intake::new(port),
        pairs: Wiring<PairUnit> = PairUnit::new(port),
    }
}

impl Logic for JobUnit {
    #[hdl_gen]
    fn update(&mut self) {
        // The intake fills the banks, while the unit that will answer looks on.
        Stream::join(&mut self.jobs, &mut self.intake.stream);
        Flow::join(&mut self.intake.chunk, &mut self.banks.chunk);
        Flow::join(&mut self.intake.chunk, &mut self.pairs.chunk);
        Terms::join(&mut self.intake.terms, &mut self.pairs.terms);
        self.intake.open.next = self.pairs.open.val();
        self.pairs.loaded.next = self.intake.ended.val();

        Flow::join(&mut self.pairs.scan, &mut self.banks.scan);
        for place in 0..self.banks.costs.len() {
            self.pairs.costs[place].next = self.banks.costs[place].val();
        }
        Control::join(&mut self.pairs.control, &mut self.control);
        ReadBack::join(&mut self.read_back, &mut self.pairs.read_back);
        Stream::join(&mut self.pairs.results, &mut self.results);
        self.pairs.running.next = self.running.val();
        self.pairs.start.next = self.start.val();
        self.busy.next = self.pairs.busy.val();
        self.answering.next = self.pairs.answering.val();
    }
}
