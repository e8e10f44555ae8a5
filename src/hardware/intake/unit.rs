//! The job stream.

use super::framing::{Framing, Part};
use super::matrix::Matrix;
use super::ports::{Findings, Terms};
use crate::hardware::memory::Chunk;
use crate::hdl::parts::{Data, Flow, Stream};
use crate::hdl::prelude::*;
use crate::job::Port;

/// Takes one packet after each `open`, and passes its costs on in chunks. Latency 2.
#[derive(LogicBlock, Documented, DocumentedFieldsOpt)]
pub struct Intake {
    about: About,
    reset: Reset,
    pub open: Signal<In, bool>,
    pub stream: Stream<Data<Inward>>,
    pub chunk: Flow<Chunk<Forward>>,
    /// With the packet's last chunk. The terms are complete a cycle later.
    pub ended: Signal<Forward, bool>,
    pub terms: Terms<Forward>,
    framing: Framing,
    matrix: Matrix,
    /// A beat has several pieces, so one may be all padding.
    splits_beats: Const<bool>,
}

impl Intake {
    pub fn new(port: &Port) -> Wiring<Self> {
        Wiring(Self {
            about: About::of::<Self>().variant(port.stream_bits),
            reset: Reset,
            open: Signal::flag(),
            stream: Stream::new(Data::new(port.stream_bits)),
            chunk: Flow::new(Chunk::new(port)),
            ended: Signal::flag(),
            terms: Terms::new(&port.core),
            framing: Framing::new(port),
            matrix: Matrix::new(port),
            splits_beats: Const::new(port.cycles_per_beat() > 1),
        })
    }
}

impl Logic for Intake {
    #[hdl_gen]
    fn update(&mut self) {
        Stream::join(&mut self.stream, &mut self.framing.stream);
        Terms::join(&mut self.framing.terms, &mut self.terms);
        self.framing.open.next = self.open.val();
        self.ended.next = self.framing.ended.val();

        self.matrix.open.next = self.open.val();
        self.matrix.maximise.next = self.framing.terms.maximise.val();
        self.matrix.piece.valid.next = self.framing.holding.val()
            && self.framing.part.val() == Part::Content
            && (!self.splits_beats.val() || self.framing.values_left.val() > 0);
        self.matrix.piece.left.next = self.framing.values_left.val();
        for place in 0..self.matrix.piece.values.len() {
            self.matrix.piece.values[place].next = self.framing.values[place].val();
        }
        Findings::join(&mut self.matrix.findings, &mut self.framing.findings);
        Flow::join(&mut self.matrix.chunk, &mut self.chunk);
    }
}
